"""Reads the sound that `ledchain run --sound` plays into the microphone."""

from pathlib import Path

import numpy
import soundfile
import soxr
from numpy.typing import NDArray

from ledchain_cli.errors import CommandError

_RATE = 22050  # as a listener samples
_LONGEST_MINUTES = 30


def read(path: Path) -> tuple[NDArray[numpy.float32], int]:
    """One channel, from -1 to 1, and its rate."""
    with path.open("rb") as opened:
        try:
            with soundfile.SoundFile(opened) as file:
                if file.frames > 60 * _LONGEST_MINUTES * file.samplerate:
                    raise CommandError(f"{path} is over {_LONGEST_MINUTES} minutes long: cut it")
                blocks = file.blocks(1 << 16, dtype="float32", always_2d=True)
                mono, rate = [block.mean(axis=1) for block in blocks], file.samplerate
        except soundfile.SoundFileError:
            raise CommandError(f"{path} is no WAV, FLAC, Ogg or MP3 file: save it as one") from None
    sound = soxr.resample(numpy.nan_to_num(numpy.concatenate(mono)), rate, _RATE) if mono else []
    if not len(sound):
        raise CommandError(f"{path} holds no sound: use another file")
    return numpy.asarray(sound), _RATE
