"""Reads the CSV that Saleae Logic exports: a time, and a 0 or 1 for each channel."""

import csv
import io
import re
from collections.abc import Iterator, Mapping
from datetime import datetime
from itertools import chain, islice

from ledchain_mocks.vcd._source import END, LATEST_NS, Change, Progress, Signal, Source, VcdError
from ledchain_mocks.vcd._words import encoding_of

_HEADING = re.compile(r'(?im)^[ \t"]*time ?[\[(]([mµun]?s)[\])][ "]*([,;\t])')
_DATE = re.compile(r"(\d{4}-\d\d-\d\d[T ]\d\d:\d\d:\d\d)(\.\d+)?(?:Z|[-+]\d\d:\d\d)?")
_UNIT_PS = {"s": 1e12, "ms": 1e9, "us": 1e6, "µs": 1e6, "ns": 1e3}
_LEVELS = {"0": 0, "1": 1}
_MOST_LINE = 10_000
_FIRST_ROWS = 5000
_ROWS_PER_REPORT = 1 << 14

_Row = tuple[int, list[str], int]  # a time in ps, the row's cells, and its line


def is_table(start: bytes) -> bool:
    return bool(_HEADING.search(start.decode(encoding_of(start), "replace").replace("\r", "\n")))


class Table(Source):
    def __init__(self, file: io.BufferedReader, path: str) -> None:
        self._path = path
        self._text = io.TextIOWrapper(file, encoding_of(file.peek()), "replace")
        self._line = self._characters = 0
        self._first_date: datetime | None = None
        lines = self._lines()
        heading = next(filter(None, map(_HEADING.match, lines)), None)
        if heading is None:
            raise self._error("there is no heading such as 'Time [s],Channel 0'")
        self._unit_ps = _UNIT_PS.get(heading[1].lower(), _UNIT_PS["us"])
        cells = self._cells(chain([heading.string], lines), heading[2])
        names = [name.strip() for name in next(cells)]
        self.signals = [
            Signal(name, f"{column - 1}.{name}", str(column))
            for column, name in enumerate(names)
            if column and name
        ]
        if not self.signals:
            raise self._error("the heading names no channel")
        rows = self._read_rows(cells, int(self.signals[-1].code) + 1)
        first = list(islice(rows, _FIRST_ROWS))
        if not first:
            raise self._error("there is nothing below the heading")
        self._rows = chain(first, rows)
        tick_ps = next(10**n for n in range(12, -1, -1) if not any(row[0] % 10**n for row in first))
        self.tick_ns = min(tick_ps, 1000) / 1000
        self.first_ticks = [row[0] // min(tick_ps, 1000) for row in first]
        self.start_ns = first[0][0] / 1000
        self.opening = {
            signal.code: _LEVELS.get(first[0][1][int(signal.code)].strip())
            for signal in self.signals
        }

    def changes(self, pins: Mapping[str, int], progress: Progress | None) -> Iterator[Change]:
        columns = {int(code): pin for code, pin in pins.items()}
        before: dict[int, str] = {}
        time_ps = 0
        for count, (time_ps, cells, line) in enumerate(self._rows):
            for column, pin in columns.items():
                if (cell := cells[column]) != before.get(column):
                    before[column] = cell
                    if (level := _LEVELS.get(cell.strip())) is None:
                        problem = f"{cell[:20]!r} is not 0 or 1: export the digital channels"
                        raise self._error(problem, line)
                    yield time_ps / 1000, pin, level
            if progress and not count % _ROWS_PER_REPORT:
                progress(self._characters)
        yield time_ps / 1000, END, None

    def _error(self, problem: str, line: int = 0) -> VcdError:
        return VcdError(f"{self._path}, line {line or self._line}: {problem}")

    def _lines(self) -> Iterator[str]:
        while line := self._text.readline(_MOST_LINE + 2):
            self._line += 1
            self._characters += len(line)
            if len(line) > _MOST_LINE + 1:
                raise self._error(f"it has more than {_MOST_LINE:,} characters, so it is damaged")
            yield line

    def _cells(self, lines: Iterator[str], delimiter: str) -> Iterator[list[str]]:
        try:
            yield from csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
        except csv.Error as error:
            raise self._error(f"it is damaged ({error})") from None

    def _read_rows(self, rows: Iterator[list[str]], columns: int) -> Iterator[_Row]:
        latest = None
        for cells in rows:
            if not "".join(cells).strip():
                continue
            if len(cells) < columns or "".join(cells[columns:]).strip():
                raise self._error(
                    f"the heading has {columns} columns and this has {len(cells)}: "
                    "the file is cut short or damaged"
                )
            time_ps = self._time_ps(cells[0].strip().replace(",", "."))
            if latest is not None and time_ps < latest:
                raise self._error("time goes backwards: export it again, and leave it unsorted")
            latest = time_ps
            yield time_ps, cells, self._line

    def _time_ps(self, text: str) -> int:
        try:
            if ":" in text and (match := _DATE.fullmatch(text)):
                date = datetime.fromisoformat(match[1])
                self._first_date = self._first_date or date
                time_ps = ((date - self._first_date).total_seconds() + float(match[2] or 0)) * 1e12
            else:
                time_ps = float(text) * self._unit_ps
            if abs(time_ps) < 1000 * LATEST_NS:
                return round(time_ps)
        except ValueError:
            pass
        raise self._error(f"{text[:40]!r} is not a time")
