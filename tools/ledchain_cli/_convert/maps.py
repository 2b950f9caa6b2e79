"""Turns a table of coordinates, or an xLights, WLED or Pixelblaze map, into a `.ledmap`."""

import io
import itertools
import json
import re
import struct
from typing import NamedTuple

import numpy as np
from defusedxml import DefusedXmlException, ElementTree

from ledchain._base.checks import MOST_PIXELS
from ledchain._media import container, maps
from ledchain_cli._convert import packing, tables

_MOST_BYTES = 8_000_000
_MOST_DEPTH = 16
_FARTHEST = 1e9
_NUMBERING = ("id", "index", "led", "pixel", "node", "n", "i", "#", "")
_STRING = r'"(?:[^"\\\n]|\\.)*"?'
# How each kind begins. Rows such as [1, 2, 3], with no brackets round them all, are a table.
_XML = re.compile(r"\s*<.*(?:model|DOCTYPE (?!svg|html))", re.S | re.I)
_SCRIPT = re.compile(r"\s*function\b")
_JSON = re.compile(r'(?:\s|//.*\n)*(?:\[\s*(?:[\[/]|-?\d+\s*,[^\]]*(?:\]\s*)?\Z)|\{(?s:.*)"map")')
_TABLE = re.compile(r'\d"?[ ]{0,20}[,;|\t ][ "]{0,20}[-+−]?\.?\d')


class Map(NamedTuple):
    positions: list[list[float]]
    up: str = "-y"
    width: int = 0
    cells: tuple[int, ...] = ()
    advice: str = ""


def recognises(content: bytes) -> bool:
    text = tables.text_of(content[:65536])
    is_table = "\0" not in text and not text.lstrip().startswith(("<", "{")) and _TABLE.search(text)
    return bool(is_table or _XML.match(text) or _JSON.match(text) or _SCRIPT.match(text))


def convert(content: bytes, up: str | None) -> tuple[bytes, str, str]:
    """Returns the file, a summary, and advice."""
    if len(content) > _MOST_BYTES:
        raise ValueError(f"it has {len(content):,} bytes: a map may have {_MOST_BYTES:,}")
    text = tables.text_of(content)
    if _SCRIPT.match(text):
        raise ValueError("it is JavaScript: run it, and save the array that it returns")
    found = _xmodel(text) if _XML.match(text) else _json(text) if _JSON.match(text) else None
    found = found or _table(content)
    count, up = _counted(len(found.positions)), up or found.up
    if not all(abs(value) <= _FARTHEST for each in found.positions for value in each):
        raise ValueError(f"a coordinate is beyond {_FARTHEST:,.0f}: use a larger unit")
    places = np.array([[*each, 0][:3] for each in found.positions], float)
    places -= places.min(axis=0)
    places = np.rint(places / (places.max() or 1) * 65535).astype("<u2")
    height = len(found.cells) // (found.width or 1)
    body = struct.pack(maps.HEADER, count, found.width, height, maps.UPS.index(up))
    body += places.tobytes() + np.array(found.cells, "<u2").tobytes()
    shape = f"on a {found.width}x{height} grid" if found.width else f"with {up} up"
    return packing._wrap(container.MAP, body), f"a map of {count:,} LEDs {shape}", found.advice


def _table(content: bytes) -> Map:
    header, lazy_rows = tables.read(io.BytesIO(content))
    rows = list(itertools.islice(lazy_rows, MOST_PIXELS + 1))
    _counted(len(rows))
    names = [re.sub(r"\s*[(\[].*|^pos\w*?[ _]?|[ _](?:pos|coord)\w*$", "", n[:40]) for n in header]
    is_named = "x" in names and "y" in names
    width = len(names) if is_named else len(rows[0].cells)
    for row in rows:
        if len(row.cells) > (width if is_named else min(width, 4)):
            raise ValueError(
                f"line {row.line} has {len(row.cells)} columns: use x,y or x,y,z throughout, or"
                " name them in a header. With decimal commas, separate the columns by semicolons"
            )
    if is_named:
        columns = [names.index(axis) for axis in "xyz" if axis in names]
        numbering = next((names.index(name) for name in _NUMBERING if name in names), None)
    else:
        columns, numbering = list(range(width == 4, width)), 0 if width == 4 else None
        if width == 3 and len(rows) > 2 and _counts_up([tables.numbers(r, [0])[0] for r in rows]):
            raise ValueError("column 1 may be x or an LED's number: add a header, x,y,z or id,x,y")
    if numbering is not None:
        rows.sort(key=lambda row: tables.numbers(row, [numbering]))
        if not _counts_up([tables.numbers(row, [numbering])[0] for row in rows]):
            raise ValueError(
                f"column {numbering + 1} should number the LEDs from 0 or 1, each once."
                " With decimal commas, separate the columns by semicolons"
            )
    marks = {mark for row in rows for n in columns for mark in "".join(row.cells[n : n + 1])}
    if marks >= {",", "."}:
        raise ValueError("its numbers have both commas and points: use no thousands separator")
    positions = [tables.numbers(row, columns) for row in rows]
    return Map(positions, "z" if len({tuple(each[2:]) for each in positions}) > 1 else "-y")


def _json(text: str) -> Map:
    """Pixelblaze's editor takes JavaScript, so comments and trailing commas are let through."""
    for extra in (r"//.*|/\*(?s:.*?)(?:\*/|\Z)", r",(?=\s*[\]}])"):
        text = re.sub(f"({_STRING})|{extra}", lambda found: found[1] or "", text)
    brackets = re.finditer(r"[\[\]{}]", re.sub(_STRING, "", text))
    for depth in itertools.accumulate(1 if found[0] in "[{" else -1 for found in brackets):
        _check_depth(depth)
    try:
        value = json.loads(text.rstrip().removesuffix(";"))
    except json.JSONDecodeError as error:
        raise ValueError(f"line {error.lineno} is not JSON: {error.msg}") from None
    if isinstance(value, dict):
        return _wled(value.get("map"), value.get("width"), value.get("height"))
    if value and not any(isinstance(each, list) for each in value):
        raise ValueError(
            "it is one flat list, like WLED's 2d-gaps.json, which tells neither size nor wiring:"
            " use a ledmap.json, or [x, y] for each LED"
        )
    for led, each in enumerate(value):
        is_position = isinstance(each, list) and len(each) == len(value[0]) in (2, 3)
        if not (is_position and all(type(number) in (int, float) for number in each)):
            raise ValueError(f"LED {led} is {str(each)[:40]}: use [x, y] or [x, y, z] throughout")
    return Map(value)


def _wled(leds: object, width: object, height: object) -> Map:
    if not (isinstance(leds, list) and leds and all(type(led) is int for led in leds)):
        raise ValueError('its "map" must be a list of whole numbers')
    _counted(len(leds))
    width, height = width or 0, height or 0
    if not (type(width) is int and type(height) is int and min(width, height) >= 0):
        raise ValueError('its "width" and "height" must be whole numbers')
    width = width or -(-len(leds) // (height or 1))
    height = height or -(-len(leds) // width)
    if len(leds) > width * height:
        raise ValueError(f'its "map" has {len(leds)} cells, which is more than {width}x{height}')
    cells = [(led, at % width, at // width, 0) for at, led in enumerate(leds) if led >= 0]
    return _grid(cells, width, height)


def _xmodel(text: str) -> Map:
    models, depth = [], 0
    try:
        for event, element in ElementTree.iterparse(io.StringIO(text.lstrip()), ("start", "end")):
            _check_depth(depth := depth + (1 if event == "start" else -1))
            if event == "start" and {"CustomModel", "CustomModelCompressed"} & {*element.attrib}:
                models.append(element.attrib)
    except DefusedXmlException:
        raise ValueError("it declares XML entities, which no model needs: remove them") from None
    except ElementTree.ParseError as error:
        raise ValueError(f"it is damaged XML ({error}): export it again") from None
    if len(models) != 1:
        raise ValueError(f"it has {len(models)} custom models: in xLights, export one as custom")
    model, cells = models[0], []
    try:
        if packed := model.get("CustomModelCompressed"):
            for cell in filter(str.strip, packed.split(";")):
                node, y, x, z = [*map(int, cell.split(",")), 0][:4]
                cells.append((node - 1, x, y, z))
        else:
            for z, layer in enumerate(model.get("CustomModel", "").split("|")):
                for y, row in enumerate(layer.split(";")):
                    nodes = enumerate(row.split(","))
                    cells += [(int(node) - 1, x, y, z) for x, node in nodes if node.strip()]
        width = int(model.get("CustomWidth") or model.get("parm1") or 0)
        height = int(model.get("CustomHeight") or model.get("parm2") or 0)
    except ValueError:
        raise ValueError("its model has a cell or size that is no whole number") from None
    if any(min(cell[1:]) < 0 for cell in cells):
        raise ValueError("its model has a cell outside the grid")
    return _grid([cell for cell in cells if cell[0] >= 0], width, height)


def _grid(cells: list[tuple[int, int, int, int]], width: int, height: int) -> Map:
    """`cells` has an LED's number, x, y and z."""
    count = _counted(max((cell[0] + 1 for cell in cells), default=0))
    places = {led: place for led, *place in reversed(cells)}
    positions, advice = [], []
    for led in range(count):
        positions.append(places.get(led) or (positions[-1] if led else places[min(places)]))
    if len(places) < count:
        advice.append(
            f"{count - len(places)} LEDs have no cell: points() puts them by a neighbour."
        )
    if len(places) < len(cells):
        advice.append("An LED that is in several cells keeps the first.")
    across, down, deep = (max(axis) + 1 for axis in zip(*positions, strict=True))
    width, height = max(width, across), max(height, down)
    if deep > 1 or width * height > MOST_PIXELS:
        return Map(positions, advice="\n".join([*advice, "It is too deep or large for remap()."]))
    grid = [maps.GAP] * (width * height)
    for led, (x, y, _) in places.items():
        grid[y * width + x] = led
    return Map(positions, "-y", width, tuple(grid), "\n".join(advice))


def _counts_up(values: list[float]) -> bool:
    return values[0] in (0, 1) and values == [values[0] + n for n in range(len(values))]


def _counted(count: int) -> int:
    if not 0 < count <= MOST_PIXELS:
        raise ValueError(f"it has {'too many' if count else 'no'} LEDs: use 1 to {MOST_PIXELS:,}")
    return count


def _check_depth(depth: int) -> None:
    if depth > _MOST_DEPTH:
        raise ValueError(f"it is nested more than {_MOST_DEPTH} deep, which no map is")
