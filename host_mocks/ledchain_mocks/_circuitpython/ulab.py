"""`ulab.numpy` on NumPy, with ulab's small types and its plain Python numbers."""

from collections.abc import Callable, Iterable, Iterator
from functools import wraps
from types import ModuleType

import numpy as np

from ledchain_mocks._stand_in import module, package

_WHOLE = (np.uint8, np.int8, np.uint16, np.int16)
_CONSTANTS = "e inf nan pi int8 int16 uint8 uint16"
_FUNCTIONS = """
    all any arange arctan2 argmax argmin argsort around ceil clip concatenate convolve cos cosh
    cross degrees diag diff dot empty equal exp expm1 eye flip floor frombuffer interp isfinite
    isinf linspace log log10 log2 logspace max maximum mean median min minimum nonzero not_equal
    ones polyfit polyval radians roll sin sinh size sort sqrt std sum tan tanh trace where zeros
"""
_RENAMED = {"acos": np.arccos, "asin": np.arcsin, "atan": np.arctan}


class Array(np.ndarray):
    """An element comes out as Python's own number, so that `red << 16` does not overflow."""

    def __getitem__(self, key: object) -> object:  # pyright: ignore[reportIncompatibleMethodOverride]
        return _from_numpy(super().__getitem__(key))  # pyright: ignore

    def __setitem__(self, key: object, value: object) -> None:  # pyright: ignore[reportIncompatibleMethodOverride]
        super().__setitem__(key, np.asarray(value).astype(self.dtype))  # pyright: ignore

    def __iter__(self) -> Iterator[object]:  # pyright: ignore[reportIncompatibleMethodOverride]
        return (self[index] for index in range(len(self)))

    def __array_ufunc__(  # pyright: ignore[reportIncompatibleMethodOverride]
        self,
        ufunc: np.ufunc,
        method: str,
        *inputs: object,
        out: tuple["Array", ...] = (),
        **rest: object,
    ) -> object:
        operands = [_operand(each) for each in inputs]
        if all(signature[-1] in "efdgFDGO" for signature in ufunc.types):  # as sin: never halves
            operands = [each.astype(float) for each in operands]
        result = getattr(ufunc, method)(*operands, **rest)
        if not out:
            return _from_numpy(result)
        np.copyto(np.asarray(out[0]), result, "unsafe" if result.dtype.kind != "f" else "same_kind")
        return out[0]


def array(values: Iterable[object], dtype: type = float) -> Array:
    """Floats unless told otherwise, and a number too large for its type wraps round."""
    held = values if isinstance(values, np.ndarray) else list(values)
    return np.array(held).astype(dtype).view(Array)


def _operand(value: object) -> np.ndarray:
    """A whole number takes the smallest type that holds it."""
    if type(value) is not int:
        return np.asarray(value)
    fits = (kind for kind in _WHOLE if np.iinfo(kind).min <= value <= np.iinfo(kind).max)
    return np.array([value], next(fits, float))


def _from_numpy(result: object) -> object:
    if isinstance(result, np.generic | np.ndarray) and not result.ndim:
        return result.item()
    if isinstance(result, np.ndarray):
        return result.view(Array)
    return result


def _adapted(function: Callable[..., object]) -> Callable[..., object]:
    @wraps(function)
    def call(*args: object, **kwargs: object) -> object:
        return _from_numpy(function(*args, **kwargs))

    return call


def _full(shape: int | tuple[int, ...], value: float, dtype: type = float) -> Array:
    return array(np.full(shape, value), dtype)


def ulab_package() -> list[ModuleType]:
    functions = {name: getattr(np, name) for name in _FUNCTIONS.split()} | _RENAMED
    members = {name: _adapted(function) for name, function in functions.items()}
    members |= {name: getattr(np, name) for name in _CONSTANTS.split()}
    own = {"array": array, "full": _full, "ndarray": Array, "float": float, "bool": bool}
    return package("ulab", module("ulab.numpy", **members, **own))
