"""A board on the desktop: a runtime's hardware modules, on virtual pins and a virtual clock."""

import importlib
import os
import re
import sys
import threading
from collections.abc import Callable, Sequence
from pathlib import Path
from types import ModuleType
from typing import NamedTuple, Protocol

from numpy.typing import ArrayLike

from ledchain._base.late import late
from ledchain._core import driver
from ledchain_mocks import _virtual_time
from ledchain_mocks._inputs import PRESS_SECONDS
from ledchain_mocks._links import Links
from ledchain_mocks._soc import SoC
from ledchain_mocks._soc.bypass import BypassHook
from ledchain_mocks._specs import SPECS
from ledchain_mocks._stand_in import Patches
from ledchain_mocks.wires import Wires

_RELEASES = {"micropython": "1.28.0", "circuitpython": "10.1.4", "blinka": "9.0.0"}
_BOUND_TO_HARDWARE = ("ledchain._ports.", "ledchain_pio.micropython", "ledchain_pio.circuitpython")
_one_at_a_time = threading.Lock()  # there is only one sys.modules


class Claims(NamedTuple):
    """What is in use. `pio_words` counts the instruction words taken in each PIO block."""

    state_machines: tuple[int, ...]
    pio_words: tuple[int, ...]
    dma_channels: tuple[int, ...]
    pwm_pins: tuple[int, ...]
    pins: tuple[int, ...]


class _Runtime(Protocol):
    frozen: list[ModuleType]  # what a program's own file of that name may replace

    def install(self, patches: Patches) -> None: ...
    def soft_reset(self) -> None: ...


class VirtualBoard:
    """Inside `with VirtualBoard():`, a device script's imports and sleeps act on this board.

    `hz` is the system clock, by default the chip's own. Blinka runs on "raspberry_pi" only.
    `version` is the firmware's, such as "1.25.0", and by default 1.28.0 or 10.1.4. MicroPython
    before 1.26 cannot use an RP2350's third PIO block, and CircuitPython before 9.2.5 has the
    faults of its `rp2pio`.
    """

    def __init__(
        self,
        board: str = "pico",
        runtime: str = "micropython",
        *,
        hz: int | None = None,
        version: str | None = None,
    ) -> None:
        if board not in SPECS:
            raise ValueError(f"board is {board!r}: use one of {', '.join(SPECS)}")
        if runtime not in _RELEASES:
            raise ValueError(f"runtime is {runtime!r}: use one of {', '.join(_RELEASES)}")
        if (board == "raspberry_pi") != (runtime == "blinka"):
            runs = "blinka" if board == "raspberry_pi" else "micropython or circuitpython"
            raise ValueError(f"runtime is {runtime!r}: {board} runs {runs}")
        if hz is not None and not (isinstance(hz, int) and hz > 0):
            raise ValueError(f"hz is {hz!r}: use a positive integer, such as 133_000_000")
        if version is not None and runtime == "blinka":
            raise ValueError(
                f"version is {version!r}: leave it out, as Blinka is the installed one"
            )
        version = version or _RELEASES[runtime]
        if not (isinstance(version, str) and re.fullmatch(r"\d+\.\d+\.\d+", version)):
            raise ValueError(f"version is {version!r}: use one like {_RELEASES[runtime]!r}")
        self._soc = SoC(SPECS[board], hz, tuple(map(int, version.split("."))))
        package = importlib.import_module(f"ledchain_mocks._{runtime}")
        self._runtime: _Runtime = package.Runtime(self._soc, self.soft_reset)
        self._links = Links(self._soc.clock, runtime)
        self.network, self.serial = self._links.network, self._links.serial
        self._patches = Patches()

    @property
    def wires(self) -> Wires:
        return self._soc.wires

    @property
    def now(self) -> float:
        """Virtual time since power-up, in ns."""
        return self._soc.clock.now

    @property
    def hz(self) -> int:
        return self._soc.hz

    @property
    def on_advance(self) -> list[Callable[[], object]]:
        """Called, with no arguments, after time has moved. What they raise reaches the script."""
        return self._soc.clock.on_advance

    @on_advance.setter
    def on_advance(self, observers: list[Callable[[], object]]) -> None:
        self._soc.clock.on_advance = observers

    def advance(self, seconds: float) -> None:
        """Let the hardware run."""
        if not 0 <= seconds < float("inf"):
            raise ValueError(f"seconds is {seconds!r}: use a finite number, 0 or more")
        self._soc.clock.spend(seconds * 1e9)

    def press(
        self, pin: int | Sequence[int], *, at: float = 0, hold: float = PRESS_SECONDS
    ) -> None:
        """Press a button or touch a pad, `at` seconds from now, for `hold` seconds.

        The pin goes low if it has a pull-up, and high if not. Time does not move meanwhile.
        """
        self._soc.inputs.press(pin, at, hold)

    def turn(self, pin: int, to: float, *, at: float = 0) -> None:
        """Set the knob on an analogue pin, from 0 to 1. Each starts at 0.5."""
        self._soc.inputs.turn(pin, to, at)

    def rotate(self, pins: Sequence[int], clicks: int, *, at: float = 0) -> None:
        """Turn the rotary encoder on two pins, at 50 clicks a second. Negative turns it back."""
        self._soc.inputs.rotate(pins, clicks, at)

    def play(self, samples: ArrayLike, rate: float) -> None:
        """Play a sound, over and over, into the microphone. `samples` go from -1 to 1."""
        self._soc.inputs.play(samples, rate)

    def claimed(self) -> Claims:
        """A snapshot of what is in use, to compare with another."""
        soc = self._soc
        return Claims(
            state_machines=tuple(machine.id for machine in soc.machines if machine.running),
            pio_words=tuple(block.used.bit_count() for block in soc.blocks),
            dma_channels=tuple(sorted(soc.dma.claimed)),
            pwm_pins=soc.pwm_pins(),
            pins=tuple(sorted(soc.gpio.claimed)),
        )

    def soft_reset(self) -> None:
        """Do to the hardware what Ctrl-D at the REPL does, after CircuitPython's `atexit`."""
        self._runtime.soft_reset()
        _forget_detection()
        self._hide_host()
        self._soc.clock.raise_deferred()

    def _set_bypass(self, hook: BypassHook | None) -> None:
        """Offer each state machine, as it starts, to `hook`: see `_soc.bypass`."""
        self._soc.bypass_hook = hook

    def _hide_host(self) -> None:
        """If this computer is a real Pi, keep the drivers from its settings and its pins."""
        if self._soc.spec is SPECS["raspberry_pi"]:
            from ledchain._ports.circuitpython.linux import pi

            pi.ROOT = Path(os.devnull)  # there is no file beneath it

    def __enter__(self) -> "VirtualBoard":
        if not _one_at_a_time.acquire(blocking=False):
            raise RuntimeError("a VirtualBoard is already in use: leave it before entering another")
        with Patches() as patches:
            patches.callback(_one_at_a_time.release)
            patches.callback(_forget_detection)
            _virtual_time.install(self._soc.clock, patches)
            self._runtime.install(patches)
            self._links.install(patches)
            _forget_detection()
            self._hide_host()
            self._patches = patches.pop_all()
        return self

    def __exit__(self, *exception: object) -> None:
        self._patches.close()


def _forget_detection() -> None:
    """Make the device packages look at the runtime afresh, as they would after a reset."""
    if boards := sys.modules.get("ledchain_boards"):
        boards._forget()
    vars(late).clear()
    driver.live.clear()
    driver.ending = False
    for name in list(sys.modules):
        if name.startswith(_BOUND_TO_HARDWARE):
            package, _, child = name.rpartition(".")
            del sys.modules[name]
            if package in sys.modules:
                vars(sys.modules[package]).pop(child, None)
