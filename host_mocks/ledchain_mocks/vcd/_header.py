"""The declarations at the top of a VCD file."""

import re
from dataclasses import dataclass

from ledchain_mocks.vcd._source import Signal, VcdError
from ledchain_mocks.vcd._words import Words

_UNIT_NS = {"s": 1e9, "ms": 1e6, "us": 1e3, "µs": 1e3, "ns": 1.0, "ps": 1e-3, "fs": 1e-6}
_PREFIXES = {"": 1, "k": 1e3, "M": 1e6, "G": 1e9}
_SIGROK_RATE = re.compile(
    r"Acquisition with \S{1,20} channels at (\d{1,12}(?:\.\d{1,9})?) ([kMG]?)Hz"
)
# sigrok-cli can print a line such as "META samplerate: 24000000" ahead of the first section.
_STRAY_WORDS_ALLOWED = 100
_MOST_DEPTH = 100
_MOST_SIGNALS = 100_000
_MOST_PATH = 1000


@dataclass(frozen=True)
class Header:
    signals: list[Signal]
    tick_ns: float
    sample_rate: float | None


def read_header(words: Words) -> Header:
    signals: list[Signal] = []
    scopes: list[str] = []
    tick_ns = sample_rate = None
    sections = stray_words = 0
    for keyword in words:
        if not keyword.startswith("$"):
            stray_words += 1
            if sections:
                raise words.error(f"{keyword[:20]!r} comes before $enddefinitions")
            if stray_words > _STRAY_WORDS_ALLOWED:
                break
            continue
        sections += 1
        section = words.until_end(keyword)
        if keyword == "$timescale":
            tick_ns = _tick_ns(words, " ".join(section))
        elif keyword == "$comment" and (match := _SIGROK_RATE.search(" ".join(section))):
            sample_rate = float(match[1]) * _PREFIXES[match[2]] or None
        elif keyword == "$scope":
            if len(scopes) == _MOST_DEPTH:
                raise words.error(f"scopes nest more than {_MOST_DEPTH} deep: dump fewer levels")
            scopes.append(_path(words, scopes, " ".join(section[1:])))
        elif keyword == "$upscope":
            del scopes[-1:]
        elif keyword == "$var":
            if len(section) < 4:
                raise words.error("$var needs a type, a width, a code and a name")
            if len(signals) == _MOST_SIGNALS:
                raise words.error(f"it has more than {_MOST_SIGNALS:,} signals: dump fewer")
            name = " ".join(section[3:])
            signals.append(Signal(name, _path(words, scopes, name), section[2], section[1]))
        elif keyword == "$enddefinitions":
            if tick_ns is None:
                raise words.error("the header has no $timescale, so its times have no unit")
            return Header(signals, tick_ns, sample_rate)
    if sections:
        raise words.error("the header has no $enddefinitions: the file is cut short")
    if not stray_words:
        raise VcdError(f"{words.path} is empty: save the capture again")
    raise VcdError(
        f"{words.path} is not a VCD file, a sigrok session or a CSV that starts with 'Time [s]'. "
        "In PulseView, use Save. In Logic 2, use File > Export Data, and choose CSV"
    )


def _path(words: Words, scopes: list[str], name: str) -> str:
    path = ".".join([*scopes[-1:], name])
    if len(path) > _MOST_PATH:
        raise words.error(f"a name and its scopes pass {_MOST_PATH:,} characters: shorten them")
    return path


def _tick_ns(words: Words, timescale: str) -> float:
    match = re.fullmatch(r"([1-9]\d{0,15}(?:\.\d+)?) ?(\w+)", timescale.lower())
    if not match or match[2] not in _UNIT_NS:
        raise words.error(f"$timescale is {timescale[:20]!r}, and should be like '1 ns'")
    return float(match[1]) * _UNIT_NS[match[2]]
