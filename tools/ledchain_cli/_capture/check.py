"""Plays a capture into a chip model, and prints the report."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from copy import copy
from math import floor
from pathlib import Path

from ledchain.chips import OneWire
from ledchain_cli._capture.chain import Chain
from ledchain_cli._capture.panel import Panel
from ledchain_cli._capture.probes import Probes, Request
from ledchain_cli._capture.strip import Strip
from ledchain_cli._capture.subject import Subject
from ledchain_cli._report import in_doubt, timing_table
from ledchain_cli.errors import CommandError
from ledchain_mocks.models import Model, format_ns
from ledchain_mocks.simulator import Levels
from ledchain_mocks.vcd import Replay

PASSED, FAILED, TOO_COARSE = 0, 1, 3
_PICTURE_WIDTH = 640
_LAST_MOMENT = 0.001  # of a capture


def check_capture(request: Request) -> int:
    """Print the report and return the exit status."""
    with Replay(request.path, request.sample_rate) as replay:
        probes = Probes(replay, request)
        subject = _subject(probes, request)
        with _progress(request.path) as progress:
            probes.play(progress)
    _count_in_samples(subject.model, 1e9 / replay.sample_rate)
    status, verdict = _verdict(subject, replay)
    too_coarse = status == TOO_COARSE
    length_ms = (replay.wires.now - replay.start_ns) / 1e6
    print(f"{request.chip.name}, {length_ms:,.3f} ms", _sampling(replay, subject.model))
    print(subject.summary(too_coarse))
    if subject.has_table(too_coarse):
        print(f"\n{timing_table(subject.model)}")
    print(f"\n{verdict}")
    if request.png:
        _draw(subject.picture(too_coarse), request.png)
    return status


def _subject(probes: Probes, request: Request) -> Subject:
    if isinstance(request.chip, OneWire):
        return Strip(probes, request.chip, request)
    chip = copy(request.chip)
    chip.start_up = ()  # those writes are long past when most captures begin
    if probes.pins("address") or probes.pins("rows") or len(probes.pins("data")) > 1:
        return Panel(probes, chip, request)
    return Chain(probes, chip, request)


@contextmanager
def _progress(path: Path) -> Iterator[Callable[[int], None] | None]:
    if not sys.stderr.isatty():
        yield None
        return
    size = path.stat().st_size  # 0 for a pipe

    def show(bytes_read: int) -> None:
        done = f"{bytes_read / size:.0%}" if size else f"{bytes_read / 1e6:,.0f} MB"
        print(f"\rChecking: {done}", end="", file=sys.stderr, flush=True)

    try:
        yield show
    finally:
        print("\r" + " " * 24, end="\r", file=sys.stderr, flush=True)


def _sampling(replay: Replay, model: Model) -> str:
    text = (
        f"sampled at {replay.sample_rate / 1e6:.4g} MHz: "
        f"times are good to {format_ns(model.resolution_ns)}."
    )
    if replay.rate_inferred:
        text += "\nThat rate is inferred from the timestamps. If it is wrong, give --sample-rate."
    return text


def _count_in_samples(model: Model, sample_ns: float) -> None:
    """Take the rounding of timestamps out of the times, if each is plainly whole samples."""
    rounding_ns = model.resolution_ns - sample_ns
    if not 0 < rounding_ns < sample_ns / 2:
        return
    exact = []
    for parameter in model.timing.values():
        if parameter.low is None or parameter.high is None or parameter.violated:
            continue
        margin = parameter.margin or 0
        times = parameter.low, parameter.high
        low, high = (round(ns / sample_ns) * sample_ns for ns in times)
        if max(abs(low - times[0]), abs(high - times[1])) <= rounding_ns and margin >= -sample_ns:
            exact.append((parameter, low, high))
        elif margin < model.resolution_ns:
            return
    for parameter, low, high in exact:
        parameter.low, parameter.high = low, high
    model.resolution_ns = sample_ns


def _verdict(subject: Subject, replay: Replay) -> tuple[int, str]:
    model, missing, needed_ns = subject.model, subject.missing(), subject.needed_ns()
    incomplete = f"INCOMPLETE: {missing}\nThe signals are {replay.signal_summary}."
    if model.violations and not subject.may_lose_pulses():
        first = model.violations[0]
        text = f"FAILED. Violations: {model.violation_count:,}. The first is\n{first}"
        end_ns = replay.wires.now
        if missing:
            text += f"\n{incomplete}"
        elif end_ns - first.time_ns < _LAST_MOMENT * (end_ns - replay.start_ns):
            until_us = floor((first.time_ns - 1000) / 1000)
            text += (
                "\nAll are in the capture's last moments, where an analyser may write noise. "
                f"To leave those out, add --until {until_us}us."
            )
        return FAILED, text
    has_pulses = any(each.count for each in model.timing.values())
    if missing and not (has_pulses and subject.may_lose_pulses()):
        return FAILED, incomplete
    if needed_ns is not None and model.resolution_ns >= needed_ns:
        return TOO_COARSE, (
            f"TOO COARSE to judge: times must be good to better than {format_ns(needed_ns)}. "
            f"Capture again at {floor(1e3 / needed_ns) + 1} MHz or more."
        )
    if doubtful := [each for each in model.timing.values() if in_doubt(each, model.resolution_ns)]:
        return PASSED, (
            f"PASSED: no certain violation. Within one sample of a limit: "
            f"{', '.join(each.name for each in doubtful)}.\nA faster capture would tell more."
        )
    return PASSED, "PASSED: every time measured is within its limits."


def _draw(levels: Levels | None, path: Path) -> None:
    from ledchain_cli._viewer.images import render

    if levels is None:
        print(f"{path} was not written: the capture has no whole frame that can be read.")
        return
    try:
        render([levels], _PICTURE_WIDTH).save(path, "PNG")
    except OSError as error:
        raise CommandError(f"cannot write {path}: {error.strerror}") from None
    print(f"The picture is in {path}.")
