"""The one place that finds out which runtime this is."""

import sys

from ledchain import _gate

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ledchain._display import Display

# Displays that hold hardware. This also keeps the buffers that DMA reads from being collected.
live: "list[Display]" = []
_port = None
ending = False  # whether the program has ended, and its hardware is about to be freed
_loaded: "dict[str, Any]" = {}


def load(name: str) -> "Any":
    """A module, whole: on MicroPython `import` would give one that another caller is importing."""
    module = _loaded.get(name)
    if module is None:
        module = _loaded[name] = _load_alone(name)
    return module


def _load_alone(name: str) -> "Any":
    if sys.implementation.name != "micropython":
        return _import(name)
    return _gate.attempt(lambda: _import_afresh(name)) or _import_afresh(name)


def _import_afresh(name: str) -> "Any":
    """A callback cannot wait for the import that it has interrupted, so it makes its own copy."""
    unfinished = {}
    for other in list(sys.modules):
        package, _, child = other.rpartition(".")
        if package.startswith("ledchain") and child not in sys.modules[package].__dict__:
            unfinished[other] = sys.modules[other]
    for other in unfinished:
        del sys.modules[other]
    try:
        return _import(name)
    finally:
        sys.modules.update(unfinished)


def _import(name: str) -> "Any":
    return __import__(name, None, None, ("__name__",))


def errors() -> "Any":
    return load("ledchain._errors")


def port() -> "Any":
    """The module of `ledchain._ports` that drives this runtime's pins."""
    global _port
    if _port is None:
        if _has("machine", "Pin"):
            _port = _import("ledchain._ports.micropython")
        elif _has("digitalio", "DigitalInOut"):
            _port = _import("ledchain._ports.circuitpython")
        else:
            raise errors().no_pins()
    return _port


def kernels(name: str) -> "Any":
    """The fastest version of a module of `ledchain._kernels` that works here."""
    name = "ledchain._kernels." + name
    tuned = {"micropython": "_viper", "circuitpython": "_ulab"}.get(sys.implementation.name)
    if tuned:
        try:
            return _import(name + tuned)
        except (ImportError, SyntaxError, ValueError):
            pass  # no such version, a port without viper, or a .mpy for another processor
    return _import(name)


def deinit_all() -> None:
    """Darken and free every display. One that fails does not keep the others lit."""
    failure = None
    for display in list(live):
        try:
            display.deinit()
        except BaseException as error:
            failure = error
    if failure:
        raise failure


def finish() -> None:
    """See every frame out, now and in any later exit handler."""
    global ending
    ending = True
    for display in live:
        display._wait()


def forget() -> None:
    """Start afresh, as after a reset: drop the displays, and the modules bound to hardware."""
    global _port, ending
    _port, ending = None, False
    live.clear()
    _loaded.clear()
    for name in list(sys.modules):
        if name.startswith(("ledchain._ports.", "ledchain_pio._on_")):
            del sys.modules[name]


def _has(module: str, name: str) -> bool:
    try:
        return hasattr(_import(module), name)
    except ImportError:
        return False
