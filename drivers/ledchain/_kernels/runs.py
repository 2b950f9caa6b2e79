"""Joining an encoder's runs, for the kernels that read a whole pixel at once."""

from array import array

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence


def joined_runs(runs: "Sequence[Sequence[int]]") -> "list[array[int]]":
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
