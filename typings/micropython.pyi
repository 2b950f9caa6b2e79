"""CircuitPython's stubs would otherwise win this name, and they lack viper."""

from collections.abc import Callable
from typing import Any, TypeVar

_T = TypeVar("_T")
_Argument = TypeVar("_Argument")

def const(value: _T) -> _T: ...

# Viper turns each argument into the machine type that its annotation names.
def viper(function: Callable[..., Any]) -> Callable[..., Any]: ...
def schedule(function: Callable[[_Argument], object], argument: _Argument, /) -> None: ...
