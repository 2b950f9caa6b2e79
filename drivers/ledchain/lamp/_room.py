"""Making room in a small heap. A lamp needs the code of only what it shows now."""

# pyright: reportAttributeAccessIssue=false

import gc
import sys

from ledchain._base.heap import Packing
from ledchain._base.late import late

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from ledchain.lamp._types import Steps

_ROOMY = 100_000  # bytes: for the pattern compiler, its work, and more to spare
_CROWDED = 55_000
_GARBAGE_BYTES = 24_000  # between collections: `Packing` is surer, and takes twice as long


def is_short(needed: int = _ROOMY) -> bool:
    if not hasattr(gc, "mem_free"):
        return False
    gc.collect()
    return gc.mem_free() < needed


def tidily(make: "Callable[..., Steps]", *arguments: object) -> "Steps":
    """Make an effect. Left alone, compiling a pattern would break a small heap into crumbs."""
    if hasattr(gc, "threshold") and gc.threshold() < 0 and not is_short(_CROWDED):
        gc.threshold(_GARBAGE_BYTES)
        try:
            return make(*arguments)
        except MemoryError:
            pass
        finally:
            gc.threshold(-1)
    with Packing():
        return make(*arguments)


def gut(finished: "list[object]") -> None:
    """Empty these objects. A stale pointer on the stack may keep one, and so all that it holds."""
    for each in finished:
        for name in list(each.__dict__) if each else ():
            setattr(each, name, None)


class Loan:
    """The library's modules that load within `with loan:` stay only until `repay()`."""

    def __init__(self) -> None:
        self._names: "list[str]" = []

    def __enter__(self) -> None:
        self._before = list(sys.modules)

    def __exit__(self, *_exception: object) -> None:
        for name in sys.modules:
            if name.startswith("ledchain.") and name not in self._before:
                self._names.append(name)
        self._before = []

    def repay(self) -> None:
        """Forget them, so that they are collected. Whatever needs one next loads it afresh."""
        names, self._names = [name for name in self._names if name in sys.modules], []
        if sys.implementation.name == "cpython" or any(map(_is_imported, names)):
            return
        modules = [sys.modules.pop(name) for name in names]
        for holder in [late] + [sys.modules.get(name.rpartition(".")[0]) for name in names]:
            for key, value in list(holder.__dict__.items()) if holder else ():
                if id(value) in map(id, modules):
                    setattr(holder, key, None)  # or a board's collector would still find it
                    delattr(holder, key)
        late._finished.clear()


def _is_imported(name: str) -> bool:
    """Whether the program has come to use it. Its classes would not match a second copy's."""
    import __main__

    module = sys.modules[name]
    offered = [id(module)]
    for key, value in module.__dict__.items():
        if callable(value) and getattr(value, "__name__", None) == key:
            offered.append(id(value))
    others = [each for path, each in sys.modules.items() if not path.startswith("ledchain")]
    return any(id(v) in offered for each in others + [__main__] for v in each.__dict__.values())
