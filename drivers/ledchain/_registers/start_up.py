"""What some chips need before they light: their registers written, or their rows cleared.

Python does this pin by pin, while nothing else has the pins.
"""

from ledchain._base.late import late

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from ledchain._registers._types import SteppedRows, Wired
    from ledchain._types import Gpio, Output

_WORD = 16


class StartUp:
    """`start` comes before each time that the pins are claimed, and `stop` after they are freed."""

    def __init__(self, cascade: "Wired") -> None:
        if cascade.chip.start_up and cascade.spi is not None:
            raise ValueError(
                f"chip={cascade.chip} needs start-up writes that spi cannot time:"
                + " give data and clock pins instead"
            )
        for pair in cascade.chip.start_up:
            if type(pair) not in (tuple, list) or len(pair) != 2 or not 0 < pair[1] <= _WORD:
                raise ValueError(
                    f"start_up has {pair!r}: use pairs of a word and 1 to 16 clocks,"
                    + " as [(0x7FFF, 11)]"
                )
        self.rows: "SteppedRows | None" = None
        self.invert_data = self.invert_enable = False
        self._cascade = cascade
        self._output = late.io.Output
        self._claimed: "list[Output]" = []
        self._started = False

    def start(self) -> None:
        cascade, rows = self._cascade, self.rows
        try:
            if cascade.clock is None:  # the resistor holds enable, as the latches may hold anything
                assert rows
                self._step(self._claim(rows.gpios, 0), rows.restart)
            else:
                data = self._claim(cascade.data, self.invert_data)
                clock, latch = self._claim([cascade.clock, cascade.latch], 0)
                self._write(data, clock, latch, 0, 0)  # first, as Blinka starts a new enable low
                self._claim([cascade.enable], not self.invert_enable)
                if rows:
                    self._step(self._claim(rows.gpios, 0), rows.restart)
                for word, clocks in cascade.chip.start_up:
                    self._write(data, clock, latch, word, clocks)
                if cascade.chip.start_up:
                    self._write(data, clock, latch, 0, 0)
                for pin in data:
                    pin.write(0)  # as the next user starts them
            self._started = True
        finally:
            self._release()

    def stop(self) -> None:
        """Leave no row selected, so that the panel is dark whatever becomes of enable."""
        if self._started and self.rows:
            self._started = False
            try:
                self._claim([self._cascade.enable], not self.invert_enable)
                self._step(self._claim(self.rows.gpios, 0), self.rows.clearing)
            finally:
                self._release()

    def _write(
        self, data: "Sequence[Output]", clock: "Output", latch: "Output", word: int, clocks: int
    ) -> None:
        """Fill every chain with `word`. The latch is high for the last `clocks`, or else after."""
        cascade, level = self._cascade, None
        half_us, sleep_us = 500_000 // cascade.baudrate + 1, cascade.pins.port.sleep_us
        for left in range(cascade.count * cascade.chip.outputs - 1, -1, -1):
            bit = word >> left % _WORD & 1 ^ self.invert_data
            if bit != level:
                level = bit
                for pin in data:
                    pin.write(bit)
            if left == clocks - 1:
                latch.write(1)
            sleep_us(half_us)
            clock.write(1)
            sleep_us(half_us)
            clock.write(0)
        latch.write(1)
        latch.write(0)

    def _step(self, lines: "Sequence[Output]", steps: "Sequence[int]") -> None:
        assert self.rows
        before = 0
        for levels in steps:
            for n, line in enumerate(lines):
                if (levels ^ before) >> n & 1:
                    line.write(levels >> n & 1)
            before = levels
            self._cascade.pins.port.sleep_us(self.rows.step_ns // 1000 + 1)

    def _claim(self, gpios: "Sequence[Gpio | None]", level: int) -> "list[Output]":
        first = len(self._claimed)
        for gpio in gpios:
            if gpio is not None:
                self._claimed.append(self._output(gpio, int(level)))
        return self._claimed[first:]

    def _release(self) -> None:
        while self._claimed:
            self._claimed[-1].close()
            self._claimed.pop()
