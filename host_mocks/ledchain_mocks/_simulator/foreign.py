"""What the virtual board knows of other libraries' strips, beyond what the wire tells."""

import re
import sys
import traceback
from collections.abc import Sequence
from types import FrameType
from typing import NamedTuple

from ledchain_mocks._simulator.finder import RESET_NS, Finder
from ledchain_mocks._soc import SoC
from ledchain_mocks._soc.pio import Machine

_SLOWEST_WORD_NS = 80_000
_PAUSE_NS = 20_000  # longer than this between two words, and the program has slept
_LEAST_FRAME_WORDS = 5  # a shorter buffer may be the bytes of one pixel
_SENDERS = ("write", "show")
_COMMAND_PIN = re.compile(r"(?i)(\w*_)?dc(_?pin)?")


class _Put(NamedTuple):
    """A state machine's last `put`: the call that made it, and that call's words so far."""

    time_ns: float
    caller: FrameType | None
    words: int


class ForeignStrips:
    """Computing takes no time here, so frames would run together where a board's never do.

    Unless `exact`, each is given a reset, and a whole buffer reaches the LEDs with no edges.
    """

    def __init__(self, soc: SoC, finder: Finder, exact: bool) -> None:
        self._soc = soc
        self._finder = finder
        self._exact = exact
        self._puts: dict[int, _Put] = {}
        soc.pulse_hook = self._take_pulses
        soc.put_hook = self._around_put

    def _take_pulses(self, pin: int, timing_ns: Sequence[float], data: bytes) -> bool:
        finder, clock = self._finder, self._soc.clock
        if pin not in finder.strips and (order := _senders_order()):
            finder.orders[pin] = order
        if self._exact or not finder.suspects(pin):
            return False
        clock.run_hardware(RESET_NS)
        finder.poll()
        if pin not in finder.strips:
            return False
        start, ones = clock.now, int.from_bytes(data, "big").bit_count()
        clock.run_hardware(ones * sum(timing_ns[2:]) + (8 * len(data) - ones) * sum(timing_ns[:2]))
        finder.strips[pin].receive(data, start, clock.now)
        finder.expect()
        clock.spend(0)
        return True

    def _around_put(self, machine: Machine, words: int) -> None:
        """Called before `words` are put, and with 0 afterwards."""
        config, clock = machine.config, self._soc.clock
        for pin in (*config.sideset_pins, *config.set_pins, *config.out_pins)[:1]:
            if not config.shift_control >> 25 & 31 and config.shift_control >> 17 & 1:
                self._finder.orders.setdefault(pin, "GRBW")  # it pulls 32 bits at a time
            if not words and pin in self._finder.strips:
                self._finder.expect()
            if self._exact:
                return
            last, caller = self._puts.get(pin, _Put(0, None, 0)), _programs_frame()
            gap_ns, same_call = clock.now - last.time_ns, caller is last.caller
            begins_frame = (
                words >= _LEAST_FRAME_WORDS
                or gap_ns > _PAUSE_NS
                or (not same_call and last.words >= _LEAST_FRAME_WORDS)
            )
            busy_ns = (machine.tx_level + 1) * _SLOWEST_WORD_NS + RESET_NS
            if words and begins_frame and self._finder.is_sending(pin):
                clock.spend(busy_ns)
            self._puts[pin] = _Put(clock.now, caller, words + last.words * same_call)


def _programs_frame() -> FrameType | None:
    frames = (frame for frame, _ in traceback.walk_stack(sys._getframe()))
    return next(
        (f for f in frames if not f.f_globals.get("__name__", "").startswith("ledchain_mocks")),
        None,
    )


def _senders_order() -> str | None:
    """The colour order of the `NeoPixel` object that is sending, if one is."""
    for frame, _ in traceback.walk_stack(sys._getframe()):
        sender = frame.f_locals.get("self") if frame.f_code.co_name in _SENDERS else None
        if isinstance(order := getattr(sender, "byteorder", None), str):
            return order if sorted(order) in (sorted("RGB"), sorted("RGBW")) else None
        if getattr(sender, "bpp", None) == 4:
            return "GRBW"
    return None


def drives_a_screen() -> bool:
    """Whether the code that is moving a pin also works a screen's data/command pin."""
    frame = _programs_frame()
    if frame is None or frame.f_code.co_name == "<module>":  # that may work a chain as well
        return False
    return any(map(_COMMAND_PIN.fullmatch, frame.f_code.co_names))
