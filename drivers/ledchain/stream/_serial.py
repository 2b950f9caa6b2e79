"""`Serial`: frames over USB or a UART."""

# pyright: reportMissingImports=false, reportAttributeAccessIssue=false

from ledchain._base.late import late
from ledchain._ports import TICKS_MASK
from ledchain.stream._serial_parser import Parser

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain.stream._output import Output
    from ledchain.stream._types import Line

_CHUNK = 1024
_SIP = 64  # while a frame waits for the wire, a long read would make it late
_MOST_READS = 16
_IDLE_MS = 1000
_GADGET = "/dev/ttyGS0"  # a Raspberry Pi's own end of a USB cable
_CTRL_C, _RETURN = 3, 13


class Serial:
    """Adalight, Awa and TPM2, told apart by their headers.

    port: a `machine.UART`, `busio.UART`, `usb_cdc.Serial` or pyserial `Serial`, which stays open
        afterwards. By default it is the board's USB. On MicroPython that is also the REPL, where
        Ctrl-C then works only after a second without data.
    """

    def __init__(self, port: object = None) -> None:
        if port is not None and not (hasattr(port, "any") or hasattr(port, "in_waiting")):
            raise TypeError(f"port={port!r}: use a UART or a serial port, or leave it out for USB")
        self._port = port
        self._line: "Line | None" = None

    def _open(self, output: "Output") -> None:
        if self._line:
            raise ValueError("this Serial is in use: give each Receiver its own")
        self._output = output
        self._buffer = bytearray(_CHUNK)
        self._parser = Parser(output, self._reply)
        self._heard = output.ticks_ms()
        self._greeted = self._heard - _IDLE_MS
        self._line = _usb() if self._port is None else _Port(self._port, False)

    def _close(self) -> None:
        line, self._line = self._line, None
        if line:
            line.close()

    def _reply(self, data: bytes) -> None:
        if self._line:
            self._line.write(data)

    def _poll(self, now: int) -> None:
        line, parser, buffer = self._line, self._parser, self._buffer
        assert line
        idle = (now - self._heard) & TICKS_MASK >= _IDLE_MS
        for read in range(_MOST_READS):
            expected = parser.expected
            if self._output.due and expected > _SIP:
                expected = _SIP
            count = line.read(buffer, expected)
            if not count:
                if not read:
                    self._rest(idle, now)
                return
            if idle and line.is_console and parser.is_between_frames:
                if buffer[0] == _CTRL_C:
                    raise KeyboardInterrupt
                if buffer[0] == _RETURN:  # which mpremote sends first
                    continue
            idle, self._heard, self._greeted = False, now, now
            parser.feed(buffer, count, now)
            if line.is_console and self._output.due:
                return  # the next frame would take as long to read as this one to show

    def _rest(self, idle: bool, now: int) -> None:
        self._parser.rest(now)
        if idle:
            self._heard = now - _IDLE_MS  # so that it stays idle as the ticks wrap round
        if (now - self._greeted) & TICKS_MASK >= _IDLE_MS:
            self._greeted = now
            self._reply(b"Ada\n")  # some senders wait for this


class _Port:
    """A port that can say how much it holds."""

    is_console = False

    def __init__(self, port: object, owned: bool) -> None:
        self._port, self._owned = port, owned
        self._counts = hasattr(port, "any")
        if hasattr(port, "write_timeout"):
            port.write_timeout = 0  # nobody may be reading

    def read(self, buffer: bytearray, _expected: int) -> int:
        port = self._port
        try:
            count = min(port.any() if self._counts else port.in_waiting, len(buffer))
            if not count:
                return 0
            if self._counts:
                return port.readinto(buffer, count) or 0
            return port.readinto(memoryview(buffer)[:count]) or 0
        except OSError:  # the cable is out
            return 0

    def write(self, data: bytes) -> None:
        try:
            self._port.write(data)
        except OSError:
            pass

    def close(self) -> None:
        if self._owned:
            self._port.close()


def _usb() -> "Line":
    if late.console:
        return late.console.Console()
    try:
        import usb_cdc
    except ImportError:
        return _gadget()
    if usb_cdc.data is None:
        raise RuntimeError(
            "USB has no data port: put `import usb_cdc; usb_cdc.enable(data=True)` in boot.py,"
            " and press reset"
        )
    return _Port(usb_cdc.data, False)


def _gadget() -> "Line":
    try:
        import serial

        return _Port(serial.Serial(_GADGET), True)
    except (ImportError, OSError):
        raise RuntimeError(
            'there is no USB port here: give one, as Serial(serial.Serial("/dev/serial0", 2000000))'
        )
