"""MicroPython's USB console, as a port for binary data.

It tells only whether one byte is there, and asking for each is four times too slow. A longer
read blocks until it is full. So a read takes what the sender has promised, and a timer stands by.
If the sender stops short, the timer has `os.dupterm` supply the missing bytes, which are then
taken off again.
"""

# pyright: reportAttributeAccessIssue=false

import io
import os
import select
import sys
import time

import machine
from micropython import kbd_intr

_MOST = 1024
_PATIENCE_MS = 24  # a full read takes 8
_FILLER = 0xA5


class Console:
    is_console = True

    def __init__(self) -> None:
        self._filler = io.BytesIO(bytes([_FILLER]) * (_MOST + 1))
        self._reading = self._filling = False
        self._terminal = None
        self._byte = bytearray(1)
        self._most = _MOST  # which every buffer must hold
        self._on_timer = self._fill  # binding it for each read would allocate
        # Other ports have no virtual timers, or read the console in other ways.
        self._timer = machine.Timer() if sys.platform == "rp2" else None
        kbd_intr(-1)
        self._in, self._out = sys.stdin.buffer, sys.stdout.buffer
        self._readable, self._writable = select.poll(), select.poll()
        self._readable.register(self._in, select.POLLIN)
        self._writable.register(self._out, select.POLLOUT)

    def read(self, buffer: bytearray, expected: int) -> int:
        for _ in self._readable.ipoll(0):
            count = expected if expected < self._most else self._most
            if count > 1 and self._timer:
                return self._read_many(buffer, count, self._timer)
            if count > 1:
                return self._read_singly(buffer, count)
            return self._in.readinto(buffer, 1) or 0
        return 0

    def write(self, data: bytes) -> None:
        for _ in self._writable.ipoll(0):
            self._out.write(data)

    def close(self) -> None:
        kbd_intr(3)

    def _read_singly(self, buffer: bytearray, count: int) -> int:
        for at in range(count):
            for _ in self._readable.ipoll(0):
                self._in.readinto(self._byte)
                buffer[at] = self._byte[0]
                break
            else:
                return at
        return count

    def _read_many(self, buffer: bytearray, count: int, timer: "machine.Timer") -> int:
        began = time.ticks_ms()
        try:
            self._reading = True
            timer.init(period=_PATIENCE_MS, callback=self._on_timer)
            count = self._in.readinto(buffer, count) or 0
        finally:
            self._reading = False
            timer.deinit()
            if self._filling:
                os.dupterm(self._terminal)
        # A slow sender gets short reads, so that the timer does not take it for one that stopped.
        if time.ticks_diff(time.ticks_ms(), began) > _PATIENCE_MS // 2:
            self._most = max(2, count // 2)
        elif count == self._most < _MOST:
            self._most = min(_MOST, 2 * count)
        if not self._filling:
            return count
        self._filling = False
        real = count - self._filler.tell()
        self._filler.seek(0)
        for at in range(real, count):
            if buffer[at] != _FILLER:
                return 0  # data came amid the filler, and there is no telling them apart
        return real

    def _fill(self, _timer: object) -> None:
        if self._reading and not self._filling:
            self._filling = True
            self._terminal = os.dupterm(self._filler)
