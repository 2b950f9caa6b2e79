import struct
import zlib
from pathlib import Path

import pytest
import zstandard

from ledchain_cli.main import main


@pytest.fixture(scope="session")
def golden():
    """Files of format version 1, which every release must read. Never make them again."""
    return Path(__file__).parent / "golden"


@pytest.fixture(scope="session")
def frames():
    """What v1.ledshow holds, at 20 a second: a chase, a pause, black, and one colour."""
    picture = bytes(at * 37 % 251 for at in range(60))
    chase = [picture[3 * n :] + picture[: 3 * n] for n in (0, 1, 2, 2)]
    return [*chase, bytes(60), b"\xff\x80\x01" * 20]


@pytest.fixture(scope="session")
def fseq():
    def fseq(frames, packing=0, *, major=2, ranges=(), each=4):
        """With a variable header, an unused block entry, and data after the frames."""
        pack = (bytes, zstandard.compress, zlib.compress)[packing]
        firsts = range(0, len(frames), each)
        blocks = [pack(b"".join(frames[first : first + each])) for first in firsts]
        entries = [*zip(firsts, map(len, blocks), strict=True), (0, 0)] if packing else []
        rest = bytes(8)
        if major == 2:
            rest = bytes(
                [len(entries) >> 8 << 4 | packing, len(entries) & 255, len(ranges), *[0] * 9]
            )
            rest += b"".join(struct.pack("<II", *entry) for entry in entries)
            rest += b"".join(n.to_bytes(3, "little") for each in ranges for n in each)
        fields = 28 + len(rest), major, 20 + len(rest), len(frames[0]), len(frames), 50
        header = b"PSEQ" + struct.pack("<HxBHIIBx", *fields) + rest + b"\x08\0spabc\0"
        return header + b"".join(blocks) + b"<xsequence/>" * 9

    return fseq


@pytest.fixture
def convert(tmp_path, capsys):
    """The converted file; or the message of a refusal, which has left no file behind."""

    def convert(content, *options):
        source, target = tmp_path / "source", tmp_path / "result"
        source.write_bytes(content.encode() if isinstance(content, str) else content)
        target.unlink(missing_ok=True)
        if main(["convert", str(source), "-o", str(target), *options]) == 0:
            return target
        assert list(tmp_path.iterdir()) == [source]
        return capsys.readouterr().err

    return convert
