"""The blanking block shares boot.py with the user's own code."""

import pytest

from ledchain_cli._deploy.blanking import dark_levels, with_block
from ledchain_cli.errors import CommandError

USERS = b"import network  # caf\xc3\xa9\r\nx = 1"


def test_the_block_goes_first_and_the_rest_is_kept():
    boot = with_block(USERS, dark_levels(["5", "13:0", "5:1"]))
    assert boot.endswith(b"---\n" + USERS)
    assert boot.splitlines()[2:4] == [
        b"machine.Pin(5, machine.Pin.OUT, value=1)",
        b"machine.Pin(13, machine.Pin.OUT, value=0)",
    ]


def test_a_new_block_replaces_the_old_wherever_it_has_moved():
    block = with_block(b"", {5: 1})
    assert with_block(block + USERS, {5: 1}) == block + USERS
    moved = b"a = 1\n" + block.replace(b"\n", b"\r\n") + USERS
    assert with_block(moved, {6: 0}) == with_block(b"a = 1\n" + USERS, {6: 0})


def test_a_block_without_its_end_is_left_to_the_user():
    begun = with_block(b"", {5: 1}).rpartition(b"# ---")[0]
    with pytest.raises(CommandError, match="stray"):
        with_block(begun + USERS, {5: 1})


@pytest.mark.parametrize("options", [["GP5"], ["-1"], ["5:2"], [""], ["5", "5:0"]])
def test_bad_pins(options):
    with pytest.raises(CommandError, match="--blank-pin"):
        dark_levels(options)
