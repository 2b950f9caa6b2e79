"""Chains that do not run straight along the picture: grids of panels, and zigzags."""

from array import array

from ledchain._base import checks

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator

    from ledchain._presets import Options, Pattern

_CORNERS = ("top-left", "top-right", "bottom-left", "bottom-right")


class Wall:
    """Equal panels on one chain. It stands in for a `column_map`, which cannot turn one over.

    Each scans `scan` rows and is wired in `pattern`. Seen from the front, an upright panel has its
    input at the right. The controller feeds the one in `corner`.
    """

    def __init__(
        self,
        size: "tuple[int, int]",
        scan: int,
        pattern: "Pattern",
        wide: int,
        high: int,
        serpentine: bool,
        corner: str,
    ) -> None:
        self.width, self.height = size
        self.panels = cabling(wide, high, serpentine, corner)
        self._is_usual = not serpentine and corner == "bottom-right"
        self._scan = scan
        self._pattern = pattern

    def put_in(self, options: "Options") -> None:
        """Make this the `column_map` among the arguments for `Panel`, unless they have one."""
        if options.get("column_map") is None:
            options["column_map"] = self  # pyright: ignore[reportGeneralTypeIssues]
        elif not self._is_usual:
            raise ValueError(
                "column_map describes the whole chain: leave out serpentine and corner"
            )

    def bands(self) -> "list[tuple[int, int, int]]":
        """Each band of each panel: its left edge, its row at address 0, and 1, or -1 if turned."""
        bands = []
        for column, row, is_turned in self.panels:
            for band in range(len(self._pattern[1])):
                y = self.height - 1 - band * self._scan if is_turned else band * self._scan
                bands.append((column * self.width, row * self.height + y, -1 if is_turned else 1))
        return bands

    def __iter__(self) -> "Iterator[int]":
        """The place on the chain of each pixel of each of `bands`, from the left of the picture."""
        block, starts, mirrored, stride = self._pattern
        width = self.width
        farthest = -1
        for _, _, is_turned in self.panels:
            farthest += width * len(starts)
            for band, start in enumerate(starts):
                for x in range(width - 1, -1, -1) if is_turned else range(width):
                    within = block - 1 - x % block if band in mirrored else x % block
                    yield farthest - (start + stride * (x // block) + within)


def shuffle(sent: "Iterable[int]", columns: int) -> "array[int]":
    """For each of `columns`, its index in `sent`. The others get the numbers that are left."""
    unset = 0xFFFF
    table = array("H", range(columns))
    for column in range(columns):
        table[column] = unset
    count = 0
    for column in sent:
        table[column] = count
        count += 1
    for column in range(columns):
        if table[column] == unset:
            table[column] = count
            count += 1
    return table


def cabling(
    wide: int, high: int, serpentine: bool, corner: str, input_left: bool = False
) -> "list[tuple[int, int, bool]]":
    """The column and row of each panel, and whether it is upside down, from the controller on.

    `input_left` says on which side an upright panel has its input.
    """
    if corner not in _CORNERS:
        raise ValueError(f"corner={corner!r}: use one of {', '.join(_CORNERS)}")
    if checks.plain(serpentine) not in (False, True):
        raise TypeError(f"serpentine={serpentine!r}: use True or False")
    serpentine = bool(serpentine)
    panels = []
    from_left = corner.endswith("left")
    for row in range(high) if corner.startswith("top") else range(high - 1, -1, -1):
        for column in range(wide) if from_left else range(wide - 1, -1, -1):
            panels.append((column, row, serpentine and from_left != input_left))
        from_left = from_left != serpentine
    return panels
