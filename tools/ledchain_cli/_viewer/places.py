"""Where LEDs that have places of their own appear in a flat picture."""

from math import cos, sin, tau
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ledchain_mocks.simulator import Picture, Places

TURN_SECONDS = 8
_FIRST_TURN = 0.06  # seen square on, a cube would hide its depth
_TILT = 0.04 * tau  # from a little above, so that a level ring is no line
_THIN = 0.05  # of the longest extent: a measured flat shape is never quite flat
_SAME_PLACE = 1e-4
_SAMPLES = 64


class Sight(NamedTuple):
    """`across` and `down` run from 0 to `width` and `height`, which hold through a whole turn.

    `nearness` is 0 at the back and 1 at the front. `spacing` is the usual gap between two LEDs.
    """

    across: NDArray[np.float64]
    down: NDArray[np.float64]
    nearness: NDArray[np.float64]
    width: float
    height: float
    spacing: float


def is_solid(picture: Picture) -> bool:
    return picture.places is not None and bool((np.ptp(picture.places, axis=0) > _THIN).all())


def sight_of(picture: Picture, turn: float) -> Sight:
    """A flat shape is seen face on. A solid one has made `turn` turns about its upright axis."""
    assert picture.places is not None
    places = picture.places - picture.places.min(axis=0)
    extent = places.max(axis=0)
    x, y, z = places.T
    if not is_solid(picture):
        faces = (x, y), (x, extent[2] - z), (z, y)  # from the front, from above, from the side
        across, down = faces[np.argmin(extent[::-1])]
        size = float(across.max()), float(down.max())
        return Sight(across, down, np.ones_like(x), *size, _spacing(places))
    x, z = x - extent[0] / 2, z - extent[2] / 2
    reach, angle = np.hypot(x, z), tau * (turn + _FIRST_TURN)
    across, towards = x * cos(angle) + z * sin(angle), x * sin(angle) - z * cos(angle)
    level, sway, radius = y * cos(_TILT), reach * sin(_TILT), float(reach.max())
    top, bottom = float((level - sway).min()), float((level + sway).max())
    down, nearness = level + towards * sin(_TILT) - top, (1 + towards / radius) / 2
    return Sight(across + radius, down, nearness, 2 * radius, bottom - top, _spacing(places))


def _spacing(places: Places) -> float:
    samples = places[:: -(-len(places) // _SAMPLES)]
    gaps = np.linalg.norm(samples[:, None] - places, axis=2)
    return float(np.median(gaps.min(axis=1, where=gaps > _SAME_PLACE, initial=1.0)))
