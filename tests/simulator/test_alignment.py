"""The emulator faults at an unaligned access, as a Cortex-M0+ does."""

import re

import pytest

import firmware_images
from ledchain_mocks.firmware import DeviceError

pytestmark = pytest.mark.firmware

VIPER = "@micropython.viper\ndef access(address: int):\n    "
THUMB = "@micropython.asm_thumb\ndef access(r0):\n    "
# The code, what it does, and the top five bits of the instruction that does it.
ACCESSES = {
    "ldr": (VIPER + "x = ptr32(address)[0]", "32-bit read of", 0b01101),
    "ldrh": (VIPER + "x = ptr16(address)[0]", "16-bit read of", 0b10001),
    "str": (VIPER + "ptr32(address)[0] = 1", "32-bit write to", 0b01100),
    "strh": (VIPER + "ptr16(address)[0] = 1", "16-bit write to", 0b10000),
    "ldm": (THUMB + "data(2, 0xC806)", "32-bit read of", 0b11001),
    "stm": (THUMB + "data(2, 0xC006)", "32-bit write to", 0b11000),
}
BUFFER = "\nimport uctypes\nbuffer = bytearray(16)\nstart = uctypes.addressof(buffer)"


@pytest.mark.parametrize("instruction", ACCESSES)
def test_a_fault_names_the_address_and_the_instruction(boot, instruction):
    code, what, opcode = ACCESSES[instruction]
    size = int(what[:2]) // 8
    pico = boot(firmware_images.NEWEST[0], {})
    pico.run(f"{code}{BUFFER}\naccess(start + {size})")
    address = pico.evaluate("start") + size // 2
    with pytest.raises(DeviceError, match=f"unaligned {what} 0x{address:08x} at pc") as raised:
        pico.run(f"access({address})")
    assert raised.value.kind == "HardFault"
    pc = int(re.search(r"pc (\w+)", str(raised.value))[1], 16)
    assert pico._mcu.read_uint16(pc) >> 11 == opcode


def test_after_a_fault_time_passes_and_no_code_runs(boot):
    pico = boot(firmware_images.NEWEST[0], {})
    pico.run(ACCESSES["str"][0] + BUFFER + "\nimport machine\npin = machine.Pin(2, 1, value=0)")
    with pytest.raises(DeviceError, match="HardFault"):
        pico.run("access(start + 1)\npin.on()")
    before = pico.now
    pico.advance(0.01)
    assert (pico.now - before, pico.wires.level(2)) == (1e7, 0)
    with pytest.raises(DeviceError, match="HardFault"):
        pico.run("pass")


def test_the_command_reports_a_fault(ledchain, script):
    if (image := firmware_images.NEWEST[0]) in firmware_images.missing():
        pytest.skip(firmware_images.how_to_get(image))
    source = ACCESSES["strh"][0] + BUFFER + "\nStrip(2, 2, auto_write=True).fill(255)\n"
    ran = ledchain(
        "run", script(source + "access(start + 1)"), "--firmware", firmware_images.path(image)
    )
    assert ran.status == 1
    assert ran.err.startswith("HardFault: unaligned 16-bit write to 0x2")
    assert ran.out.endswith("\nBB\n")
