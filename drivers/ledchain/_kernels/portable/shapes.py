"""Lines, circles and boxes."""

from ledchain._kernels.portable.canvas import fill

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._types import Buffer


def stroke(
    canvas: "Buffer",
    at: int,
    error: int,
    count: int,
    step: int,
    side_step: int,
    rise: int,
    run: int,
    rgb: int,
    white: int,
) -> None:
    """Set `count` pixels, with `rise` side steps in every `run` steps. `error` is below 2 * run."""
    pen = (white << 24 | rgb).to_bytes(4, "little")
    at, step, side_step = 4 * at, 4 * step, 4 * side_step
    rise, run = 2 * rise, 2 * run
    for _ in range(count):
        canvas[at : at + 4] = pen
        at += step
        error += rise
        if error >= run:
            error -= run
            at += side_step


def ring(
    canvas: "Buffer",
    width: int,
    height: int,
    x: int,
    y: int,
    radius: int,
    filled: int,
    rgb: int,
    white: int,
) -> None:
    """Clipped. Only distances from the centre that are in view are tried, whatever the radius."""
    colour = (white << 24 | rgb).to_bytes(4, "little")
    reach = radius * radius + radius  # the square of the distance to the farthest pixel inside
    nearest = max(0, -x, x - width + 1)
    half = min(radius, max(x + 1, width - x))
    rise = max(0, -y, y - height + 1)
    while half >= nearest and half * half + rise * rise > reach:
        half -= 1
    while half >= nearest and (y - rise >= 0 or y + rise < height):
        narrower = half
        while narrower >= nearest and narrower * narrower + (rise + 1) * (rise + 1) > reach:
            narrower -= 1
        inner = 0 if filled else narrower + 1 if narrower < half else half
        for side in range(2):  # tuples and max() would cost more than the drawing
            left = x + inner if side else x - half
            right = left + half - inner + 1
            left, right = 4 * left if left > 0 else 0, 4 * (right if right < width else width)
            if left < right:
                span = colour * (right - left >> 2)
                if 0 <= y - rise < height:
                    at = 4 * (y - rise) * width
                    canvas[at + left : at + right] = span
                if 0 <= y + rise < height:
                    at = 4 * (y + rise) * width
                    canvas[at + left : at + right] = span
        half = narrower
        rise += 1


def box(
    canvas: "Buffer", start: int, width: int, rows: int, stride: int, rgb: int, white: int
) -> None:
    """Fill `rows` runs of `width` pixels, each `stride` pixels after the one before."""
    if width == stride:
        fill(canvas, start, width * rows, rgb, white)
        return
    row = (white << 24 | rgb).to_bytes(4, "little") * width
    at, size, stride = 4 * start, 4 * width, 4 * stride
    for _ in range(rows):
        canvas[at : at + size] = row
        at += stride
