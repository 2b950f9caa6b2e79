"""Reads a session that PulseView or sigrok-cli saved: a zip archive of raw samples."""

import configparser
import io
import re
import zipfile
import zlib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager

import numpy as np
from numpy.typing import NDArray

from ledchain_mocks.vcd._source import END, Change, Progress, Signal, Source, VcdError

_BLOCK_SAMPLES = 1 << 15
_MOST_METADATA_BYTES = 1 << 16
_MOST_SAMPLE_BYTES = 32
_PREFIXES = {"": 1, "k": 1e3, "m": 1e6, "g": 1e9}
_ZIP_ERRORS = (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, OSError, ValueError)


class Session(Source):
    def __init__(self, file: io.BufferedReader, path: str, sample_rate: float | None) -> None:
        self._file, self._path = file, path
        with self._unzipping():
            self._archive = zipfile.ZipFile(file)
        device = self._device()
        size = device.get("unitsize", "")
        self._sample_bytes = int(size) if re.fullmatch(r"[0-9]{1,2}", size) else 0
        probes = {
            int(match[1]) - 1: name
            for key, name in device.items()
            if (match := re.fullmatch(r"probe([1-9][0-9]{0,3})", key))
        }
        if not probes:
            raise VcdError(f"{path} has no logic channels: capture again with some switched on")
        if not max(probes) // 8 < self._sample_bytes <= _MOST_SAMPLE_BYTES:
            raise self._damaged("its channels do not fit its samples")
        self.signals = [Signal(name, f"{bit}.{name}", str(bit)) for bit, name in probes.items()]
        self.sample_rate = _hertz(device.get("samplerate", "")) or sample_rate
        if not self.sample_rate:
            raise VcdError(f"{path} does not state its sample rate: give --sample-rate")
        self.tick_ns, self.first_ticks = 1e9 / self.sample_rate, []
        self._parts = self._find_parts(device.get("capturefile", "logic-1"))
        if (first := next(self._blocks(), None)) is None:
            raise VcdError(f"{path} has no samples: run the capture before saving it")
        self.opening = {str(bit): int(_channel(first, bit)[0]) for bit in probes}

    def changes(self, pins: Mapping[str, int], progress: Progress | None) -> Iterator[Change]:
        levels = {code: self.opening[code] or 0 for code in pins}
        done = 0
        for block in self._blocks():
            found: list[Change] = []
            for code, pin in pins.items():
                channel = _channel(block, int(code))
                at = np.flatnonzero(np.diff(channel, prepend=np.uint8(levels[code])))
                times = ((at + done) * self.tick_ns).tolist()
                found += zip(times, [pin] * len(at), channel[at].tolist(), strict=True)
                levels[code] = int(channel[-1])
            yield from sorted(found)
            done += len(block)
            if progress:
                progress(self._file.tell())
        yield done * self.tick_ns, END, None

    def _damaged(self, problem: object) -> VcdError:
        return VcdError(
            f"{self._path} is damaged, or is no sigrok session ({problem}). If PulseView opens it, "
            f"convert it: sigrok-cli -i {self._path} -O vcd -o capture.vcd"
        )

    @contextmanager
    def _unzipping(self) -> Iterator[None]:
        try:
            yield
        except _ZIP_ERRORS as error:
            raise self._damaged(error) from None

    def _read(self, name: str, block_bytes: int) -> Iterator[bytes]:
        # Other methods unpack a whole part at once, however large.
        if self._archive.getinfo(name).compress_type > zipfile.ZIP_DEFLATED:
            raise self._damaged("sigrok does not compress in this way")
        with self._unzipping(), self._archive.open(name) as part:
            while block := part.read(block_bytes):
                yield block

    def _device(self) -> Mapping[str, str]:
        names = self._archive.namelist()
        if "meta.json" in names:
            raise VcdError(
                f"{self._path} is Logic 2's own file: there, use File > Export Data, and choose CSV"
            )
        if "metadata" not in names:
            raise self._damaged("it has no metadata")
        text = next(self._read("metadata", _MOST_METADATA_BYTES), b"").decode("utf-8", "replace")
        metadata = configparser.ConfigParser(interpolation=None, strict=False)
        try:
            metadata.read_string(text)
            return {key: name.replace("\\s", " ") for key, name in metadata["device 1"].items()}
        except (configparser.Error, KeyError):
            raise self._damaged("its metadata cannot be read") from None

    def _find_parts(self, stem: str) -> list[str]:
        names = set(self._archive.namelist())
        if stem in names:  # as early releases of sigrok saved it
            return [stem]
        count = sum(name.startswith(f"{stem}-") for name in names)
        parts = [f"{stem}-{number + 1}" for number in range(count)]
        if not names.issuperset(parts):
            raise self._damaged("some of its samples are missing")
        return parts

    def _blocks(self) -> Iterator[NDArray[np.uint8]]:
        """Each as [sample, byte]."""
        size, rest = self._sample_bytes, b""
        for name in self._parts:
            for block in self._read(name, size * _BLOCK_SAMPLES):
                block = rest + block
                whole = len(block) - len(block) % size
                rest = block[whole:]
                if whole:
                    yield np.frombuffer(block, np.uint8, whole).reshape(-1, size)


def _channel(block: NDArray[np.uint8], bit: int) -> NDArray[np.uint8]:
    return (block[:, bit // 8] >> bit % 8 & 1).astype(np.uint8, copy=False)


def _hertz(text: str) -> float | None:
    match = re.fullmatch(r"(\d{1,12}(?:\.\d{1,9})?) ?([kmg]?)(?:hz)?", text.lower())
    return float(match[1]) * _PREFIXES[match[2]] if match else None
