"""The parts in which the library can be installed."""

from typing import NamedTuple

from ledchain_cli._deploy.library import Library


class Part(NamedTuple):
    """A part has `modules`, what is inside them, and what they import.

    A lazy import of another part's module is not followed, so that part stays optional.
    The usual parts are those of package.json, and fit a Pico W together.
    """

    modules: str
    is_usual: bool = True


_EVERY_DISPLAY = (
    "ledchain._drawing ledchain.chips ledchain.colours ledchain.effects ledchain_boards"
)
PARTS = {
    "strips": Part(f"ledchain._strips {_EVERY_DISPLAY}"),
    "spi": Part("ledchain._strips.spi ledchain._ports.micropython.io"),
    "panels": Part(
        "ledchain._registers ledchain.panels ledchain.selftest ledchain._ports.micropython.io"
        f" ledchain_pio.micropython.loop {_EVERY_DISPLAY}"
    ),
    "extras": Part(
        "ledchain._media ledchain.electrical ledchain.images ledchain.interop ledchain.layouts"
        " ledchain.sevensegment ledchain.text"
    ),
    "compat": Part("ledchain.compat ledchain._strips"),
    "panel-hardware": Part(
        "ledchain._registers.spread ledchain._registers.shifted_rows ledchain._registers.start_up"
        " ledchain._registers.mappings ledchain._registers.facts"
        " ledchain_pio.micropython.gaps ledchain.chips",
        is_usual=False,
    ),
    "strip-hardware": Part(
        "ledchain._strips.clocked ledchain._strips.timed ledchain.chips"
        " ledchain._ports.micropython.io",
        is_usual=False,
    ),
    "stream": Part("ledchain.stream", is_usual=False),
    "portable": Part("ledchain._kernels.portable"),
}


def files_of(part: Part, library: Library) -> set[str]:
    """The paths on a board of a part's modules."""
    own = [module for module in library.modules if _holds(part, module)]

    def is_anothers(module: str) -> bool:
        # A portable kernel is named only where nothing else will do.
        is_kernel = module.startswith("ledchain._kernels.")
        return not (is_kernel or module in own) and any(_holds(p, module) for p in PARTS.values())

    return set(library.needed_by(own, is_anothers))


def usual_files(library: Library) -> set[str]:
    return set[str]().union(*(files_of(part, library) for part in PARTS.values() if part.is_usual))


def rare_files(library: Library) -> set[str]:
    """Those that no usual part has."""
    every = set[str]().union(*(files_of(part, library) for part in PARTS.values()))
    return every - usual_files(library)


def _holds(part: Part, module: str) -> bool:
    """A module belongs to the parts that name it most exactly."""
    return 0 < _exactness(part, module) == max(_exactness(p, module) for p in PARTS.values())


def _exactness(part: Part, module: str) -> int:
    names = (name for name in part.modules.split() if f"{module}.".startswith(f"{name}."))
    return max(map(len, names), default=0)
