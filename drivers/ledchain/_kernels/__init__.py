"""The hot loops. Each is a module of `portable/`, and may have tuned twins with the same names.

`__init__.pyi` says what each kernel does, and `flavours.pyi` holds every twin to that. Tests hold
them to the same bytes. A new flavour is a folder, an entry in `_TUNED` and lines in `flavours.pyi`.
"""

import sys

from ledchain._core.loading import whole

# The flavours that each runtime tries, the fastest first, and the kernels that each one has.
_TUNED = {
    "micropython": (("viper", "all"),),
    "circuitpython": (("ulab", "fields frames gather levels mixing moves planes wire"),),
}.get(sys.implementation.name, ())
if 4 <= getattr(sys.implementation, "_mpy", 0) >> 10 & 15 <= 8:  # ARMv6-M to ARMv7E-M
    _TUNED = (("thumb", "bits levels planes wire"),) + _TUNED
_picked = {}


def _fastest(name: str) -> object:
    """The fastest version of a kernel that works here."""
    for flavour, names in _TUNED + (("portable", "all"),):
        if names == "all" or name in names.split():
            try:
                return __import__(f"ledchain._kernels.{flavour}.{name}", None, None, ("__name__",))
            except (ImportError, SyntaxError, TypeError, ValueError) as error:
                if "named 'ledchain" in str(error) and flavour != "thumb":  # which is optional
                    missing = str(error).split("'")[1]
                    raise ImportError(f"{missing} is missing: install it, as docs/deploy.md says")
                if flavour == "portable":
                    raise
                # The firmware has no ulab or no native code, or the .mpy is for another processor.


def _whole(name: str) -> object:
    global _picked
    kernel = _picked.get(name)
    if not kernel:
        kernel = whole(lambda: _fastest(name))
        _picked = dict(_picked, **{name: kernel})  # a dict must not grow while a core reads it
    return kernel


# Only MicroPython hands out a half-imported module, and CircuitPython has no stack to spare.
pick = _whole if sys.implementation.name == "micropython" else _fastest
