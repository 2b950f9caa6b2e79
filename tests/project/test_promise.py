"""A program written for a release keeps working: nothing in released.txt is lost or narrowed."""

import ast
import inspect
from inspect import Parameter
from pathlib import Path

import pytest

import public_names
from ledchain_mocks import VirtualBoard

SECTIONS = Path(__file__).with_name("released.txt").read_text("utf-8").split("# Release ")[1:]
BY_PLACE = (Parameter.POSITIONAL_ONLY, Parameter.POSITIONAL_OR_KEYWORD)
BY_NAME = (Parameter.POSITIONAL_OR_KEYWORD, Parameter.KEYWORD_ONLY)
GATHERING = (Parameter.VAR_POSITIONAL, Parameter.VAR_KEYWORD)


def releases():
    """All the names of each release."""
    names = {}
    for heading, *lines in map(str.splitlines, SECTIONS):
        names = names | dict(line.partition("  ")[::2] for line in lines if line)
        yield pytest.param(names, id=heading.partition(":")[0])


def parameters(signature):
    """Those of a signature in the listing, with each default as its text."""
    tree = ast.parse(f"def function{signature}: pass")
    arguments = tree.body[0].args
    for defaults in (arguments.defaults, arguments.kw_defaults):
        defaults[:] = [each and ast.Constant(ast.unparse(each)) for each in defaults]
    scope = {}
    exec(ast.unparse(tree), scope)
    return list(inspect.signature(scope["function"]).parameters.values())


def call_breaks(released, present):
    """Each way in which a call that fitted one signature may fail or differ with the other."""
    old, new = parameters(released), parameters(present)
    named = {each.name: each for each in new if each.kind in BY_NAME}
    placed = [each for each in new if each.kind in BY_PLACE]
    kinds = {each.kind for each in new}
    for place, was in enumerate(old):
        now = named.get(was.name)
        if was.kind in GATHERING:
            spelt_out = was.kind is was.VAR_KEYWORD and named.keys() - {each.name for each in old}
            if was.kind not in kinds and not spelt_out:
                yield f"{was} is gone"
        elif now is None:
            if was.kind in BY_PLACE or was.VAR_KEYWORD not in kinds:
                yield f"{was.name} is gone"
        elif was.kind in BY_PLACE and placed[place : place + 1] != [now]:
            yield f"{was.name} has moved"
        elif was.default is not was.empty and now.default is now.empty:
            yield f"{was.name} has lost its default"
        elif was.default not in (was.empty, "...", now.default):
            yield f"the default of {was.name} is {now.default}, not {was.default}"
    for now in new:
        is_new = now.name not in {each.name for each in old}
        if is_new and now.default is now.empty and now.kind not in GATHERING:
            yield f"{now.name} is new and has no default"


def breaks(released, present):
    for name, was in released.items():
        now = present.get(name)
        if now is None:
            yield f"{name} is gone"
        elif was.startswith("(") and now.startswith("("):
            yield from (f"{name}: {problem}" for problem in call_breaks(was, now))
        elif was and now not in (was, was.replace(" required", "")):
            yield f"{name} is {now!r}, not {was!r}"
    for name in present.keys() - released.keys():
        if "required" in present[name].split() and name.rpartition(" ")[0] in released:
            yield f"{name} is new and required"


@pytest.mark.parametrize("released", list(releases()))
def test_every_released_name_and_flag_is_kept(released):
    with VirtualBoard():  # which `ledchain_boards.wiring` needs
        present = public_names.python_api() | public_names.command_line()
    assert list(breaks(released, present)) == []


@pytest.mark.parametrize(
    ("was", "now", "problem"),
    [
        ("(a, b=1)", "(a, b=1, c=2, *, d=3)", None),
        ("(a, *, b)", "(a, b=1)", None),
        ("(*, a=1)", "(**options)", None),
        ("(a, **options)", "(a, *, b=1)", None),
        ("(*, a=...)", "(*, a=None)", None),
        ("VALUE required", "VALUE", None),
        ("", "settable", None),
        ("(a)", None, "is gone"),
        ("(a)", "(b)", "a is gone"),
        ("(a)", "(a, /)", "a is gone"),
        ("(*, a=1)", "()", "a is gone"),
        ("(*displays)", "(displays=())", "*displays is gone"),
        ("(a, **options)", "(a)", "**options is gone"),
        ("(a, b)", "(b, a)", "a has moved"),
        ("(a, b=1)", "(a, *, b=1)", "b has moved"),
        ("(a=1)", "(a)", "a has lost its default"),
        ("(a=1)", "(a=2)", "the default of a is 2"),
        ("(a)", "(a, *, b)", "b is new"),
        ("(a)", "", "not '(a)'"),
        ("settable", "", "not 'settable'"),
        ("VALUE", "VALUE required", "not 'VALUE'"),
    ],
)
def test_what_counts_as_a_break(was, now, problem):
    found = list(breaks({"name": was}, {} if now is None else {"name": now}))
    assert problem in found[0] if problem else not found


def test_a_new_flag_may_not_be_required():
    released = {"ledchain run": ""}
    assert list(breaks(released, released | {"ledchain run --port": "VALUE required"}))
    assert not list(breaks(released, released | {"ledchain send --port": "VALUE required"}))
