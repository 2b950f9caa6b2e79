"""The same script puts the same bytes on the wire, on every runtime."""

import functools
from pathlib import Path

import numpy as np

from conformance.runtimes import every_virtual_runtime, virtual
from ledchain import chips
from ledchain_mocks.models import StripModel

SCRIPT = (Path(__file__).parent / "device" / "script.py").read_text()


def frames(device, gpio=2):
    """[frame, byte], without the dark frames at each end."""
    model = StripModel(device.wires, chips.WS2818, None, data=gpio)
    device.run(SCRIPT)
    return np.array([list(frame.data) for frame in model.frames[1:-1]])


@functools.cache
def reference():
    with virtual("micropython") as device:
        return frames(device)


def check(seen, has_ulab=False):
    """The frames are plain, with gamma, dimmed, and both. ulab works gamma by arithmetic."""
    assert seen.shape == reference().shape
    gaps = np.abs(seen - reference()).max(axis=1)
    assert (gaps <= ([0, 2, 1, 2] if has_ulab else [0, 0, 1, 1])).all(), gaps


def test_the_reference_follows_the_formula():
    levels = np.arange(258).clip(0, 255).reshape(-1, 3)[:, [1, 0, 2]].ravel() / 255
    ideal = [255 * levels, 255 * levels**2.2, 255 * 0.3 * levels, 255 * 0.7 * levels**2.2]
    assert np.abs(reference() - ideal).max() < 0.55


@every_virtual_runtime
def test_on_a_virtual_board(runtime):
    with virtual(runtime) as device:
        seen = frames(device, 10 if runtime == "blinka" else 2)
    check(seen)


def test_on_firmware(pico):
    check(frames(pico), has_ulab=pico.runtime == "circuitpython")
