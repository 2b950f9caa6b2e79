"""What each operation of a trace means, in floats. The back ends are held to this."""

import math

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

LARGEST = 30000  # of the numbers in a pattern, which must fit 16.16 fixed point
LARGEST_QUOTIENT = 8000  # which leaves room to add a few
HUGE = 1e15  # floats are held to this, so that no product is infinite
MIXERS = (50955, 33227, 47007)  # odd, so that multiplying 16 bits by one loses nothing


def quotient(a: float, b: float) -> float:
    if abs(a) < LARGEST_QUOTIENT * abs(b):
        return a / b
    return a and (LARGEST_QUOTIENT if (a < 0) == (b < 0) else -LARGEST_QUOTIENT)


def scrambled(bits: int) -> int:
    """An odd number of 16 bits that looks random. ulab can do the same, in `uint16`."""
    for mixer in MIXERS:
        bits = (bits & 65535) * mixer & 65535
        bits ^= bits >> 8
    return bits | 1


def _hashed(value: float, seed: int) -> int:
    whole = math.floor(value)
    return scrambled(seed + whole + int((value - whole) * 4096 + 0.5) * 9973)


MEANINGS: "dict[str, Callable[..., float]]" = {
    "add": lambda a, b: a + b,
    "sub": lambda a, b: a - b,
    "mul": lambda a, b: a * b,
    "div": quotient,
    "mod": lambda a, b: b and a % b,
    "less": lambda a, b: int(a < b),
    "equal": lambda a, b: int(a == b),
    "where": lambda condition, a, b: a if condition else b,
    "min": min,
    "max": max,
    "abs": lambda a: abs(a),
    "floor": math.floor,
    "fraction": lambda a: a % 1,
    "wave": lambda a: 0.5 + 0.5 * math.sin(a % 1 * 2 * math.pi),
    "sqrt": lambda a: math.sqrt(max(a, 0)),
    "hypot": lambda a, b: math.sqrt(a * a + b * b),
    "angle": lambda x, y: math.atan2(y + 0.0, x + 0.0) / (2 * math.pi) % 1,  # -0.0 would turn it
    # These take values from 0 to 1.
    "ease": lambda a: a * a * (3 - 2 * a),
    "blend": lambda a, b, amount: a + (b - a) * amount,
    "level": lambda a: int(a * 255 + 0.5),
    # These give 16 random bits, which `unit` makes a value from 0 to 1.
    "hash": _hashed,
    "knot": lambda a, shift, salt: scrambled(math.floor(a) + shift & 255) + salt,
    "stir": lambda a, b: a * b & 65535,
    "unit": lambda bits: (bits & 65535) / 65536,
}
