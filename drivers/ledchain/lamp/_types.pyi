"""The seams inside `lamp`. Only type checkers read this file."""

from collections.abc import Callable
from typing import BinaryIO, Protocol, TypeAlias, TypedDict

from ledchain._core.display import Display
from ledchain._types import Colour

Reply: TypeAlias = tuple[int, bytes | BinaryIO]  # a status, and JSON or the page

class Settings(TypedDict, total=False):
    on: bool
    brightness: float
    transition: float
    colour: Colour
    effect: str
    speed: float
    palette: str
    knobs: dict[str, float]

class Steps(Protocol):
    def step(self) -> object: ...

Maker: TypeAlias = Callable[[Display], Steps]

class Site(Protocol):
    """What a connection asks of its server."""

    _buffer: bytearray
    _names: list[str]

    def _answer(self, method: str, path: str, body: bytes) -> Reply: ...
    def _revision(self) -> int: ...
    def _has_room(self, size: int) -> bool: ...
