"""Runs a script on release firmware in the emulator, with chips on the wires of each display."""

import ast
import inspect
import re
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from ledchain_mocks._inputs import Inputs
from ledchain_mocks._simulator import probe
from ledchain_mocks._simulator.session import Finished, Session
from ledchain_mocks._soc import Halt
from ledchain_mocks.firmware import DeviceError, Emulator

_EVENT = re.compile("\x1e(.*)\n")
_UNANSWERED = ("shown", "view", "over")
_SLICE_SECONDS = 0.001
_NEWS_LAG_NS = 3e6  # the most by which the host hears late that a script has ended
_UNWIND_SECONDS = 2
_MOST_BYTES = 400_000  # of a script's own files, beside the library in a Pico's flash

# The probe prints its events. Where the host must act before the pins move, it awaits a key.
_REPORTER = """
import sys
shows = {}
def tell(event, key, facts):
    if shows is None:
        return
    if event == "showing":
        shows[key] = shows.get(key, 0) + 1
        if LAST is None or shows[key] <= LAST:
            return
    print("\\x1e" + repr((event, key, facts)))
    if event not in ("shown", "view"):
        sys.stdin.read(1)
probe = Probe(tell, repr)
probe.install()
"""
# Registered first, so it runs last. A wait would let a strip's frame out, so strips ask for none.
_ON_CIRCUITPYTHON = """
def ending():
    live = _late.driver.live
    if shows and any(each.engine.describe()["kind"] != "strip" for each in live):
        tell("ending", None, None)
import atexit
atexit.register(ending)
"""
# Pins' handlers outlive a MicroPython script, so the board is kept at it while inputs are to come.
_LINGER = """
print("\\x1e" + repr(("over", None, None)))
while True:
    __import__("time").sleep_ms(100)
"""
_AFTER_EXIT = re.compile(r"(?s)(>OK\n)?(.*)soft reboot\n.*raw REPL.*>")


class FirmwareRun:
    """`write` takes what the script prints. With `probed` false, the library is left unloaded.

    Give `inputs` if the script may leave handlers on its pins, which go on answering them.
    """

    def __init__(
        self,
        pico: Emulator,
        session: Session,
        write: Callable[[str], object],
        probed: bool = True,
        inputs: Inputs | None = None,
    ) -> None:
        self._pico = pico
        self._session = session
        self._write = write
        self._probed = probed
        self._inputs = inputs
        self._over = False
        self._unread = ""
        self._frees_at_end = pico.runtime == "circuitpython"
        if probed:
            reporter = inspect.getsource(probe) + _REPORTER + _ON_CIRCUITPYTHON * self._frees_at_end
            last = session.limits.frames
            pico.run(f"_probe = {{'LAST': {last}}}\nexec({_stripped(reporter)!r}, _probe)")

    def run(self, source: str, name: str) -> None:
        """Raises `DeviceError` if the script does."""
        pico, frees_at_end = self._pico, self._frees_at_end
        self._session.begin()
        # This leaves the REPL at once, as the end of code.py leaves the file.
        ending = "\nraise SystemExit" if frees_at_end else ""
        if not frees_at_end and self._inputs:
            ending = _LINGER
        pico.start(source + ending or "pass")  # an empty line would be a soft reset
        try:
            while not pico.finished:
                self._step()
            self._read()
            if frees_at_end:
                self._end_as_code_py(name)
                return
        except Finished:
            self._stop()
        except KeyboardInterrupt:
            self._stop()
            raise
        else:
            try:
                pico.finish()
            except DeviceError as error:
                raise _named(str(error), name) from None
            finally:
                self._remove_probe()

    def _step(self) -> None:
        self._pico.advance(_SLICE_SECONDS)
        self._read()
        self._session.tick()
        if self._over and not (self._inputs and self._inputs.expected):
            raise Finished

    def _end_as_code_py(self, name: str) -> None:
        """Let CircuitPython run the `atexit` handlers and free the hardware."""
        pico, since_ns = self._pico, self._pico.now - _NEWS_LAG_NS
        pico._read_through(b"\x04", 1)
        traceback = pico._read_through(b"\x04", 1)[:-1].decode(errors="replace")
        write, heard = self._write, list[str]()
        self._write = heard.append
        try:
            while not (over := _AFTER_EXIT.match(text := "".join(heard))):
                if text == ">":  # version 9 stays in the REPL, and so does an error
                    pico.press("\x04")
                    pico.run_until(lambda: pico._console.received, 1)
                self._step()
        finally:
            self._write = write
        write(over[2])
        self._session.monitor.judge(Halt(asleep=False, moving=frozenset()), since_ns)
        if traceback:
            raise _named(traceback.replace("\r\n", "\n"), name)

    def _read(self) -> None:
        self._unread = (self._unread + self._pico.output()).replace("\r\n", "\n")
        while match := _EVENT.search(self._unread):
            printed, self._unread = self._unread[: match.start()], self._unread[match.end() :]
            self._write(printed)
            self._deliver(*ast.literal_eval(match[1]))
        printed, mark, begun = self._unread.partition("\x1e")
        self._unread = mark + begun
        if printed.endswith("\r") and not (mark or self._pico.finished):  # its "\n" may follow
            printed, self._unread = printed[:-1], "\r"
        self._write(printed)

    def _deliver(self, event: str, key: int, facts: dict[str, object] | None) -> None:
        if facts and facts.get("spi"):  # its repr, which names the pins only on MicroPython
            named = re.search(r"sck=(\d+), mosi=(\d+)", str(facts["spi"]))
            facts["spi"] = tuple(map(int, named.groups())) if named else self._pico.spi_pins()
        if event == "over":
            self._over = True
        elif event != "ending":
            self._session.tell(event, key, facts)
        elif not self._session.monitor.judge(Halt(asleep=False, moving=frozenset())):
            self._session.keep_lights()
        if event not in _UNANSWERED:
            self._pico.press(" ")

    def _stop(self) -> None:
        """Press Ctrl-C, and let the script clean up."""
        pico = self._pico
        if not pico.finished:
            pico.interrupt()
        end = pico.now + _UNWIND_SECONDS * 1e9
        while not pico.finished:
            if pico.now > end:
                return
            pico.advance(_SLICE_SECONDS)
            with suppress(Finished):
                self._read()
        with suppress(DeviceError):
            pico.finish()
        self._remove_probe()

    def _remove_probe(self) -> None:
        if self._probed:
            self._pico.run("_probe['probe'].remove()\n_probe['shows'] = None")


def _named(traceback: str, name: str) -> DeviceError:
    return DeviceError(traceback.replace('"<stdin>"', f'"{name}"'))


def _stripped(source: str) -> str:
    """Without docstrings, which would only take time to send and room to parse."""
    return re.sub(r'(?s)""".*?"""', "", source)


def files_beside(script: Path) -> dict[str, bytes]:
    """What a script needs from its folder: lib/, and what it or its modules name."""
    folder = script.parent
    files: dict[str, bytes] = {}
    unread = [script.read_bytes() + b" lib"]
    while unread:
        words = set(re.findall(r"[\w-]+", unread.pop().decode(errors="replace")))
        for entry in folder.iterdir():
            if entry == script or entry.name.partition(".")[0] not in words:
                continue
            for path in entry.rglob("*") if entry.is_dir() else [entry]:
                name = path.relative_to(folder).as_posix()
                if path.is_file() and name not in files and _belongs_on_board(name, path):
                    files[name] = path.read_bytes()
                    unread += [files[name]] if path.suffix == ".py" else []
    if (size := sum(map(len, files.values()))) > _MOST_BYTES:
        raise ValueError(
            f"the files that {script.name} names in {folder} take {size:,} bytes and"
            f" {_MOST_BYTES:,} fit: move the script to a folder with only what it needs"
        )
    return files


def _belongs_on_board(name: str, path: Path) -> bool:
    is_library = re.match(r"(lib/)?ledchain(_\w+)?/", name)
    is_output = path.suffix in (".uf2", ".vcd", ".gif", ".png", ".pyc")
    return not (is_library or is_output or "/." in name)
