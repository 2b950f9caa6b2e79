"""Boots a firmware image and runs code on it."""

import ast
import re
import subprocess
import sys
from collections.abc import Callable, Mapping
from contextlib import nullcontext, suppress
from functools import partial
from pathlib import Path
from typing import Any

from rp2040py.device.bootrom import BOOTROM_B1
from rp2040py.memory_map import FLASH_START_ADDRESS
from rp2040py.simulator import Simulator
from rp2040py.utils.logging import ConsoleLogger, LogLevel

from ledchain_mocks.firmware import _boot, _flash, _pins
from ledchain_mocks.firmware._alignment import trap_unaligned
from ledchain_mocks.firmware._batch import Batch
from ledchain_mocks.firmware._console import Console
from ledchain_mocks.firmware._image import Image
from ledchain_mocks.firmware._inputs import call_at
from ledchain_mocks.firmware._radio import Radio
from ledchain_mocks.firmware._relay import relay
from ledchain_mocks.firmware._waking import wake_for_pending
from ledchain_mocks.wires import Wires

_RAW_PROMPT = b"raw REPL; CTRL-B to exit\r\n>"
_END = b"\x04"
_CODE_PY_BEGINS, _CODE_PY_IS_OVER = b"code.py output:\r\n", b"Press any key to enter the REPL"


class DeviceError(Exception):
    """Code on the firmware raised. The message is its traceback; `kind` names its type.

    The kind "HardFault" is an unaligned access, after which the processor runs no more.
    """

    def __init__(self, traceback: str) -> None:
        super().__init__(traceback)
        self.kind = traceback.strip().splitlines()[-1].partition(":")[0]


class Emulator:
    """An RP2040 that has booted `image` (a UF2 file) with `files` in flash, at the raw REPL.

        pico = Emulator("micropython-1.28.0.uf2", library_files())
        model = StripModel(pico.wires, chips.WS2818, 60, data=2)
        pico.run("from ledchain import Strip; Strip(2, 60).show()")

    Time is emulated, and moves only inside these methods. Timeouts are in emulated seconds.
    `on_advance` holds callables that are called as it moves. A Pico W has a `radio`.
    """

    _fault: DeviceError | None = None

    def __init__(self, image: str | Path, files: Mapping[str, bytes] | None = None) -> None:
        self._mcu: Any = Simulator().rp2040
        mcu = self._mcu
        mcu.load_bootrom(BOOTROM_B1)
        mcu.logger = ConsoleLogger(LogLevel.ERROR)
        release = Image(Path(image))
        self.runtime = release.runtime
        is_circuitpython = self.runtime == "circuitpython"
        file_system = _flash.fat if is_circuitpython else _flash.littlefs
        mcu.flash[: len(release.program)] = bytearray(release.program)
        mcu.flash[release.disk] = file_system(release.disk.stop - release.disk.start, files or {})
        self.on_advance: list[Callable[[], None]] = []
        self.wires = Wires(lambda: mcu.clock.nanos, partial(call_at, mcu))
        _pins.connect(mcu, self.wires)
        self.radio = Radio(mcu) if release.has_radio else None
        if is_circuitpython:
            wake_for_pending(mcu)
        self._console = Console(mcu)
        self._batch = Batch(mcu)
        trap_unaligned(mcu, self.runtime, self._hard_fault)
        mcu.core.pc = FLASH_START_ADDRESS
        with _boot.hurried(mcu) if is_circuitpython else nullcontext():
            self.run_until(lambda: self._console.connected, 10)
        self._enter_raw_repl()

    @property
    def now(self) -> float:
        """Emulated time in ns."""
        return self._mcu.clock.nanos

    def listen(self, pin: int) -> None:
        """Let the firmware read what a model drives onto `pin`."""
        _pins.listen(self._mcu, self.wires, pin)

    def run(self, code: str, timeout: float = 20) -> str:
        """Run `code` and return what it printed. Its globals last until a soft reset."""
        self.start(code)
        return self.finish(timeout)

    def evaluate(self, expression: str, timeout: float = 20) -> Any:
        """The value of an expression whose repr is a literal."""
        return ast.literal_eval(self.run(f"print(repr({expression}))", timeout).strip())

    def start(self, code: str) -> None:
        """Send `code` and return as it begins. `finish` collects the result."""
        self._console.send(code.encode() + _END)
        self._read_through(b"OK", 10)

    @property
    def finished(self) -> bool:
        """Whether the code that was started has ended."""
        return self._console.received.count(_END) >= 2

    def output(self) -> str:
        """What the running code has printed since the last call."""
        printed = self._console.received.partition(_END)[0]
        return self._console.take(len(printed)).decode(errors="replace").replace("\r\n", "\n")

    def finish(self, timeout: float = 20) -> str:
        """Wait for the code that was started. Raises `DeviceError` if it raised."""
        self.run_until(lambda: self.finished, timeout)
        printed = self.output()
        self._console.take(1)
        traceback = self._read_through(_END + b">", 1)[:-2]
        if traceback:
            raise DeviceError(traceback.decode(errors="replace").replace("\r\n", "\n"))
        return printed

    def press(self, keys: str | bytes) -> None:
        """Type at the running code, or send it bytes."""
        self._console.send(keys.encode() if isinstance(keys, str) else keys)

    def spi_pins(self) -> tuple[int, int]:
        """SCK and MOSI of the first hardware SPI bus that has both."""
        return _pins.spi_pins(self._mcu)

    def interrupt(self) -> None:
        """Press Ctrl-C."""
        self._console.send(b"\x03")

    def soft_reset(self) -> None:
        """Press Ctrl-D, and return to the raw REPL."""
        self._console.send(_END)
        self._read_through(b"soft reboot", 10)
        self._enter_raw_repl()

    def run_code_py(self, timeout: float = 20, until: Callable[[], object] | None = None) -> str:
        """Reload CircuitPython, as saving a file does, and return what code.py printed.

        Ctrl-C ends it if `until()` comes true. On return the firmware has cleaned up after it.
        """
        received = self._console.received
        self._console.send(b"\x02" + _END)  # only the ordinary REPL reloads into code.py
        self._read_through(_CODE_PY_BEGINS, 10)
        self.run_until(lambda: _CODE_PY_IS_OVER in received or (until and until()), timeout)
        if _CODE_PY_IS_OVER not in received:
            self.interrupt()
        printed = self._read_through(_CODE_PY_IS_OVER, timeout).decode(errors="replace")
        self._enter_raw_repl()
        printed = re.sub(r"\x1b\].*?\x1b\\", "", printed)  # the terminal's title
        return printed.partition("\r\nCode done running.")[0].replace("\r\n", "\n")

    def advance(self, seconds: float) -> None:
        if self._fault:  # PIO and DMA carry on without the processor
            self._mcu.clock.tick(seconds * 1e9)
            return
        with suppress(TimeoutError):
            self.run_until(lambda: False, seconds)

    def run_until(self, condition: Callable[[], object], timeout: float) -> None:
        """Let time pass until `condition()` holds, which is checked every emulated ms or sooner."""
        end = self.now + timeout * 1e9
        while not condition():
            if self._fault:
                raise self._fault
            if self.now >= end:
                heard = bytes(self._console.received[-200:])
                raise TimeoutError(f"gave up after {timeout} emulated s; last output {heard!r}")
            self._batch.run(min(end - self.now, 1e6))
            for callback in self.on_advance:
                callback()

    def command(
        self, arguments: Callable[[str], list[str]], *, until: Callable[[], object] | None = None
    ) -> subprocess.CompletedProcess[str]:
        """Run the host command `arguments(port)` while the REPL is served on a loopback `port`.

        If `until()` comes true first, the command is killed and the board carries on.
        """
        result = relay(self._console, lambda: self.advance(0.001), arguments, until)
        if not (until and until()):
            self._enter_raw_repl()
        return result

    def mpremote(
        self, *arguments: str, until: Callable[[], object] | None = None
    ) -> subprocess.CompletedProcess[str]:
        """Run the real mpremote against this board."""
        mpremote = [sys.executable, "-m", "mpremote", "connect"]
        return self.command(lambda port: [*mpremote, port, *arguments], until=until)

    def _hard_fault(self, cause: str) -> DeviceError:
        self._fault = DeviceError(f"HardFault: {cause}\n")
        return self._fault

    def _read_through(self, marker: bytes, timeout: float) -> bytes:
        received = self._console.received
        self.run_until(lambda: marker in received, timeout)
        return self._console.take(received.index(marker) + len(marker))

    def _enter_raw_repl(self) -> None:
        # CircuitPython swallows a key on its way into the REPL, so knock until it answers.
        for _ in range(200):
            self._console.send(b"\r\x03\x01")
            self.advance(0.02)
            if self._console.received.endswith(_RAW_PROMPT):
                self.advance(0.02)
                self._console.take()
                return
        raise TimeoutError(f"no REPL; the firmware said {self._console.take()[-200:]!r}")
