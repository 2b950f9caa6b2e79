"""Reads tables of numbers, however a spreadsheet or a person has saved them."""

import codecs
import csv
import io
import itertools
import math
import re
from collections.abc import Iterator
from typing import BinaryIO, NamedTuple

_LONGEST_LINE = 1 << 20
_MOST_TITLES = 100
_NUMERIC = re.compile(r"[-+−]?[.,]?\d[\d.,]*(e[-+]?\d+)?", re.I)


class Row(NamedTuple):
    line: int
    cells: list[str]


def encoding_of(start: bytes) -> str:
    if start.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    return "utf-16-le" if start[1:4:2] == b"\0\0" else "utf-8-sig"


def text_of(content: bytes) -> str:
    return content.decode(encoding_of(content), "replace")


def read(file: BinaryIO) -> tuple[list[str], Iterator[Row]]:
    """The header in lower case, which may be empty, and the rows from the first of numbers on."""
    rows, header = _rows(file), []
    for row in itertools.islice(rows, _MOST_TITLES):
        numbers = sum(bool(_NUMERIC.fullmatch(cell)) for cell in row.cells)
        # A row with a slip in it must not pass for a title, or every LED would move up by one.
        if len(row.cells) > 1 and (
            2 * numbers > len(row.cells) or _NUMERIC.fullmatch(row.cells[0])
        ):
            return header, itertools.chain([row], rows)
        if len(set(row.cells)) >= max(2, len(set(header))):  # unlike a title or a row of units
            header = [cell.lower() for cell in row.cells]
    raise ValueError("it has no rows of numbers")


def numbers(row: Row, columns: list[int]) -> list[float]:
    """A comma within a cell is a decimal comma."""
    values = []
    for column in columns:
        cell = row.cells[column] if column < len(row.cells) else ""
        try:
            value = float(cell.replace(",", ".").replace("−", "-"))
        except ValueError:
            value = math.nan
        if not math.isfinite(value):
            raise ValueError(
                f"line {row.line} has {cell[:20]!r} in column {column + 1}:"
                " use a plain number, such as -1234.5"
            )
        values.append(value)
    return values


def _rows(file: BinaryIO) -> Iterator[Row]:
    encoding = encoding_of(file.read(4))
    file.seek(0)
    with io.TextIOWrapper(file, encoding, "replace") as text:
        for number, line in enumerate(iter(lambda: text.readline(_LONGEST_LINE), ""), 1):
            if len(line) == _LONGEST_LINE:
                raise ValueError(f"line {number} has over {_LONGEST_LINE:,} characters")
            if not (line := line.strip("[]() \r\n\ufeff\x1a")):
                continue
            separator = next((each for each in ";\t|," if each in line), " ")
            try:
                cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
            except csv.Error as error:
                raise ValueError(f"line {number}: {error}") from None
            cells = [cell.strip() for cell in cells]
            while cells and not cells[-1]:
                cells.pop()
            if cells and not line.startswith("# "):
                yield Row(number, cells)
