"""Tells from a script's imports which runtime and board it was written for."""

import ast
from collections.abc import Callable, Iterator
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path

from ledchain_mocks._simulator.modules import OWN_MODULES, is_adafruits
from ledchain_mocks._simulator.scripts import read_source
from ledchain_mocks._specs import SPECS

_LIKELIEST = ("pico", "feather_rp2040", "pico_w")
_WITHOUT_PIO = ("samd51", "esp32", "esp32s3")
_PIO_MODULES = {"rp2", "rp2pio"}
_RADIO_MODULES = {"network", "wifi"}


class Needs:
    """The modules and pin names that a script cannot do without, with those of its own modules."""

    def __init__(self, script: Path) -> None:
        self._folder = script.parent
        self._modules: list[str] = []
        self._labels: set[str] = set()
        self._numbers: set[int] = set()
        self._read(script)

    def choose(
        self, board: str | None, runtime: str | None, note: Callable[[str], None]
    ) -> tuple[str, str]:
        """The board and runtime to run on, where the user has left either open."""
        if board is None:
            board = "raspberry_pi" if runtime == "blinka" else self.board
            if board == "raspberry_pi" and runtime not in (None, "blinka"):
                board = "pico"
            missing = self.missing_from(board)
            if gained := [pin for pin in self.missing_from("pico") if pin not in missing]:
                note(f"a Pico has no {gained[0]}, so this runs on {board}: --board chooses another")
        return board, runtime or ("blinka" if board == "raspberry_pi" else self.runtime)

    @property
    def runtime(self) -> str:
        """The first import that only one of them has decides."""
        for name in self._modules:
            for runtime, names in OWN_MODULES.items():
                if name in names:
                    return runtime
        adafruits = (name for name in self._modules if name != "neopixel" and is_adafruits(name))
        return "circuitpython" if any(adafruits) else "micropython"

    @property
    def board(self) -> str:
        """The likeliest of those that have the most of the script's pins."""
        has_radio = not _RADIO_MODULES.isdisjoint(self._modules)

        def fit(name: str) -> tuple[int, bool]:
            return -len(self.missing_from(name)), SPECS[name].wifi == has_radio

        last = ["raspberry_pi"] if find_spec("adafruit_blinka") else []
        with_pio = [name for name in SPECS if SPECS[name].chip.pio_blocks]
        if _PIO_MODULES.isdisjoint(self._modules):
            last += _WITHOUT_PIO
            with_pio.remove("rp2350b")  # a high pin number is far more often an ESP32's
        return max((*_LIKELIEST, *with_pio, *last, "rp2350b"), key=fit)

    def missing_from(self, board: str) -> list[str]:
        """The script's pins that this board lacks, as the script writes them."""
        spec = SPECS[board]
        labels = sorted(self._labels - spec.labels.keys())
        numbers = sorted(number for number in self._numbers if number >= spec.chip.gpios)
        return [f"board.{label}" for label in labels] + [f"Pin({number})" for number in numbers]

    def _read(self, path: Path) -> None:
        nodes: list[ast.AST] = []
        with suppress(OSError, SyntaxError, ValueError):  # running it reports these
            tree = ast.parse(read_source(path))
            nodes = list(_unconditional(tree))
            self._numbers.update(_pin_numbers(tree))
        for node in nodes:
            match node:
                case ast.Import(names):
                    for alias in names:
                        self._note(alias.name)
                case ast.ImportFrom("board", names):
                    self._note("board")
                    self._labels.update(alias.name for alias in names)
                case ast.ImportFrom(str(module)):
                    self._note(module)
                case ast.Attribute(ast.Name("board"), label):
                    self._labels.add(label)

    def _note(self, module: str) -> None:
        package = module.partition(".")[0]
        if package not in self._modules:
            self._modules.append(package)
            self._read(self._folder / f"{package}.py")


def _pin_numbers(tree: ast.AST) -> Iterator[int]:
    """Those given to `Pin`, outright or through a name that is only ever given one value."""
    values: dict[str, list[ast.expr]] = {}
    for node in ast.walk(tree):
        match node:
            case ast.Assign([ast.Name(name)], ast.Call(ast.Name("const"), [value])) | ast.Assign(
                [ast.Name(name)], value
            ):
                values.setdefault(name, []).append(value)
    for node in _always_run(tree):
        match node:
            case ast.Call(ast.Name("Pin") | ast.Attribute(attr="Pin"), [pin, *_]):
                match values.get(pin.id) if isinstance(pin, ast.Name) else [pin]:
                    case [ast.Constant(int(number))]:
                        yield number


def _always_run(node: ast.AST) -> Iterator[ast.AST]:
    """Without the branches of an `if`, where a script for several boards picks its pins."""
    if not isinstance(node, ast.If) or "__main__" in ast.unparse(node.test):
        yield node
        for child in ast.iter_child_nodes(node):
            yield from _always_run(child)


def _unconditional(node: ast.AST) -> Iterator[ast.AST]:
    """Without imports that are tried or chosen: a script with those suits several runtimes."""
    is_choice = isinstance(node, ast.If | ast.Try)
    for child in ast.iter_child_nodes(node):
        for each in (child, *_unconditional(child)):
            if not (is_choice and isinstance(each, ast.Import | ast.ImportFrom)):
                yield each
