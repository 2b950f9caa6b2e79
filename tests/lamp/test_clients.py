"""What other programs ask of a WLED, in the order in which their sources ask it."""

import json

import pytest

from lamp.rig import frame, upgrade
from stream import packets

RED, GREEN, DARK = [(255, 0, 0)] * 4, [(0, 255, 0)] * 4, [(0, 0, 0)] * 4
LEVELS = bytes([0, 255, 0] * 4)
STATE = "/json/state"
pytestmark = pytest.mark.parametrize("pico_w", ["micropython", "circuitpython"], indirect=True)


@pytest.fixture
def ask(rig):
    rig.lamp.set(colour=0xFF0000, brightness=0.2)

    def ask(*arguments):
        status, answer = rig.ask(*arguments)
        assert status == 200, answer
        return answer

    return ask


def shown(rig, port=None, packet=b"", seconds=0.1):
    if port:
        rig.network.send(port, packet)
    rig.run(seconds)
    return rig.leds.pixels


def test_ledfx(rig, ask):
    info = ask("/json/info")
    assert (info["name"], info["leds"]["count"], info["leds"]["rgbw"]) == ("Desk <b>", 4, False)
    assert "brand" in info and info["vid"] >= 2110060
    assert ask("/json/cfg")["if"]["live"]["en"]
    assert [(each["id"], each["start"], each["stop"]) for each in ask(STATE)["seg"]] == [(0, 0, 4)]
    assert ask("/json/nodes") == {"nodes": []}
    assert shown(rig, 4048, packets.ddp(LEVELS)) == [(0, 51, 0)] * 4
    assert shown(rig, 21324, b"\4\1\0\0" + bytes([0, 0, 255] * 4)) == [(0, 0, 51)] * 4
    assert shown(rig, seconds=1.1) == [(51, 0, 0)] * 4


def test_hyperion(rig, ask):
    before = ask("/json/")["state"]
    quiet = {"udpn": {"send": False, "recv": False}}
    ask(STATE, {"bri": 255, "live": True, "on": True} | quiet, "PUT")
    assert shown(rig, 4048, packets.ddp(LEVELS)) == GREEN
    rig.network.send(4048, packets.ddp(bytes(12)))
    ask(STATE, {"live": False, "tt": 0, "on": True} | quiet, "PUT")
    assert shown(rig) == RED

    blink = {"id": 0, "on": True, "bri": 255, "fx": 25, "sx": 128}  # to identify the device
    ask(STATE, {"on": True, "lor": 1, "seg": [blink]}, "PUT")
    assert shown(rig, 4048, packets.ddp(LEVELS)) not in (GREEN, RED)
    assert ask(STATE, before | {"live": False, "tt": 0}, "PUT") == before


def test_hyperhdr(rig, ask):
    port = ask("/json")["info"]["udpport"]
    ask(STATE, {"on": True, "live": True, "bri": 255}, "PUT")
    assert shown(rig, port, b"\2\xff" + LEVELS) == GREEN
    rig.board.advance(300)
    assert shown(rig) == GREEN
    rig.network.send(port, b"\2\xff" + bytes(12))
    ask(STATE, {"on": False, "live": False}, "PUT")
    assert (shown(rig), ask("/json/info")["live"]) == (DARK, False)
    ask(STATE, {"on": True})
    assert shown(rig) == RED


def test_the_phone_apps(rig, ask):
    """They decode into types, so one fraction where a whole number belongs would lose the lamp."""

    def pushed():
        rig.run()
        data = client.recv(9999)
        client.sendall(frame(0x8A))
        return json.loads(data[data.index(b'{"') : -2])

    def types(values, names):
        return {type(values[name]) for name in names.split()}

    assert len(ask("/json/info")["mac"]) == 12
    rig.lamp.set(effect="aurora", speed=1.5)
    client = rig.connect(upgrade())
    state, info = (message := pushed())["state"], message["info"]
    assert types(info, "leds wifi fs") | types(state, "nl") == {dict}
    assert types(info, "name ver mac arch brand product ip") == {str}
    assert types(info, "vid udpport ws fxcount palcount uptime") == {int}
    assert types(info["leds"], "count maxpwr maxseg") == {int}
    assert types(state, "bri transition ps pl lor mainseg") == {int}
    assert types(state["seg"][0], "id start stop len bri fx sx ix pal") == {int}
    assert types(state, "on") | types(info, "live") | types(state["seg"][0], "on sel") == {bool}
    client.sendall(frame(0x81, b'{"bri":9}'))
    assert pushed()["state"]["bri"] == 9
    client.sendall(frame(0x89, b"ok"))
    rig.run()
    assert client.recv(4) == b"\x8a\2ok"
