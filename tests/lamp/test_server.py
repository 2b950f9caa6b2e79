"""The API, whom it refuses, streams and Wi-Fi."""

import asyncio
import gc
import json
import socket
from pathlib import Path

import pytest

from lamp.rig import Rig, frame, parse, request, upgrade
from ledchain import stream
from stream import packets

RED, GREEN, DARK = [(255, 0, 0)] * 4, [(0, 255, 0)] * 4, [(0, 0, 0)] * 4
BOTH = pytest.mark.parametrize("pico_w", ["micropython", "circuitpython"], indirect=True)
STATE, OFF = "/json/state", {"on": False}


@BOTH
def test_a_state_that_was_read_can_be_put_back(rig):
    rig.ask(STATE, {"bri": 77, "seg": {"fx": 1, "pal": 3, "sx": 200, "ix": 9, "col": ["FF0000"]}})
    _, state = rig.ask(STATE)
    segment = state["seg"][0]
    assert [state["bri"]] + [segment[key] for key in ("fx", "pal", "sx", "ix")] == [
        77,
        1,
        3,
        200,
        9,
    ]
    rig.ask(STATE, {"on": "t", "seg": [{"fx": 0, "col": [[1, 2, 3]]}]})
    rig.run()
    assert rig.leds.pixels == DARK
    assert rig.ask(STATE, state, "PUT") == (200, state)


REFUSED = [
    (403, request(STATE, OFF, Origin="http://other.example")),
    (403, request(STATE, OFF, Origin="null")),
    (403, request(STATE, OFF, Origin="http://10.0.0.2:81")),
    (403, request(STATE, OFF, Host="other.example", Origin="http://other.example")),
    (403, request("/json", Host="10.0.0.2.other.example")),
    (403, upgrade(Origin="http://other.example")),
    (415, request(STATE, OFF, Content_Type="text/plain")),
    (404, request("/wifi.txt")),
    (404, request("/../lamp.json")),
    (405, request("/json/cfg", OFF)),
    (411, request(STATE, OFF, Transfer_Encoding="chunked")),
    (413, request(STATE, OFF, Content_Length=10**9)),
    (431, request(STATE, OFF, Cookie="x" * 3000)),
    (400, request(STATE, OFF, Content_Length="x")),
    (400, request("/ws")),
    (400, b"\xff\x00\r\n\r\n"),
    *[(400, request(STATE, body)) for body in (b"", b"{", b"[]", b"\xff", b"[" * 2000)],
    *[
        (400, request(STATE, OFF | bad))
        for bad in (
            {"x": [[[[[[1]]]]]]}, {"bri": 256}, {"bri": 1.5}, {"on": 2}, {"ps": 3}, {"pdel": 3},
            {"psave": 17}, {"psave": 1, "n": "x" * 33}, {"psave": 1, "n": "\ud800"}, {"seg": 1},
            {"seg": [1]}, {"seg": {"id": 1}}, {"seg": {"fx": 99}}, {"seg": {"col": [[1, 2]]}},
            {"seg": {"col": {"a": 1}}}, {"seg": {"fx": 1, "knobs": {"zoom": float("nan")}}},
            {"seg": {"fx": 1, "knobs": {"_inner": 1}}}, {"playlist": {"ps": [1]}}, {"tt": -1},
            {"playlist": {"ps": 1}}, {"playlist": {"dur": []}}, {"lor": 3},
        )
    ],
]  # fmt: skip


def test_what_is_refused_changes_nothing(rig):
    before = rig.ask(STATE), rig.ask("/presets.json")
    for status, data in REFUSED:
        assert rig.send(data)[0] == status, data
        assert (rig.ask(STATE), rig.ask("/presets.json")) == before, data


def test_its_own_names_and_page_are_let_in(rig):
    for host in ("desk.local", "Desk.lan:80", "localhost:8080", "10.0.0.2"):
        assert rig.ask(STATE, OFF, Host=host, Origin="http://" + host)[0] == 200
    name = '"[[[[[[[\\</b>💡'
    rig.ask(STATE, {"psave": 1, "n": name, "maxpwr": 9999})
    assert rig.ask("/presets.json")[1] == {"1": {"n": name}}
    assert rig.strip.max_milliamps == 1000


def test_silent_clients_are_limited_and_dropped_while_the_light_goes_on(rig):
    silent = [rig.connect(data) for data in (b"", b"GET", request(STATE, OFF)[:-1], b"")]
    rig.lamp.colour = 0xFF0000
    assert (rig.ask(STATE)[0], rig.leds.pixels) == (429, RED)
    rig.run(5)
    assert [client.recv(1) for client in silent] == [b""] * 4
    assert rig.ask(STATE)[1]["on"]


def test_websockets(rig):
    def message(client):
        data = client.recv(9999)
        client.sendall(frame(0x8A))
        return json.loads(data[data.index(b'{"') : -2])

    first, second = rig.connect(upgrade()), rig.connect(upgrade())
    assert b"s3pPLMBiTxaQ9kYGzzhZRbK+xOo=" in first.recv(129)
    assert message(first)["info"]["name"] == "Desk <b>"
    assert parse(rig.connect(upgrade()).recv(999))[0] == 429
    first.sendall(frame(0x81, b'{"on":false}'))
    rig.run()
    assert (message(first)["state"]["on"], rig.leds.pixels) == (False, DARK)
    first.sendall(frame(0x81, b'{"bri":-1}'))
    rig.run()
    assert "bri" in message(first)["error"]
    rig.run(5)
    assert second.recv(9999).count(b'"state"') == 1 and not second.recv(1)  # it gave no pong
    first.sendall(b"\x81\xfe\xff\xff" + bytes(4))
    rig.run()
    assert first.recv(9) == b"\x88\x02" + (1009).to_bytes(2, "big")


@BOTH
@pytest.mark.parametrize("heap", [200_000, 60_000])
def test_a_stream_takes_over_and_hands_back(rig, monkeypatch, heap):
    monkeypatch.setattr(gc, "mem_free", lambda: heap)

    def streamed():
        rig.network.send(4048, packets.ddp(bytes([0, 255, 0] * 4)))
        rig.run()
        return rig.leds.pixels, rig.ask("/json/info")[1]["live"]

    rig.lamp.set(colour=0xFF0000, on=False)
    assert streamed() == (GREEN, True)
    rig.ask(STATE, OFF)
    assert streamed() == (DARK, True)
    rig.ask(STATE, {"on": True, "lor": 2})
    assert streamed() == (RED, False)
    rig.ask(STATE, {"lor": 0})
    assert streamed() == (GREEN, True)
    rig.run(3)
    assert rig.leds.pixels == RED


@BOTH
def test_wifi_is_joined_again(rig, capsys):
    rig.network.connected = False
    rig.lamp.colour = 0xFF0000
    rig.run(3)
    assert (capsys.readouterr().out.count("wifi.txt\n"), rig.leds.pixels) == (1, RED)
    Path("wifi.txt").write_bytes(b"\xef\xbb\xbfHome net\r\n secret\r\n")
    rig.run(22)
    rig.network.connected = False
    rig.run(3)
    assert rig.network.joins == [("Home net", " secret")] * 2
    assert rig.ask("/json/info")[1]["ip"] == "127.0.0.1"
    assert rig.network.services == [("desk-b", "_wled._tcp", 80)] * bool(rig.server.wifi._radio)


@pytest.mark.parametrize("pico_w", ["circuitpython"], indirect=True)
def test_circuitpython_does_not_wait_to_join(rig, monkeypatch, capsys):
    def connect(_name, _password, timeout):
        rig.board.advance(timeout)
        raise ConnectionError("Unknown failure 1")

    Path("wifi.txt").write_text("home\nsecret")
    monkeypatch.setattr(rig.server.wifi._radio, "connect", connect)
    rig.network.connected, began = False, rig.board.now
    rig.run(3)
    assert (rig.board.now - began < 3.1e9, capsys.readouterr().out) == (True, "")
    rig.run(40)
    assert capsys.readouterr().out.count("cannot be joined") == 1


def test_a_program_may_give_its_own_sources(pico_w):
    rig = Rig(pico_w, sources=[stream.E131()])
    rig.lamp.colour = 0xFF0000
    rig.network.send(5568, *packets.e131_frame(bytes([0, 255, 0] * 4), 0))
    rig.run()
    assert rig.leds.pixels == GREEN
    rig.ask(STATE, {"live": False})
    assert rig.leds.pixels == RED
    rig.close()
    assert not rig.network.sockets


def test_serve_shares_the_time_with_other_tasks(rig):
    async def main():
        serving = asyncio.create_task(rig.server.serve())
        with socket.create_connection(("127.0.0.1", rig.port), timeout=2) as client:
            client.sendall(request(STATE, {"seg": {"col": ["00FF00"]}}))
            await asyncio.sleep(0.2)
            serving.cancel()
            return parse(client.recv(999))

    assert asyncio.run(main()) == (200, {"success": True})
    assert rig.leds.pixels == GREEN


def test_the_wled_package_drives_it(rig):
    wled = pytest.importorskip("wled")
    import aiohttp

    class ToTheLamp(aiohttp.abc.AbstractResolver):
        """The package asks only for port 80, and a resolver may give another."""

        async def resolve(self, host, port=0, family=0):
            where = {"host": "127.0.0.1", "port": rig.port, "family": socket.AF_INET}
            return [{"hostname": host, "proto": 0, "flags": 0} | where]

        async def close(self):
            pass

    def drive(work):
        async def main():
            connector = aiohttp.TCPConnector(resolver=ToTheLamp())
            async with aiohttp.ClientSession(connector=connector) as session:
                client = wled.WLED("localhost", session=session)
                await client.update()
                await work(client)
                return await client.update()

        return rig.during(lambda: asyncio.run(asyncio.wait_for(main(), 20)))

    async def listen(client):
        await client.connect()
        seen = asyncio.Queue()
        listening = asyncio.create_task(client.listen(lambda d: seen.put_nowait(d.state.on)))
        assert await seen.get()
        await client.master(on=False)
        while await seen.get():
            pass
        listening.cancel()
        await client.disconnect()

    device = drive(lambda client: client.segment(0, color_primary=(255, 0, 0)))
    assert (device.info.brand, device.info.name, rig.leds.pixels) == ("ledchain", "Desk <b>", RED)
    rig.lamp.save_preset(1, "Red")
    drive(lambda client: client.segment(0, effect="Rainbow", palette="Ocean", speed=255))
    assert (rig.lamp.effect, rig.lamp.palette, round(rig.lamp.speed)) == ("rainbow", "ocean", 8)
    assert drive(lambda client: client.preset("Red")).state.preset_id == 1
    drive(lambda client: client.master(brightness=51))
    assert rig.leds.pixels == [(51, 0, 0)] * 4
    drive(listen)
    assert rig.leds.pixels == DARK


@BOTH
def test_wleds_udp_packets(rig):
    def after(*datagrams, seconds=0.1):
        for datagram in datagrams:
            rig.network.send(21324, bytes(datagram))
        rig.run(seconds)
        return rig.leds.picture

    rig.lamp.colour = 0xFFFFFF
    assert after([], [2], [4, 1, 0], [0, 1, 9, 9, 9], [4, 1, 0, 4, 9, 9, 9]) == "WWWW"
    assert after([2, 1, 255, 0, 0, 0, 255, 0]) == "RG.."
    assert after([4, 1, 0, 2, 0, 0, 255], [4, 1, 0, 3, 255, 0, 0, 9, 9, 9]) == "RGBR"
    assert after([1, 1, 0, 0, 255, 0, 200, 9, 9, 9]) == "GGBR"
    assert after([3, 1, 255, 0, 0, 0], [5, 9, 0, 3, 0, 0, 255, 0], seconds=5) == "R..B"
    assert after([2, 0]) == "WWWW"
    assert after([2, 1, 255, 0, 0], seconds=1.2) == "WWWW"
