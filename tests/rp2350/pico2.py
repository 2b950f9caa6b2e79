"""A Pico 2 in rp2350js, with the console and `Wires` of the RP2040's emulator."""

import json
import os
import subprocess
from pathlib import Path, PurePosixPath

from littlefs import LittleFS, UserContext

import rp2350js
from ledchain_mocks.firmware import Emulator
from ledchain_mocks.wires import Wires

_BLOCK, _BLOCKS = 4096, 768


def littlefs_image(files):
    context = UserContext(buffsize=_BLOCK * _BLOCKS)
    disk = LittleFS(context=context, block_size=_BLOCK, block_count=_BLOCKS, prog_size=256)
    for name, content in files.items():
        disk.makedirs(str(PurePosixPath("/", name).parent), exist_ok=True)
        with disk.open(name, "wb") as file:
            file.write(content)
    return context.buffer


class Runner:
    """runner.cjs in its own process. It is both the console and the batch of an `Emulator`."""

    def __init__(self, *paths):
        self.now = 0
        self.wires = Wires(lambda: self.now)
        self.received = bytearray()
        self._unsent = b""
        self._node = subprocess.Popen(
            [*rp2350js.command("node"), Path(__file__).with_name("runner.cjs"), *paths],
            env=os.environ | {"NODE_PATH": str(rp2350js.MODULES)},
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
        )

    def send(self, data):
        self._unsent += data

    def take(self, count=None):
        data = bytes(self.received[:count])
        del self.received[:count]
        return data

    def run(self, ns):
        print(json.dumps({"send": self._unsent.hex(), "ns": ns}), file=self._node.stdin, flush=True)
        self._unsent = b""
        line = self._node.stdout.readline()
        if not line:
            raise RuntimeError("rp2350js stopped: its reason is on stderr")
        reply = json.loads(line)
        self.received += bytes.fromhex(reply["received"])
        for self.now, pin, level in reply["edges"]:
            if level is None:
                self.wires.release(pin, self.now)
            else:
                self.wires.drive(pin, level, self.now)
        self.now = reply["now"]

    def close(self):
        self._node.communicate()  # it ends with its input


class Pico2(Emulator):
    """MicroPython at the raw REPL. Pins are outputs only, and SPI moves none."""

    runtime = "micropython"

    def __init__(self, image, littlefs):
        self._runner = self._console = self._batch = Runner(image, littlefs)
        self.wires = self._runner.wires
        self.on_advance = []
        self._enter_raw_repl()

    @property
    def now(self):
        return self._runner.now

    def close(self):
        self._runner.close()
