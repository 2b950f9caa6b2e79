"""A module is precompiled only if the firmware will load the result."""

import sys

import pytest

from ledchain_cli._deploy.precompile import precompile

SOURCES = {
    "lib/ledchain/plain.py": b"x = 1\n",
    "lib/ledchain/fast_viper.py": b"@micropython.viper\ndef f(x: int) -> int:\n return x + 1\n",
}


def mpy(version=6, sub_version=3, architecture=4):
    return version | sub_version << 8 | architecture << 10


@pytest.mark.parametrize(
    ("firmware", "suffixes"),
    [
        (mpy(), ["mpy", "mpy"]),
        (mpy(sub_version=2), ["mpy", "py"]),
        (mpy(architecture=0), ["mpy", "py"]),
        (mpy(version=5), ["py", "py"]),
        (0, ["py", "py"]),
    ],
)
def test_falls_back_to_source(firmware, suffixes):
    assert [path.partition(".")[2] for path in precompile(SOURCES, firmware)] == suffixes


@pytest.mark.parametrize("architecture", [4, 7, 11], ids=["rp2040", "rp2350", "rp2350-riscv"])
def test_machine_code_is_for_the_boards_processor(architecture):
    compiled = precompile(SOURCES, mpy(architecture=architecture))["lib/ledchain/fast_viper.mpy"]
    assert compiled[2] >> 2 & 15 == architecture


def test_says_when_mpy_cross_is_absent(monkeypatch, capsys):
    monkeypatch.setitem(sys.modules, "mpy_cross", None)
    assert precompile(SOURCES, mpy()) == SOURCES
    assert "pip install mpy-cross" in capsys.readouterr().out
