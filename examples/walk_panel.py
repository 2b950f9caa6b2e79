"""Shows which way up a panel is, and how its rows and columns are wired."""

from ledchain import Panel, chips
from ledchain_boards import wiring

WIDTH, HEIGHT = 32, 16


def display(panel: Panel, points: "list[tuple[int, int]]", seconds: float) -> None:
    panel.fill(0)
    for point in points:
        panel[point] = 0xFFFFFF
    panel.show()
    panel.hold(seconds)


with Panel(chips.LD1018, WIDTH, HEIGHT, depth=1, brightness=0.25, **wiring.panel) as panel:
    while True:
        print("A corner: it belongs at the top left, with its long arm along the top.")
        print("  Elsewhere, the panel is turned or mirrored. Dark on light needs invert_data=True.")
        display(panel, [(x, 0) for x in range(6)] + [(0, 1), (0, 2)], 3)

        print("One row at a time, from the top.")
        print("  Out of order: address lines are swapped. From the bottom: rows_active_low=True.")
        print("  Rows that come twice: an address line is loose, or the panel has fewer of them.")
        for y in range(HEIGHT):
            print("row", y)
            display(panel, [(x, y) for x in range(WIDTH)], 0.5)

        print("One pixel along the top, from the left. If it jumps, its path is the column_map.")
        for x in range(WIDTH):
            print("column", x)
            display(panel, [(x, 0)], 0.3)
