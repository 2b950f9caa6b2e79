"""Waveforms, and a logic analyser to sample them."""

import io
import shutil
import subprocess
import zipfile
from math import ceil

import pytest

from models.bench import DATA, PINS, Bench

COLOURS = bytes.fromhex("ff0000 008000 010203")

needs_sigrok = pytest.mark.skipif(not shutil.which("sigrok-cli"), reason="sigrok-cli is missing")


def sigrok(*arguments):
    command = ["sigrok-cli", *map(str, arguments)]
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout


class Probed(Bench):
    """A bench with channels D0 and up on some of its pins."""

    def __init__(self, *pins):
        super().__init__()
        self.channels = len(pins)
        self.edges = []
        for channel, pin in enumerate(pins):
            self.wires.watch(pin, lambda ns, level, n=channel: self.edges.append((ns, n, level)))

    def samples(self, megahertz, start_ns=0, end_ns=None):
        """A byte for each sample, as an analyser takes them."""
        samples, levels = bytearray(), 0
        for ns, channel, level in [*self.edges, (self.now, 0, 0)]:
            due = ceil((min(ns, end_ns or ns) - start_ns) * megahertz / 1000)
            samples += bytes([levels]) * (due - len(samples))
            levels = levels & ~(1 << channel) | level << channel
        return bytes(samples)

    def vcd(self, megahertz=24, timescale=("100 ps", 0.1), comment=True, **span):
        """The samples, laid out as sigrok does it."""
        codes, samples = '!"#$%&()'[: self.channels], self.samples(megahertz, **span)
        lines = [f"$comment\n  Acquisition with 4/8 channels at {megahertz} MHz\n$end"] * comment
        lines += [f"$timescale {timescale[0]} $end", "$scope module libsigrok $end"]
        lines += [f"$var wire 1 {code} D{n} $end" for n, code in enumerate(codes)]
        lines += ["$upscope $end", "$enddefinitions $end"]
        ticks, before = 1000 / megahertz / timescale[1], ~samples[0]
        for index, now in enumerate(samples):
            if moved := now ^ before:
                changes = (f"{now >> n & 1}{c}" for n, c in enumerate(codes) if moved >> n & 1)
                lines.append(f"#{round(index * ticks)} {' '.join(changes)}")
            before = now
        return "\n".join([*lines, f"#{round(len(samples) * ticks)}\n"])

    def session(self, megahertz=24, part_samples=5000):
        """The samples as PulseView saves them, at two bytes each, with D0 as the ninth channel."""
        samples = self.samples(megahertz)
        metadata = f"[device 1]\ncapturefile=logic-1\nsamplerate={megahertz} MHz\nunitsize=2\n"
        metadata += "".join(f"probe{n + 9}=D{n}\n" for n in range(self.channels))
        parts = {"version": "2", "metadata": metadata}
        for number, start in enumerate(range(0, len(samples), part_samples), 1):
            part = samples[start : start + part_samples]
            parts[f"logic-1-{number}"] = bytes(byte for sample in part for byte in (0, sample))
        return zipped(parts)

    def csv(self, megahertz=24, start_s=0):
        """The samples as Logic 2 exports them."""
        samples = self.samples(megahertz)
        lines = [",".join(["Time [s]", *(f"D{n}" for n in range(self.channels))])]
        for index, now in enumerate(samples):
            if index in (0, len(samples) - 1) or now != samples[index - 1]:
                levels = (str(now >> n & 1) for n in range(self.channels))
                lines.append(",".join([f"{start_s + index / megahertz / 1e6:.9f}", *levels]))
        return "\n".join(lines) + "\n"


def zipped(parts):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name in sorted(parts):
            archive.writestr(zipfile.ZipInfo(name), parts[name], zipfile.ZIP_DEFLATED)
    return file.getvalue()


def strip_frames(data=COLOURS, zero=(351, 900), one=(900, 353), **options):
    bench = Probed(DATA)
    bench.wait(5000)
    for _ in range(2):
        bench.send(data, zero=zero, one=one, **options)
    return bench


def chain_frames(half=500, flash=1000):
    bench = Probed(*PINS.values())
    bench.set(PINS["enable"], 1, 1000)
    for _ in range(2):
        bench.load([0, 1, 1, 0] * 4, half=half)
        bench.flash(flash, then=1000)
    return bench
