"""Every public name is really there: for `dir()`, `help()` and an editor's completion."""

import inspect
import subprocess
import sys

import pytest

import ledchain
import ledchain_mocks
import public_names
from compiled import IMPORT_ROOTS, run_micropython

DRAWING = {"pixel", "line", "rect", "circle", "blit", "scroll", "fade", "blend", "gradient"}
DRAWING |= {"load", "paint", "rainbow", "text"}


def is_code(thing):
    return (inspect.isclass(thing) or inspect.isfunction(thing)) and public_names.is_ours(thing)


def code_in(module):
    return {name: thing for name, thing in public_names.names(module).items() if is_code(thing)}


def methods(cls):
    return {
        name: member
        for name, member in public_names.members(cls).items()
        if name[0] != "_" and inspect.isroutine(member) and callable(getattr(cls, name))
    }


@pytest.fixture(scope="module")
def device_modules():
    """The public modules' classes and functions, by module and name."""
    with ledchain_mocks.VirtualBoard():  # which `ledchain_boards.wiring` needs
        return {
            module.__name__: code_in(module)
            for package in ("ledchain", "ledchain_boards")
            for module in public_names.modules(package)
        }


@pytest.fixture(scope="module")
def device_code(device_modules):
    """Every public class, function and method, by its dotted name."""
    found = {}
    for module, things in device_modules.items():
        for name, thing in things.items():
            found[f"{module}.{name}"] = thing
            for method in methods(thing) if inspect.isclass(thing) else ():
                found[f"{module}.{name}.{method}"] = getattr(thing, method)
    return found


def missing_from_dir(device_modules):
    """A program that prints each name that `dir()` leaves out, before anything has used it."""
    wanted = {
        module: {
            name: sorted(methods(thing)) if inspect.isclass(thing) else []
            for name, thing in things.items()
        }
        for module, things in device_modules.items()
    }
    return f"""
for path, things in {list(wanted.items())}:
    module = __import__(path, None, None, ("__name__",))
    listed = dir(module)
    for name, methods in things.items():
        if name not in listed:
            print(path, name)
        if methods:
            for method in set(methods) - set(dir(getattr(module, name))):
                print(path, name, method)
print("listed")
"""


def test_dir_lists_everything_on_the_desktop(device_modules):
    command = [sys.executable, "-c", missing_from_dir(device_modules)]
    ran = subprocess.run(command, capture_output=True, text=True, timeout=60)
    assert ran.stdout.strip() == "listed", ran.stderr


def test_dir_lists_everything_on_micropython(device_modules):
    a_board = "import ledchain_boards; ledchain_boards.wiring = ledchain_boards.named('pico')"
    assert run_micropython(a_board + missing_from_dir(device_modules)).strip() == "listed"


def test_dir_lists_the_displays_and_their_methods_on_a_board(newest_micropython, device_modules):
    """MicroPython's `dir()` tries every string that it knows: all modules would take a minute."""
    program = missing_from_dir({"ledchain": device_modules["ledchain"]})
    assert newest_micropython.run(program, timeout=60).strip() == "listed"


def test_the_drawing_methods_are_in_the_class(device_code):
    assert {f"ledchain.Strip.{name}" for name in DRAWING} <= device_code.keys()
    assert not hasattr(ledchain.Display, "__getattr__")


def test_everything_has_a_docstring(device_code):
    def has_one(thing):  # a method may inherit its own; a class must say what sets it apart
        return thing.__doc__ if inspect.isclass(thing) else inspect.getdoc(thing)

    bare = [name for name, thing in device_code.items() if not has_one(thing)]
    assert not bare, "\n".join(bare)


def test_every_signature_names_and_types_its_arguments(device_code):
    def is_vague(each):
        gathers = each.kind is each.VAR_KEYWORD or each.name == "args"
        annotation = str(each.annotation)
        if each.name in ("self", "knobs") or "Unpack[" in annotation:  # users name their knobs
            return False
        return gathers or each.annotation is each.empty or annotation == "Any"

    vague = [
        f"{name}({each})"
        for name, thing in device_code.items()
        for each in inspect.signature(thing).parameters.values()
        if is_vague(each)
    ]
    assert not vague, "\n".join(vague)


@pytest.fixture
def editor(tmp_path, monkeypatch):
    """`editor(source)` is Jedi's view of a program that is being typed."""
    import jedi

    monkeypatch.setattr(jedi.settings, "cache_directory", str(tmp_path))
    project = jedi.Project(tmp_path, sys_path=[*map(str, IMPORT_ROOTS)])
    here = jedi.InterpreterEnvironment()
    return lambda source: jedi.Script(source, project=project, environment=here)


@pytest.mark.parametrize(
    "making",
    [
        "display = Strip(2, 60)\n",
        "with Strip(2, 60) as display:\n    ",
        "display = layouts.matrix(Strip(2, 64), 8, 8)\n",
        "display = panels.p10(address=[6, 7], data=2, clock=3, latch=4, enable=5)\n",
    ],
)
def test_an_editor_completes_a_display(editor, making):
    typed = f"from ledchain import Strip, layouts, panels\n{making}display."
    offered = {each.name for each in editor(typed).complete()}
    assert offered >= DRAWING | {"fill", "show", "deinit", "brightness", "width"}
    hints = editor(typed + "circle(").get_signatures()
    arguments = {" ".join(each.name for each in hint.params) for hint in hints}
    assert arguments == {"x y radius colour filled"}
    assert all(hint.docstring(raw=True) for hint in hints)
