"""Linking small programs: they give the same results, without what they do not use."""

import ast
import textwrap

import pytest

from ledchain_cli._build.bundles import Bundle
from ledchain_cli._build.linker import Linker
from ledchain_cli._build.program import BuildError, Program
from ledchain_cli._build.writer import Writer

ONE = [Bundle("_all", "p", "")]


def linked(bundles=ONE, **modules):
    sources = {f"p/{name}.py": textwrap.dedent(text) for name, text in modules.items()}
    program = Program(sources, "micropython", {}, ast.NodeTransformer())
    units = Linker(program, "p", bundles).units
    writer = Writer(program, "p", units, None)
    return [writer.write(unit).text for unit in units]


def result_of(helper):
    (text,) = linked(__init__="from p import _a\nresult = _a.run()", _a=helper)
    names = {}
    exec(text, names)
    return names["result"]


@pytest.mark.parametrize(
    "helper",
    [
        "x = [1]\ndef run():\n    x = 2\n    return x, (lambda: x)(), other()\n"
        "def other(): return x",
        "x = [1]\ndef run(): return [x for x in x], [y for y in x if x], (lambda x=x: x)()",
        "x = [1]\nclass C:\n    x = x + x\n    y = x\n    def f(s): return x\n"
        "def run(): return C.y, C().f()",
        "n = 0\ndef up():\n    global n\n    n += 1\ndef run(): return up(), up(), n",
        "A, B = -2, 3\nC = A * B\ndef run(): return A**2, C, f'{A!r:>4}{{}}'",
        "try:\n    from math import pi as e\nexcept ImportError:\n    e = 0\ndef run(): return e",
        "def f(first, second=2): return first - second\ndef run(): return f(5), f(1, second=9)",
        "class C:\n    def __init__(self): self._a = self._b = 1\n"
        "def run(): return getattr(C(), '_a'), C()._b",
    ],
)
def test_renaming_changes_no_result(helper):
    names = {}
    exec(helper, names)
    assert result_of(helper) == names["run"]()


def test_what_is_unused_or_for_another_runtime_is_left_out():
    (text,) = linked(
        __init__="from p._a import run as run",
        _a="""
        import sys
        ON_A_COMPUTER = sys.implementation.name == "cpython"
        def unused(): return "unused"
        def slow(): return "computer"
        def run():
            "A docstring"
            return slow() if ON_A_COMPUTER else "board"
        """,
    )
    assert "board" in text
    assert not any(word in text for word in ("unused", "computer", "docstring", "sys"))


def test_a_swap_gets_no_brackets_which_would_make_a_board_allocate():
    (text,) = linked(__init__="def run(a, b):\n    a, b = b, a")
    assert "a, b = b, a" in text


@pytest.mark.parametrize(
    ("shared", "error"),
    [
        ("thing = []", "both need p._a:thing"),
        ("class thing: pass", "both need p._a:thing"),
        ("@micropython.viper\ndef thing(): pass", "refusable"),
        ("def thing():\n    from p import b", "use `late`"),
    ],
)
def test_what_would_go_wrong_on_a_board_stops_the_build(shared, error):
    user = "from p._a import thing\ndef run(): return thing"
    apart = [Bundle("b", above=""), Bundle("c", above="")]
    with pytest.raises(BuildError, match=error):
        linked(apart, __init__="", _a=shared, b=user, c=user)
