"""Runs scripts on the virtual board, with chips on the wires of each display."""

import ast
import logging
import os
import sys
import time
import traceback
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from importlib.machinery import PathFinder
from pathlib import Path
from typing import Any

import ledchain_mocks
from ledchain_mocks._circuitpython import version_6_pixelbuf
from ledchain_mocks._circuitpython.ulab import ulab_package
from ledchain_mocks._links.console import take_stdin
from ledchain_mocks._simulator.foreign import ForeignStrips, drives_a_screen
from ledchain_mocks._simulator.modules import ONLY_THE_COMPUTERS, U_MODULES, is_adafruits
from ledchain_mocks._simulator.monitor import Monitor
from ledchain_mocks._simulator.probe import Probe
from ledchain_mocks._simulator.scripts import BoardImports, compile_for_board
from ledchain_mocks._simulator.searching import SearchingMonitor
from ledchain_mocks._simulator.session import Finished, Session
from ledchain_mocks._soc import Halt
from ledchain_mocks._soc.spi import Port
from ledchain_mocks._stand_in import Patches
from ledchain_mocks._virtual_time import for_programs
from ledchain_mocks.board import VirtualBoard

_TIMER_SLICE_SECONDS = 0.01
_LEFT_BY_BOOT = ("machine", "rp2")  # in the globals that MicroPython hands to main.py
_OWN_FOLDER = str(Path(ledchain_mocks.__file__).parent) + os.sep
_STANDARD_LIBRARY = os.path.dirname(os.__file__)


class WatchedBoard(VirtualBoard):
    """Unless `exact`, the drivers' PIO programs are bypassed, and their pins do not move."""

    def __init__(
        self,
        board: str = "pico",
        runtime: str = "micropython",
        *,
        hz: int | None = None,
        version: str | None = None,
        exact: bool = False,
        strict: bool = False,
    ) -> None:
        super().__init__(board, runtime, hz=hz, version=version)
        soc = self._soc
        pins = range(soc.spec.chip.gpios)
        self._monitor = SearchingMonitor(self.wires, soc.clock.run_hardware, pins, strict)
        self._monitor.finder.is_screens = drives_a_screen
        ForeignStrips(soc, self._monitor.finder, exact)
        self._imports = BoardImports(runtime, {m.__name__: m for m in self._runtime.frozen})
        self._listener: Monitor | Session = self._monitor
        self._runtime_name = runtime
        self._soc.on_frequency.append(self._monitor.follow_clock)
        self._soc.on_halt.append(self._on_halt)
        if not exact:
            self._set_bypass(self._monitor.bypass)

    def __enter__(self) -> Any:
        super().__enter__()
        self._probe = Probe(lambda *event: self._listener.tell(*event), self._bus_pins)
        self._probe.install()
        self._patches.callback(self._probe.remove)
        self._patches.isolate_where(_is_bound_to_a_board)
        sys.meta_path.insert(sys.meta_path.index(PathFinder), self._imports)
        self._patches.callback(sys.meta_path.remove, self._imports)
        return self

    def _run_script(self, session: Session, source: str | bytes, path: Path) -> None:
        """Run `source` as the file `path`, in its folder, until it ends or `session` ends it."""
        with ExitStack() as stack, suppress(Finished):
            code = compile_for_board(source, path)
            stack.enter_context(_inside(path.parent))
            self._imports.folder = path.parent
            stack.callback(setattr, self._imports, "folder", None)
            own = {entry.stem for entry in path.parent.iterdir()}.intersection(ONLY_THE_COMPUTERS)
            stack.enter_context(Patches()).isolate(*own)
            booted = {name: sys.modules[name] for name in _LEFT_BY_BOOT if sys.modules.get(name)}
            self._listener = session
            stack.callback(setattr, self, "_listener", self._monitor)
            self.on_advance.append(session.tick)
            stack.callback(self.on_advance.remove, session.tick)
            logging.getLogger("asyncio").addFilter(_is_no_limit)
            if self._runtime_name == "circuitpython":
                stack.enter_context(Patches()).modules(*ulab_package(), version_6_pixelbuf())
            if self._runtime_name != "blinka":  # a Raspberry Pi keeps the computer's time
                calendar = self._soc.calendar
                functions = for_programs(time=calendar.time, time_ns=calendar.time_ns)
                stack.enter_context(Patches()).attributes(time, **functions)
                take_stdin(stack.enter_context(Patches()))
            session.begin()
            try:
                exec(code, {"__name__": "__main__", "__file__": str(path), **booted})
            finally:
                if self._runtime_name == "circuitpython" and session.result is None:
                    self.soft_reset()
            clock, inputs = self._soc.clock, self._soc.inputs
            while clock.timers or (clock.listening and inputs.expected):  # handlers outlive it
                self.advance(_TIMER_SLICE_SECONDS)

    def _on_halt(self, halt: Halt) -> None:
        harmful = self._monitor.judge(halt)
        if not (harmful or halt.asleep) and isinstance(self._listener, Session):
            self._listener.keep_lights()

    def _bus_pins(self, spi: Any) -> tuple[int | None, int | None]:
        # Blinka's own class stands between the program and the port, but a Pi has only one.
        for port in (getattr(spi, "_port", None), *self._soc.gpio.functions.values()):
            if isinstance(port, Port):
                return port.sck, port.mosi
        raise TypeError(f"spi={spi!r} is on no pins: use this runtime's own SPI object")


def _is_bound_to_a_board(name: str) -> bool:
    """What is imported afresh for each board: not the runtime's modules, nor a user's aliases."""
    if name in U_MODULES:
        return name not in ("utime", "uos", "uasyncio")
    if not is_adafruits(name) or name.startswith("adafruit_bus_device"):
        return False
    return getattr(sys.modules[name], "__name__", None) == name


def _is_no_limit(record: logging.LogRecord) -> bool:
    """A task that a limit has ended is no error, although nothing retrieves its exception."""
    return not (record.exc_info and isinstance(record.exc_info[1], Finished))


def script_traceback(error: BaseException, path: Path) -> str:
    """The traceback as a board would give it: from the script down, with no simulator in it."""
    report = link = traceback.TracebackException.from_exception(error)
    while link:
        names = [frame.filename for frame in link.stack]
        if link is report:
            del link.stack[: names.index(str(path)) if str(path) in names else len(names)]
        link.stack[:] = [
            frame
            for frame in link.stack
            if not frame.filename.startswith((_OWN_FOLDER, "<frozen importlib", ast.__file__))
        ]
        link = link.__cause__ or link.__context__
    return "".join(report.format())


def modules_under(folder: Path) -> dict[str, Any]:
    """The loaded modules that are a user's own, in `folder` or below."""
    found = {}
    for name, module in list(sys.modules.items()):
        file = getattr(module, "__dict__", {}).get("__file__")
        if isinstance(file, str) and file.startswith(os.path.join(folder, "")):
            is_ours = name.partition(".")[0].partition("_")[0] == "ledchain"
            if not is_ours and "-packages" not in file and not file.startswith(_STANDARD_LIBRARY):
                found[name] = module
    return found


@contextmanager
def forgetting_imports(folder: Path) -> Iterator[None]:
    """Unload the user's modules that are imported meanwhile: they hold this board's hardware."""
    before = set(sys.modules)
    try:
        yield
    finally:
        for name in modules_under(folder).keys() - before:
            del sys.modules[name]


@contextmanager
def _inside(folder: Path) -> Iterator[None]:
    """As on a board, files and modules beside the script, and modules in lib/, are found."""
    before, search_path = os.getcwd(), list(sys.path)
    os.chdir(folder)
    sys.path.insert(0, str(folder))
    sys.path.append(str(folder / "lib"))  # last, as it may hold a deployed copy of the library
    try:
        with forgetting_imports(folder):
            yield
    finally:
        sys.path[:] = search_path
        os.chdir(before)
