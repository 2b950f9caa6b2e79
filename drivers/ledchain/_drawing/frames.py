"""Whole frames from bytes: levels, or entries of a palette."""

from builtins import isinstance, len  # noqa: UP029 - a module's own names are found sooner

from ledchain._base import checks
from ledchain._base.colour import clamped
from ledchain._base.late import late

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._types import Array, Buffer, Surface
    from ledchain.colours import Palette

_BYTES = (bytes, bytearray, memoryview)


def load(display: "Surface", data: "bytes | Buffer | Array") -> None:
    display._check()
    if not isinstance(data, _BYTES):
        data = _from_array("data", data, False)
    count, size = display._count, _size("data", data)
    if size != 3 * count and size != display._channels * count:
        white = f", or {4 * count} with white" if display._channels == 4 else ""
        raise ValueError(f"data has {size} bytes: use {3 * count}, three for each pixel{white}")
    late.frame_kernels.unpack(display._canvas, data, count, size // count)
    display._drawn()


def paint(
    display: "Surface", indices: "bytes | Buffer | Array", palette: "Palette", offset: int = 0
) -> None:
    display._check()
    if not isinstance(indices, _BYTES):
        indices = _from_array("indices", indices, True)
    if _size("indices", indices) != display._count:
        raise ValueError(f"indices has {len(indices)} bytes: use {display._count}, one a pixel")
    if not hasattr(palette, "_lookup"):
        raise TypeError(f"palette={palette!r}: use a colours.Palette")
    if type(offset) is not int:
        offset = checks.plain(offset)
        if type(offset) is not int:
            raise TypeError(f"offset={offset!r}: use a whole number")
    palette._lookup.run(display._canvas, indices, display._count, offset & 255)
    display._drawn()


def _from_array(name: str, array: object, are_indices: bool) -> bytes:
    """A NumPy or ulab array of any shape, row by row. Levels are clamped, and indices wrap."""
    if not hasattr(array, "dtype"):
        raise _not_bytes(name, array)
    flat = array.flatten()  # pyright: ignore[reportAttributeAccessIssue]
    if getattr(flat.dtype, "char", flat.dtype) in ("B", ord("B")):  # ulab's may be a number
        return flat.tobytes()
    values = flat.tolist()
    if values and not isinstance(values[0], (int, bool) if are_indices else checks.NUMBERS):
        raise TypeError(f"{name} holds {values[0]!r}: use an array of whole numbers")
    return bytes([value & 255 if are_indices else clamped(value) for value in values])


def _size(name: str, data: "bytes | bytearray | memoryview") -> int:
    if isinstance(data, memoryview) and (
        getattr(data, "itemsize", 1) != 1 or getattr(data, "ndim", 1) != 1
    ):
        raise _not_bytes(name, data)
    return len(data)


def _not_bytes(name: str, data: object) -> TypeError:
    return TypeError(
        f"{name} is a {type(data).__name__}:"
        " use bytes, a bytearray, a memoryview of bytes, or a NumPy or ulab array"
    )
