"""The sign whose message is typed at its console."""

from pathlib import Path

import pytest
from littlefs import LittleFS, UserContext

import firmware_images
from compiled import built
from ledchain_mocks.firmware._image import Image

EXAMPLE = Path(__file__).parents[2] / "examples" / "pico" / "message_sign.py"
OLD, NEW = "Café open", "Back at two – " * 10


def message_on(disk):
    """What a board would find, had its power failed with its flash like this."""
    context = UserContext(len(disk))
    context.buffer = bytearray(disk)
    files = LittleFS(context, block_size=4096, block_count=len(disk) // 4096, prog_size=256)
    with files.open("message.txt", "rb") as file:
        return file.read().decode()


@pytest.mark.firmware
def test_a_power_cut_at_any_moment_leaves_a_whole_message(boot):
    name = firmware_images.NEWEST[0]
    left_by_a_cut = {"message.txt": OLD.encode(), "message.txt.new": b"Half a mess"}
    pico, disk = boot(name, built() | left_by_a_cut), Image(firmware_images.path(name)).disk
    states, printed = [], []

    def note():
        flash = bytes(pico._mcu.flash[disk])
        if flash not in states[-1:]:
            states.append(flash)

    def heard(words):
        printed.append(pico.output())
        return words in "".join(printed)

    pico.start(EXAMPLE.read_text().replace("    pacer =", "    print(marquee.text)\n    pacer ="))
    pico.run_until(lambda: heard(OLD), 5)
    pico.press(b"\xff\xfe\r\n" + b"x" * 201 + b"\r")
    pico.run_until(lambda: heard("Too long"), 5)
    assert heard("not UTF-8")
    pico.on_advance.append(note)
    pico.press(NEW.encode() + b"\r\n")
    pico.run_until(lambda: heard("Saved"), 5)
    messages = [message_on(state) for state in states]
    assert len(messages) > 2
    assert set(messages) == {OLD, NEW}
    assert messages[-1] == NEW
