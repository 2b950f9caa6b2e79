"""Each firmware's own graphics on any display. docs/images.md has examples."""

from ledchain._base import checks
from ledchain._base.checks import coordinate
from ledchain._base.shelf import take
from ledchain._core.display import checked_display
from ledchain._kernels.portable.packed import put, widened

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._core.display import Display
    from ledchain._media._types import Bitmap, ColorConverter, Palette
    from ledchain._types import Colour
    from ledchain.interop._frame_buffer import View


def frame_buffer(display: "Display", colour: "Colour | None" = None) -> "View":
    """A MicroPython `framebuf.FrameBuffer` of the display's size, whose `show()` shows it.

    It is RGB565. Given a `colour`, it has one bit a pixel instead, and lights them in that colour.
    """
    checked_display("display", display)
    try:
        import framebuf  # noqa: F401
    except ImportError:
        raise RuntimeError("there is no framebuf module here: use it on MicroPython")
    return take("interop._frame_buffer", "View")(display, colour)  # pyright: ignore


def blit_bitmap(
    display: "Display",
    bitmap: "Bitmap",
    shader: "Palette | ColorConverter",
    x: float = 0,
    y: float = 0,
    *,
    transparent: "int | None" = None,
) -> None:
    """Draw a `displayio.Bitmap` with its top left at x, y.

    shader: a `displayio.Palette`, whose transparent entries are not drawn, or a `ColorConverter`.
    transparent: a value in the bitmap that is not drawn either.
    """
    checked_display("display", display)
    x, y = coordinate("x", x), coordinate("y", y)
    if not hasattr(bitmap, "bits_per_value"):
        raise TypeError(f"bitmap={bitmap!r}: use a displayio.Bitmap")
    if transparent is not None:
        most = (1 << bitmap.bits_per_value) - 1
        transparent = checks.whole("transparent", transparent, 0, most)
    if hasattr(shader, "is_transparent"):
        entries: "Palette" = shader  # pyright: ignore[reportAssignmentType]
        palette = [
            None if index == transparent or entries.is_transparent(index) else entries[index]
            for index in range(len(entries))
        ]
        size = len(palette)

        def shade(values: "list[int]") -> "list[int | None]":
            # As on a screen, a value beyond the palette is not drawn.
            return [palette[value] if value < size else None for value in values]

    elif hasattr(shader, "convert"):
        convert = shader.convert  # pyright: ignore[reportAttributeAccessIssue]

        def shade(values: "list[int]") -> "list[int | None]":
            return [None if value == transparent else widened(convert(value)) for value in values]

    else:
        raise TypeError(f"shader={shader!r}: use a displayio.Palette or ColorConverter")
    across, width = display._width, bitmap.width
    left, right = max(0, -x), min(width, across - x)
    top, bottom = max(0, -y), min(bitmap.height, display._height - y)
    for row in range(top, bottom) if left < right and top < bottom else ():
        values = [bitmap[at] for at in range(row * width + left, row * width + right)]
        put(display._canvas, (y + row) * across + x + left, shade(values), True)
    display._drawn()
