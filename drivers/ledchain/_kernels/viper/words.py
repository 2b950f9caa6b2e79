"""Reading Python's values as machine words, since asking a value's type takes 5 us.

A small integer n is the word 2n + 1. A tuple is the address of the words (type, length, item, ...),
and a list that of (type, room, length, address of items). No firmware promises this, so a module
that leans on it calls `require_words` first.

`value if condition else 0` yields that word, because viper types a choice by its last branch. `id`
would take 8 us, and a buffer to pass the value through would be shared with timers and threads.
"""

# pyright: reportAbstractUsage=false, reportIndexIssue=false

import sys

import micropython

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._kernels.viper.types import ptr32


@micropython.viper
def address_of(buffer: ptr32) -> int:
    return int(buffer)


@micropython.viper
def word_in(value, offset: int) -> int:
    """A word of an object."""
    address = value if offset >= 0 else 0
    return ptr32(address + 4 * offset)[0]


def _check_words() -> bool:
    """No firmware promises them. Memory is read only if the rest holds."""

    @micropython.viper
    def word_of(value, wanted: int) -> int:
        word = value if wanted else 0
        return word

    probe = (0, -3, 0xFFFFFF, None, True, "a", 1.5, 1 << 40, [])
    words = [word_of(item, 1) for item in probe]

    @micropython.viper
    def last_of(items) -> int:
        word = items if int(len(items)) else 0
        return ptr32(ptr32(word)[3])[ptr32(word)[2] - 1]

    listed = [1, 2, 3, 4, 5]
    listed.pop()
    return (
        sys.maxsize >> 30 == 1
        and words[:3] == [1, -5, 0x1FFFFFF]
        and not any(word & 1 for word in words[3:])
        and word_of(probe, 1) & 0xFFFFFFFF == id(probe) & ~3
        and [word_in(probe, at) for at in range(11)] == [word_of(tuple, 1), len(probe)] + words
        and all(
            word_of(item, 1) & 3 or word_in(item, 0) == word_of(type(item), 1) for item in probe
        )
        and word_in(listed, 2) == 4
        and last_of(listed) == 9
    )


KNOWN_WORDS = _check_words()
del _check_words  # frees its code
# The type of a float, if one is the address of the words (type, IEEE 754 single); or else 0.
FLOAT = word_in(0.3, 0) if KNOWN_WORDS and not id(0.3) & 3 and word_in(0.3, 1) == 0x3E99999A else 0


def require_words() -> None:
    if not KNOWN_WORDS:
        raise ImportError("objects have another layout here")
