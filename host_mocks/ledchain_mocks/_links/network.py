"""The network that a virtual board is on: `socket`, `network`, `wifi` and `socketpool`."""

import errno
import ipaddress
import socket
from collections.abc import Callable
from types import ModuleType
from typing import Any

from ledchain_mocks._clock import Clock
from ledchain_mocks._links.sockets import Address, CircuitPythonUdp, LinuxUdp, MicroPythonUdp, Udp
from ledchain_mocks._stand_in import Patches, module, os_error
from ledchain_mocks._virtual_time import current_clock

_LOOPBACK, _ANY = "127.0.0.1", "0.0.0.0"
_SENDER = (_LOOPBACK, 50000)
_QUEUE_BYTES = 1 << 21
_FIRST_FREE_PORT = 1024  # those below it need root
_MAC = bytes.fromhex("021edc4a1701")
_Real = socket.socket


class Network:
    """Every board has a radio, and starts out joined. UDP stays inside the process.

    `send` gives the board a datagram, and `sent` lists the board's own with their addresses.
    Set `connected` to False to drop the link. `joins` lists each name and password tried since.
    A TCP server listens on loopback, at the port that `tcp_ports` gives for its own.
    `services` lists what the board has advertised by mDNS, of which nothing is sent.
    """

    def __init__(self, clock: Clock, runtime: str) -> None:
        self.clock = clock
        self.address = _LOOPBACK
        self.connected = True
        self.joins: list[tuple[str, str]] = []
        self.sent: list[tuple[bytes, Address]] = []
        self.sockets: list[Udp] = []
        self.tcp_ports: dict[int, int] = {}
        self.services: list[tuple[str, str, int]] = []
        self._runtime = runtime
        self._opened: Callable[[str], None] | None = None

    @property
    def is_loopback(self) -> bool:
        return ipaddress.IPv4Address(self.address).is_loopback

    def send(self, port: int, data: bytes, sender: Address = _SENDER) -> None:
        listeners = [each for each in self.sockets if each.port == port]
        if not listeners:
            raise ValueError(f"port={port}: nothing on the board listens there")
        if self.connected:
            listeners[-1].queue.append((bytes(data), sender))

    def reach_out(self, address: str, opened: Callable[[str], None]) -> None:
        self.address, self._opened = address, opened

    def real_socket(self) -> socket.socket | None:
        if not self._opened:
            return None
        real = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
        real.setblocking(False)
        real.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, _QUEUE_BYTES)
        return real

    def bind(self, real: socket.socket | None, host: str, port: int) -> int:
        """Whatever address the program names, it gets the board's."""
        if real and self._opened:
            real.bind((self.address, port))
            port = real.getsockname()[1]
            self._opened(f"listening on {self.address}, UDP port {port}")
        elif port and any(each.port == port for each in self.sockets):
            raise os_error(errno.EADDRINUSE)
        return port

    def bind_tcp(self, real: socket.socket, port: int) -> None:
        """Port 80 becomes 8080, and one that is taken becomes any that is free."""
        wanted = port + 8000 if 0 < port < _FIRST_FREE_PORT else port
        try:
            _Real.bind(real, (self.address, wanted if self._opened else 0))
        except OSError:
            _Real.bind(real, (self.address, 0))
        self.tcp_ports[port] = found = real.getsockname()[1]
        if self._opened:
            self._opened(f"serving http://{self.address}:{found}")

    def install(self, patches: Patches) -> None:
        patches.callback(self._close_all)
        if self._runtime == "circuitpython":
            # `socket` cannot be taken from the host's own code, so it gives the pool's kind.
            stand_in = self._socket_module(CircuitPythonUdp)
            patches.modules(
                stand_in,
                module("socketpool", SocketPool=lambda radio: stand_in),
                module("wifi", radio=_Radio(self), PowerManagement=_PowerManagement),
                module("mdns", Server=lambda radio: _Mdns(self)),
            )
        elif self._runtime == "micropython":
            wlan = type("WLAN", (_Wlan,), {"_network": self})
            radio = module("network", WLAN=wlan, STA_IF=0, AP_IF=1, STAT_GOT_IP=_Wlan.GOT_IP)
            vars(radio)["hostname"] = lambda name=None: None if name else "PicoW"
            patches.modules(self._socket_module(MicroPythonUdp), radio)
        else:
            patches.modules(self._socket_module(LinuxUdp))

    def join(self, name: str, password: str) -> None:
        self.clock.spend()
        self.joins.append((name, password))
        self.connected = True

    def _socket_module(self, kind: type[Udp]) -> ModuleType:
        network = self

        class Socket(socket.socket):
            """The host's own, but for the board's UDP, and for where its servers listen."""

            def __new__(cls, *args: Any, **kwargs: Any) -> Any:
                is_udp = args[:2] == (socket.AF_INET, socket.SOCK_DGRAM)
                if is_udp and current_clock() is network.clock:
                    return kind(network)
                return super().__new__(cls, *args, **kwargs)

            def bind(self, address: Any) -> None:
                if self.family == socket.AF_INET and current_clock() is network.clock:
                    network.bind_tcp(self, address[1])
                else:
                    super().bind(address)

        return module("socket", **vars(socket) | {"socket": Socket})

    def _close_all(self) -> None:
        for each in list(self.sockets):
            each.close()


class _Wlan:
    IF_STA, IF_AP = 0, 1
    PM_NONE, PM_PERFORMANCE, PM_POWERSAVE = 0x10, 0xA11142, 0x11
    GOT_IP = 3
    _network: Network

    def __init__(self, interface: int = 0) -> None:
        self._settings: dict[str, object] = {"mac": _MAC, "pm": self.PM_PERFORMANCE}

    def active(self, on: bool | None = None) -> bool:
        return True

    def config(self, name: str | None = None, **settings: object) -> object:
        self._settings |= settings
        return None if name is None else self._settings[name]

    def connect(self, ssid: str, key: str = "") -> None:
        self._network.join(ssid, key)

    def disconnect(self) -> None:
        self._network.connected = False

    def isconnected(self) -> bool:
        self._network.clock.poll()
        return self._network.connected

    def status(self) -> int:
        return self.GOT_IP if self.isconnected() else 0

    def ifconfig(self) -> tuple[str, str, str, str]:
        return self._network.address if self.isconnected() else _ANY, "255.0.0.0", _ANY, _ANY


class _PowerManagement:
    NONE, MIN, MAX = range(3)


class _Mdns:
    def __init__(self, network: Network) -> None:
        self.hostname, self._network = "cpy", network

    def advertise_service(self, *, service_type: str, protocol: str, port: int) -> None:
        self._network.services.append((self.hostname, f"{service_type}.{protocol}", port))

    def deinit(self) -> None:
        self._network.services.clear()


class _Radio:
    mac_address = _MAC

    def __init__(self, network: Network) -> None:
        self.power_management = _PowerManagement.MIN
        self._network = network

    @property
    def connected(self) -> bool:
        self._network.clock.poll()
        return self._network.connected

    @property
    def ipv4_address(self) -> ipaddress.IPv4Address | None:
        return ipaddress.IPv4Address(self._network.address) if self.connected else None

    def connect(self, ssid: str, password: str = "", *, timeout: float | None = None) -> None:
        self._network.join(ssid, password)
