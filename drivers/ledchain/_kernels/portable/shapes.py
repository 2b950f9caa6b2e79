"""Boxes, lines and circles."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._types import Buffer


def box(
    canvas: "Buffer", start: int, width: int, rows: int, stride: int, rgb: int, white: int
) -> None:
    """Fill `rows` runs of `width` pixels, each `stride` pixels after the one before."""
    row = (white << 24 | rgb).to_bytes(4, "little") * width
    at, size, stride = 4 * start, 4 * width, 4 * stride
    for _ in range(rows):
        canvas[at : at + size] = row
        at += stride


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
    for _ in range(count):
        canvas[4 * at : 4 * at + 4] = pen
        at += step
        error += 2 * rise
        if error >= 2 * run:
            error -= 2 * run
            at += side_step


def circle(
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
        inner = 0 if filled else min(half, narrower + 1)
        for left, right in (x - half, x - inner + 1), (x + inner, x + half + 1):
            left, right = max(left, 0), min(right, width)
            for row in y - rise, y + rise:
                if left < right and 0 <= row < height:
                    at = 4 * row * width
                    canvas[at + 4 * left : at + 4 * right] = colour * (right - left)
        half = narrower
        rise += 1
