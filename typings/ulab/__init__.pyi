"""CircuitPython's stubs for ulab lack `frombuffer`, `maximum` and the in-place operators."""

from typing import Any, TypeAlias

numpy: Any
ndarray: TypeAlias = Any
