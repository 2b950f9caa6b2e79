"""Scans from Python, where there is no PIO. It is lit only inside `show()` and `hold()`."""

from ledchain._base import gate
from ledchain._base.late import late
from ledchain._ports import TICKS_MASK
from ledchain._registers.shifter import Shifter

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._registers.cascade import Cascade
    from ledchain._registers.geometry import Geometry
    from ledchain._types import Output

_LEAST_US = 20  # below this, Python cannot time a pulse
_LIT_US = 8000  # of each pass, unless there are too many levels for that
_MOST_PULSES = 2000  # of the least length, in a pass at 25 Hz


class SoftwareScanner:
    """A `Scanner` whose tick is a microsecond."""

    runs_alone = False

    def __init__(
        self,
        cascade: "Cascade",
        geometry: "Geometry",
        frames: "list[bytearray]",
        depth: int,
        settle_us: float,
    ) -> None:
        pulses = geometry.rows.count * ((1 << depth) - 1)
        if depth > 8 and pulses > _MOST_PULSES:
            while depth > 1 and geometry.rows.count * ((1 << depth) - 1) > _MOST_PULSES:
                depth -= 1
            raise ValueError(f"a depth over 8 flickers here without PIO: use depth={depth}")
        self.least = _LEAST_US
        self.unit = max(_LEAST_US, _LIT_US // pulses)
        self.frame = self.unit * pulses  # with no time for shifting, so current is overestimated
        self._port = cascade.pins.port
        self._cascade = cascade
        self._geometry = geometry
        self._frames = frames
        self._depth = depth
        self._settle_us = int(settle_us + 0.999)
        self._dark = 1 - geometry.invert_enable
        self._shifter = Shifter(cascade)
        self._enable: "Output | None" = None
        self._row_pins: "list[Output]" = []
        records = len(frames[0]) // geometry.columns
        size = (geometry.columns + 7) // 8
        self._packed = [bytearray(size) for _ in range(records if geometry.lanes == 1 else 0)]
        self._frame = frames[0]
        self._unit = 16 * self.unit
        self._overhead_us = 0
        self._pass_us = 0
        self._in_pass = False
        self._pass_job = self._lit_pass  # binding it each time would allocate

    @property
    def refresh_rate(self) -> "float | None":
        """Measured over the last pass."""
        return 1e6 / self._pass_us if self._pass_us else None

    def open(self) -> None:
        output, rows = late.io.Output, self._geometry.rows
        self._shifter.open()
        self._pack()
        self._shift(0)  # zeros before enable is touched: Blinka drives a new output low at first
        self._shifter.latch()
        assert self._cascade.enable is not None
        self._enable = output(self._cascade.enable, self._dark)
        self._row_pins = [self._enable] * len(rows.gpios)  # so that keeping a pin needs no memory
        for index, gpio in enumerate(rows.gpios):
            self._row_pins[index] = output(gpio, rows.idle >> index & 1)
        self.retime()
        self._scan(self._dark)

    def retime(self) -> None:
        assert self._enable
        self._shifter.retime()
        started = self._port.ticks_us()
        for _ in range(16):
            self._enable.write(self._dark)
            self._port.sleep_us(0)
        self._overhead_us = self._since(started) // 16

    def set_unit(self, unit: int) -> None:
        self._unit = unit

    def play(self, which: int) -> None:
        self._frame = self._frames[which]
        self._pack()
        self._scan(1 - self._dark)

    def busy(self) -> bool:
        return False

    def hold(self, seconds: float) -> None:
        left_us = int(seconds * 1_000_000)
        while left_us > 0:
            if gate.attempt(self._pass_job):
                left_us -= self._pass_us
            else:  # closed, or a callback that has interrupted another pass
                self._port.sleep_us(left_us)
                break

    def pulses(self) -> "dict[str, int]":
        return {}

    def close(self) -> None:
        if self._enable:
            self._enable.close(self._dark)
            self._enable = None
        for pin in self._row_pins:
            pin.close()
        self._shifter.close()

    def _lit_pass(self) -> bool:
        if self._enable:
            self._scan(1 - self._dark)
        return bool(self._enable)

    def _pack(self) -> None:
        """A single chain takes bits, eight to a byte, with any spare ones first."""
        columns, frame, invert = self._geometry.columns, self._frame, self._geometry.invert_data
        at = 0
        for packed in self._packed:
            byte = 0
            for position in range(-columns % 8, 8 * len(packed)):
                byte = (byte << 1 | frame[at] ^ invert) & 255
                packed[position >> 3] = byte
                at += 1

    def _shift(self, record: int) -> None:
        if self._packed:
            self._shifter.write(self._packed[record])
        else:
            columns = self._geometry.columns
            flip = -self._geometry.invert_data
            self._shifter.write_lanes(self._frame, record * columns, (record + 1) * columns, flip)

    def _select(self, levels: int) -> None:
        for pin in self._row_pins:
            pin.write(levels & 1)
            levels >>= 1
        if step_ns := self._geometry.rows.step_ns:
            self._port.sleep_us(step_ns // 1000 + 1)

    def _scan(self, lit: int) -> None:
        assert self._enable
        sleep_us, enable, dark = self._port.sleep_us, self._enable.write, self._dark
        started = self._port.ticks_us()
        rows, record, step = self._geometry.rows, 0, 0
        try:
            if self._in_pass:  # the last was cut short, and a row driver is still at that row
                for levels in rows.restart:
                    self._select(levels)
            self._in_pass = True
            for levels in rows.levels:
                self._select(levels)
                step = (step + 1) % (rows.steps + 1)
                if step:
                    continue
                for bit in range(self._depth):
                    self._shift(record)
                    self._shifter.latch()
                    if not bit:
                        sleep_us(self._settle_us)
                    pulse_us = max(0, (self._unit << bit >> 4) - self._overhead_us)
                    enable(lit)
                    sleep_us(pulse_us)
                    enable(dark)
                    record += 1
            self._in_pass = False
        finally:
            enable(dark)
        self._pass_us = max(1, self._since(started))

    def _since(self, started: int) -> int:
        return (self._port.ticks_us() - started) & TICKS_MASK
