"""The microphones and the patterns' sound, on release firmware."""

import numpy as np
import pytest

from ledchain_mocks.firmware._inputs import EmulatedInputs
from sound.sounds import RATE, tone

START = "import gc\nfrom ledchain import layouts, sound\nfrom ledchain.patterns import *\n"
HEAR = "while not listener.poll(): pass\n"
FINER = 5  # samples for each of the microphone's
CHORD = tone(1000 / FINER, amplitude=0.9) + tone(4300 / FINER, amplitude=0.09)


class I2SMicrophone:
    """Sends 24 bits in the left channel, and ones in the right. It sees only its pins."""

    def __init__(self, pico, sck, ws, sd):
        self._wires, self._ws, self._sd = pico.wires, ws, sd
        self._side, self._word, self.frames = 1, 0, []
        pico.listen(sd)
        pico.wires.watch(sck, self._on_clock)

    def _on_clock(self, time_ns, level):
        """MicroPython moves WS with the rising edge, so it is read just before the falling one."""
        if level:
            return
        if (side := self._wires.level(self._ws)) != self._side:
            self._side, self._word = side, -1
            if not side:
                self._word = round(CHORD[FINER * len(self.frames) % len(CHORD)] * (1 << 23)) << 8
                self.frames.append(time_ns)
        self._wires.drive(self._sd, self._word >> 31 & 1, time_ns)
        self._word <<= 1


def check_chord(pico):
    level, bands = pico.evaluate("(listener.level, list(listener.bands))")
    assert [at for at, value in enumerate(bands) if value] == [8, 13]
    assert level == bands[8] == 255
    assert bands[13] == pytest.approx(255 - (20 - 3.5) * 255 / 27, abs=8)  # less the tilt


def test_an_analogue_microphone(pico):
    EmulatedInputs(pico._mcu).play(CHORD, FINER * RATE)
    pico.run(START + "sound.Listener(27)\nlistener = sound.Listener(26)\n" + 2 * HEAR)
    check_chord(pico)
    pico.run("listener.deinit()")


def test_an_i2s_microphone(newest_pico):
    pico = newest_pico
    pico.run(START + "sound.Listener(26).deinit()")  # the clocks are slow to emulate
    microphone = I2SMicrophone(pico, 10, 11, 12)
    pico.run("with sound.Listener(12, sck=10, ws=11) as listener:\n" + f" {HEAR}" * 2)
    check_chord(pico)
    periods = np.diff(microphone.frames[1:])
    assert 1e9 / periods.mean() == pytest.approx(RATE, rel=0.002)
    assert periods.max() < 1.01 * periods.mean()  # a microphone sleeps if its clock stops


def test_patterns_read_the_bands(newest_pico):
    pico = newest_pico
    EmulatedInputs(pico._mcu).play(CHORD, FINER * RATE)
    pico.run(
        START
        + """
def look(p, sound):
    return rgb(sound.band(p.x), sound.band(p.x + p.y - 1 / 32), sound.level / 2 + sound.beat)
listener, canvas = sound.Listener(26), layouts.Canvas(16, 2)
effect = Pattern(canvas, look, sound=listener)
effect.step()"""
    )
    bands = pico.evaluate("list(listener.bands)")
    assert any(bands)
    wanted = [(bands[x], bands[min(x + y, 15)], 128) for y in range(2) for x in range(16)]
    assert np.allclose(pico.evaluate("canvas[:]"), wanted, atol=1)


def test_listening_allocates_nothing_and_stops_after_a_soft_reset(micropython_pico):
    pico = micropython_pico
    EmulatedInputs(pico._mcu).play(CHORD, FINER * RATE)
    code = """
listener = sound.Listener(26)
effect = Pattern(layouts.Canvas(4), lambda p, sound: sound.band(p.x), sound=listener)
def frames():
    before = gc.mem_alloc()
    while not listener.poll():
        pass
    effect.step()
    return gc.mem_alloc() - before
frames()"""
    pico.run(START + code)
    assert pico.evaluate("frames()") == 0
    pico.soft_reset()
    assert not any(channel.active for channel in pico._mcu.dma.channels)
