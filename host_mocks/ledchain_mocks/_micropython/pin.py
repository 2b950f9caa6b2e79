"""`machine.Pin`."""

from collections.abc import Callable
from typing import Any, ClassVar

from ledchain_mocks._micropython.timer import call_back
from ledchain_mocks._soc.gpio import SIO
from ledchain_mocks._soc.pio import Block
from ledchain_mocks._soc.pwm import Slice
from ledchain_mocks._stand_in import OnBoard, as_int, timed

_RADIO_LED = 64  # the wire of a W board's LED, which is on no GPIO
_READ: Any = object()


class Irq:
    """Edges that come before the handler has had its turn count as one."""

    def __init__(self, pin: "Pin") -> None:
        self._pin = pin
        self._clock = pin._soc.clock
        self._handler: Callable[[Pin], object] | None = None
        self._trigger = self._flags = 0
        pin._soc.wires.watch(pin._id, self._on_edge)

    def flags(self) -> int:
        return self._flags

    def trigger(self, trigger: int | None = None, /) -> int:
        before = self._trigger
        self._trigger = before if trigger is None else as_int(trigger)
        return before

    def _set(self, handler: "Callable[[Pin], object] | None", trigger: int) -> None:
        self._handler, self._trigger, self._flags = handler, trigger, 0
        (self._clock.listening.add if handler else self._clock.listening.discard)(self)

    def _on_edge(self, time_ns: float, level: int) -> None:
        edge = self._trigger & (Pin.IRQ_RISING if level else Pin.IRQ_FALLING)
        if edge and self in self._clock.listening:
            self._flags = edge
            self._clock.timers[self._fire] = time_ns

    def _fire(self) -> None:
        if self._handler:
            call_back(self._clock, self._handler, self._pin)


class Pin(OnBoard):
    IN, OUT, OPEN_DRAIN, ALT = range(4)
    PULL_UP, PULL_DOWN = 1, 2
    IRQ_FALLING, IRQ_RISING = 4, 8

    _instances: ClassVar[dict[int, "Pin"]]
    _id: int
    _mode = IN
    _pull = PULL_DOWN
    _level = 0
    _irq: Irq | None = None

    def __new__(cls, id: object, /, *args: object, **kwargs: object) -> "Pin":
        number = cls._find(id)
        if number not in cls._instances:
            cls._instances[number] = super().__new__(cls)
            cls._instances[number]._id = number
        return cls._instances[number]

    def __init__(self, id: object, /, *args: Any, **kwargs: Any) -> None:
        if args or kwargs:
            self.init(*args, **kwargs)

    @classmethod
    def _find(cls, pin: object) -> int:
        spec = cls._soc.spec
        if isinstance(pin, Pin):
            return pin._id
        if isinstance(pin, str):
            names = {f"GPIO{number}": number for number in range(spec.chip.gpios)}
            names |= {name: n for name, n in spec.labels.items() if name.startswith(("GP", "LED"))}
            if spec.wifi:
                names |= {"LED": _RADIO_LED, "WL_GPIO0": _RADIO_LED}
            if pin not in names:
                raise ValueError(f'unknown named pin "{pin}"')
            return names[pin]
        if type(pin) is int and 0 <= pin < spec.chip.gpios:
            return pin
        raise ValueError("invalid pin")

    @classmethod
    def _gpio(cls, pin: object) -> int:
        """The GPIO number of a pin given to a peripheral."""
        number = cls._find(pin)
        if number == _RADIO_LED:
            raise ValueError("expecting a regular GPIO Pin")
        return number

    @timed
    def init(self, mode: int | None = None, pull: int | None = None, *, value: Any = None) -> None:
        if mode is not None:
            if as_int(mode) not in (self.IN, self.OUT, self.OPEN_DRAIN):
                raise NotImplementedError("the virtual board has no Pin.ALT")
            self._mode = mode
            if mode == self.OPEN_DRAIN and value is None:
                value = 1
            self._put(self._level if value is None or mode == self.IN else value)
            self._soc.gpio.select(self._id, SIO)
            self._offer()
        self._pull = 0 if pull is None else as_int(pull) & 3
        self._soc.gpio.set_pull_up(self._id, self._pull == self.PULL_UP)

    def value(self, level: Any = _READ, /) -> int | None:
        if level is _READ:
            self._soc.clock.poll()
            if self._id not in self._soc.gpio.functions:
                self._offer()
            return self._soc.wires.level(self._id)
        return self._set(level)

    __call__ = value

    @timed
    def irq(self, *args: object, **kwargs: object) -> Irq:
        self._irq = self._irq or Irq(self)
        if args or kwargs:
            self._set_irq(*args, **kwargs)  # pyright: ignore[reportArgumentType]
        return self._irq

    def on(self) -> None:
        self._set(1)

    def off(self) -> None:
        self._set(0)

    high, low = on, off

    def toggle(self) -> None:
        self._set(not self._level)

    def __repr__(self) -> str:
        function = self._soc.gpio.functions.get(self._id)
        mode = ("IN", "OUT", "OPEN_DRAIN")[self._mode]
        if self._id == _RADIO_LED:
            return f"Pin(EXT_GPIO0, mode={mode})"
        pull = ("", ", pull=PULL_UP", ", pull=PULL_DOWN", ", pull=PULL_UP|PULL_DOWN")[self._pull]
        if function is SIO:
            return f"Pin(GPIO{self._id}, mode={mode}{pull})"
        if isinstance(function, Block):
            alt = f"PIO{function.index}"
        else:
            alt = 31 if function is None else "PWM" if isinstance(function, Slice) else "SPI"
        return f"Pin(GPIO{self._id}, mode=ALT{pull}, alt={alt})"

    def _set_irq(
        self,
        handler: "Callable[[Pin], object] | None" = None,
        trigger: int = IRQ_FALLING | IRQ_RISING,
        hard: bool = False,
    ) -> None:
        assert self._irq
        self._irq._set(handler, as_int(trigger))
        self._offer()

    def _offer(self) -> None:
        """An input is taken to have a button on it."""
        if self._mode == self.IN:
            self._soc.inputs.opened[self._id,] = "button"
        else:
            self._soc.inputs.opened.pop((self._id,), None)

    @timed
    def _set(self, level: object) -> None:
        self._put(level)

    def _put(self, level: object) -> None:
        self._level = 1 if level else 0
        driven = self._mode == self.OUT or (self._mode == self.OPEN_DRAIN and not level)
        self._soc.gpio.output(SIO, self._id, self._level if driven else None)
