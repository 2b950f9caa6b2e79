"""CircuitPython's stubs would otherwise win this name, and they lack viper."""

from collections.abc import Callable
from typing import TypeVar

_T = TypeVar("_T")
_Argument = TypeVar("_Argument")
_Function = TypeVar("_Function", bound=Callable[..., object])

def const(value: _T) -> _T: ...
def viper(function: _Function) -> _Function: ...
def schedule(function: Callable[[_Argument], object], argument: _Argument, /) -> None: ...
