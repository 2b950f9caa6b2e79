"""Tests a chain of shift registers in the dark, through a wire from its last serial out.

A 5 V serial out needs a divider before the pin: docs/troubleshooting.md has the circuit.

    result = selftest.run(chips.CS8826, 4, data=3, clock=2, latch=4, enable=5, loopback=16)
    print(result)
"""

from ledchain._base import checks
from ledchain._base.late import late
from ledchain._ports import TICKS_MASK
from ledchain._registers.cascade import Cascade, check_chip
from ledchain._registers.shifter import Shifter

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._types import Gpio, Input, Output, Pin, Spi
    from ledchain.chips import ShiftRegister

_SLOW_HZ = 100_000  # for counting and for reading back
_MARKER = b"\xb3\x8f\x0a\x65"  # it starts with a 1, whose delay is the length of the chain
_TRIAL_BITS = 512  # that must come back right for a clock to pass
_TIMED_BYTES = 128
_DEFAULT_MOST = 64


class Result:
    """What `run` found. Printed, it says so in words.

    fault: None, "wrong count", "broken", "stuck low", "stuck high", "shorted" or "garbled".
    outputs, chips: how many the data passed through, or None if it did not come back.
    baudrate: the fastest `baudrate=` for a `Chain` that passed, or None.
    clock_hz: the clock that this really gave: an SPI bus's own figure, or else a timed mean.
    """

    def __init__(self, fault: "str | None", message: str) -> None:
        self.fault = fault
        self.outputs: "int | None" = None
        self.chips: "int | None" = None
        self.baudrate: "int | None" = None
        self.clock_hz: "int | None" = None
        self._message = message

    def __bool__(self) -> bool:
        return self.fault is None

    def __repr__(self) -> str:
        return f"{self.fault or 'ok'}: {self._message}"


def run(
    chip: "ShiftRegister",
    count: "int | None" = None,
    *,
    latch: "Pin",
    data: "Pin | None" = None,
    clock: "Pin | None" = None,
    loopback: "Pin | None" = None,
    enable: "Pin | None" = None,
    spi: "Spi | None" = None,
    most: "int | None" = None,
) -> Result:
    """Count the chips and find their fastest reliable clock. The pins are as for `Chain`.

    count: the chips expected, if that is known.
    loopback: the pin on the last serial out. With `spi`, that is the bus's MISO instead.
    most: the longest chain to look for. The default is 64 chips, or twice `count`.
    """
    check_chip(chip)
    longest = checks.MOST_PIXELS // chip.outputs
    expected = 1 if count is None else checks.whole("count", count, 1, longest)
    if most is None:
        most = min(longest, max(_DEFAULT_MOST, 2 * expected))
    most = checks.whole("most", most, expected, longest)
    cascade = Cascade(chip, data, clock, latch, enable, spi)
    if spi is None and len(cascade.data) != 1:
        raise ValueError(f"data={data!r}: use one pin, and test each chain in turn")
    if (spi is None) == (loopback is None):
        raise ValueError(f"loopback={loopback!r}: give a pin with data and clock, none with spi")
    probe = _Probe(cascade, None if loopback is None else cascade.pins.one("loopback", loopback))
    zeros = bytes((most * chip.outputs + 7) // 8)
    try:
        probe.open()
        try:
            result = _examine(probe, chip, count, zeros)
        finally:
            probe.pace(probe.slow_hz)
            probe.write(zeros)
        if result:  # after a fault, nobody knows that the registers hold only zeros
            probe.latch()
        return result
    finally:
        probe.close()


class _Probe(Shifter):
    """The drivers' own shifter, so that a pass holds for them, with a way to read back."""

    def __init__(self, cascade: Cascade, loopback: "Gpio | None") -> None:
        self.slow_hz = cascade.baudrate = min(_SLOW_HZ, cascade.chip.fastest_hz(2))
        super().__init__(cascade)
        self._loopback = loopback
        self._input: "Input | None" = None
        self._enable: "Output | None" = None

    def open(self) -> None:
        io, enable = late.io, self._cascade.enable
        # Blinka drives a new output low at first, so there enable is left to its pull-up.
        if enable is not None and not getattr(self._port, "ON_LINUX", False):
            self._enable = io.Output(enable, 1)
        super().open()
        if self._loopback is not None:
            self._input = io.Input(self._loopback)

    def close(self) -> None:
        super().close()
        for pin in (self._input, self._enable):
            if pin:
                pin.close()

    def pace(self, baudrate: int) -> "int | None":
        """Change the clock without letting go of a pin. Returns the true rate, if it is known."""
        pins = self._data, self._clock, self._latch
        self._cascade.baudrate = baudrate
        try:
            super().__init__(self._cascade)
        finally:
            self._data, self._clock, self._latch = pins
        return self._bus.true_rate() if self._bus else None

    def exchange(self, bits: bytes) -> bytearray:
        """Shift `bits` in slowly, and return what leaves the far end meanwhile."""
        self.pace(self.slow_hz)
        reply = bytearray(len(bits))
        if self._bus:
            self._bus.exchange(bits, reply)
        elif self._input:
            data, read = self._data[0].write, self._input.read
            for index, byte in enumerate(bits):
                for bit in range(7, -1, -1):
                    data(byte >> bit & 1)
                    reply[index] |= read() << bit
                    self._tick()
        return reply

    def timed_hz(self) -> int:
        zeros = bytes(_TIMED_BYTES)
        started = self._port.ticks_us()
        self.write(zeros)
        return 8_000_000 * _TIMED_BYTES // max(1, (self._port.ticks_us() - started) & TICKS_MASK)


def _examine(probe: _Probe, chip: "ShiftRegister", count: "int | None", zeros: bytes) -> Result:
    flushed = probe.exchange(zeros)
    echo = probe.exchange(_MARKER + zeros)
    if min(echo) == max(echo) and echo[0] in (0, 255):
        return _stuck(chip, flushed, echo[0])
    outputs = _first_one(echo)
    spare = 8 * len(zeros) - outputs
    if spare < 0 or _number(echo) != _number(_MARKER) << spare:
        return _garbled(probe)
    if not outputs:
        return Result(
            "shorted", "the loop-back follows data with no delay: it must follow the chips"
        )
    found, odd = divmod(outputs, chip.outputs)
    fault = "wrong count" if odd or count not in (None, found) else None
    if odd:
        result = Result(fault, f"{outputs} outputs is no whole number of {chip}: is it that chip?")
    else:
        limit = chip.fastest_hz(max(found, count or 1))
        result = _find_clock(probe, outputs, limit)
        if not result:
            return result
        wrong = f", not {count}" if fault else ""
        result.fault, result._message = fault, f"{found} {chip}{wrong}; {result._message}"
        result.chips = found
    result.outputs = outputs
    return result


def _stuck(chip: "ShiftRegister", flushed: bytearray, level: int) -> Result:
    """Chips beyond a break still give up what they held at power-up, which tells where it is."""
    name = "high" if level else "low"
    moved = [index for index, byte in enumerate(flushed) if byte != level]
    if not moved:
        return Result(
            "stuck " + name,
            f"the loop-back stayed {name}: check power, clock, data and the loop-back wire, or"
            " raise most=. Straight after power-up, this test can also locate a break",
        )
    beyond = 8 * moved[-1] // chip.outputs + 1
    return Result(
        "broken",
        f"clock and loop-back work, but data is stuck {name} somewhere before the last {beyond}"
        " chip(s): check the serial in of the first of those, then work towards the controller."
        " A chain longer than most= can look the same",
    )


def _garbled(probe: _Probe) -> Result:
    return Result(
        "garbled",
        f"data came back wrong even at {probe.slow_hz} Hz: check ground, logic levels and"
        " the clock line, or raise most=",
    )


def _find_clock(probe: _Probe, outputs: int, limit: int) -> Result:
    """Step down from `limit`. Reading back is slow, so the loop-back's own delay does not count."""
    baudrate, failed = limit, False
    while True:
        true_hz = probe.pace(baudrate)
        if true_hz is None or true_hz <= limit:
            if _carries(probe, outputs, baudrate):
                break
            failed = True
        if baudrate <= probe.slow_hz:
            return _garbled(probe)
        baudrate = max(probe.slow_hz, min(baudrate, true_hz or baudrate) * 7 // 8)
    probe.pace(baudrate)
    clock_hz = true_hz or probe.timed_hz()
    reached = f"{clock_hz} Hz" if true_hz else f"about {clock_hz} Hz, bit-banged"
    if failed:
        verdict = f"faster clocks fail, so give baudrate={baudrate // 2} to leave a margin"
    else:
        verdict = f"that is as fast as it goes here, and the chips allow {limit} Hz"
    result = Result(None, f"reliable at {reached}; {verdict}")
    result.baudrate, result.clock_hz = baudrate, clock_hz
    return result


def _carries(probe: _Probe, outputs: int, baudrate: int) -> bool:
    size = (outputs + 7) // 8
    pattern, state = bytearray(size), 1
    for _ in range(max(2, _TRIAL_BITS // outputs)):
        for index in range(size):
            state = state * 75 % 65537
            pattern[index] = state & 255
        probe.pace(baudrate)
        probe.write(pattern)
        held = _number(probe.exchange(bytes(size))) >> (8 * size - outputs)
        if held != _number(pattern) & ((1 << outputs) - 1):
            return False
    return True


def _first_one(bits: bytearray) -> int:
    """How many zeros come before the first 1."""
    at = 0
    while not bits[at >> 3] & 128 >> (at & 7):
        at += 1
    return at


def _number(bits: "bytes | bytearray") -> int:
    return int.from_bytes(bits, "big")
