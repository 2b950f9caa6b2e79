"""Which firmware gets the precompiled files."""

import pytest

from ledchain_cli._deploy import suiting


def mpy(version=6, sub_version=3, architecture=4):
    return version | sub_version << 8 | architecture << 10


@pytest.mark.parametrize(
    ("firmware", "is_fast"),
    [
        (mpy(), True),
        (mpy(architecture=7), True),  # an RP2350
        (mpy(architecture=11), False),  # the same in RISC-V mode
        (mpy(architecture=0), False),
        (mpy(sub_version=2), False),
    ],
)
def test_bytecode_suits_any_processor(firmware, is_fast):
    assert suiting.micropython_objection(firmware) is None
    assert suiting.runs_machine_code(firmware) == is_fast


@pytest.mark.parametrize(
    ("firmware", "reason"), [(mpy(5), ".mpy version 5"), (mpy(7), ".mpy version 7"), (0, "no .mpy")]
)
def test_another_bytecode_needs_source(firmware, reason):
    assert f"loads {reason}" in suiting.micropython_objection(firmware)
