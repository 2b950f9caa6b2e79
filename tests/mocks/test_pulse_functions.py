"""`machine.bitstream` and `neopixel_write` on the virtual board."""

import pytest

from ledchain import chips
from ledchain_mocks import VirtualBoard
from ledchain_mocks.models import StripModel, TimingError

TIMING = (350, 900, 850, 400)


def test_bitstream_sends_the_pulses_asked_for_and_no_reset(board):
    from machine import Pin, bitstream

    model = StripModel(board.wires, chips.WS2818, 1, data=2)
    bitstream(Pin(2), 0, TIMING, b"\x12\xa5\xff")
    board.advance(0.001)
    assert model.pixels == [(0x12, 0xA5, 0xFF)]
    bitstream(Pin(2), 0, TIMING, bytes(3))
    with pytest.raises(TimingError, match="RES"):
        board.advance(0.0001)
        bitstream(Pin(2), 0, TIMING, bytes(3))
    with pytest.raises(ValueError, match="encoding"):
        bitstream(Pin(2), 1, TIMING, b"")


def test_neopixel_write_has_its_own_pulses_and_keeps_the_reset():
    with VirtualBoard(runtime="circuitpython") as device:
        import board
        import digitalio
        from neopixel_write import neopixel_write

        fitting = StripModel(device.wires, chips.SK6812, 1, data=2)
        missing = StripModel(device.wires, chips.WS2818, 1, data=2, strict=False)
        pin = digitalio.DigitalInOut(board.GP2)
        neopixel_write(pin, b"\x01\x02\x03")
        neopixel_write(pin, b"\x04\x05\x06")
        device.advance(0.001)
        assert [frame.data for frame in fitting.frames] == [b"\x01\x02\x03", b"\x04\x05\x06"]
        assert {error.parameter for error in missing.violations} == {"T1H", "T1L"}
        with pytest.raises(TypeError, match="DigitalInOut"):
            neopixel_write(board.GP2, b"")
