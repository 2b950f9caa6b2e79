"""The hot loops. Each is a module of `portable/`, and may have a tuned twin with the same names.

Tests hold the twins to the same bytes.
"""

import sys

_TUNED = {"micropython": "viper", "circuitpython": "ulab"}.get(sys.implementation.name)


def pick(name: str):  # noqa: ANN202
    """The fastest version of a kernel that works here."""
    if _TUNED:
        try:
            return __import__(f"ledchain._kernels.{_TUNED}.{name}", None, None, ("__name__",))
        except (ImportError, SyntaxError, TypeError, ValueError):
            pass  # no twin, a port or compiler that refuses it, or a .mpy for another processor
    return __import__("ledchain._kernels.portable." + name, None, None, ("__name__",))
