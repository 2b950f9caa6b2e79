"""The two places where a script can run, each with the LEDs' monitor and the user's inputs."""

import re
import sys
from collections.abc import Callable, Mapping
from contextlib import ExitStack
from pathlib import Path

from ledchain_mocks._simulator import signals
from ledchain_mocks._simulator.guess import Needs
from ledchain_mocks._simulator.modules import way_forward
from ledchain_mocks._simulator.on_board import WatchedBoard, script_traceback
from ledchain_mocks._simulator.scripts import read_source
from ledchain_mocks._simulator.searching import SearchingMonitor
from ledchain_mocks._simulator.session import Limits, Session

_IMPORTS_LEDCHAIN = re.compile(rb"\b(from|import) +ledchain\b")


class VirtualStage:
    """The virtual board. A `board` or `runtime` of None is told from the script."""

    def __init__(
        self,
        script: Path,
        limits: Limits,
        exact: bool,
        board: str | None,
        runtime: str | None,
        listen: str | None,
        note: Callable[[str], None],
    ) -> None:
        self._script, self._source = script, read_source(script)
        name, self._runtime = Needs(script).choose(board, runtime, note)
        self._board = WatchedBoard(name, self._runtime, exact=exact)
        if listen:
            self._board._links.reach_out(listen, note)
        self.monitor = self._board._monitor
        self.session = Session(self.monitor, limits, keep_all=exact)
        self.inputs = self._board._soc.inputs

    def run(self, patience: float) -> str | None:
        """The script's traceback, if it fails."""
        board, script = self._board, self._script
        with ExitStack() as stack:
            try:
                stack.enter_context(board)
            except ModuleNotFoundError as error:
                raise ValueError(str(error)) from None
            stack.enter_context(signals.nudging(self.session, board.advance, patience))
            try:
                board._run_script(self.session, self._source, script)
            except SystemExit as stop:
                return f"SystemExit: {stop.code}\n" if stop.code else None
            except BrokenPipeError:
                raise
            except Exception as error:
                advice = way_forward(error, self._runtime, script.parent)
                return script_traceback(error, script) + (f"ledchain: {advice}\n" if advice else "")
        return None


class FirmwareStage:
    """The emulator, with `library` and the script's own files in flash."""

    def __init__(
        self,
        script: Path,
        limits: Limits,
        exact: bool,
        image: Path,
        library: Mapping[str, bytes] | None,
        probed: bool,
    ) -> None:
        # The emulator is slow to import, and most runs do without it.
        from ledchain_mocks._simulator.on_firmware import FirmwareRun, files_beside
        from ledchain_mocks.firmware import DeviceError, Emulator, library_files
        from ledchain_mocks.firmware._inputs import BOARDS_OWN, EmulatedInputs

        self._script, self._image = script, image
        self._source = source = read_source(script)
        own = files_beside(script)
        pico = Emulator(image, {**(library_files() if library is None else library), **own})
        # A pin that moved as the firmware booted has its status pixel, which a script may take.
        pins = [pin for pin in range(30) if "NEOPIXEL" in source or not pico.wires._has_moved(pin)]
        self.monitor = SearchingMonitor(
            pico.wires, lambda ns: pico.advance(ns / 1e9), pins, not_for_chains=BOARDS_OWN
        )
        self.session = Session(self.monitor, limits, keep_all=exact)
        self.inputs = EmulatedInputs(pico._mcu)
        files = source.encode(), *own.values()
        has_handlers = any(b".irq(" in file for file in files)
        # Only the probe can tell a program's frames from the blank ones of a constructor.
        probed = probed or bool(limits.frames and any(map(_IMPORTS_LEDCHAIN.search, files)))
        answered = self.inputs if has_handlers else None
        try:
            self._run = FirmwareRun(pico, self.session, _print, probed, answered)
        except DeviceError as error:
            raise ValueError(f"the library does not load on {image.name}:\n{error}") from None

    def run(self, patience: float) -> str | None:
        """The script's traceback, if it fails. Computing takes time here, so it needs no nudge."""
        from ledchain_mocks.firmware import DeviceError

        try:
            self._run.run(self._source, str(self._script))
        except DeviceError as error:
            return None if error.kind == "SystemExit" else str(error)
        except (TimeoutError, ValueError) as error:
            raise ValueError(f"on {self._image.name}: {error}") from None
        return None


def _print(text: str) -> None:
    sys.stdout.write(text)  # looked up each time, as a live view redirects it
