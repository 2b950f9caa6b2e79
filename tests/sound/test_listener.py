"""What a listener makes of sounds, on the virtual board."""

import itertools
from array import array
from typing import NamedTuple

import numpy as np
import pytest

from ledchain import Strip
from ledchain._kernels.portable.spectrum import Spectrum
from ledchain.sound import Listener
from ledchain.sound._listener import EDGES
from ledchain_mocks import VirtualBoard
from sound.sounds import RATE, drums, hiss, hum, rumble, tone

I2S = dict(microphone=12, sck=10, ws=11)
MICROPHONES = {
    "analogue": ("pico", "micropython", dict(microphone=28)),
    "RP2350": ("pico2", "micropython", dict(microphone=27)),
    "I2S": ("pico", "micropython", I2S),
    "ESP32": ("esp32", "micropython", dict(microphone=32, sck=14, ws=25)),
    "CircuitPython": ("pico", "circuitpython", dict(microphone=26)),
}


class Heard(NamedTuple):
    seconds: float
    level: int
    bands: bytes
    beat: bool


def listen(*sounds, microphone="I2S", fps=30, room=2e-4):
    """What the listener has at each frame, in a room with a little hiss."""
    name, runtime, pins = MICROPHONES[microphone]
    sound = np.concatenate(sounds)
    with VirtualBoard(name, runtime) as board, Listener(**pins) as listener:
        board.play(sound + hiss(len(sound) / RATE, room, 9), RATE)
        start, heard = board.wires.now, []
        for frame in range(1, int(fps * (len(sound) / RATE - 0.03))):
            board.advance(max(0, frame / fps - (board.wires.now - start) / 1e9))
            listener.poll()
            heard.append(Heard(frame / fps, listener.level, bytes(listener.bands), listener.beat))
    return heard


def quiet(seconds):
    return np.zeros(round(seconds * RATE))


@pytest.mark.parametrize(
    "sound",
    [
        hiss(1, 0.25),
        hiss(1, 0.0005),
        rumble(1, 0.1) + 0.4,
        drums(120, 1, 1),
        np.sign(tone(300)),
        np.resize([1, -1], 512) * 0.7 + hiss(1, 0.08)[:512],
    ],
    ids=["loud", "faint", "off centre", "kick", "square", "highest"],
)
def test_bands_agree_with_numpy_s_transform(sound):
    samples = (sound[:512].clip(-1, 1) * 32767).round()
    window = np.hanning(513)[:512]
    bins = abs(np.fft.rfft((samples - np.average(samples, weights=window)) * window)) ** 2
    wanted = 10 * np.log10(np.add.reduceat(bins, list(EDGES))[:16])
    powers = array("i", [0] * 16)
    Spectrum(EDGES).run(powers, array("h", samples.astype(int)))
    found = np.array(powers) / 256 * 10 * np.log10(2)
    shown = wanted > 10 * np.log10(bins.sum()) - 45
    assert shown.sum() >= 5
    assert abs(found - wanted)[shown].max() < 0.25  # decibels
    assert (found[~shown] < 10 * np.log10(bins.sum()) - 44).all()


@pytest.mark.parametrize(("band", "edges"), list(enumerate(itertools.pairwise(EDGES))))
def test_a_tone_lands_in_its_band(band, edges):
    for place in (edges[0], edges[1] - 1):
        bands = listen(tone(place * RATE / 512, 0.3))[-1].bands
        assert bands[band] == max(bands) > 240
        assert not any(value for at, value in enumerate(bands) if abs(at - band) > 1)


@pytest.mark.parametrize("microphone", MICROPHONES)
def test_each_microphone_hears_a_tone_and_then_silence(microphone):
    heard = listen(tone(1000, 0.2), quiet(0.5), microphone=microphone)
    assert heard[3].level > 240
    assert [at for at, value in enumerate(heard[3].bands) if value] == [8]
    assert heard[-1][1:] == (0, bytes(16), False)


@pytest.mark.parametrize("amplitude", [0.9, 0.015])
@pytest.mark.parametrize("band", [False, True])
@pytest.mark.parametrize("bpm", [60, 87, 120, 143, 180])
def test_the_beats_of_a_drum_loop_are_found(bpm, band, amplitude):
    heard = listen(quiet(1.5), drums(bpm, 8, amplitude, band))
    beats = np.array([each.seconds - 1.5 for each in heard if each.beat])
    assert len(beats) == 8
    late = beats - np.arange(8) * 60 / bpm
    assert 0 <= late.min() <= late.max() < 0.1


@pytest.mark.parametrize(("microphone", "fps"), [("analogue", 20), ("I2S", 200)])
def test_beats_do_not_depend_on_the_frame_rate(microphone, fps):
    heard = listen(quiet(1), drums(128, 6, 0.3), microphone=microphone, fps=fps)
    assert sum(each.beat for each in heard) == 6


NOISES = {
    "hiss": lambda loudness: hiss(6, loudness),
    "rumble": lambda loudness: rumble(6, loudness),
    "50 Hz": lambda loudness: hum(50, 6, loudness),
    "60 Hz": lambda loudness: hum(60, 6, loudness) + hiss(6, loudness / 10),
}


@pytest.mark.parametrize("noise", NOISES)
@pytest.mark.parametrize("loudness", [0, 0.0003, 0.01, 0.2])
def test_hum_and_hiss_have_no_beats_and_are_dark_unless_loud(noise, loudness):
    heard = listen(NOISES[noise](loudness), room=0)
    assert not any(each.beat for each in heard)
    assert any(each.level or any(each.bands) for each in heard) == (loudness == 0.2)


def test_a_fan_that_is_switched_on_is_soon_ignored_but_not_the_music_over_it():
    fan = rumble(9, 0.004)
    heard = listen(quiet(2), fan + np.concatenate([quiet(6), drums(120, 6, 0.3)]))
    assert any(each.level for each in heard if 2 < each.seconds < 3)
    assert not any(each.level for each in heard if 6.5 < each.seconds < 8)
    assert sum(each.beat for each in heard if each.seconds > 8) == 6


def test_soft_busy_music_that_plays_from_the_start_is_not_taken_for_noise():
    heard = listen(rumble(8, 0.001) + drums(120, 16, 0.02, band=True))
    assert np.mean([each.bands[1] > 50 for each in heard if each.seconds > 4]) > 0.9


def test_the_gain_follows_the_music_down():
    heard = listen(quiet(1), drums(120, 4, 0.9), drums(120, 20, 0.03))
    loud, at_once, later = (
        max(each.level for each in heard if start < each.seconds < start + 1)
        for start in (2, 4, 12)
    )
    assert min(loud, later) > 220 > 4 * at_once


def test_poll_never_waits_on_micropython(board):
    with Listener(26) as listener:
        start = board.wires.now
        assert not listener.poll()
        assert board.wires.now - start < 1e5
        board.advance(0.024)
        assert listener.poll()


@pytest.mark.parametrize("pins", [dict(microphone=26), I2S])
def test_closing_frees_everything_and_a_new_listener_closes_the_old(either_board, pins):
    before = either_board.claimed()
    old, new = Listener(**pins), Listener(**pins)
    with pytest.raises(ValueError, match="closed"):
        old.poll()
    new.deinit()
    new.deinit()
    assert either_board.claimed() == before


@pytest.mark.parametrize(
    ("pins", "message"),
    [
        (dict(microphone=3), "analogue pin"),
        (dict(microphone=99), "no pin of this board"),
        (dict(microphone=2), "in use by a Strip"),
        (dict(microphone=12, sck=10), "ws=None"),
        (dict(microphone=12, sck=11, ws=10), "consecutive"),
        (dict(microphone=10, sck=10, ws=11), "already the microphone pin"),
    ],
)
def test_wrong_pins_are_refused(either_board, pins, message):
    with Strip(2, 1), pytest.raises((TypeError, ValueError), match=message):
        Listener(**pins)


@pytest.mark.parametrize(
    ("name", "runtime"), [("esp32", "micropython"), ("raspberry_pi", "blinka")]
)
def test_a_board_that_cannot_record_says_so(name, runtime):
    with VirtualBoard(name, runtime), pytest.raises(ValueError, match=r"analogue.*: use"):
        Listener(26)
