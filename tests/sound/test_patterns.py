"""Patterns and effects that follow sound, and `ledchain run --sound`."""

import wave

import numpy as np
import pytest
import soundfile

from ledchain import effects, layouts
from ledchain.effects import SOUND_NAMES, Effect, _sound_recipes
from ledchain.layouts import Canvas
from ledchain.patterns import Pattern, rgb
from ledchain.sound import Listener
from ledchain_cli.main import main
from sound.sounds import RATE, drums, song, tone

SHAPES = {
    "strip": lambda: Canvas(24),
    "column": lambda: Canvas(1, 24),
    "matrix": lambda: Canvas(16, 6),
    "dot": lambda: Canvas(1),
    "solid": lambda: layouts.points(
        Canvas(48), [(n * 7 % 11, n / 3, n * 5 % 9) for n in range(48)]
    ),
}


@pytest.fixture
def listener(board):
    with Listener(12, sck=10, ws=11) as listener:
        yield listener


def film(board, effect, display, frames):
    drawn = []
    for _ in range(frames):
        board.advance(1 / 30)
        effect.step()
        drawn.append(tuple(display[:]))
    return drawn


def test_a_pattern_reads_the_level_a_band_by_its_place_and_the_beats(board, listener):
    def bands(p, sound):
        return rgb(sound.band(p.x), sound.level, sound.band(-5) / 2 + sound.band(5) / 2)

    def beats(p, sound):
        return rgb(sound.beat, sound.beats / 255, 0)

    board.play(np.concatenate([np.zeros(RATE), drums(120, 4, 0.5)]), RATE)
    row, dot, pulses = Canvas(32), Canvas(1), []
    first, second = Pattern(row, bands, sound=listener), Pattern(dot, beats, sound=listener)
    for _ in range(85):
        board.advance(1 / 30)
        first.step()
        second.step()
        ends = (listener.bands[0] + listener.bands[15]) / 2
        wanted = [(listener.bands[at // 2], listener.level, ends) for at in range(32)]
        assert np.allclose(row[:], wanted, atol=0.51)
        pulses.append(dot[0][0])
    assert dot[0][1] == 4 == pulses.count(255)
    first_beat = pulses.index(255)
    assert np.allclose(pulses[first_beat : first_beat + 13], np.linspace(255, 0, 13), atol=4)


def test_the_list_has_every_effect_that_follows_sound():
    recipes = [name for name, each in vars(_sound_recipes).items() if isinstance(each, tuple)]
    assert list(SOUND_NAMES) == sorted(recipes)


@pytest.mark.parametrize("name", SOUND_NAMES)
@pytest.mark.parametrize("shape", SHAPES)
def test_each_is_dark_in_silence_and_moves_with_music(board, listener, name, shape):
    display = SHAPES[shape]()
    effect = Effect(display, name, sound=listener)
    assert not np.any(film(board, effect, display, 20))
    board.play(song(), RATE)
    drawn = film(board, effect, display, 50)
    if shape != "dot":
        assert np.max(drawn) > 150
        assert len(set(drawn)) > 5
    board.play([0], RATE)
    assert not np.any(film(board, effect, display, 20)[-1])


def test_mistakes_name_the_cure(board, listener):
    with pytest.raises(ValueError, match="sound=listener"):
        Effect(Canvas(4), "meter")
    with pytest.raises(ValueError, match="sound=listener"):
        effects.Playlist(Canvas(4), ["fire", "meter"])
    with pytest.raises(TypeError, match=r"use a sound\.Listener"):
        Effect(Canvas(4), "meter", sound=26)
    with pytest.raises(TypeError, match="sound"):
        Pattern(Canvas(4), lambda p: p.x, sound=listener)


def lit_columns(capsys, *options):
    assert main(["run", "spectrum", "--seconds", "0.3", *map(str, options)]) == 0
    out, err = capsys.readouterr()
    rows = [line for line in out.splitlines() if len(line) == 16]
    assert len(rows) == 16
    return {at for row in rows for at, letter in enumerate(row) if letter != "."}, err


@pytest.mark.parametrize(
    ("name", "rate", "channels", "kind"),
    [
        ("a.wav", 44100, 2, "PCM_16"),
        ("a.wav", 8000, 1, "PCM_U8"),
        ("a.WAV", 96000, 6, "PCM_24"),
        ("a.wav", 48000, 1, "FLOAT"),
        ("a.flac", 44100, 2, "PCM_16"),
    ],
)
def test_run_plays_a_file_into_the_microphone(tmp_path, capsys, name, rate, channels, kind):
    samples = np.sin(2 * np.pi * 1000 * np.arange(rate // 10) / rate) / 2
    soundfile.write(tmp_path / name, np.tile(samples[:, None], channels), rate, kind)
    assert lit_columns(capsys, "--sound", tmp_path / name) == ({8}, "")


def test_run_says_that_there_is_nothing_to_hear(capsys):
    columns, err = lit_columns(capsys)
    assert not columns
    assert err.count("--sound") == 1


def test_run_refuses_what_is_no_sound(tmp_path, capsys):
    (tmp_path / "words.wav").write_text("RIFF, but nothing more")
    for name, frames in (("empty.wav", 0), ("long.wav", 3601)):
        with wave.open(str(tmp_path / name), "w") as file:
            file.setparams((1, 1, 2, 0, "NONE", ""))
            file.writeframes(bytes(frames))
    for name, words in dict(words="no WAV", empty="no sound", long="30 min", no="No such").items():
        assert main(["run", "spectrum", "--sound", f"{tmp_path / name}.wav"]) == 1
        assert words in capsys.readouterr().err


def test_a_knob_that_is_turned_is_no_microphone(board):
    from machine import ADC

    board.play(tone(50, amplitude=1), RATE)
    board.turn(27, 0.25)
    board.advance(0.005)
    assert (ADC(26).read_u16() >> 8, ADC(27).read_u16() >> 8) == (255, 64)
