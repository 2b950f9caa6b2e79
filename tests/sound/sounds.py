"""Sounds to play into the microphone, from -1 to 1."""

import numpy as np

RATE = 22050


def times(seconds):
    return np.arange(round(seconds * RATE)) / RATE


def tone(hz, seconds=1, amplitude=0.3):
    return amplitude * np.sin(2 * np.pi * hz * times(seconds))


def hiss(seconds, amplitude, seed=0):
    return np.random.default_rng(seed).normal(0, amplitude, len(times(seconds)))


def hum(hz, seconds, amplitude):
    return sum(tone(hz * n, seconds, amplitude / n) for n in (1, 2, 3, 5))


def drums(bpm, beats, amplitude, band=False):
    """Kicks and snares take turns on the beats, with a hi-hat on and between them.

    band: adds a bass line and chords, which change with each bar.
    """
    t = times(60 / bpm)
    kick = np.sin(2 * np.pi * (48 * t + 2.2 * (1 - np.exp(-t / 0.025)))) * np.exp(-t / 0.1)
    snare = (0.5 * np.sin(2 * np.pi * 190 * t) + hiss(60 / bpm, 0.25, 1)) * np.exp(-t / 0.06)
    hat = np.diff(hiss(60 / bpm, 0.06, 2), prepend=0) * np.exp(-(t % (30 / bpm)) / 0.025)
    loop = np.concatenate([(snare if beat % 2 else kick) + hat for beat in range(beats)])
    if band:
        roots = np.array([55, 44, 65, 49])[np.arange(len(loop)) // (4 * len(t)) % 4]
        phase = 2 * np.pi * np.cumsum(roots) / RATE
        loop += 0.15 * np.sin(phase) + sum(0.05 * np.sin(n * phase) for n in (4, 5, 6, 12, 20, 40))
    return amplitude * loop / abs(loop).max()


def song():
    """Half a second of quiet, and then eight bars."""
    return np.concatenate([np.zeros(RATE // 2), drums(120, 32, 0.5, band=True)])


def rumble(seconds, amplitude):
    """Pink noise, as of a fan or traffic."""
    white = hiss(seconds, 1, 7)
    hz = np.fft.rfftfreq(len(white), 1 / RATE)
    pink = np.fft.irfft(np.fft.rfft(white) / np.sqrt(np.maximum(hz, 30)), len(white))
    return amplitude * pink / pink.std()
