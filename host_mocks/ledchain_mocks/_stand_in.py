"""The parts from which each runtime builds and installs its stand-in modules."""

import errno
import functools
import operator
import sys
from collections.abc import Callable
from contextlib import ExitStack
from types import ModuleType
from typing import Any, ClassVar, TypeVar, cast

from ledchain_mocks._soc import SoC

_Method = TypeVar("_Method", bound=Callable[..., Any])
_Class = TypeVar("_Class", bound=type)
_ABSENT: Any = object()


class OnBoard:
    """A class of the firmware's. Each board has its own subclass, made by `bind`."""

    _soc: ClassVar[SoC]


def bind(cls: _Class, soc: SoC, **attributes: object) -> _Class:
    return cast(_Class, type(cls.__name__, (cls,), {"_soc": soc, **attributes}))


def timed(method: _Method) -> _Method:
    """Make a method cost time. It pays first, so an interrupt never leaves it half done."""

    @functools.wraps(method)
    def call(self: OnBoard, *args: object, **kwargs: object) -> object:
        clock = self._soc.clock
        clock.spend()
        result = method(self, *args, **kwargs)
        clock.raise_deferred()
        return result

    return cast(_Method, call)


class Releasable(OnBoard):
    """Holds hardware until `deinit`, or until its `with` block ends."""

    _released = False

    @timed
    def deinit(self) -> None:
        self._close()

    def __enter__(self) -> Any:
        return self

    def __exit__(self, *exception: object) -> None:
        self.deinit()

    def _close(self) -> None:
        if not self._released:
            self._released = True
            self._release()

    def _release(self) -> None:
        raise NotImplementedError

    def _check_live(self) -> None:
        if self._released:
            raise ValueError(
                "Object has been deinitialized and can no longer be used. Create a new object."
            )


def live(method: _Method) -> _Method:
    """As `timed`, for a method that refuses to work after `deinit`."""

    @functools.wraps(method)
    def call(self: Releasable, *args: object, **kwargs: object) -> object:
        self._check_live()
        return method(self, *args, **kwargs)

    return timed(cast(_Method, call))


def os_error(number: int) -> OSError:
    return OSError(number, errno.errorcode[number])


def unanswered(error: Exception, address: object) -> Exception:
    """Mark the firmware's error for an empty I2C bus, so that the simulator can explain it."""
    vars(error)["_i2c_address"] = address
    return error


def in_range(name: str, value: int, least: int, greatest: int) -> int:
    if not least <= as_int(value) <= greatest:
        raise ValueError(f"{name} must be {least}-{greatest}")
    return value


def as_int(value: Any) -> int:
    try:
        return operator.index(value)
    except TypeError:
        raise TypeError(f"can't convert {type(value).__name__} to int") from None


def as_buffer(value: Any, *, writable: bool = False) -> memoryview:
    try:
        view = memoryview(value.encode() if isinstance(value, str) else value)
    except TypeError:
        view = None
    if view is None or (writable and view.readonly):
        raise TypeError("object with buffer protocol required")
    return view


def module(name: str, /, **members: object) -> ModuleType:
    made = ModuleType(name)
    vars(made).update(members)
    return made


def package(name: str, /, *submodules: ModuleType, **members: object) -> list[ModuleType]:
    """A package, followed by its submodules."""
    members |= {each.__name__.rpartition(".")[2]: each for each in submodules}
    return [module(name, __path__=[], **members), *submodules]


def micropython_module(**members: object) -> ModuleType:
    """`micropython`, as on a port that has no viper emitter."""

    def viper(function: object) -> None:
        raise SyntaxError("invalid micropython decorator")

    return module(
        "micropython", const=lambda value: value, native=lambda code: code, viper=viper, **members
    )


class Patches(ExitStack):
    """Changes to the interpreter, all undone by `close`."""

    def attributes(self, owner: object, **values: object) -> None:
        for name, value in values.items():
            self._replace(vars(owner), name, value)

    def modules(self, *modules: ModuleType) -> None:
        for each in modules:
            self.alias(each.__name__, each)

    def alias(self, name: str, target: ModuleType) -> None:
        self._replace(sys.modules, name, target)

    def block(self, *names: str) -> None:
        """Make importing these fail, even where they are installed."""
        for name in names:
            self._replace(sys.modules, name, None)

    def isolate(self, *packages: str) -> None:
        """Have these imported afresh, and forgotten afterwards: they bind a board's names."""
        self.isolate_where(lambda name: name.partition(".")[0] in packages)

    def isolate_where(self, chosen: Callable[[str], bool]) -> None:
        def unload() -> dict[str, ModuleType]:
            names = [name for name in list(sys.modules) if chosen(name)]
            return {name: sys.modules.pop(name) for name in names}

        self.callback(sys.modules.update, unload())
        self.callback(unload)

    def _replace(self, namespace: dict[str, Any], name: str, value: object) -> None:
        before = namespace.get(name, _ABSENT)
        if before is _ABSENT:
            self.callback(namespace.pop, name, None)
        else:
            self.callback(namespace.__setitem__, name, before)
        namespace[name] = value
