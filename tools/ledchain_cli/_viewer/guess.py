"""Tells from a script's imports which runtime and board it was written for."""

import ast
from collections.abc import Iterator
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path

from ledchain_mocks._simulator.modules import OWN_MODULES, is_adafruits
from ledchain_mocks._simulator.scripts import read_source
from ledchain_mocks._specs import SPECS

_LIKELIEST = ("pico", "feather_rp2040", "pico_w")
_RADIO_MODULES = {"network", "wifi"}


class Needs:
    """The modules and pin names that a script cannot do without, with those of its own modules."""

    def __init__(self, script: Path) -> None:
        self._folder = script.parent
        self._modules: list[str] = []
        self._labels: set[str] = set()
        self._read(script)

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
        """The likeliest of those that have the most of the script's `board.` names."""
        has_radio = not _RADIO_MODULES.isdisjoint(self._modules)

        def fit(name: str) -> tuple[int, bool]:
            return len(self._labels & SPECS[name].labels.keys()), SPECS[name].wifi == has_radio

        last = ["raspberry_pi"] if find_spec("adafruit_blinka") else []
        return max((*_LIKELIEST, *(n for n in SPECS if SPECS[n].chip.pio_blocks), *last), key=fit)

    def _read(self, path: Path) -> None:
        nodes: list[ast.AST] = []
        with suppress(OSError, SyntaxError, ValueError):  # running it reports these
            nodes = list(_unconditional(ast.parse(read_source(path))))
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


def _unconditional(node: ast.AST) -> Iterator[ast.AST]:
    """Without imports that are tried or chosen: a script with those suits several runtimes."""
    is_choice = isinstance(node, ast.If | ast.Try)
    for child in ast.iter_child_nodes(node):
        for each in (child, *_unconditional(child)):
            if not (is_choice and isinstance(each, ast.Import | ast.ImportFrom)):
                yield each
