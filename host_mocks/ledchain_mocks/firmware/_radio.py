"""A Pico W's radio, on a network of two that never leaves the process."""

import struct
from functools import partial
from ipaddress import IPv4Address
from typing import Any

from rp2040py.external.cyw43 import net
from rp2040py.external.cyw43.bus import SDPCM_HEADER_LEN, GSPIBus
from rp2040py.external.cyw43.nat import GATEWAY_IP, GATEWAY_MAC, GUEST_IP, ArpResponder, DhcpServer
from rp2040py.gpio_pin import GPIOPinState

from ledchain_mocks.firmware._pins import PIO_BLOCKS
from ledchain_mocks.firmware._tcp import Call

_MULTICAST_MAC = bytes([0x01, 0x00, 0x5E])
_TX_FIFOS = range(0x10, 0x20)
_BLOCK_WORDS = 17  # a command, and 64 bytes
_SEQUENCE_AT, _HEADER_LENGTH_AT, _CREDIT_AT = 4, 7, 9
_CREDIT = 8  # packets that the driver may send before it hears from the radio
_SELECT_PIN = 25
_FIRST_CALLER = 20000


class _Bus(GSPIBus):
    _sequence = 0  # of the driver's last packet

    def _write_wlan(self, data: bytes) -> None:
        self._sequence = data[_SEQUENCE_AT] if len(data) >= SDPCM_HEADER_LEN else self._sequence
        super()._write_wlan(data)

    def _activate_rx_packet(self, data: bytes) -> None:
        """rp2040py's credit grows with every packet, and so laps the driver, which then stalls."""
        credit = bytes([self._sequence + _CREDIT & 255])
        super()._activate_rx_packet(data[:_CREDIT_AT] + credit + data[_CREDIT_AT + 1 :])

    def _build_async_event(self, *args: Any, **kwargs: Any) -> bytes:
        """Pad the header by two bytes, as the chip does. Without them, its driver faults."""
        event = bytearray(super()._build_async_event(*args, **kwargs))
        event[SDPCM_HEADER_LEN:SDPCM_HEADER_LEN] = bytes(2)
        event[_HEADER_LENGTH_AT] += 2
        struct.pack_into("<HH", event, 0, len(event), len(event) ^ 0xFFFF)
        return bytes(event)


class _Upload:
    """Takes the radio's own firmware straight from a PIO block's FIFO.

    The driver sends 230 kB at start-up, which takes a minute to emulate bit by bit. It begins
    each block with two words: the bits to write, less one, and no bits to read.
    """

    def __init__(self, block: Any, bus: Any) -> None:
        self._block, self._bus = block, bus
        self._write = block.write_uint32_atomic
        self._last = self._fifo = self._left = 0
        block.write_uint32_atomic = self._intercept

    def end(self) -> None:
        del self._block.write_uint32_atomic

    def _intercept(self, offset: int, value: int, atomic_type: int) -> None:
        bus = self._bus
        if self._left and offset == self._fifo:
            self._left -= 1
            bus._shift_reg, bus._bits_in_word = (value & 0xFFFFFFFF) >> 1, 31
            bus._on_clock_rising(value & 1)
            return
        if offset in _TX_FIFOS and bus._selected:
            if (self._last, value) == (32 * _BLOCK_WORDS - 1, 0):
                self._fifo, self._left = offset, _BLOCK_WORDS
            self._last = value
        self._write(offset, value, atomic_type)


class Radio:
    """Any name and password join it. The board is 10.0.0.2, and its one neighbour 10.0.0.1.

    `sent` lists the board's UDP datagrams, each with the address and port that it was for.
    The radio's own timing is not modelled: a datagram is at the chip at the moment given.
    """

    def __init__(self, mcu: Any) -> None:
        self.sent: list[tuple[bytes, tuple[str, int]]] = []
        self._clock = mcu.clock
        self._mac = bytes(6)
        self._calls: dict[int, Call] = {}
        self._services = ArpResponder(), DhcpServer()
        self._bus: Any = _Bus()
        self._bus.attach_gpio(mcu)
        self._bus.nat_bridge = self  # in place of rp2040py's own, which opens real sockets
        select = mcu.gpio[_SELECT_PIN]  # a real pad reads back its own output, and can interrupt
        select.add_listener(lambda state, _was: select.set_input_value(state == GPIOPinState.HIGH))
        self._uploads = [_Upload(mcu.peripherals[block], self._bus) for block in PIO_BLOCKS]

    def send(
        self,
        port: int,
        data: bytes,
        *,
        after: float = 0,
        from_port: int = 50000,
        group: str | None = None,
    ) -> None:
        """Give the board a datagram in `after` seconds, at its own address or at a `group`'s."""
        address = IPv4Address(group).packed if group else GUEST_IP
        mac = _MULTICAST_MAC + bytes([address[1] & 127]) + address[2:] if group else self._mac
        datagram = net.pack_udp(GATEWAY_IP, address, from_port, port, data)
        packet = net.pack_ipv4(GATEWAY_IP, address, net.IP_PROTO_UDP, datagram)
        frame = net.pack_ethernet(mac, GATEWAY_MAC, net.ETHERTYPE_IPV4, packet)
        deliver = partial(self._bus.queue_rx_ethernet_frame, frame)
        self._clock.create_alarm(deliver).schedule(after * 1e9)

    def call(self, port: int, data: bytes = b"", *, after: float = 0) -> Call:
        """Open a TCP connection to the board in `after` seconds, and send it `data`."""
        own = _FIRST_CALLER + len(self._calls)
        self._calls[own] = call = Call(self._send_tcp, (own, port), data)
        self._clock.create_alarm(call.open).schedule(after * 1e9)
        return call

    def _send_tcp(self, segment: bytes) -> None:
        packet = net.pack_ipv4(GATEWAY_IP, GUEST_IP, net.IP_PROTO_TCP, segment)
        frame = net.pack_ethernet(self._mac, GATEWAY_MAC, net.ETHERTYPE_IPV4, packet)
        self._clock.create_alarm(partial(self._bus.queue_rx_ethernet_frame, frame)).schedule(0)

    # The bus calls these two.

    def handle_outbound_ethernet_frame(self, data: bytes) -> None:
        if not (frame := net.parse_ethernet(data)):
            return
        self._mac = frame.src_mac
        while self._uploads:
            self._uploads.pop().end()
        for service in self._services:
            if reply := service.maybe_handle(frame):
                self._bus.queue_rx_ethernet_frame(reply)
                return
        packet = frame.ethertype == net.ETHERTYPE_IPV4 and net.parse_ipv4(frame.payload)
        if packet and packet.proto == net.IP_PROTO_UDP and (udp := net.parse_udp(packet.payload)):
            self.sent.append((udp.payload, (str(IPv4Address(packet.dst_ip)), udp.dst_port)))
        tcp = packet and packet.proto == net.IP_PROTO_TCP and net.parse_tcp(packet.payload)
        if tcp and tcp.dst_port in self._calls:
            self._calls[tcp.dst_port].take(tcp, self._clock.nanos)

    def reset(self) -> None:
        """The board has left the network, which keeps nothing about it."""
