"""The order in which outdoor HUB75 panels, and walls of panels, take their pixels."""

from ledchain._base import checks
from ledchain._registers.walls import Wall

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._presets import Mapping, Options, Pattern

_FIELDS = ("block", "start", "mirrored", "stride")


def named(width: int) -> "dict[str, Pattern]":
    """Each name's block, start, mirrored and stride, as in docs/panels.md."""
    half, quarter, far = width // 2, width // 4, 2 * width
    return {
        "stripe": (width, (width, 0), (), 2 * width),
        "stripe-swapped": (width, (0, width), (), 2 * width),
        "checker": (half, (half, 0), (), 2 * half),
        "checker-swapped": (half, (0, half), (), 2 * half),
        "quarters": (quarter, (quarter, 0), (), 2 * quarter),
        "spiral": (quarter, (0, quarter), (0,), 2 * quarter),
        "z": (8, (0, 8), (), 16),
        "z-swapped": (8, (8, 0), (), 16),
        "z-mirrored": (8, (8, 0), (0, 1), 16),
        "z4": (4, (4, 0), (), 8),
        "z1": (1, (1, 0), (), 2),
        "u": (8, (0, 8), (1,), 16),
        "u-swapped": (8, (8, 0), (0,), 16),
        "u-mirrored": (8, (0, 8), (0,), 16),
        "stairs": (8, (24, 16, 8, 0), (), 32),
        "snake": (8, (0, 8, 16, 24), (0, 2), 32),
        "snake-swapped": (8, (24, 16, 8, 0), (0, 2), 32),
        "split-u": (8, (far, far + 8, 0, 8), (0, 2), 16),
        "split-z": (8, (far + 8, far, 8, 0), (), 16),
    }


def arrange(
    size: "tuple[int, int]",
    rows: int,
    scan: "int | None",
    mapping: "str | Mapping | None",
    chained: int,
    cabling: "tuple[int, int, bool, str]",
    options: "Options",
) -> "tuple[int, int, int]":
    """Check these arguments of `hub75`, put their `column_map` in `options`, and return the scan
    and the panels across and down. Each data line serves `rows` rows of a panel."""
    (width, height), (wide, high, serpentine, corner) = size, cabling
    most = checks.MOST_PIXELS // (width * height)
    wide = checks.whole("wide", wide, 1, min(64, most))
    high = checks.whole("high", high, 1, min(64, most // wide))
    if chained > 1 and wide * high > 1:
        raise ValueError(f"chained={chained} is one row of panels: for a wall, use wide and high")
    if height not in (rows, 2 * rows):
        raise ValueError(f"height={height}: six data pins need an even height")
    if scan is not None:
        scan = checks.whole("scan", scan, 1, rows)
        if rows % scan:
            raise ValueError(f"scan={scan} at height={height}: use a scan that divides {rows}")
    has_own_map = options.get("column_map") is not None
    if has_own_map and (mapping is not None or high > 1):
        raise ValueError("column_map describes the whole chain: leave out mapping and high")
    pattern = width, (0,), (), width
    if mapping is not None:
        pattern, scan = resolve(mapping, width, rows, scan)
    elif scan not in (None, rows) and not has_own_map:
        raise ValueError(f"scan={scan} at height={height} needs a mapping: run ledchain doctor")
    scan, wide = scan or rows, wide * chained
    Wall(size, scan, pattern, wide, high, serpentine, corner).put_in(options)
    return scan, wide, high


def resolve(
    mapping: "str | Mapping", width: int, rows: int, scan: "int | None"
) -> "tuple[Pattern, int]":
    """The checked pattern, and its scan."""
    patterns = named(width)
    if isinstance(mapping, dict):
        pattern = _from_fields(mapping, width)
    elif isinstance(mapping, str) and mapping in patterns:
        pattern = patterns[mapping]
    else:
        error = ValueError if isinstance(mapping, str) else TypeError
        names = ", ".join(sorted(patterns))
        raise error(f"mapping={mapping!r}: use a dict of {', '.join(_FIELDS)}; or one of {names}")
    block, starts, _, stride = pattern
    bands = len(starts)
    if rows % bands:
        raise ValueError(
            f"mapping={mapping!r} has {bands} bands, which do not divide the {rows} rows on a"
            + " data line: check the height, or use another"
        )
    if scan not in (None, rows // bands):
        other = "no mapping" if scan == rows else f"a mapping of {rows // scan} bands"
        raise ValueError(
            f"scan={scan} does not suit mapping={mapping!r}, which scans {rows // bands} rows at"
            + f" this height: leave scan out, or use {other}"
        )
    if not block or width % block:
        raise ValueError(f"mapping={mapping!r} does not fit width={width}: use whole blocks")
    firsts = sorted([start + stride * at for start in starts for at in range(width // block)])
    if firsts != list(range(0, width * bands, block)):
        raise ValueError(
            f"mapping={mapping!r} leaves gaps or overlaps: use a start and stride that put a"
            + f" block at each multiple of {block} below {width * bands}"
        )
    return pattern, rows // bands


def _from_fields(fields: "Mapping", width: int) -> "Pattern":
    if any(name not in _FIELDS for name in fields) or not ("block" in fields and "start" in fields):
        raise ValueError(f"mapping={fields!r}: give block and start, and perhaps mirrored, stride")
    block = checks.whole("block", fields["block"], 1, width)
    starts = _numbers("start", fields["start"], checks.MOST_PIXELS)
    if not starts:
        raise ValueError(f"start={fields['start']!r}: use a position for each band, as [8, 0]")
    mirrored = _numbers("mirrored", fields.get("mirrored", ()), len(starts) - 1)
    stride = fields.get("stride", block * len(starts))
    return block, starts, mirrored, checks.whole("stride", stride, -0xFFFF, 0xFFFF)


def _numbers(name: str, values: object, most: int) -> "tuple[int, ...]":
    values = checks.plain(values)
    if not isinstance(values, (range, list, tuple)):
        raise TypeError(f"{name}={values!r}: use a list of whole numbers")
    return tuple([checks.whole(name, value, 0, most) for value in values])
