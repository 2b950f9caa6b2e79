"""The library on a Pico 2's release firmware in rp2350js, judged by the chip models."""

from contextlib import closing

import numpy as np
import pytest

import firmware_images
import rp2350js
from compiled import built
from ledchain import chips
from ledchain_mocks.firmware import DeviceError, library_files
from ledchain_mocks.models import ChainModel, PanelModel, StripModel
from rp2350.pico2 import Pico2, littlefs_image

IMAGE = firmware_images.PICO_2[-1]
PULSES = ("T0H", "T0L", "T1H", "T1L")
CHAIN = dict(data=17, clock=18, latch=19, enable=20)
HUB75 = dict(data=range(6), address=range(6, 10), clock=11, latch=12, enable=13)
# The board compiles viper to Thumb-2, which is shorter and faster than the RP2040's code.
LIBRARIES = {"source": library_files, "armv6m": built}

pytestmark = [pytest.mark.firmware, pytest.mark.xdist_group("rp2350")]


@pytest.fixture(scope="module", params=LIBRARIES)
def booted(request, tmp_path_factory):
    if IMAGE in firmware_images.missing():
        pytest.skip(f"{IMAGE}.uf2 is missing: run `make firmware`")
    if not rp2350js.command("node"):
        pytest.skip(rp2350js.NO_NODE)
    if rp2350js.missing():
        pytest.skip("rp2350js is missing: run `make rp2350js`")
    littlefs = tmp_path_factory.mktemp("pico2") / "littlefs.img"
    littlefs.write_bytes(littlefs_image(LIBRARIES[request.param]()))
    with closing(Pico2(firmware_images.path(IMAGE), littlefs)) as pico:
        pico.run("from ledchain import Chain, Strip, chips, deinit_all, panels")
        yield pico


@pytest.fixture
def pico2(booted):
    yield booted
    booted.wires.unwatch_all()
    booted.run("deinit_all()")


def strip_models(pico2, pins, count):
    return [StripModel(pico2.wires, chips.WS2818, count, data=pin) for pin in pins]


def test_a_strip_s_bytes_and_pulses(pico2):
    [leds] = strip_models(pico2, [2], 60)
    pico2.run("""
strip = Strip(2, 60, brightness=0.25)
strip.fill((255, 80, 0))
strip[0] = 0x0000FF
strip.show()""")
    pico2.advance(0.003)
    assert leds.frames[-1].data == bytes([0, 0, 64] + [64, 20, 0] * 59)
    assert min(leds.timing[name].margin for name in PULSES) >= 60


def test_lanes(pico2):
    lanes = strip_models(pico2, range(8, 16), 3)
    drawn = [(n, 10 * n, 255 - n) for n in range(24)]
    pico2.run(f"strip = Strip(range(8, 16), 3)\nstrip[:] = {drawn}\nstrip.show()\nstrip.wait()")
    assert [pixel for lane in lanes for pixel in lane.pixels] == drawn
    assert min(lane.timing[name].margin for lane in lanes for name in PULSES) >= 60


def shift_a_pattern(pico2, chip, count, baudrate=None):
    """The timing of a bit-banged chain, whose model raises if a limit is broken."""
    leds = ChainModel(pico2.wires, getattr(chips, chip), count, **CHAIN)
    pattern = [int(n % 5 in (0, 3)) for n in range(len(leds.outputs))]
    pico2.run(
        f"chain = Chain(chips.{chip}, {count}, baudrate={baudrate}, **{CHAIN})\n"
        f"chain[:] = {[255 * bit for bit in pattern]}\nchain.show()"
    )
    assert leds.outputs == pattern
    return leds.timing


@pytest.mark.parametrize("chip", ["CS8816", "CS8818", "CS8826", "LD1018"])
@pytest.mark.parametrize("count", [1, 3])
def test_a_bit_banged_chain_at_full_speed(pico2, chip, count):
    # The portable loop takes many times as long, and would prove nothing about the kernel.
    assert shift_a_pattern(pico2, chip, count)["clock period"].low < 1000


@pytest.mark.parametrize("baudrate", [100_000, 1_000_000, 10_000_000])
def test_a_bit_banged_chain_keeps_to_its_baudrate(pico2, baudrate):
    timing = shift_a_pattern(pico2, "CS8826", 2, baudrate)
    assert min(timing["clock high"].low, timing["clock low"].low) >= 0.5e9 / baudrate


def test_a_panel_s_picture_and_refresh_rate(pico2):
    leds = PanelModel(pico2.wires, chips.HUB75, 4, rows=16, planes=3, **HUB75)
    pico2.run(f"panel = panels.hub75(64, 32, depth=3, **{HUB75})")
    # Each frame replaces the last, which takes the DMA loop through both of its buffers.
    for shift in (0, 3):
        pico2.run(f"""
for y in range(32):
    for x in range(y % 4, 64, 4):
        panel[x, y] = [(x + y * c + {shift}) % 8 * 255 // 7 for c in (1, 2, 4)]
panel.show()
panel.hold(3 / panel.refresh_rate)""")
        y, colour, x = np.indices((32, 3, 64))
        drawn = (x + y * 2**colour + shift) % 8 * (x % 4 == y % 4)
        # The halves of the panel are on lanes 0 to 2 and 3 to 5, and x = 0 is shifted in first.
        wired = np.concatenate([drawn[:16], drawn[16:]], axis=1)[..., ::-1]
        light = leds.scans[-1].light
        np.testing.assert_array_equal((light * 7 / light.max()).round(), wired)
    assert leds.refresh_rate == pytest.approx(pico2.evaluate("panel.refresh_rate"), rel=0.002)


@pytest.mark.parametrize("number", [8, 11])
def test_the_third_pio_block_is_refused_before_1_26(pico2, number):
    with pytest.raises(DeviceError, match=rf"ValueError: state_machine={number}.*1\.26"):
        pico2.run(f"Strip(2, 1, state_machine={number})")


def test_a_ninth_strip_is_refused_before_1_26_and_harms_no_other(pico2):
    leds = strip_models(pico2, range(9), 1)
    pico2.run("strips = [Strip(pin, 1, auto_write=True) for pin in range(8)]")
    with pytest.raises(DeviceError, match=r"RuntimeError: .*1\.26"):
        pico2.run("Strip(8, 1)")
    assert not leds[8].frames
    pico2.run("""
strips[0].deinit()
strips[0] = Strip(8, 1, auto_write=True)
for n, strip in enumerate(strips):
    strip.fill(n + 1)
    strip.wait()""")
    assert [strip.pixels for strip in leds] == [[(0, 0, n)] for n in (0, 2, 3, 4, 5, 6, 7, 8, 1)]


def test_an_analogue_microphone_is_sampled_at_its_rate(pico2):
    pico2.run("""
import time
from ledchain import sound
with sound.Listener(26) as listener:
    ends = []
    while len(ends) < 2:
        if listener.poll():
            ends.append(time.ticks_us())""")
    assert pico2.evaluate("ends[1] - ends[0]") == pytest.approx(512e6 / 22050, rel=0.03)
