"""Runs a device script on a simulated board, and decodes its LEDs. `ledchain run` is built on this.

outcome = Simulation("main.py", frames=10).run()
print(*letters(outcome.pictures[0].levels), sep="\\n")
"""

import os
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from numpy.typing import ArrayLike

from ledchain_mocks._inputs import PRESS_SECONDS, Kind
from ledchain_mocks._links import console
from ledchain_mocks._simulator import signals
from ledchain_mocks._simulator.described import ForeignLeds, facts_of
from ledchain_mocks._simulator.leds import Levels
from ledchain_mocks._simulator.letters import letters, without_white
from ledchain_mocks._simulator.monitor import Picture
from ledchain_mocks._simulator.scripts import read_source
from ledchain_mocks._simulator.session import IDLE_SECONDS, Limits
from ledchain_mocks._simulator.stages import FirmwareStage, VirtualStage
from ledchain_mocks._simulator.views import Matrix, Places
from ledchain_mocks.models import HaltError, Model

__all__ = [
    "Control",
    "ForeignLeds",
    "Levels",
    "Matrix",
    "Outcome",
    "Picture",
    "Places",
    "Simulation",
    "letters",
    "read_source",
    "without_white",
]


class Control(NamedTuple):
    """An input that the script has opened. A knob's `position` is 0 to 1; a button's, 1 if down."""

    kind: Kind
    pins: tuple[int, ...]
    position: float


class Outcome(NamedTuple):
    """How a run ended."""

    pictures: list[Picture]  # the frame that a limit stopped at, or else the last that was lit
    traceback: str | None  # if the script failed
    interrupted: bool  # by Ctrl-C
    halts: list[HaltError]  # frames cut and rows left lit
    models: list[tuple[str, Sequence[Model]]]  # with `exact`: each display's title and its lanes
    unidentified: list[str]  # the titles of other libraries' LEDs, whose chips are not known


class Simulation:
    """One run of `script`, until it ends, or has shown `frames`, or has had `seconds`.

    It runs on a virtual `board` and `runtime`, by default those that the script was written for.
    With `listen`, its UDP sockets are real ones on that address. With `firmware`, a UF2 file, it
    runs in the emulator instead, with `library` in flash: by default, `library_files()`.

    `exact` makes every pin move, and keeps the chip models for the outcome. `foreign` describes
    the LEDs on some pins, and `matrix` the grid that a strip is laid out in. `note` takes remarks
    for the user.

    `on_advance` holds callables that are called about once a millisecond of the board's time.
    """

    def __init__(
        self,
        script: str | os.PathLike[str],
        *,
        frames: int | None = None,
        seconds: float | None = None,
        board: str | None = None,
        runtime: str | None = None,
        listen: str | None = None,
        firmware: str | os.PathLike[str] | None = None,
        library: Mapping[str, bytes] | None = None,
        exact: bool = False,
        foreign: ForeignLeds | None = None,
        matrix: Matrix | None = None,
        note: Callable[[str], None] = lambda remark: None,
    ) -> None:
        if seconds is not None and not seconds > 0:
            raise ValueError(f"seconds={seconds!r}: use a number above 0")
        if matrix and not all(isinstance(side, int) and side > 0 for side in matrix[:2]):
            raise ValueError(f"matrix={matrix!r}: use a width and a height from 1 up")
        path, limits = Path(script).resolve(), Limits(frames, seconds).checked()
        if firmware is None:
            self._stage = VirtualStage(path, limits, exact, board, runtime, listen, note)
        elif board or runtime or listen:
            raise ValueError("firmware= is a Pico with no network: drop board, runtime and listen")
        else:
            self._stage = FirmwareStage(path, limits, exact, Path(firmware), library, not foreign)
        self._session, self._inputs = self._stage.session, self._stage.inputs
        if foreign:
            self._session.watch_foreign(facts_of(foreign))
        self._session.monitor.matrix = matrix
        self._note = note
        self._inputs.on_silence = lambda: note("the microphone hears nothing: try --sound FILE.wav")
        self._has_run = False
        self.wires = self._session.monitor.wires
        self.on_advance = self._session.observers

    @property
    def seconds(self) -> float:
        """The board's time since the script began."""
        return self._session.seconds

    @property
    def attended(self) -> bool:
        """Set this while someone is at the controls: pins' handlers then outlive the script."""
        return self._inputs.attended

    @attended.setter
    def attended(self, attended: bool) -> None:
        self._inputs.attended = attended

    @property
    def interrupted(self) -> bool:
        """Whether Ctrl-C has been pressed, even if the script caught it."""
        return self._session.was_interrupted

    @property
    def awaits_typing(self) -> bool:
        """Whether the script has stopped to read `sys.stdin`."""
        return console.is_awaited()

    def run(self, *, patience: float = 2.0) -> Outcome:
        """Run the script, which prints to `sys.stdout`.

        Computing takes no time on a virtual board. So if the script does nothing else for
        `patience` real seconds, that much of the board's time is made to pass.
        """
        if self._has_run:
            raise RuntimeError("this simulation has run: make another")
        self._has_run = True
        session, traceback, interrupted = self._session, None, False
        try:
            with signals.gentle_interrupts(session):
                traceback = self._stage.run(patience)
        except KeyboardInterrupt:
            interrupted = True
        pictures = session.end()
        if session.went_idle:
            self._note(f"stopped after {IDLE_SECONDS} s of the board's time with no new frame")
        if misfit := session.monitor.misfit():
            self._note(misfit)
        return Outcome(
            pictures,
            traceback,
            interrupted,
            list(session.monitor.halts.values()),
            [(leds.title, (leds.real or leds).models) for leds in session.all_displays],
            [leds.title for leds in self._stage.monitor.found],
        )

    def stop(self) -> None:
        """End the run as a limit would. Call this from `on_advance`."""
        self._session.stop()

    def pictures(self) -> list[Picture]:
        """What the LEDs show now."""
        return self._session.pictures()

    def controls(self) -> list[Control]:
        """The buttons, pads, knobs and encoders that the script has opened so far."""
        inputs = self._inputs
        inputs.look()
        wired = {pin for leds in self._session.monitor.displays.values() for pin in leds.all_pins}
        return [
            Control(
                kind,
                pins,
                inputs.position(pins[0]) if kind == "knob" else all(map(inputs.is_down, pins)),
            )
            for pins, kind in inputs.opened.items()
            if wired.isdisjoint(pins)
        ]

    def press(self, pin: int | Sequence[int], at: float = 0, hold: float = PRESS_SECONDS) -> None:
        """Press a button `at` seconds from now, for `hold` seconds."""
        self._inputs.press(pin, at, hold)

    def hold(self, pins: Sequence[int], down: bool) -> None:
        """Push a control's button down, or let go of one that this has pushed."""
        self._inputs.hold(tuple(pins), down)

    def turn(self, pin: int, to: float, at: float = 0) -> None:
        """Set a knob, from 0 to 1."""
        self._inputs.turn(pin, to, at)

    def rotate(self, pins: Sequence[int], clicks: int, at: float = 0) -> None:
        """Turn a rotary encoder. Negative `clicks` turn it back."""
        self._inputs.rotate(pins, clicks, at)

    def play(self, samples: ArrayLike, rate: float) -> None:
        """Play a sound, over and over, into the microphone. `samples` go from -1 to 1."""
        self._inputs.play(samples, rate)
