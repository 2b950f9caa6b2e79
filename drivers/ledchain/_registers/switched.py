"""On/off outputs, shifted once a frame and dimmed together by PWM on enable."""

from ledchain._base.late import late
from ledchain._registers.shifter import Shifter

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from ledchain._core.light import LightSettings
    from ledchain._registers.cascade import Cascade
    from ledchain._types import Buffer, Dimmer, Facts, Output

_pack = late.bit_kernels.pack
_FULL = 65535
_PWM_LAG_US = 1000  # a new duty begins with the next period
_DUTY_ROUNDING = 2  # the most that a PWM counter's rounding takes from a pulse


class Switched:
    """The engine of a `Chain` at depth 1."""

    patience_ms = 0

    def __init__(self, canvas: "Buffer", cascade: "Cascade", output_milliamps: float) -> None:
        self._canvas = canvas
        self._cascade = cascade
        self._output_milliamps = output_milliamps
        self._shifter = Shifter(cascade)
        self._bits = bytearray((len(canvas) // 4 + 7) // 8)
        self._zeros = bytes(len(self._bits))
        self._enable: "Output | None" = None
        self._dimmer: "Dimmer | None" = None
        # Duties, of 65535: the chip's shortest pulse, the one asked for, and the one on the pin.
        hz = late.io.PWM_HZ
        self._least = cascade.chip.enable_ns * hz * _FULL // 10**9 + 1 + _DUTY_ROUNDING
        self._wanted = self._duty = 0
        self._budget: "int | None" = None
        self._lit = 0

    def relight(self, light: "LightSettings") -> None:
        brightness, limit = light.brightness, light.max_milliamps
        if self._cascade.enable is None and (0 < brightness < 1 or limit):
            setting = f"max_milliamps={limit}" if limit else f"brightness={brightness}"
            raise ValueError(
                f"{setting} needs PWM on the chips' enable input: wire it and give enable="
            )
        self._wanted = max(self._least, int(brightness * _FULL + 0.5)) if brightness else 0
        self._budget = None
        if limit is not None and limit < self._output_milliamps * 8 * len(self._bits):
            self._budget = int(limit * _FULL / self._output_milliamps)
        if self._enable and self._dims():
            self._start_dimmer()

    def open(self, settle: "Callable[[], None]") -> None:
        # Zeros first: the registers power up random, and Blinka drives a new output low at first.
        self._shifter.open()
        self._shifter.write(self._zeros)
        self._shifter.latch()
        if self._cascade.enable is not None:
            self._enable = late.io.Output(self._cascade.enable, 1)
            if self._dims():
                self._start_dimmer()

    def pause(self) -> bool:
        """PWM freezes at either level when its clock stops, so a dimmed chain goes dark."""
        if self._dimmer and self._duty != _FULL:
            self._dimmer.write(0)
            self._cascade.pins.port.sleep_us(_PWM_LAG_US)
        return True

    def retime(self, light: "LightSettings") -> None:
        self._shifter.retime()
        if self._dimmer:
            self._dimmer.retime()
            self._set_duty(self._duty)

    def read_from(self, canvas: "Buffer") -> None:
        self._canvas = canvas

    def encode(self) -> None:
        """Sending never waits, so `send` reads the canvas."""

    def send(self) -> None:
        duty = self._wanted
        lit = _pack(self._canvas, self._bits)
        if lit and self._budget is not None:
            duty = min(duty, self._budget // lit)
        # Neither the lit pulse nor the dark one may be shorter than the chip allows.
        if duty < self._least:
            duty = 0
        elif duty != _FULL:
            duty = min(duty, _FULL - self._least)
        if self._dimmer:
            duty = self._dimmer.at_most(duty)
        self._shifter.write(self._bits if duty else self._zeros)
        if duty < self._duty:  # before the latch, so that no frame is ever over the limit
            self._set_duty(duty)
        self._shifter.latch()
        if duty > self._duty:
            self._set_duty(duty)
        self._lit = lit

    def busy(self) -> bool:
        return False

    def milliamps(self) -> float:
        return self._lit * self._output_milliamps * self._duty / _FULL

    def close(self) -> None:
        if self._enable:
            self._enable.close(1)
        if self._dimmer:
            self._dimmer.close()
        self._shifter.close()

    def describe(self) -> "Facts":
        facts = late.facts.of_cascade(self._cascade)
        facts.update(kind="chain", milliamps=self._output_milliamps)
        return facts

    def _dims(self) -> bool:
        return 0 < self._wanted < _FULL or bool(self._budget)

    def _start_dimmer(self) -> None:
        """PWM is claimed only once it is needed, as its slices are few."""
        io, gpio = late.io, self._cascade.enable
        assert self._enable and gpio is not None
        self._enable.close(1)
        self._enable = None
        try:
            self._dimmer = io.Dimmer(gpio, io.PWM_HZ)
        except (ImportError, NotImplementedError, RuntimeError, ValueError) as error:
            self._enable = io.Output(gpio, 1)
            if "stack" in str(error) or "recursion" in str(error):
                raise
            raise ValueError(f"enable={gpio} has no PWM ({error}): use another pin, or no dimming")
        finally:
            self._set_duty(self._duty)

    def _set_duty(self, duty: int) -> None:
        if self._dimmer:
            self._dimmer.write(duty)
        elif self._enable:
            self._enable.write(0 if duty else 1)
        self._duty = duty
