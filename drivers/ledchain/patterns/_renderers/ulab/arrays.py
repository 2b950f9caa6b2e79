"""The operations, for arguments of which one at least is an array. Random bits are `uint16`."""

from ulab import numpy as np

from ledchain.patterns._floats import HUGE, LARGEST, LARGEST_QUOTIENT, MIXERS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from ulab import ndarray

TURN = 6.283185307179586
_FLOAT_BYTES = np.zeros(1).itemsize
# With this added, a float's second byte is the nearest whole number. Converting takes much longer.
LEVEL_BIAS = (1 << (15 if _FLOAT_BYTES == 4 else 44)) + 0.5


def bytes_of(levels: "ndarray") -> "ndarray":
    """A view, in one row, of the whole numbers in floats that have `LEVEL_BIAS`."""
    return np.frombuffer(levels.tobytes(), dtype=np.uint8)[1::_FLOAT_BYTES]


def scaled(a: "ndarray", scale: float, shift: float) -> "ndarray":
    return a + shift if scale == 1 else _scale_in_place(a * scale, 1, shift)


def _scale_in_place(a: "ndarray", scale: float, shift: float) -> "ndarray":
    if scale != 1:
        a *= scale
    if shift:
        a += shift
    return a


def _add_in_place(a: "ndarray", b: "ndarray") -> "ndarray":
    a += b
    return a


def _multiply_in_place(a: "ndarray", b: "ndarray") -> "ndarray":
    a *= b
    return a


def _wrap(a: "ndarray", period: float) -> "ndarray":
    """For a power of two, this is exact."""
    return a - np.floor(a * (1 / period)) * period


def _quotient(a: "ndarray", b: "ndarray") -> "ndarray":
    most = float(LARGEST_QUOTIENT)
    return np.clip(a / (b + (b == 0) * 1e-20), -most, most)


def _remainder(a: "ndarray", b: "ndarray") -> "ndarray":
    left = a - np.floor(a / (b + (b == 0) * 1.0)) * b
    return np.minimum(np.maximum(left, np.minimum(b, 0.0)), np.maximum(b, 0.0))


def _floats(a: "ndarray | float") -> "ndarray":
    return a if isinstance(a, np.ndarray) else np.array([a])


def _bits(a: "ndarray | float") -> "ndarray":
    """Beside a plain number, ulab would turn the bits into floats."""
    return np.array(a if isinstance(a, np.ndarray) else [int(a) & 65535], dtype=np.uint16)


def _scrambled(bits: "ndarray") -> "ndarray":
    for mixer in MIXERS:
        bits = bits * _bits(mixer)
        bits = bits ^ (bits.byteswap() & _bits(255))
    return bits | _bits(1)


def _hashed(a: "ndarray", seed: "ndarray") -> "ndarray":
    whole = np.floor(a)
    part = _bits(np.floor((a - whole) * 4096.0 + 0.5)) * _bits(9973)
    return _scrambled(_bits(_wrap(whole, 65536.0)) + part + _bits(seed))


def _knot(a: "ndarray", shift: float, salt: float) -> "ndarray":
    return _scrambled(_bits(_wrap(np.floor(a) + shift, 256.0))) + _bits(salt)


def _drift(clock: int, rate: "ndarray", period: float = 256.0) -> "ndarray":
    """Time * rate, less some periods. Taken a byte of the seconds at a time, floats can hold it."""
    rate = np.floor(rate * 65536.0 + 0.5) / 65536.0  # a board reads 1 / 65536 inexactly
    total = rate * ((clock & 0xFFFFFF) / 65536)
    for shift in (24, 32, 40):
        rate = _wrap(rate * 256.0, period)
        if byte := clock >> shift & 255:
            total += _wrap(rate * float(byte), period)
    return total


def _laps(clock: int, rate: "ndarray") -> "ndarray":
    laps = np.floor((_drift(clock, rate, 65536.0) - _drift(clock, rate)) * (1 / 256) + 128.5)
    return (_wrap(laps, 256.0) - 128.0) * 256.0


ARRAYS: "dict[str, Callable[..., ndarray]]" = {  # any other operation is as it is for numbers
    "div": _quotient,
    "mod": _remainder,
    "less": lambda a, b: (a - b < 0.0) * 1.0,
    "equal": lambda a, b: (a - b == 0.0) * 1.0,
    "where": lambda c, a, b: np.where(_floats(c), _floats(a), _floats(b)),
    "min": np.minimum,
    "max": np.maximum,
    "limit": lambda a: np.clip(a, -HUGE, HUGE),
    "floor": np.floor,
    "fraction": lambda a: a - np.floor(a),
    "sin": np.sin,
    "sqrt": lambda a: np.sqrt(np.maximum(a, 0.0)),
    "hypot": lambda a, b: np.sqrt(a * a + b * b),
    "angle": lambda x, y: _wrap(np.arctan2(y + 0.0, x + 0.0) * (1 / TURN), 1.0),
    "hash": _hashed,
    "knot": _knot,
    "stir": lambda a, b: _bits(a) * _bits(b),
    "unit": lambda bits: bits * (1 / 65536),
    "drift": _drift,
    "laps": _laps,
    "elapsed": lambda clock, rate: np.clip(rate * (clock / 65536), -1.0 * LARGEST, 1.0 * LARGEST),
}
IN_PLACE: "dict[str, Callable[..., ndarray]]" = {  # these leave the result in the first argument
    "scale": _scale_in_place,
    "add": _add_in_place,
    "mul": _multiply_in_place,
    "sin": lambda a: np.sin(a, out=a),
    "floor": lambda a: np.floor(a, out=a),
}
