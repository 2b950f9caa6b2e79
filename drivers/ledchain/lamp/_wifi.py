"""Joining a Wi-Fi network, and joining it again."""

# pyright: reportMissingImports=false, reportAttributeAccessIssue=false

import sys

from ledchain._base.late import late
from ledchain._ports import TICKS_MASK

_RETRY_MS = 20_000
_JOIN_SECONDS = 0.02  # CircuitPython's `connect` then raises, but a Pico W's radio goes on trying


class WiFi:
    """Keeps the board on the network whose name and password are the two lines of `path`.

    Call `poll()` often. `address` is the board's, or None while it is off the network.
    A Raspberry Pi looks after its own network, and this then does nothing.
    """

    def __init__(self, path: str = "wifi.txt", hostname: str = "ledchain") -> None:
        self.address: "str | None" = None
        self._path, self._wlan, self._radio = path, None, None
        self._tried_at: "int | None" = None
        self._complaint = ""
        try:
            import network  # MicroPython

            network.hostname(hostname)
            self._wlan = wlan = network.WLAN(network.STA_IF)
            wlan.active(True)
            wlan.config(pm=wlan.PM_NONE)  # power saving holds packets back
            mac = wlan.config("mac")
        except ImportError:
            mac = self._start_other_radio()
        self.mac = "".join([f"{byte:02x}" for byte in mac])

    def poll(self) -> None:
        """Join if need be. Prints the address whenever the board has joined."""
        wlan, radio, port = self._wlan, self._radio, late.port
        if not (port and (wlan or radio)):
            return
        if wlan.isconnected() if wlan else radio and radio.connected:
            if not self.address:
                self.address = str(wlan.ifconfig()[0] if wlan else radio and radio.ipv4_address)
                self._tried_at, self._complaint = None, ""
                print("On Wi-Fi at", self.address)
            return
        self.address, now = None, port.ticks_ms()
        if self._tried_at is None or (now - self._tried_at) & TICKS_MASK >= _RETRY_MS:
            if self._tried_at is not None and not self._complaint:
                self._complain("it cannot be joined")
            self._tried_at = now
            self._join()

    def _start_other_radio(self) -> bytes:
        try:
            import wifi  # CircuitPython
        except ImportError:
            if sys.implementation.name != "cpython":
                raise RuntimeError("this board has no Wi-Fi: use a Pico W")
            import uuid

            return uuid.getnode().to_bytes(6, "big")
        self._radio = wifi.radio
        if hasattr(wifi, "PowerManagement"):  # before version 10, it is off anyway
            wifi.radio.power_management = wifi.PowerManagement.NONE
        return wifi.radio.mac_address  # pyright: ignore[reportReturnType]

    def _join(self) -> None:
        try:
            with open(self._path, "rb") as file:
                lines = file.read().decode().replace("\ufeff", "").replace("\r", "").split("\n")
            name, password = (lines + [""])[:2]
            if self._wlan:
                self._wlan.disconnect()
                self._wlan.connect(name, password)
            elif self._radio:
                self._radio.connect(name, password, timeout=_JOIN_SECONDS)
        except (OSError, ValueError) as error:
            if type(error).__name__ != "ConnectionError":  # which MicroPython lacks
                self._complain(str(error))

    def _complain(self, why: str) -> None:
        if why != self._complaint:
            self._complaint = why
            print(f"No Wi-Fi ({why}): put its name and password on two lines of {self._path}")
