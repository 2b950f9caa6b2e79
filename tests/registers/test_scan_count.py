"""`scan=` leaves addresses spare, as panels with a 1/5 or a 1/10 scan need."""

import numpy as np
import pytest

from ledchain import Panel, chips
from ledchain_mocks import VirtualBoard
from ledchain_mocks.models import PanelModel

PINS = dict(data=[2], clock=3, latch=4, enable=5)


@pytest.mark.parametrize(("scan", "lines"), [(5, 3), (10, 4), (2, 4)])
def test_only_the_scanned_rows_are_addressed(scan, lines):
    pins = dict(PINS, address=range(6, 6 + lines))
    with VirtualBoard() as board:
        leds = PanelModel(board.wires, chips.HUB75, 2, rows=scan, **pins)
        with Panel(chips.HUB75, 16, 2 * scan, scan=scan, depth=1, **pins) as panel:
            panel[3, scan - 1] = panel[4, scan] = 255
            panel.show()
            panel.hold(0.003)
            assert np.argwhere(leds.scans[-1].light).tolist() == [[0, 0, 20], [scan - 1, 0, 3]]
            assert leds.refresh_rate == pytest.approx(panel.refresh_rate, rel=0.01)


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        (dict(scan=10, address=[6, 7, 8]), "scan=10, but the row lines select 8"),
        (dict(scan=2, row_pins=[6, 7, 8, 9]), "scan=2, but the row lines select 4"),
        (dict(scan=2), "scan=2, but the row lines select 1"),
        (dict(scan=3, address=[6, 7]), "3 scanned rows do not divide the 20"),
        (dict(scan=0, address=[6, 7]), "scan=0"),
    ],
)
def test_a_scan_that_cannot_be_is_refused(rows, message):
    with VirtualBoard(), pytest.raises(ValueError, match=message):
        Panel(chips.HUB75, 16, 20, **PINS, **rows)
