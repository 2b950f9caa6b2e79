"""The built library behaves as its source does."""

import ast
import inspect
import io
import json
import re

import pytest

import ledchain_mocks
import public_names
from compiled import ROOT, built
from ledchain import Strip, colours, layouts
from ledchain_cli._build.library import RUNTIMES, library
from ledchain_cli._build.prebuilt import generated
from ledchain_cli.main import main
from ledchain_mocks.firmware import DeviceError


@pytest.fixture(scope="module")
def public():
    """Each public module's public names."""
    with ledchain_mocks.VirtualBoard():
        modules = [*public_names.modules("ledchain"), *public_names.modules("ledchain_boards")]
        return {module.__name__: public_names.names(module) for module in modules}


def test_prebuilt_is_fresh():
    committed = [ROOT / "package.json", *(ROOT / "prebuilt").rglob("*.*")]
    found = {path.relative_to(ROOT).as_posix(): path.read_bytes() for path in committed}
    wanted = generated()
    stale = sorted(name for name in {*found, *wanted} if found.get(name) != wanted.get(name))
    assert not stale, "run `make prebuilt`"


def test_the_manifest_lists_every_built_file():
    urls = json.loads(generated()["package.json"])["urls"]
    assert {f"lib/{path}" for path, _ in urls} == built().keys()


@pytest.mark.parametrize("runtime", RUNTIMES)
def test_public_functions_keep_their_arguments_names(public, runtime):
    kept, linked = set(), library(runtime)
    shelved = re.split(r"(?m)[\w.]+\.\w+ \d+$", linked.shelf.decode())
    for text in [*shelved, *(written.text for written in linked.modules.values())]:
        for node in ast.walk(ast.parse(text)):
            if isinstance(node, ast.FunctionDef | ast.AsyncFunctionDef):
                kept.add((node.name, *(each.arg for each in node.args.args + node.args.kwonlyargs)))
    functions = []
    for thing in (thing for names in public.values() for thing in names.values()):
        owners = filter(public_names.is_ours, thing.__mro__) if inspect.isclass(thing) else ()
        members = [item for owner in owners for item in vars(owner).items()]
        functions += [thing, *(each for name, each in members if re.match("[a-z]|__init__", name))]
    wanted = {
        (
            each.__name__,
            *inspect.getfullargspec(each).args,
            *inspect.getfullargspec(each).kwonlyargs,
        )
        for each in functions
        if inspect.isfunction(each) and public_names.is_ours(each)
        if not inspect.iscoroutinefunction(each)
    }
    assert len(wanted) > 80
    assert wanted <= kept


def test_each_module_has_its_public_names_and_no_others(public, newest_pico):
    for module, names in public.items():
        newest_pico.soft_reset()
        newest_pico.run(f"import {module} as module")
        newest_pico.run(f"from {module} import {', '.join(names)}" if names else "pass")
        held = newest_pico.evaluate("[name for name in module.__dict__ if name[0] != '_']")
        children = {each.rpartition(".")[2] for each in public if each.startswith(module + ".")}
        assert set(held) <= {*names, *children, "__version__"}, module


def test_a_plain_strip_loads_five_files(newest_pico):
    newest_pico.run("import sys\nfrom ledchain import Strip\nStrip(2, 3).show()")
    loaded = newest_pico.evaluate("[name[9:] for name in sys.modules if name[:9] == 'ledchain.']")
    assert sorted(loaded) == ["_base", "_core", "_fast_core", "_pio", "_strip"]


@pytest.mark.parametrize("call", ["Strip(2, 0)", "Strip(2, 1, order='{R}')", "colours.hsv('×')"])
def test_errors_keep_their_whole_text(newest_micropython, call):
    with ledchain_mocks.VirtualBoard(), pytest.raises((TypeError, ValueError)) as expected:
        eval(call, {"Strip": Strip, "colours": colours})
    with pytest.raises(DeviceError) as raised:
        newest_micropython.run(f"from ledchain import Strip, colours\n{call}")
    text = str(expected.value).replace("×", r"\xd7")
    assert str(raised.value).splitlines()[-1] == f"{expected.type.__name__}: {text}"


def test_a_traceback_is_traced_to_the_lines_of_the_source(newest_pico, monkeypatch, capsys):
    with pytest.raises(ValueError) as expected:
        layouts.Canvas(0)
    with pytest.raises(DeviceError) as raised:
        newest_pico.run("from ledchain import layouts\nlayouts.Canvas(0)")
    monkeypatch.setattr("sys.stdin", io.StringIO(str(raised.value)))
    assert main(["trace", "--runtime", newest_pico.runtime]) == 0
    printed = capsys.readouterr().out
    frames = [
        (each.path.relative_to(ROOT / "drivers").as_posix(), str(each.lineno + 1))
        for each in expected.traceback[1:]
    ]
    assert re.findall(r'File "(ledchain/.*)", line (\d+)', printed) == frames
    assert printed.endswith(f"ValueError: {expected.value}\n")


@pytest.mark.parametrize(
    ("text", "cure"),
    [("hello", "paste the whole"), ('File "ledchain._core", line 99999', "this version")],
)
def test_what_cannot_be_traced_is_refused(monkeypatch, capsys, text, cure):
    monkeypatch.setattr("sys.stdin", io.StringIO(text))
    assert main(["trace"]) == 1
    assert cure in capsys.readouterr().err


@pytest.mark.firmware
def test_a_file_of_another_build_asks_for_a_new_install(boot):
    files, path = dict(built()), "lib/ledchain/_built/_strip.mpy"
    files[path], count = re.subn(rb"[0-9a-f]{8}\0", b"00000000\0", files[path])
    assert count == 1
    with pytest.raises(DeviceError, match="install ledchain again"):
        boot("micropython-1.28.0", files).run("from ledchain import Strip")


def test_coroutines_can_be_awaited(pico):
    """CircuitPython compiles `await` in its own way, and has no asyncio of its own."""
    printed = pico.run("""
import sys
from ledchain import Strip

class Turn:
    def __await__(self):
        yield "turn"
    __iter__ = __await__

class asyncio:
    sleep = lambda seconds: Turn()

async def main():
    await Strip(2, 1).show_async()
    print("shown")

sys.modules["asyncio"], task = asyncio, main()
try:
    print(task.send(None))
    while task.send(None):
        pass
except StopIteration:
    pass
""")
    assert printed.split() == ["turn", "shown"]


def test_a_board_that_is_not_known_can_be_described(newest_micropython):
    """Importing the package must not look for the board's wiring."""
    newest_micropython.run(
        "import ledchain_boards\nunasked = 'wiring' not in ledchain_boards.__dict__"
    )
    newest_micropython.run("ledchain_boards.wiring = ledchain_boards.Wiring(name='mine', strip=7)")
    newest_micropython.run("from ledchain_boards import wiring")
    assert newest_micropython.evaluate("(unasked, wiring.strip)") == (True, 7)
