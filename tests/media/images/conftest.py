from pathlib import Path

import pytest

from ledchain_cli.main import main


@pytest.fixture(scope="session")
def golden():
    """Files of format version 1, which every release must read. Never make them again."""
    return Path(__file__).parent / "golden"


@pytest.fixture(scope="session")
def golden_frames():
    """What v1.ledimg holds: 19 by 15 pixels at 1, 2, 4, 8, 24 and 24 bits. None is transparent."""
    kinds = [(2, False), (4, True), (16, False), (256, True), (285, False), (285, True)]
    return [
        [None if clear and at % count == 0 else at % count * 0xE307 + frame for at in range(285)]
        for frame, (count, clear) in enumerate(kinds)
    ]


@pytest.fixture
def refusal(capsys):
    """The message with which `ledchain convert` fails, having changed no file in the folder."""

    def refusal(source, *options):
        def files():
            return {path: path.is_file() and path.read_bytes() for path in source.parent.iterdir()}

        before = files()
        assert main(["convert", str(source), *map(str, options)]) == 1
        assert files() == before
        return capsys.readouterr().err

    return refusal


@pytest.fixture
def saved(tmp_path):
    def saved(content, name="in.png", **options):
        path = tmp_path / name
        path.write_bytes(content) if isinstance(content, bytes) else content.save(path, **options)
        return path

    return saved
