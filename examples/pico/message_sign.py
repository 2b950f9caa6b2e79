"""A shop sign on three LD1018 modules. Type a new message at the USB console, and press Enter."""

import os
import select
import sys

from ledchain import effects, panels, text
from ledchain_boards import wiring

FILE = "message.txt"
LONGEST = 200  # bytes


def load() -> str:
    try:
        with open(FILE, "rb") as file:
            return file.read(LONGEST).decode()
    except (OSError, UnicodeError):
        return "Welcome"


def save(message: str) -> None:
    """The old file stays whole until the new one is, so a power cut leaves one or the other."""
    with open(FILE + ".new", "wb") as file:
        file.write(message.encode())
    os.rename(FILE + ".new", FILE)


def change(line: bytes) -> None:
    if len(line) > LONGEST:
        print(f"Too long: use up to {LONGEST} bytes")
        return
    try:
        marquee.text = line.decode()
        save(marquee.text)
        print("Saved:", marquee.text)
    except UnicodeError:
        print("That is not UTF-8 text")
    except OSError as error:
        print("Shown, but not saved:", error)


console = select.poll()
console.register(sys.stdin, select.POLLIN)
typed = b""

with panels.ld1018_32x16(wide=3, depth=1, **wiring.panel) as sign:
    marquee = text.Marquee(sign, load(), scale=2)
    pacer = effects.Pacer(sign, 40)
    while True:
        while console.poll(0):
            key = sys.stdin.buffer.read(1)
            if not key:  # the console has closed
                console.unregister(sys.stdin)
            elif key not in b"\r\n":
                typed = (typed + key)[: LONGEST + 1]
            elif typed:
                change(typed)
                typed = b""
        marquee.step()
        pacer.wait()
        sign.show()
