"""A capture of a strip."""

from math import inf

import numpy as np

from ledchain.chips import OneWire
from ledchain_cli._capture.probes import Probes, Request
from ledchain_cli._capture.subject import MOST_DRAWN, Subject
from ledchain_mocks.models import StripModel
from ledchain_mocks.simulator import Levels

_PIXELS_SHOWN = 8


class Strip(Subject):
    def __init__(self, probes: Probes, chip: OneWire, request: Request) -> None:
        if len(probes.pins("data")) > 1:
            raise ValueError("--data has several signals: check one strip at a time")
        self._probes, self._chip = probes, chip
        self.model = self._strip = StripModel(
            probes.replay.wires,
            chip,
            request.count,
            data=probes.pin("data"),
            backup=probes.pin("backup"),
            order=request.order,
            keep=1,
            strict=False,
            resolution_ns=probes.replay.resolution_ns,
        )
        self._role = "data" if probes.pins("data") else "backup"
        self._windows = chip.t0h, chip.t0l, chip.t1h, chip.t1l
        self._longest_low_ns = max(chip.t0l[1], chip.t1l[1])
        self._rose_at, self._shortest_bit_ns, self._longest_bit_ns = -inf, inf, 0.0
        if self.may_lose_pulses():
            probes.replay.wires.watch(probes.pins(self._role)[0], self._time_bit)

    def may_lose_pulses(self) -> bool:
        # Pulses that fall between samples join their neighbours into ones that look too long.
        return self.model.resolution_ns >= min(least for least, _ in self._windows)

    def needed_ns(self) -> float:
        # At half a window, not even a pulse in the middle of it is certainly inside.
        return min(min(least, (greatest - least) / 2) for least, greatest in self._windows)

    def has_table(self, too_coarse: bool) -> bool:
        return not too_coarse  # or the table's rows may be mixed up

    def missing(self) -> str | None:
        timing, probes = self.model.timing, self._probes
        if probes.still(self._role) or not timing["T0H"].count + timing["T1H"].count:
            name = probes.name(probes.pins(self._role)[0])
            return (
                f"there is no whole pulse on {name!r}. "
                f"Check the probe, the sample rate and --{self._role}."
            )
        if not self._strip.frames:
            return "no frame was latched. Capture for longer, to take in the pause after a frame."
        if not self._sent() and self._strip.frame_count == 1:
            return "no whole pixel was latched. Capture for longer, to take in a whole frame."
        return None

    def summary(self, too_coarse: bool) -> str:
        strip = self._strip
        if too_coarse and not self._is_readable():
            return "Its colours cannot be read at this rate."
        if not strip.frames:
            return "Frames: 0. The capture ends before a reset has latched one."
        text = f"Frames: {strip.frame_count:,}."
        if self._began_unseen():
            return f"{text} It may have begun before the capture did, so its colours are not shown."
        sent = self._sent()
        text += f" Pixels in the last: {sent:,}"
        if strip.count not in (None, sent):
            text += f", for a strip of {strip.count:,}"
        shown = [
            bytes(pixel).hex() for pixel in strip.frames[-1].pixels[: min(sent, _PIXELS_SHOWN)]
        ]
        if sent > len(shown):
            shown.append("...")
        text += f" ({' '.join(shown)})." if shown else "."
        if self._probes.still("backup"):
            text += f"\n{self._probes.never_moves('backup')}."
        return text

    def picture(self, too_coarse: bool) -> Levels | None:
        if self.missing() or self._began_unseen() or (too_coarse and not self._is_readable()):
            return None
        pixels = self._strip.frames[-1].pixels[: min(self._sent(), MOST_DRAWN)]
        return np.array([pixels], np.uint8) if pixels else None

    def _sent(self) -> int:
        pixels = len(self._strip.frames[-1].data) // len(self._strip.order)
        return max(0, pixels - (self._role == "backup"))

    def _began_unseen(self) -> bool:
        lead_ns = self._strip.frames[-1].start_ns - self._probes.replay.start_ns
        return lead_ns <= self._longest_low_ns

    def _time_bit(self, time_ns: float, level: int) -> None:
        if level:
            bit_ns, self._rose_at = time_ns - self._rose_at, time_ns
            if bit_ns < self._chip.reset_us * 1000:
                self._shortest_bit_ns = min(self._shortest_bit_ns, bit_ns)
                self._longest_bit_ns = max(self._longest_bit_ns, bit_ns)

    def _is_readable(self) -> bool:
        """Whether every bit was seen, and each is plainly a 0 or plainly a 1."""
        sample_ns = 1e9 / self._probes.replay.sample_rate
        # A lost pulse makes one bit of two, and needs only a sample as long as a bit's short part.
        if self.may_lose_pulses() and (
            self._longest_bit_ns >= 1.75 * self._shortest_bit_ns or sample_ns > self._chip.t0h[1]
        ):
            return False
        zero_ns, one_ns = self.model.timing["T0H"].high, self.model.timing["T1H"].low
        # One true width is measured as either of two neighbouring counts of samples.
        if zero_ns is not None and one_ns is not None and one_ns - zero_ns > 1.5 * sample_ns:
            return True
        return (zero_ns is None or zero_ns + sample_ns <= self._chip.t1h[0]) and (
            one_ns is None or one_ns - sample_ns >= self._chip.t0h[1]
        )
