"""`library_files()` suits every board, however large the source grows."""

import pytest

import firmware_images
from ledchain_mocks.firmware import library_files

pytestmark = pytest.mark.firmware
OWN = {"mine.py": b"from ledchain import Strip\nstrip = Strip(2, 3)", "log": bytes(200_000)}


@pytest.mark.parametrize("image", [*firmware_images.NEWEST, firmware_images.PICO_W[-1]])
def test_the_library_leaves_room_for_a_programs_files(boot, image):
    pico = boot(image, library_files() | OWN)
    pico.run("import mine, os")
    assert pico.evaluate("(len(mine.strip), os.stat('log')[6])") == (3, 200_000)


def test_a_changed_library_is_not_swapped_for_the_precompiled_one(boot):
    with pytest.raises(ValueError, match="do not fit"):
        boot(firmware_images.NEWEST[0], library_files() | OWN | {"lib/ledchain/text.py": b""})
