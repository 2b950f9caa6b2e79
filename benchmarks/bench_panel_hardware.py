"""64×32 RGB panels on adapters' pins, and at depth 10 (MicroPython / CircuitPython)"""

from collections.abc import Callable, Iterable, Iterator

import numpy as np
from bench import CIRCUITPYTHON, MICROPYTHON, Board, Row

import firmware_images
from compiled import built
from ledchain import chips
from ledchain_mocks.firmware import DeviceError, Emulator
from ledchain_mocks.models import PanelModel

_Figures = tuple[float, float, int]
_WING = dict(data=[8, 7, 9, 11, 10, 12], address=[25, 24, 29, 28], clock=13, latch=1, enable=0)
_WING_ON_RFM = _WING | dict(data=[6, 5, 9, 11, 10, 12])
_WAVESHARE = dict(data=[2, 3, 4, 5, 8, 9], address=[10, 16, 18, 20], clock=11, latch=12, enable=13)
_PLAIN = _WAVESHARE | dict(data=range(6), address=range(6, 10))
_SHOW = "panel.show()\npanel.wait()\npanel.hold(2.2 / panel.refresh_rate)"


def measure() -> Iterator[Row]:
    # CircuitPython starts afresh each time: a second panel may find its heap in pieces.
    ours = Board(MICROPYTHON)
    for what, pins, image, its_pins in (
        ("The FeatherWing's pins", _WING, firmware_images.FEATHER[0], _WING_ON_RFM),
        ("Waveshare's pins", _WAVESHARE, CIRCUITPYTHON, _WAVESHARE),
    ):
        figures = _fitting(_scan, ours, pins), _fitting(_scan, _boot(image), its_pins)
        met = all(each and each[0] >= 600 and not each[2] for each in figures)
        yield Row(what, _text(figures, "faults"), "600 Hz or more, no edge while lit", met)
    hardware = _WAVESHARE, chips.FM6126A, chips.SM5266P
    figures = [_fitting(_scan, board, *hardware) for board in (ours, _boot(CIRCUITPYTHON))]
    yield Row("The same, FM6126A and SM5266P", _text(figures, "faults"))
    figures = [_fitting(_deep, board) for board in (ours, _boot(CIRCUITPYTHON))]
    met = all(each and each[0] >= 500 and each[1] >= 0.75 and each[2] >= 230 for each in figures)
    target = "500 Hz, lit 75%, 230 distinct levels"
    yield Row("Depth 10, gamma 2.2", _text(figures, "levels"), target, met)


def _fitting(measurement: Callable[..., _Figures], *arguments: object) -> _Figures | None:
    try:
        return measurement(*arguments)
    except DeviceError as error:
        if "MemoryError" not in str(error):
            raise
        return None


def _text(figures: Iterable[_Figures | None], counted: str) -> str:
    form = "{:.0f} Hz, lit {:.0%}, {} " + counted
    return " / ".join(form.format(*each) if each else "no room" for each in figures)


def _boot(image: str) -> Emulator:
    return Emulator(firmware_images.path(image), built(image.partition("-")[0]))


def _deep(board: Emulator) -> _Figures:
    """The refresh rate, the share of the time that white is lit, and how many greys differ."""
    model = PanelModel(board.wires, chips.HUB75, 4, rows=16, **_PLAIN)
    board.run(
        "from ledchain import panels\n"
        f"panel = panels.hub75(64, 32, depth=10, gamma=2.2, **{_PLAIN})\n"
        f"panel[:256] = range(256)\n{_SHOW}",
        timeout=60,
    )
    last = model.scans[-1]
    board.run("panel.deinit()\ndel panel")
    model.detach()
    blues = last.light[:4, 2]
    return 1e9 / (last.end_ns - last.start_ns), 16 * blues.max(), len(np.unique(blues.round(9)))


def _scan(
    board: Emulator,
    pins: dict,
    chip: chips.ShiftRegister = chips.HUB75,
    row_driver: chips.RowDriver | None = None,
) -> _Figures:
    """The refresh rate, the share of the time that white is lit, and the limits broken."""
    model = PanelModel(board.wires, chip, 4, rows=16, row_driver=row_driver, strict=False, **pins)
    driver = row_driver and f"chips.{row_driver}"
    board.run(
        "from ledchain import chips, panels\n"
        f"panel = panels.hub75(64, 32, chip=chips.{chip}, row_driver={driver}, **{pins})\n"
        f"panel.fill(0xFFFFFF)\n{_SHOW}",
        timeout=60,
    )
    last = model.scans[-1]
    board.run("panel.deinit()\ndel panel")
    model.detach()
    return 1e9 / (last.end_ns - last.start_ns), last.light[:, 0, 0].sum(), model.violation_count
