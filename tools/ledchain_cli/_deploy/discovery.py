"""Finds the one board that is plugged in, without opening any port."""

import glob
import os
import re
import string
from pathlib import Path

from serial.tools import list_ports
from serial.tools.list_ports_common import ListPortInfo

from ledchain_cli.errors import CommandError

_MOUNTS = (
    [f"{letter}:/" for letter in string.ascii_uppercase[2:]]
    if os.name == "nt"
    else ["/Volumes/*", "/media/*", "/media/*/*", "/run/media/*/*", "/mnt/*"]
)
_MICROPYTHON_VENDOR = 0xF055
_PICO_WITH_MICROPYTHON = 0x2E8A, 0x0005
# The other RP2 boards' product IDs by vendor, from MicroPython's ports/rp2/boards. CircuitPython
# uses many of the same.
_RP2_BOARDS = {
    0x1209: {0xF502},  # Silicognition
    0x16D0: {0x08C7},  # Pimoroni
    0x1B4F: {0x0025, 0x0026, 0x0038, 0x0039, 0x0044, 0x0046, 0x0047},  # SparkFun
    0x1FFB: {0x2043, 0x2044},  # Pololu
    0x2341: {0x025E},  # Arduino
    0x239A: {0x80F2, 0x80F8, 0x80FE, 0x814F},  # Adafruit: the Feathers, QT Py and ItsyBitsy
    0x2E8A: {0x1002, 0x101F, 0x1020, 0x1021, 0x10EC, 0x110A},  # under Raspberry Pi's ID
}


def find_board() -> Path | str:
    """A CircuitPython drive as a Path, or the name of a MicroPython board's port."""
    # CircuitPython writes boot_out.txt at every start, whatever the drive is called.
    marks = (mark for mount in _MOUNTS for mark in glob.glob(os.path.join(mount, "boot_out.txt")))
    drives = sorted({Path(mark).parent.resolve() for mark in marks})
    usb = [port for port in list_ports.comports() if port.vid is not None]
    ports = sorted(port.device for port in usb if _is_micropython(port, drives))
    boards = [*drives, *ports]
    if len(boards) == 1:
        return boards[0]
    if boards:
        choices = [*(f"--path {drive}" for drive in drives), *(f"--port {port}" for port in ports)]
        raise CommandError("\n  ".join([f"found {len(boards)} boards. Choose one:", *choices]))
    message = (
        "found no board. Plug one in with a cable that carries data, or name it with "
        "--port (MicroPython) or --path (a mounted CIRCUITPY drive)."
    )
    if usb:
        others = ", ".join(sorted(port.device for port in usb))
        message += f" These USB ports do not say that they run MicroPython: {others}"
    raise CommandError(message)


def _is_micropython(port: ListPortInfo, drives: list[Path]) -> bool:
    if (
        port.manufacturer == "MicroPython"
        or port.vid == _MICROPYTHON_VENDOR
        or (port.vid, port.pid) == _PICO_WITH_MICROPYTHON
    ):
        return True
    # Windows gives the maker of its driver in place of the board's, which leaves only the IDs.
    maker_is_hidden = os.name == "nt" or port.manufacturer in (None, "Microsoft")
    return (
        maker_is_hidden
        and port.pid in _RP2_BOARDS.get(port.vid or 0, ())
        and not any(_may_be_console_of(drive, port) for drive in drives)
    )


def _may_be_console_of(drive: Path, port: ListPortInfo) -> bool:
    """CircuitPython's USB serial number is the UID that it writes in boot_out.txt."""
    try:
        uid = re.search(rb"UID:(\w+)", (drive / "boot_out.txt").read_bytes())
    except OSError:
        return True
    return not (uid and port.serial_number) or uid[1].decode() == port.serial_number.upper()
