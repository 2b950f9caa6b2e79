"""The one suite of device/rules.py, on every runtime and transport."""

from pathlib import Path

import pytest

import ledchain_boards
from conformance import eyes
from conformance.runtimes import VIRTUAL, virtual

RULES = (Path(__file__).parent / "device" / "rules.py").read_text()
# "pins" is PIO where there is one, except that a chain with no grey levels is always bit-banged.
TRANSPORTS = [
    f"{kind}_{way}" for kind in ("strip", "chain", "grey", "panel") for way in ("pins", "spi")
]
MARKERS = {"raspberry_pi": 27, "feather_rp2040": 0, "feather_rp2040_scorpio": 0}
OTHER_BOARDS = ("pico_w", "pico2", "pico2_w", "feather_rp2040", "feather_rp2040_scorpio")
CASES = [
    (runtime, board, transport)
    for runtime, board in VIRTUAL.items()
    for transport in TRANSPORTS
    if (runtime, transport) != ("blinka", "strip_pins")
] + [
    (runtime, board, transport)
    for runtime in ("micropython", "circuitpython")
    for board in OTHER_BOARDS
    for transport in ("strip_pins", "chain_spi", "panel_pins")
]


def conform(device, board, transport):
    marker = MARKERS.get(board, 22)
    eye = eyes.watch(device.wires, ledchain_boards.named(board), transport, marker)
    try:
        eye.judge(device.evaluate(f"run({transport!r}, {marker}, {eye.glance})"))
    finally:
        device.wires.unwatch_all()


@pytest.mark.parametrize(("runtime", "board", "transport"), CASES)
def test_on_a_virtual_board(runtime, board, transport):
    with virtual(runtime, board) as device:
        device.run(RULES)
        before = device.claimed()
        conform(device, board, transport)
        assert device.claimed() == before


def test_on_firmware(pico, subtests):
    """One test for all transports, as the firmware takes seconds to compile the rules."""
    pico.run(RULES)
    for transport in TRANSPORTS:
        with subtests.test(transport):
            conform(pico, "pico", transport)
