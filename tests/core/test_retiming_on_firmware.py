"""SPI strips and dimmers on release firmware."""

from ledchain import chips
from ledchain_mocks.models import StripModel

BUS = {
    "micropython": "import machine\nspi = machine.SPI(0, sck=2, mosi=3, miso=None)\n",
    "circuitpython": "import board, busio\nspi = busio.SPI(board.GP2, board.GP3)\n",
}
TIMING_0 = chips.OneWire("0", t0h=(725, 875), t0l=(1550, 1850), t1h=(1525, 1675), t1l=(750, 1050))


def test_the_drop_in_sends_400_kbps_on_spi(pico):
    leds = StripModel(pico.wires, TIMING_0, 2, data=3)
    pico.run(
        BUS[pico.runtime]
        + """
from ledchain.compat.mp_neopixel import NeoPixel
pixels = NeoPixel(spi, 2, timing=0)
pixels.fill((1, 0xA5, 255))
pixels.write()
pixels.deinit()
spi.deinit()"""
    )
    assert list(leds.frames[0].pixels) == [(1, 0xA5, 255)] * 2
    assert leds.violations == []


def test_a_retimed_dimmer_keeps_its_duty(newest_pico):
    duty = {"micropython": "duty_u16()", "circuitpython": "duty_cycle"}[newest_pico.runtime]
    newest_pico.run("""
from ledchain import _late as late
dimmer = late.io.Dimmer(late.port.identify(5), 4000)
dimmer.write(16384)
dimmer.retime()
[pwm] = [each for each in dimmer.__dict__.values() if "PWM" in type(each).__name__]""")
    kept = newest_pico.evaluate(f"pwm.{duty}")
    newest_pico.run("dimmer.close()")
    assert abs(kept - (65535 - 16384)) <= 2
