"""Reads a value change dump."""

import io
from collections.abc import Iterator, Mapping

from ledchain_mocks.vcd._header import read_header
from ledchain_mocks.vcd._source import END, LATEST_NS, Change, Progress, Source
from ledchain_mocks.vcd._words import Words

_LEVELS = {"0": 0, "1": 1, "x": None, "X": None, "z": None, "Z": None}
_DUMP_KEYWORDS = {"$dumpvars", "$dumpall", "$dumpon", "$dumpoff", "$end"}


class Dump(Source):
    def __init__(self, file: io.BufferedReader, path: str) -> None:
        self._words = Words(file, path)
        header = read_header(self._words)
        self.signals, self.tick_ns = header.signals, header.tick_ns
        self.sample_rate = header.sample_rate
        self._codes = {signal.code for signal in self.signals}
        stamps = (word[1:] for word in self._words.ahead() if word[0] == "#" and len(word) < 30)
        self.first_ticks = [int(stamp) for stamp in stamps if stamp.isdecimal()]
        self._read_opening()

    def changes(self, pins: Mapping[str, int], progress: Progress | None) -> Iterator[Change]:
        self._words.on_block = progress
        edges = {f"{level}{code}": (pin, level) for code, pin in pins.items() for level in (0, 1)}
        unwanted = {f"{level}{code}" for code in self._codes - set(pins) for level in (0, 1)}
        now, tick_ns = self._resume_ns, self.tick_ns
        for word in self._words:
            if word[0] == "#":
                # `_time_ns` in line, for speed. It runs only to name a fault.
                try:
                    time_ns = int(word[1:]) * tick_ns
                except (ValueError, OverflowError):
                    time_ns = -1
                now = time_ns if now <= time_ns < LATEST_NS else self._time_ns(word, now)
            elif edge := edges.get(word):
                yield now, edge[0], edge[1]
            elif word not in unwanted:
                code, level = self._change(word)
                if code in pins:
                    yield now, pins[code], level
        yield now, END, None

    def _read_opening(self) -> None:
        """Read the levels at the start, and the timestamp that follows them."""
        self.opening = {}
        self._resume_ns = 0.0
        for word in self._words:
            if word[0] == "#":
                self._resume_ns = self._time_ns(word, self.start_ns)
                if self.opening and self._resume_ns > self.start_ns:
                    return
                self.start_ns = self._resume_ns
            else:
                code, level = self._change(word)
                if code:
                    self.opening[code] = level

    def _time_ns(self, word: str, before_ns: float) -> float:
        try:
            time_ns = int(word[1:]) * self.tick_ns
        except (ValueError, OverflowError):
            time_ns = LATEST_NS
        if time_ns >= LATEST_NS:
            raise self._words.error(f"{word[:20]!r} is not a timestamp")
        if time_ns < before_ns:
            raise self._words.error(
                f"time goes backwards at {word[:30]}: the file is cut short or damaged"
            )
        return time_ns

    def _change(self, word: str) -> tuple[str, int | None]:
        """The code and level that a word sets. The code is empty where it sets nothing."""
        if word in _DUMP_KEYWORDS:
            return "", None
        if word == "$comment":
            self._words.until_end(word)
            return "", None
        if word[0] in _LEVELS:
            code, level = word[1:], _LEVELS[word[0]]
        elif word[0] in "bBrRsS":  # a vector, real or string, whose code is the next word
            code, level = next(iter(self._words), ""), _LEVELS.get(word[-1])
        else:
            code, level = "", None
        if code not in self._codes:
            raise self._words.error(
                f"{word[:20]!r} is neither a time nor a change of a declared signal: "
                "the file is cut short or damaged"
            )
        return code, level
