"""Makes small fonts of each kind."""

import io
import struct

from fontTools.fontBuilder import FontBuilder
from fontTools.pens.t2CharStringPen import T2CharStringPen
from fontTools.pens.ttGlyphPen import TTGlyphPen


def bdf(glyphs, charset="ISO10646-1", ascent=3, descent=1):
    """Each glyph is a bar, given as its code: (its height, its foot above the baseline)."""
    registry, _, encoding = charset.rpartition("-")
    lines = ["STARTFONT 2.1", "FONTBOUNDINGBOX 1 6 0 -2", f'CHARSET_REGISTRY "{registry}"']
    lines += [f'CHARSET_ENCODING "{encoding}"', f"FONT_ASCENT {ascent}", f"FONT_DESCENT {descent}"]
    lines += [f"CHARS {len(glyphs)}"]
    for code, (height, foot) in glyphs.items():
        lines += ["STARTCHAR bar", f"ENCODING {code}", "DWIDTH 2 0", f"BBX 1 {height} 0 {foot}"]
        lines += ["BITMAP", *["80"] * height, "ENDCHAR"]
    return "\n".join([*lines, "ENDFONT\n"]).encode()


def pcf(code, charset):
    """A font 4 high, whose one glyph is a bar 3 high."""
    registry, _, encoding = charset.rpartition("-")
    strings, properties = b"", b""
    for name, value in {"CHARSET_REGISTRY": registry, "CHARSET_ENCODING": encoding}.items():
        properties += struct.pack(">IBI", len(strings), 1, len(strings) + len(name) + 1)
        strings += f"{name}\0{value}\0".encode()
    metrics = struct.pack(">6h", 0, 1, 2, 3, 0, 0)
    row, cell = divmod(code, 256)
    tables = {
        1: struct.pack(">I", 2) + properties + struct.pack(">2xI", len(strings)) + strings,
        2: struct.pack(">8x3i", 3, 1, 0) + 2 * metrics,
        4: struct.pack(">I", 1) + metrics,
        8: struct.pack(">6I", 1, 0, 3, 6, 12, 24) + b"\x80" * 3,
        32: struct.pack(">6H", cell, cell, row, row, code, 0),
    }
    big_endian, start = 0xC, 8 + 16 * len(tables)
    index = body = b""
    for kind, table in tables.items():
        table = struct.pack("<I", big_endian) + table + bytes(-len(table) % 4)
        index += struct.pack("<4I", kind, big_endian, len(table), start + len(body))
        body += table
    return b"\1fcp" + struct.pack("<I", len(tables)) + index + body


def outline(glyphs, truetype=True):
    """Each character is a list of boxes (left, bottom, right, top), in an em of 800."""
    builder = FontBuilder(800, isTTF=truetype)
    shapes = {".notdef": [], **{f"u{ord(char):X}": boxes for char, boxes in glyphs.items()}}
    builder.setupGlyphOrder(list(shapes))
    builder.setupCharacterMap({ord(char): f"u{ord(char):X}" for char in glyphs})
    drawn = {}
    for name, boxes in shapes.items():
        pen = TTGlyphPen(None) if truetype else T2CharStringPen(400, None)
        for left, bottom, right, top in boxes:
            pen.moveTo((left, bottom))
            for corner in (left, top), (right, top), (right, bottom):
                pen.lineTo(corner)
            pen.closePath()
        drawn[name] = pen.glyph() if truetype else pen.getCharString()
    builder.setupGlyf(drawn) if truetype else builder.setupCFF("Boxes", {}, drawn, {})
    builder.setupHorizontalMetrics({name: (400, 0) for name in shapes})
    builder.setupHorizontalHeader(ascent=1000, descent=-300)
    builder.setupNameTable({"familyName": "Boxes", "styleName": "Regular"})
    builder.setupOS2()
    builder.setupPost()
    builder.updateHead(created=0, modified=0)
    builder.font.recalcTimestamp = False
    file = io.BytesIO()
    builder.save(file)
    return file.getvalue()


# Drawn as pixels of 100 units, so its own size is 8.
PIXELS = {
    "L": [(0, 0, 100, 500), (100, 0, 300, 100)],
    "T": [(0, 400, 300, 500), (100, 0, 200, 400)],
}
