"""What the packages and the command offer. Run this to list it in the form of released.txt."""

import argparse
import ast
import functools
import inspect
import pkgutil
import textwrap
from collections.abc import Callable, Iterator
from importlib import import_module
from types import ModuleType

from ledchain_cli.main import _parser

PACKAGES = ("ledchain", "ledchain_boards", "ledchain_mocks")
_SPECIAL = {
    f"__{name}__"
    for name in ("len", "getitem", "setitem", "iter", "contains", "bool", "call", "enter", "exit")
}


def modules(package: str) -> Iterator[ModuleType]:
    """A package, and each module in it whose path has no underscore at the start of a part."""
    module = import_module(package)
    yield module
    for found in pkgutil.iter_modules(getattr(module, "__path__", ())):
        if not found.name.startswith("_"):
            yield from modules(f"{package}.{found.name}")


def _declared(statements: list[ast.stmt]) -> Iterator[str]:
    for node in statements:
        if isinstance(node, ast.If):
            yield from _declared(node.body + node.orelse)
        elif isinstance(node, ast.FunctionDef | ast.AsyncFunctionDef | ast.ClassDef):
            yield node.name
        elif isinstance(node, ast.ImportFrom):
            yield from (alias.name for alias in node.names if alias.asname == alias.name)
        elif isinstance(node, ast.Assign | ast.AnnAssign):
            names = (each for each in ast.walk(node) if isinstance(each, ast.Name))
            yield from (name.id for name in names if isinstance(name.ctx, ast.Store))


def names(module: ModuleType) -> dict[str, object]:
    """What a module defines or hands on, lazily too, by name."""
    declared = {*_declared(ast.parse(inspect.getsource(module)).body)}
    declared |= {*getattr(module, "__all__", ())}
    return {
        name: getattr(module, name)
        for name in sorted(declared - {"TYPE_CHECKING"})
        if (name == "__version__" or name[0] != "_") and hasattr(module, name)
    }


def is_ours(thing: object) -> bool:
    return (getattr(thing, "__module__", None) or "").startswith("ledchain")


@functools.cache
def _fields(owner: type) -> set[str]:
    """The attributes that a class annotates, or that its methods set."""
    tree = ast.parse(textwrap.dedent(inspect.getsource(owner)))
    return {*inspect.get_annotations(owner)} | {
        node.attr
        for node in ast.walk(tree)
        if isinstance(node, ast.Attribute)
        and isinstance(node.ctx, ast.Store)
        and ast.unparse(node.value) == "self"
    }


def members(cls: type) -> dict[str, object]:
    """A class's methods, properties and attributes by name. An instance's attribute is None."""
    found = {}
    for owner in filter(is_ours, reversed(cls.__mro__)):
        found |= dict.fromkeys(_fields(owner) - {*found}) | vars(owner)
    return {name: found[name] for name in sorted(found) if name[0] != "_" or name in _SPECIAL}


class Text(str):
    """A default as the listing spells it."""

    __repr__ = str.__str__


def _spell(default: object) -> object:
    if default is inspect.Parameter.empty:
        return default
    if is_ours(default):  # a chip, for one
        return Text(getattr(default, "name", type(default).__name__))
    return Text(getattr(default, "__name__", None) or repr(default))


def _signature(function: Callable[..., object], skip: int = 0) -> str:
    parameters = list(inspect.signature(function).parameters.values())[skip:]
    bare = [
        each.replace(annotation=each.empty, default=_spell(each.default)) for each in parameters
    ]
    return str(inspect.Signature(bare))


def _describe_member(cls: type, name: str, member: object) -> str:
    if isinstance(member, property):
        return "settable" if member.fset else ""
    if name in _SPECIAL:
        return ""
    if inspect.isroutine(member) and callable(getattr(cls, name)):
        return _signature(getattr(cls, name), skip=inspect.isfunction(member))
    return "" if hasattr(member, "__get__") else "settable"


def everything() -> dict[str, object]:
    """Each public module, and each name in it, by its dotted path."""
    found = {}
    for module in (module for package in PACKAGES for module in modules(package)):
        found[module.__name__] = module
        found |= {f"{module.__name__}.{name}": thing for name, thing in names(module).items()}
    return found


def python_api() -> dict[str, str]:
    """Each dotted name, with its signature, or "settable", or nothing."""
    api, things = {}, everything()
    classes = [thing for thing in things.values() if inspect.isclass(thing) and is_ours(thing)]
    for path, thing in things.items():
        api[path] = _signature(thing) if inspect.isfunction(thing) else ""
        if inspect.isclass(thing) and thing in classes:
            if is_ours(thing.__init__) or issubclass(thing, tuple):
                api[path] = _signature(thing)
            for base in thing.__mro__[1:-1]:
                if base in classes or base.__module__ == "builtins":
                    api[f"{path} is a {base.__name__}"] = ""
            for name, member in members(thing).items():
                api[f"{path}.{name}"] = _describe_member(thing, name, member)
    return api


def command_line(
    parser: argparse.ArgumentParser | None = None, words: str = "ledchain"
) -> dict[str, str]:
    """Each command, flag, place of an argument and choice, with what it takes."""
    api, place = {words: ""}, 0
    for action in (parser or _parser())._actions:
        if isinstance(action, argparse._SubParsersAction):
            for name, subparser in action.choices.items():
                api |= command_line(subparser, f"{words} {name}")
        elif not isinstance(action, argparse._HelpAction):
            place += not action.option_strings
            takes = {0: "", None: "VALUE", "?": "[VALUE]", "*": "[VALUE...]", "+": "VALUE..."}
            facts = [takes.get(action.nargs, f"VALUE*{action.nargs}")]
            if action.required and action.nargs != "*":
                facts.append("required")
            if action.nargs != 0 and action.default is not None:
                facts.append(f"default={action.default}")
            for flag in action.option_strings or [f"#{place}"]:
                api[f"{words} {flag}"] = " ".join(facts).strip()
                api |= {f"{words} {flag}={choice}": "" for choice in action.choices or ()}
    return api


def listing(api: dict[str, str]) -> str:
    return "".join(f"{name}  {facts}".rstrip() + "\n" for name, facts in api.items())


if __name__ == "__main__":
    from ledchain_mocks import VirtualBoard

    with VirtualBoard():
        print(listing(python_api() | command_line()), end="")
