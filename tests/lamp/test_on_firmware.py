"""The built library on release firmware. The Pico W's network is inside the process."""

import itertools
import statistics

import pytest

import firmware_images
from compiled import ROOT, built
from lamp.rig import fetch, request, upgrade
from lamp.soak import soak
from ledchain import chips
from ledchain_boards import named
from ledchain_mocks.models import PanelModel, StripModel
from stream import packets

START = """
from ledchain import Strip, lamp
strip = Strip(2, 4)
light = lamp.Lamp(strip, button=15, knob=26)
"""
LARGE = """
import gc, time
from ledchain import Strip, lamp
light = lamp.Lamp(Strip(2, 300), path=None)
server = lamp.Server(light)
while not server.wifi.address: server.poll()
def free():
    gc.collect()
    return gc.mem_free()
def allocated(ms):
    began, before = time.ticks_ms(), gc.mem_alloc()
    while time.ticks_diff(time.ticks_ms(), began) < ms:
        server.poll()
    return gc.mem_alloc() - before
"""
HUB75 = named("pico").hub75 | {"address": named("pico").hub75["address"][:3]}


@pytest.mark.firmware
def test_a_pico_w_serves_and_never_waits_for_a_client(boot):
    pico = boot(firmware_images.PICO_W[-1], built() | {"wifi.txt": b"home\npassword\n"})
    pico.run(START + "import sys; assert 'ledchain._server' not in sys.modules")
    pico.run("server = lamp.Server(light)\nwhile not server.wifi.address: server.poll()", 60)
    pico.start("import asyncio; asyncio.run(server.serve())")
    leds = StripModel(pico.wires, chips.WS2818, 4, data=2)

    assert fetch(pico, "/") == (200, (ROOT / "drivers/ledchain/lamp/page.html").read_bytes())
    command = {"bri": 255, "tt": 0, "seg": {"col": ["0000FF"]}, "psave": 1, "n": "é💡"}
    assert fetch(pico, "/json/state", command)[0] == 200
    assert fetch(pico, "/presets.json")[1] == {"1": {"n": "é💡"}}
    assert fetch(pico, "/json/state", b"[" * 99)[0] == fetch(pico, "/json", b"\xff")[0] == 400
    websocket = pico.radio.call(80, upgrade())
    pico.run_until(lambda: b'"state"' in websocket.received, 1)
    assert b"s3pPLMBiTxaQ9kYGzzhZRbK+xOo=" in websocket.received
    websocket.close()

    pico.advance(0.05)
    first = len(leds.frames)
    for _ in range(3):  # each vanishes, and so what it is sent fills the firmware's buffer
        call = pico.radio.call(80, request("/"))
        call.on_data = lambda call=call: setattr(call, "gone", len(call.received) > 20)
    pico.advance(0.5)
    starts = [frame.start_ns for frame in leds.frames[first:]] + [pico.now]
    assert max(b - a for a, b in itertools.pairwise(starts)) < 80e6
    assert leds.pixels == [(0, 0, 255)] * 4


@pytest.mark.firmware
def test_effects_and_streams_take_turns_in_a_pico_ws_heap(boot):
    pico = boot(firmware_images.PICO_W[-1], built() | {"wifi.txt": b"home\npassword\n"})
    pico.run(LARGE, 60)
    leds = StripModel(pico.wires, chips.WS2818, 300, data=2)
    pico.run("light.set(effect='fireworks', knobs={'size': 0.5}, palette='heat', speed=2)", 20)
    pico.run("light.brightness = 0.1; light._frame(); light._frame()")
    assert pico.evaluate("allocated(70)") == 0  # in two fades
    assert pico.evaluate("free()") > 50_000

    for port, make in (4048, packets.ddp), (21324, lambda levels: b"\2\2" + levels):
        pico.radio.send(port, make(bytes(900)))
        pico.run("while not light._is_live: server.poll()")
        for number in range(22):
            pico.radio.send(port, make(bytes([250, 0, 0] * 300)), after=0.01 + number / 100)
        pico.run("allocated(190)")
        assert pico.evaluate("allocated(40)") == 0
        assert (set(leds.pixels), pico.evaluate("free()") > 50_000) == ({(25, 0, 0)}, True)
        pico.run("light.effect = 'comet'; server._streams.end(); light._frame()")
    pico.run("light.effect = 'rainbow'; from ledchain import patterns; light.effect = 'wipe'")
    assert pico.evaluate("__import__('ledchain').patterns is patterns")


@pytest.mark.firmware
def test_saving_harms_no_scan_and_no_frame(boot):
    pico = boot(firmware_images.NEWEST[0])
    panel = PanelModel(pico.wires, chips.HUB75, 2, rows=8, keep=999, **HUB75)
    pico.run(f"""
from ledchain import lamp, panels
light = lamp.Lamp(panels.hub75(32, 16, **{HUB75}))
light.transition = 0
light._frame()
light.display.hold(0.02)
""")
    first = len(panel.scans)
    pico.run("light.save(); light.display.hold(0.01)")
    scans = list(panel.scans)[first:]
    lengths = [scan.end_ns - scan.start_ns for scan in scans]
    assert len(scans) > 3 and max(lengths) < 1.01 * min(lengths)
    assert all(scan.light.any() and abs(scan.light - scans[0].light).max() < 1e-3 for scan in scans)
    pico.run("light.display.deinit()")
    panel.detach()

    pico.run("from ledchain import Strip\nlight = lamp.Lamp(Strip(2, 300))\nlight.display.wait()")
    strip = StripModel(pico.wires, chips.WS2818, 300, data=2)  # which raises at a broken frame
    pico.run("light.set(colour=255, brightness=1); light._frame(); assert light.display.busy")
    pico.run("light._frame(); light.save(); assert '255, 0]' in open('lamp.json').read()")
    assert (strip.frame_count, set(strip.pixels)) == (2, {(0, 0, 255)})


def test_a_lamp_comes_back_from_flash(newest_pico):
    pico = newest_pico
    pico.run(START + "light.set(effect='comet', speed=2); light.save_preset(1, 'é'); light.step()")
    if "circuitpython" in pico.evaluate("__import__('sys').implementation.name"):
        assert "read-only" in pico.run("light.save()")
        return
    pico.run("light.save(); light.speed = 3; light.save(); strip.deinit()")
    pico.soft_reset()
    pico.run(START)
    assert pico.evaluate("(light.effect, light.speed, light.presets)") == ("comet", 3, {1: "é"})


def test_requests_leave_no_heap_behind():
    """The heap may step up by a few blocks, once. A leak would show in every batch."""
    assert statistics.median(soak(100, batches=7)) <= 0
