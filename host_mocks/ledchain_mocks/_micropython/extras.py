"""Small parts of MicroPython that programs take for granted."""

import asyncio
import errno
import traceback
from collections.abc import Awaitable
from typing import ClassVar, NoReturn, TextIO, TypeVar

from ledchain_mocks._micropython.pin import Pin
from ledchain_mocks._soc.spi import i2c_bus
from ledchain_mocks._stand_in import OnBoard, as_int, os_error, timed, unanswered

_Result = TypeVar("_Result")


class _EmptyBus(OnBoard):
    """An I2C bus with nothing on it."""

    _NO_ANSWER: ClassVar[int]

    @timed
    def scan(self) -> list[int]:
        return []

    @timed
    def writeto(self, address: int, *args: object, **kwargs: object) -> NoReturn:
        raise unanswered(os_error(self._NO_ANSWER), address)

    writevto = writeto_mem = writeto
    readfrom = readfrom_into = readfrom_mem = readfrom_mem_into = writeto


class I2C(_EmptyBus):
    _NO_ANSWER = errno.EIO
    _pin: ClassVar[type[Pin]]

    def __init__(
        self,
        id: int = 0,
        *,
        freq: int = 0,
        scl: object = None,
        sda: object = None,
        timeout: int = 0,
    ) -> None:
        if as_int(id) not in (0, 1):
            raise ValueError(f"I2C({id}) doesn't exist")
        for role, pin in (("SCL", scl), ("SDA", sda)):
            if pin is not None and i2c_bus(self._pin._gpio(pin), role) != id:
                raise ValueError(f"bad {role} pin")


class SoftI2C(_EmptyBus):
    _NO_ANSWER = errno.ENODEV

    def __init__(self, scl: object, sda: object, *, freq: int = 0, timeout: int = 0) -> None:
        pass


class WDT(OnBoard):
    """It never resets the board."""

    def __init__(self, id: int = 0, timeout: int = 5000) -> None:
        pass

    @timed
    def feed(self) -> None:
        pass


class ThreadSafeFlag(asyncio.Event):
    """Handlers run on the loop's own thread here, so an event that clears itself will do."""

    async def wait(self) -> None:  # pyright: ignore[reportIncompatibleMethodOverride]
        await super().wait()
        self.clear()


async def wait_for_ms(awaitable: Awaitable[_Result], ms: int, /) -> _Result:
    return await asyncio.wait_for(awaitable, as_int(ms) / 1000)


def print_exception(error: BaseException, file: TextIO | None = None, /) -> None:
    print("".join(traceback.format_exception(error)), end="", file=file)
