"""`atexit`: what runs when code.py ends, before its hardware is freed."""

import atexit as host_atexit
import functools
import sys
import traceback
from collections.abc import Callable
from types import ModuleType

from ledchain_mocks._clock import Clock
from ledchain_mocks._stand_in import module
from ledchain_mocks._virtual_time import current_clock

_Handler = Callable[..., object]


def register(function: _Handler, /, *args: object, **kwargs: object) -> _Handler:
    """Looks for the board at each call, as a module can outlive the one it was imported on."""
    clock = current_clock()
    caller = sys._getframe(1).f_globals.get("__name__", "").partition(".")[0]
    if clock is None or caller in sys.stdlib_module_names:  # the host's own clean-up
        return host_atexit.register(function, *args, **kwargs)
    if not callable(function):
        raise TypeError(f"'{type(function).__name__}' object isn't callable")
    clock.at_exit.append((function, functools.partial(function, *args, **kwargs)))
    return function


def unregister(function: _Handler, /) -> None:
    if clock := current_clock():
        clock.at_exit[:] = [each for each in clock.at_exit if each[0] != function]
    host_atexit.unregister(function)


def atexit_module() -> ModuleType:
    return module("atexit", register=register, unregister=unregister)


def run(clock: Clock) -> None:
    """The latest first. One that raises is printed, and one that they register is dropped."""
    try:
        for entry in clock.at_exit[::-1]:
            try:
                if entry in clock.at_exit:
                    entry[1]()
            except (Exception, SystemExit) as error:
                if error is clock.from_host:
                    raise
                if not isinstance(error, SystemExit):
                    traceback.print_exc()
    finally:
        clock.at_exit.clear()
