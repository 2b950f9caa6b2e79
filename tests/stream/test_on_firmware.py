"""Release firmware, with its own sockets and USB. The Pico W's network is inside the process."""

import json

import pytest

import firmware_images
from compiled import built
from ledchain import chips
from ledchain_mocks.firmware import DeviceError
from ledchain_mocks.models import StripModel
from stream import packets
from stream.packets import adalight, awa, picture

PICTURES = [picture(number, 36) for number in range(4)]
JOIN = """
import network, time
from ledchain import Strip, stream
wlan = network.WLAN(network.STA_IF)
wlan.active(True)
wlan.connect("show", "password")
while not wlan.isconnected():
    time.sleep_ms(50)
"""
THREE_SOURCES = """
sources = stream.DDP(), stream.E131(1, 18, multicast=True), stream.ArtNet(0, 18)
receiver = stream.Receiver(Strip(2, 12), *sources)
"""


def shown(model):
    return [bytes(frame.data) for frame in model.frames if any(frame.data)]


@pytest.mark.firmware
def test_a_pico_w(boot):
    pico = boot(firmware_images.PICO_W[-1], built())
    pico.run(JOIN + THREE_SOURCES)
    model, radio = StripModel(pico.wires, chips.WS2818, None, data=2), pico.radio

    def play(port, datagrams, **how):
        for datagram in datagrams:
            radio.send(port, datagram, **how)
        pico.run("receiver.poll(); time.sleep_ms(2)")

    play(4048, [packets.DDP_QUERY], from_port=1234)
    play(6454, [packets.ART_POLL], from_port=6454)
    play(4048, packets.ddp_frame(PICTURES[0], 0, size=15))
    play(4048, [packets.ddp(PICTURES[3])[:-2], *packets.ddp_frame(PICTURES[1], 1, size=15)])
    play(6454, packets.artnet_frame(PICTURES[2], 0, channels=18)[::-1])
    for universe, datagram in enumerate(packets.e131_frame(PICTURES[3], 0, channels=18), 1):
        play(5568, [datagram], group=f"239.255.0.{universe}")

    assert shown(model) == PICTURES
    assert pico.evaluate("(receiver.counters.short, receiver.counters.dropped)") == (1, 1)
    (status, asker), *replies = [each for each in radio.sent if each[1][0] == "10.0.0.1"]
    assert (asker[1], json.loads(status[10:])["status"]["man"]) == (1234, "ledchain")
    assert [(reply[10:14], reply[190], to[1]) for reply, to in replies] == [
        (bytes([10, 0, 0, 2]), universe, 6454) for universe in (0, 1)
    ]
    with pytest.raises(DeviceError, match="no socket is free"):
        pico.run("stream.Receiver(Strip(3, 1), stream.DDP(port=1))")


@pytest.mark.firmware
def test_a_queue_of_one_loses_no_frame_to_a_strangers_poll(boot):
    """Six full universes, of which the canvas keeps six channels each."""
    pico = boot(firmware_images.PICO_W[0], built())
    pico.run(JOIN + "receiver = stream.Receiver(Strip(2, 12), stream.ArtNet(0, 6))")
    model = StripModel(pico.wires, chips.WS2818, None, data=2)
    pico.start("print('ready')\nreceiver.run(0.1)")
    pico.run_until(lambda: "ready" in pico.output(), 1)
    for number, start in enumerate((0.001, 0.02, 0.055, 0.08)):
        for universe, levels in enumerate(packets.pieces(PICTURES[number], 6)):
            datagram = packets.artnet(levels.ljust(512), universe, number + 1)
            spacing = 0.0005 if number else 0.002  # the first read is slow: it asks for the sender
            pico.radio.send(6454, datagram, after=start + universe * spacing, from_port=6454)
    pico.radio.send(6454, packets.ART_POLL, after=0.035, from_port=1234)
    pico.finish()
    assert shown(model) == PICTURES
    assert [data[190] for data, to in pico.radio.sent if to == ("10.0.0.1", 6454)] == [*range(6)]


@pytest.mark.firmware
def test_a_burst_longer_than_the_sockets_queue_is_taken_whole(boot):
    """A 64×32 panel's five packets, from the first frame on, and while the program is asleep."""
    pico = boot(firmware_images.PICO_W[-1], built())
    pico.run(JOIN + "from ledchain.layouts import Canvas\ncanvas = Canvas(2048)")
    pico.run("receiver = stream.Receiver(canvas, stream.DDP(), stream.E131())")
    pico.radio.send(4048, packets.DDP_QUERY, from_port=1234, after=0.01)
    pico.run("receiver.run(0.016)")
    assert ("10.0.0.1", 1234) in [to for _, to in pico.radio.sent]  # and the firmware's own mDNS
    bursts = [(4048, packets.ddp_frame, 0.0003), (4048, packets.ddp_frame, 0)]
    for number, (port, make, gap) in enumerate([*bursts, (5568, packets.e131_frame, 0.0003)]):
        data = picture(number, 6144)
        for index, datagram in enumerate(make(data, number)):
            pico.radio.send(port, datagram, after=0.002 + index * (gap or 1e-6))
        pico.run("time.sleep_ms(15); receiver.poll()")
        assert pico.evaluate("[canvas[n][0] for n in range(0, 2048, 89)]") == [*data[::267]]
    assert pico.evaluate("repr(receiver.counters)") == "Counters(shown=3, packets=24)"
    pico.run("receiver.deinit()")


def test_micropythons_usb_never_hangs_and_gives_the_repl_back(micropython_pico):
    pico = micropython_pico
    pico.start(
        "from ledchain import Strip, stream\n"
        "import time\n"
        "with stream.Receiver(Strip(2, 12), stream.Serial(), timeout=0.2) as receiver:\n"
        "    while True:\n"
        "        receiver.poll()\n"
        "        time.sleep_ms(10)\n"
    )
    pico.run_until(lambda: "Ada" in pico.output(), 5)
    model = StripModel(pico.wires, chips.WS2818, None, data=2)
    pictures = [b"\3\4\r\xa5" * 9, PICTURES[1]]
    pico.press(b"noise" + awa(pictures[0]) + adalight(pictures[1])[:20])
    pico.advance(0.12)  # the read has to give up, and lose nothing
    pico.press(adalight(pictures[1])[20:] + adalight(PICTURES[2])[:20])
    pico.advance(1.2)
    assert shown(model) == pictures
    assert not any(model.frames[-1].data)  # it timed out, in the middle of a frame
    pico.interrupt()
    with pytest.raises(DeviceError, match="KeyboardInterrupt"):
        pico.finish()
    assert pico.evaluate("(receiver.counters.short, receiver.counters.noise)") == (1, 5)


@pytest.mark.firmware
def test_circuitpython(boot):
    """The emulator has only the console's port, which takes any byte but Ctrl-C.

    There is no radio here, so a queue stands in for the socket.
    """
    pico = boot(firmware_images.CIRCUITPYTHON[0])
    datagrams = [packets.ddp(PICTURES[0]), packets.e131(PICTURES[1]), packets.artnet(PICTURES[2])]
    pico.start(f"""
import board, sys, usb_cdc
from ledchain import Strip, stream
datagrams = {datagrams!r}
class Pool:
    AF_INET = SOCK_DGRAM = radio = 2
    def __init__(self, *_):
        pass
    bind = setblocking = __init__
    def socket(self, *_):
        made = Pool()
        made.queue = [datagrams.pop(0)]
        return made
    def recvfrom_into(self, buffer):
        if not self.queue or len(self.queue[0]) != turn:
            raise OSError(11)
        data = self.queue.pop()
        buffer[:len(data)] = data
        return len(data), ("127.0.0.1", 1)
Pool.SocketPool = sys.modules["socketpool"] = sys.modules["wifi"] = Pool
strip, turn = Strip(board.GP2, 12), None
sources = stream.DDP(), stream.E131(), stream.ArtNet(), stream.Serial(usb_cdc.console)
receiver = stream.Receiver(strip, *sources)
print("ready")
while not receiver.active:
    receiver.run(0.001)
for turn in {[len(each) for each in datagrams]}:
    receiver.run(0.02)
""")
    pico.run_until(lambda: "Ada" in pico.output(), 30)
    model = StripModel(pico.wires, chips.WS2818, None, data=2)
    pico.press(adalight(b"abcd" * 9))
    pico.finish()
    assert shown(model) == [b"abcd" * 9, *PICTURES[:3]]
