"""The source runs on a board as it is, with no build."""

import numpy as np
import pytest

import firmware_images
from ledchain import chips
from ledchain.layouts import Canvas
from ledchain_cli._deploy.library import Library
from ledchain_cli._deploy.minimal import without_extras
from ledchain_mocks.models import ChainModel, PanelModel, StripModel

CHAIN = dict(data=17, clock=18, latch=19, enable=20)
HUB75 = dict(data=range(6, 12), address=range(12, 14), clock=14, latch=15, enable=16)
STRIP = """
from ledchain import Strip
strip = Strip(2, 60, brightness=0.25)
strip.fill((255, 80, 0))
strip[0] = 0x0000FF
strip.show()
strip.wait()
"""
REGISTERS = f"""
from ledchain import Chain, chips, panels
chain = Chain(chips.CS8818, 1, **{CHAIN})
chain[6] = 1
chain.show()
panel = panels.hub75(16, 8, depth=1, **{HUB75})
panel.text("Hi", 1, 0, 0xFF0000)
panel.show()
panel.hold(3 / panel.refresh_rate)
"""


@pytest.mark.firmware
@pytest.mark.parametrize("image", firmware_images.NEWEST)
def test_a_strip_a_chain_and_a_panel_with_text(boot, image):
    """With what `ledchain deploy --source` puts on a Pico."""
    library = Library(image.partition("-")[0], is_source=True)
    pico = boot(image, without_extras(library, {}))
    strip = StripModel(pico.wires, chips.WS2818, 60, data=2)
    pico.run(STRIP, timeout=60)
    assert strip.pixels == [(0, 0, 64)] + [(64, 20, 0)] * 59

    chain = ChainModel(pico.wires, chips.CS8818, 1, **CHAIN)
    panel = PanelModel(pico.wires, chips.HUB75, 1, rows=4, planes=1, **HUB75)
    pico.run(REGISTERS, timeout=60)
    assert np.flatnonzero(chain.latched).tolist() == [6]
    title = Canvas(16, 8)
    title.text("Hi", 1, 0, 0xFF0000)
    red = np.array(title[:]).reshape(8, 16, 3)[:, ::-1, 0]
    light = panel.scans[-1].light
    assert np.array_equal(np.vstack([light[:, 0], light[:, 3]]) > 0, red > 0)
