"""A strip, a chain and a panel on the releases for the Pico W and a Feather."""

import numpy as np
import pytest

import firmware_images
from ledchain import chips
from ledchain_mocks.models import ChainModel, PanelModel, StripModel

pytestmark = pytest.mark.firmware

# GPIOs that both boards bring to their headers.
STRIP = 5
CHAIN = dict(data=0, clock=1, latch=2, enable=3)
PANEL = dict(data=[9], clock=10, latch=11, enable=12, address=[26, 27])
ALL_AT_ONCE = f"""
from ledchain import Chain, Panel, Strip, chips
strip = Strip({STRIP}, 3)
chain = Chain(chips.CS8818, 1, **{CHAIN})
panel = Panel(chips.CS8818, 8, 4, depth=2, **{PANEL})
strip[0], strip[1], strip[2] = 0x123456, 0xFF00A5, 0x0180FE
chain[6] = 1
panel[5, 2] = 255
for display in strip, chain, panel:
    display.show()
panel.hold(0.003)
"""
RELEASE = "for display in strip, chain, panel:\n    display.deinit()"
CROWD_THE_FIRST_BLOCK = """
@rp2.asm_pio()
def idle():
    pull()
for number in range(3):
    rp2.StateMachine(number, idle).active(1)
"""


def drive_all_three(board, meanwhile="pass"):
    strip = StripModel(board.wires, chips.WS2818, None, data=STRIP)
    chain = ChainModel(board.wires, chips.CS8818, 1, **CHAIN)
    panel = PanelModel(board.wires, chips.CS8818, 1, rows=4, **PANEL)
    board.run(ALL_AT_ONCE)
    board.run(meanwhile)
    assert strip.frames[-1].data.hex() == "123456ff00a50180fe"
    assert np.flatnonzero(chain.latched).tolist() == [6]
    assert np.argwhere(panel.scans[-1].light).tolist() == [[2, 0, 5]]
    board.run(RELEASE)
    board.advance(0.001)
    assert strip.frames[-1].data == bytes(9)
    assert not any(chain.latched)
    assert not panel.lit


@pytest.mark.parametrize("image", firmware_images.PICO_W)
def test_pico_w(boot, image):
    pico = boot(image)
    assert pico.evaluate("__import__('ledchain_boards').wiring.name") == "pico_w"
    drive_all_three(pico)


@pytest.mark.parametrize("image", firmware_images.FEATHER)
def test_feather(boot, image):
    drive_all_three(boot(image))


def test_displays_and_the_radio_leave_each_other_alone(boot):
    """On one image only: loading the radio's firmware takes 20 s to emulate."""
    pico = boot(firmware_images.PICO_W[-1])
    pico.run("import network, rp2\nwlan = network.WLAN()\nwlan.active(True)")
    ask_the_radio = "assert wlan.config('mac') == mac and wlan.scan()"
    pico.run("mac = wlan.config('mac')\ndma = rp2.DMA()\nfirst_free = dma.channel\ndma.close()")
    assert pico.evaluate("first_free") == 2
    # With one machine left in the first block, a display has to share the radio's.
    pico.run(CROWD_THE_FIRST_BLOCK)
    drive_all_three(pico, meanwhile=ask_the_radio)
    pico.run(ask_the_radio)
