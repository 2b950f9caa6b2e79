"""Other people's senders, to real sockets on 127.0.0.1.

sacn and LedFx's E1.31 would multicast their syncs and broadcast their discovery. So those two
get no socket: their packets are made in the process, and sent on from here.
"""

import os
import re
import socket
import subprocess
import sys
import time
from contextlib import closing

import numpy as np
import pytest
import sacn
from PIL import Image
from sacn.sending.sender_socket_base import SenderSocketBase
from stupidArtnet import StupidArtnet

from ledchain.stream import DDP, E131, ArtNet, Receiver, Serial
from stream.packets import ART_POLL, Rig, Screen, adalight, ddp, picture

HERE = "127.0.0.1"
PICTURES = [picture(number, 3060) for number in range(20)]


@pytest.fixture
def ledfx():
    return pytest.importorskip("ledfx_senders")


@pytest.fixture
def port():
    with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as probe:
        probe.bind((HERE, 0))
        return probe.getsockname()[1]


@pytest.fixture
def udp():
    with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as udp:
        udp.bind((HERE, 0))
        udp.settimeout(5)
        yield udp


def until(receiver, condition):
    deadline = time.monotonic() + 5
    while not condition():
        assert time.monotonic() < deadline, receiver.counters
        receiver.run(0.001)


def check(source, send, stop=None):
    screen = Screen(1020)
    with Receiver(screen, source, timeout=None) as receiver:
        for count, data in enumerate(PICTURES, 1):
            send(data)
            until(receiver, lambda count=count: len(screen.frames) == count)
        assert (screen.frames, receiver.counters.dropped) == (PICTURES, 0)
        if stop:
            stop()
            until(receiver, lambda: not receiver.active)


def test_ledfx_ddp(ledfx, port):
    with closing(ledfx.DDPSender(3060, destination=HERE, port=port)) as sender:
        check(DDP(port=port, address=HERE), sender.send)


@pytest.mark.parametrize("channels", [510, 512])
def test_ledfx_artnet(ledfx, port, channels):
    where = {"destination": HERE, "port": port, "broadcast": False, "universe": 0}
    layout = {"packet_size": channels, "even_packet_size": True, "dmx_start_address": 1}
    pixels = {"pixel_count": 1020, "pixels_per_device": 0, "rgb_order": "RGB", "white_mode": "None"}
    sender = ledfx.ArtNetSender(**where, **layout, **pixels, pre_amble=b"", post_amble=b"")
    with closing(sender):
        check(ArtNet(0, channels, port, address=HERE), sender.send)


def test_ledfx_e131(ledfx, port, udp):
    banks = ledfx.e131_buffer.PacketBanks(ledfx.e131.ChannelLayout(3060))

    def send(data):
        banks.update(data)
        for packet in map(bytearray, banks.snapshot()):
            packet[111] = PICTURES.index(data)  # the sequence, which its transport would set
            udp.sendto(packet, (HERE, port))

    check(E131(port=port, address=HERE), send)


def test_ledfx_adalight(ledfx, rig):
    from ledfx_senders.encoders import encode_adalight

    rig = rig(Serial(), 1020)
    rig.send(encode_adalight(np.frombuffer(PICTURES[0], np.uint8).reshape(-1, 3), "RGB"))
    assert rig.frames == PICTURES[:1]


def test_sacn_with_sync_and_termination(port, udp):
    class Loopback(SenderSocketBase):
        def start(self):
            pass

        stop = start

        def send_unicast(self, data, *_destination):
            udp.sendto(bytes(data.getBytes()), (HERE, port))

        send_multicast = send_unicast

    sender = sacn.sACNsender(universeDiscovery=False, socket=Loopback(None))
    universes = range(1, 7)
    for universe in universes:
        sender.activate_output(universe)

    def send(data):
        for universe in universes:
            sender[universe].dmx_data = tuple(data[512 * (universe - 1) :][:512])
        sender.flush()

    def stop():
        for universe in universes:
            sender.deactivate_output(universe)

    check(E131(channels=512, port=port, address=HERE), send, stop)


def test_stupid_artnet_with_sync(port):
    senders = [StupidArtnet(HERE, n, 510, artsync=n == 0, port=port) for n in range(6)]

    def send(data):
        for sender in reversed(senders):
            sender.set(bytearray(data[510 * sender.universe :][:510]))
            sender.show()

    check(ArtNet(port=port, address=HERE), send)


def test_artpoll_on_a_real_socket(port, udp):
    with Receiver(Screen(1), ArtNet(port=port, address=HERE)) as receiver:
        udp.sendto(ART_POLL, (HERE, port))
        until(receiver, lambda: receiver.counters.packets)
        assert udp.recv(999)[8:14] == b"\x00\x21\x7f\0\0\x01"


@pytest.mark.skipif(sys.platform == "win32", reason="it has no pseudo-terminals")
@pytest.mark.parametrize("over", ["DDP", "Serial"])
def test_ledchain_run_listens_on_loopback_in_real_time(port, udp, tmp_path, over):
    script, png = tmp_path / "main.py", tmp_path / "last.png"
    source = f"DDP(port={port})" if over == "DDP" else "Serial()"
    script.write_text(
        f"from ledchain import Strip, stream\nstream.Receiver(Strip(2, 4), stream.{source}).run()\n"
    )
    command = [sys.executable, "-m", "ledchain_cli", "run", script, "--frames", "1", "--png", png]
    with subprocess.Popen([*command, "--seconds", "20"], stderr=subprocess.PIPE, text=True) as run:
        note = run.stderr.readline()
        time.sleep(0.3)
        if over == "DDP":
            assert f"listening on 127.0.0.1, UDP port {port}" in note
            while run.poll() is None:  # as a real sender does; the run ends by itself
                udp.sendto(ddp(b"\0\xff\0" * 4), (HERE, port))
                time.sleep(0.1)
        else:
            terminal = os.open(re.search(r"/dev/\S+", note)[0], os.O_WRONLY | os.O_NOCTTY)
            os.write(terminal, adalight(b"\0\xff\0" * 4))
            os.close(terminal)
        assert run.wait(30) == 0
    red, green, _blue = np.asarray(Image.open(png).convert("RGB")).mean(axis=(0, 1))
    assert green > 2 * red


def test_a_board_that_reaches_out_keeps_to_real_time(board, port):
    board._links.reach_out(HERE, lambda _where: None)
    rig, began = Rig(board, DDP(port=port), 1), time.perf_counter()
    rig.wait(0.3)
    assert time.perf_counter() - began > 0.28
