"""Damaged copies of a file, the same ones in every run."""

import re
from random import Random

_ODD_NUMBERS = (b"0", b"-1", b"255", b"65536", b"999999999", b"9" * 400, b"1e999", b"nan", b"")


def damaged(content, count):
    for seed in range(count):
        random, copy = Random(seed), content
        for _ in range(random.choice((1, 1, 2, 4))):
            copy = _damage(copy, random) or copy
        yield copy


def _damage(content, random):
    # Half of the damage falls near the start, where the header is.
    start = random.randrange(min(len(content), random.choice((300, len(content)))))
    end = start + random.choice((1, 1, 2, 4, 40))
    if random.random() < 0.3 and (number := re.compile(rb"\d+").search(content, start)):
        return content[: number.start()] + random.choice(_ODD_NUMBERS) + content[number.end() :]
    piece = content[start:end]
    others = b"", 2 * piece, random.randbytes(len(piece)), bytes(len(piece)), b"\xff" * len(piece)
    return content[:start] + (random.choice(others) + content[end:]) * (random.random() < 0.9)
