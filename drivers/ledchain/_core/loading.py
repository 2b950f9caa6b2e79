"""Importing while timers and threads run, and into a small heap."""

import gc
import sys

from ledchain._core import gate

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import TypeVar

    Loaded = TypeVar("Loaded")

_GARBAGE_BYTES = 8192
_loaded = {}
_too_deep = []  # loaders that a callback had no stack for, on top of the call that it interrupted


def once(loader: "Callable[[], Loaded]") -> "Loaded":
    """What `loader` imports, kept: even an `import` that has nothing to do would allocate."""
    return _loaded.get(loader) or _keep(loader)


def whole(loader: "Callable[[], Loaded]") -> "Loaded":
    """What `loader` imports. MicroPython would hand out a module that another caller has begun."""
    try:
        if sys.implementation.name == "circuitpython":
            gc.collect()  # so that what is kept fills the gaps, and leaves the rest in one piece
        if sys.implementation.name != "micropython":
            return loader()
        loaded = gate.attempt(lambda: _afresh(loader))
        if loaded:
            _too_deep.clear()
            return loaded
        if loader not in _too_deep:  # each try is slow, and would starve the interrupted call
            try:
                return _afresh(loader)
            except RuntimeError as error:
                if "recursion" not in str(error):
                    raise
                _too_deep.append(loader)
        raise RuntimeError("no stack to load this call (recursion): use it once before, at the top")
    except ImportError as error:
        if "'ledchain" not in str(error):
            raise
        raise ImportError(f"{error}: install the rest of ledchain, as docs/deploy.md says")


class Packing:
    """Within `with Packing():`, garbage is collected early, so what is kept lies close together.

    MicroPython collects only when its heap is full, and moves nothing. What survives an import is
    then strewn over the whole heap, which can have 90 kB free and no 4 kB in one piece.
    """

    def __enter__(self) -> None:
        threshold = getattr(gc, "threshold", None)
        self._restore = threshold if threshold and threshold() < 0 else None
        if self._restore:
            self._restore(_GARBAGE_BYTES)
        elif sys.implementation.name == "circuitpython":  # which has no threshold
            gc.collect()

    def __exit__(self, *_exception: object) -> None:
        if self._restore:
            self._restore(-1)


def _keep(loader: "Callable[[], Loaded]") -> "Loaded":
    global _loaded
    loaded = whole(loader)
    grown = _loaded.copy()  # a dict must not grow while another core reads it
    grown[loader] = loaded
    _loaded = grown
    return loaded


def _afresh(loader: "Callable[[], Loaded]") -> "Loaded":
    """A callback cannot wait for the import that it has interrupted, so it makes its own copy."""
    modules, begun = sys.modules, {}
    for name in list(modules):
        package, _, child = name.rpartition(".")
        if (
            package.startswith("ledchain")
            and package in modules
            and child not in modules[package].__dict__
        ):
            begun[name] = modules[name]  # a package gets its child once that is whole
    for name in begun:
        del modules[name]
    try:
        return loader()
    finally:
        modules.update(begun)
