"""The library's files in the two forms that a board can get: built, or as source."""

from collections.abc import Callable, Iterable, Mapping
from typing import NamedTuple

from ledchain._base import late
from ledchain_cli._build import prebuilt
from ledchain_cli._build.library import library, sources
from ledchain_cli._deploy.imports import module_name


class Code(NamedTuple):
    """What `--minimal` reads. `texts` has each module as Python, by its path on a board."""

    texts: Mapping[str, str | bytes]
    serving: Callable[[str], Iterable[str | None]]  # the modules behind a name of `late`


class Library:
    """`files` has the library for `runtime`, by paths on a board."""

    def __init__(self, runtime: str, is_source: bool) -> None:
        self.runtime, self.is_source = runtime, is_source
        self.files = _source(runtime) if is_source else prebuilt.shipped(runtime)

    def code(self) -> Code:
        """For built files this takes seconds, as it links the source again."""
        texts = {path: content for path, content in self.files.items() if path.endswith(".py")}
        if self.is_source:
            return Code(texts, lambda name: late.choices(name, self.runtime))
        built = library(self.runtime)
        linked = {f"lib/{built.path(name)}": each.text for name, each in built.modules.items()}
        table = built.linker.table
        return Code(
            texts | linked, lambda name: [f"ledchain.{each}" for each in table.get(name, [name])]
        )


def every_path() -> set[str]:
    """Of this version, in either form and for either runtime."""
    return {
        path
        for runtime in ("micropython", "circuitpython")
        for path in (*_source(runtime), *prebuilt.shipped(runtime))
    }


def _source(runtime: str) -> dict[str, bytes]:
    foreign = set(late.FOREIGN[runtime])
    files = sources(".py") | sources(".ledfont") | sources(".html")
    return {
        f"lib/{path}": content
        for path, content in files.items()
        if foreign.isdisjoint(module_name(path).split("."))
    }
