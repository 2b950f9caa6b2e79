"""Kernels in MicroPython's viper, which checks no bounds: the caller does.

Viper keeps a function's first three variables in registers, and some releases of MicroPython spoil
them. So none of the three is ever the index of a `ptr16` or `ptr32` (1.26 and 1.27 leave it scaled)
or the operand of `-x` or `~x` (done in place). Loops move their pointers instead.
And viper types `a and b` by `b` alone, so both sides must be of one type if the value is kept.

The `_quick` modules are no kernels, and have no twins. Each has methods that take the place of a
class's own at their first use, if `canvas.KNOWN_WORDS`. They read arguments as machine words, as
`canvas.py` explains, and do the common cases. All else, good or bad, goes to the general method,
and tests hold the two to the same pixels and errors. A viper function takes no keywords and has no
defaults, so a method with named arguments is a native function that calls one.
"""

from array import array

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence


def whole_pixels(runs: "Sequence[Sequence[int]]") -> "list[array[int]]":
    """`runs`, with one run in place of three or four that read the colours of the same pixels.

    That run is blue's. Three more numbers lead from its level to green's, red's and white's. Each
    is 0 where there is none.
    """
    groups = {}
    for run in sorted(map(tuple, runs)):
        groups.setdefault((run[1], run[2] - run[0], run[3]) + run[5:], []).append(run)
    joined = []
    for group in groups.values():
        blue = group[0]
        if [run[0] for run in group] in ([0, 1, 2], [0, 1, 2, 3]) and blue[3] == 4:
            group = [blue + tuple([run[4] - blue[4] for run in group[1:]])]
        joined += [array("i", (run + (0, 0, 0))[:12]) for run in group]
    return joined
