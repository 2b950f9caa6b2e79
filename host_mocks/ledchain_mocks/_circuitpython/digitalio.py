"""`digitalio`."""

from enum import Enum

from ledchain_mocks._circuitpython.pin import PinOwner
from ledchain_mocks._soc.gpio import SIO
from ledchain_mocks._stand_in import live, timed


class Direction(Enum):
    INPUT = 0
    OUTPUT = 1


class DriveMode(Enum):
    PUSH_PULL = 0
    OPEN_DRAIN = 1


class Pull(Enum):
    UP = 0
    DOWN = 1


class DigitalInOut(PinOwner):
    _direction = Direction.INPUT
    _drive_mode = DriveMode.PUSH_PULL
    _pull: Pull | None = None
    _level = False

    @timed
    def __init__(self, pin: object) -> None:
        self._number = self._free_pin(pin, "pin")
        self._apply()
        self._open("button", self._number)
        self._soc.gpio.select(self._number, SIO)

    @live
    def switch_to_output(
        self, value: object = False, drive_mode: DriveMode = DriveMode.PUSH_PULL
    ) -> None:
        self._direction, self._drive_mode = Direction.OUTPUT, drive_mode
        self._level = bool(value)
        self._apply()
        self._set_pull(None)
        self._soc.inputs.opened.pop((self._number,), None)

    @live
    def switch_to_input(self, pull: Pull | None = None) -> None:
        self._set_pull(pull)
        self._direction = Direction.INPUT
        self._apply()
        self._soc.inputs.opened[self._number,] = "button"

    @property
    @live
    def direction(self) -> Direction:
        return self._direction

    @direction.setter
    def direction(self, direction: Direction) -> None:
        if not isinstance(direction, Direction):
            raise ValueError("Invalid direction")
        (self.switch_to_output if direction is Direction.OUTPUT else self.switch_to_input)()

    @property
    def value(self) -> bool:
        self._check_live()
        self._soc.clock.poll()
        return bool(self._soc.wires.level(self._number))

    @value.setter
    @live
    def value(self, value: object) -> None:
        self._require(Direction.OUTPUT, "Cannot set value")
        self._level = bool(value)
        self._apply()

    @property
    @live
    def drive_mode(self) -> DriveMode:
        self._require(Direction.OUTPUT, "Drive mode not used")
        return self._drive_mode

    @drive_mode.setter
    @live
    def drive_mode(self, drive_mode: DriveMode) -> None:
        self._require(Direction.OUTPUT, "Drive mode not used")
        self._drive_mode = drive_mode
        self._apply()

    @property
    @live
    def pull(self) -> Pull | None:
        self._require(Direction.INPUT, "Pull not used")
        return self._pull

    @pull.setter
    @live
    def pull(self, pull: Pull | None) -> None:
        self._require(Direction.INPUT, "Pull not used")
        self._set_pull(pull)

    def _require(self, direction: Direction, complaint: str) -> None:
        if self._direction is not direction:
            raise AttributeError(f"{complaint} when direction is {self._direction.name.lower()}.")

    def _set_pull(self, pull: object) -> None:
        if not (pull is None or isinstance(pull, Pull)):
            raise TypeError(f"pull must be of type Pull or None, not {type(pull).__name__}")
        self._pull = pull
        self._soc.gpio.set_pull_up(self._number, pull is Pull.UP)

    def _apply(self) -> None:
        open_drain = self._drive_mode is DriveMode.OPEN_DRAIN
        driven = self._direction is Direction.OUTPUT and not (open_drain and self._level)
        self._soc.gpio.output(SIO, self._number, int(self._level) if driven else None)
