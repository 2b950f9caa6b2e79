"""A virtual board's serial line, behind its USB port and its UARTs alike."""

import os
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any

import serial

from ledchain_mocks._clock import Clock
from ledchain_mocks._links.polling import STEP_SECONDS, Pollable
from ledchain_mocks._stand_in import Patches, as_buffer, module

_GADGET = "/dev/ttyGS0"
_CHUNK = 4096


class SerialPort:
    """`send` gives the board bytes, and `sent` holds what the board has written."""

    def __init__(self, clock: Clock, runtime: str) -> None:
        self.sent = bytearray()
        self._clock = clock
        self._runtime = runtime
        self._waiting = bytearray()
        self._opened: Callable[[str], None] | None = None
        self._terminal: tuple[int, int] | None = None

    def send(self, data: bytes) -> None:
        self._waiting += data

    def reach_out(self, opened: Callable[[str], None]) -> None:
        self._opened = opened

    def install(self, patches: Patches) -> None:
        patches.callback(self._close)
        if self._runtime == "micropython":
            patches.callback(self._set_interrupt, 3)
            patches.attributes(sys.modules["micropython"], kbd_intr=self._set_interrupt)
            patches.attributes(sys.modules["machine"], UART=partial(_Uart, self))
        elif self._runtime == "circuitpython":
            patches.modules(module("usb_cdc", data=_Counted(self), console=None))
            patches.attributes(sys.modules["busio"], UART=partial(_busio_uart, self))
        else:
            line = self

            class Serial(serial.Serial):
                def __new__(cls, port: str | None = None, *args: Any, **kwargs: Any) -> Any:
                    return _Counted(line) if port == _GADGET else super().__new__(cls)

            patches.attributes(serial, Serial=Serial)

    def available(self) -> int:
        self._clock.poll()
        if (terminal := self._open()) and len(self._waiting) < _CHUNK:
            with suppress(OSError):
                self._waiting += os.read(terminal[0], _CHUNK)
        return len(self._waiting)

    def line_length(self) -> int:
        """With its newline, or 0 if no whole line is waiting."""
        return self._waiting.find(b"\n") + 1

    def take(self, count: int) -> bytes:
        data = bytes(self._waiting[:count])
        del self._waiting[:count]
        return data

    def put(self, data: bytes) -> None:
        if terminal := self._open():
            with suppress(BlockingIOError):
                os.write(terminal[0], data)
        else:
            self.sent += data

    def _open(self) -> tuple[int, int] | None:
        if opened := self._opened:
            self._opened = None
            if sys.platform == "win32":
                opened("the serial port leads nowhere, as Windows has no pseudo-terminals")
            else:
                import tty

                self._terminal = os.openpty()
                os.set_blocking(self._terminal[0], False)
                tty.setraw(self._terminal[1])
                opened(f"the serial port is {os.ttyname(self._terminal[1])}")
        return self._terminal

    def _close(self) -> None:
        for descriptor in self._terminal or ():
            os.close(descriptor)
        self._terminal = None

    def _set_interrupt(self, character: int) -> None:
        """With Ctrl-C off, the console's binary side is this line and not the user's terminal."""
        for name in ("stdin", "stdout"):
            stream = getattr(sys, name)
            if isinstance(stream, _Console):
                stream = stream.text
            setattr(sys, name, _Console(stream, _Stream(self)) if character < 0 else stream)


class _Stream(Pollable):
    timeout: float | None = None  # the seconds that a read waits for the rest

    def __init__(self, line: SerialPort) -> None:
        self._line = line

    def readinto(self, buffer: Any, count: int | None = None) -> int | None:
        data = self.read(len(buffer) if count is None else min(count, len(buffer))) or b""
        as_buffer(buffer, writable=True)[: len(data)] = data
        return len(data) or None

    def read(self, count: int = _CHUNK) -> bytes | None:
        count = _CHUNK if count < 0 else count
        self._wait_for(lambda waiting: waiting >= count)
        return self._line.take(count) or None

    def readline(self, count: int = -1) -> bytes | None:
        """What there is of a line, if its end does not come in time."""
        line, count = self._line, _CHUNK if count < 0 else count
        self._wait_for(lambda waiting: waiting >= count or line.line_length() > 0)
        return line.take(min(count, line.line_length() or count)) or None

    def flush(self) -> None:
        pass

    def write(self, data: Any) -> int:
        self._line.put(bytes(as_buffer(data)))
        return len(data)

    def close(self) -> None:
        pass

    deinit = close

    def _has_data(self) -> bool:
        return self._line.available() > 0

    def _wait_for(self, is_enough: Callable[[int], bool]) -> None:
        left = self.timeout or 0
        while not is_enough(self._line.available()) and left > 0:
            time.sleep(STEP_SECONDS)
            left -= STEP_SECONDS


class _Uart(_Stream):
    def __init__(self, line: SerialPort, *_: object, timeout: int = 0, **__: object) -> None:
        super().__init__(line)
        self.init(timeout=timeout)

    def init(self, *_: object, timeout: int | None = None, **__: object) -> None:
        if timeout is not None:
            self.timeout = timeout / 1000

    def txdone(self) -> bool:
        return True

    def any(self) -> int:
        return self._line.available()


class _Counted(_Stream):
    write_timeout = None

    @property
    def in_waiting(self) -> int:
        return self._line.available()

    def reset_input_buffer(self) -> None:
        self._line.take(self._line.available())


def _busio_uart(line: SerialPort, *_: object, timeout: float = 1, **__: object) -> _Counted:
    uart = _Counted(line)
    uart.timeout = timeout
    return uart


class _Console:
    def __init__(self, text: Any, buffer: _Stream) -> None:
        self.text = text
        self.buffer = buffer

    def __getattr__(self, name: str) -> Any:
        return getattr(self.text, name)
