"""Chooses the library's files for a board: all that its runtime uses, or what can be reached."""

from collections.abc import Callable, Iterable, Mapping
from pathlib import PurePosixPath
from typing import NamedTuple

from ledchain_cli._deploy.outline import Piece, lineage, module_name, outline

_KERNELS = "ledchain._kernels"
_FONTS = "ledchain._media.fonts"  # opens the files that are not modules


class Runtime(NamedTuple):
    """`folders` are those of `_RUNTIME_FOLDERS` that it uses."""

    folders: tuple[str, ...]
    # Kernels in this folder are sure to load, so their portable twins are spare.
    trusted: str | None = None


MICROPYTHON = Runtime(("micropython", "viper", "thumb"), trusted="viper")
MICROPYTHON_WITHOUT_THUMB = Runtime(("micropython", "viper"), trusted="viper")
MICROPYTHON_WITHOUT_VIPER = Runtime(("micropython",))
CIRCUITPYTHON = Runtime(("circuitpython", "ulab"))  # a drive does not say whether it has ulab
_RUNTIME_FOLDERS = {*MICROPYTHON.folders, *CIRCUITPYTHON.folders, "linux"}


class TooDynamic(Exception):
    """Reading a program does not tell what it uses. The message says why."""


class _Mentions:
    """The names in the code that has been reached so far."""

    def __init__(self) -> None:
        self._attributes: set[str] = set()
        self._globals: set[str] = set()  # each with its module's name before it

    def add(self, module: str, piece: Piece, siblings: list[Piece]) -> None:
        self._attributes |= piece.attributes
        self._globals |= piece.imports | {f"{module}.{name}" for name in piece.variables}
        for other in siblings:
            if piece.computes_attributes:  # the library takes such names from its own tables
                self._attributes |= other.strings
            if other.is_method and not piece.is_lazy:  # a class body names methods without a dot
                self._attributes |= piece.variables & set(other.triggers)

    def may_run(self, module: str, piece: Piece) -> bool:
        return not piece.triggers or any(
            name in self._attributes
            or (not piece.is_method and f"{module}.{name}" in self._globals)
            for name in piece.triggers
        )


class Library:
    """Of `sources`, by their paths on a board, the `files` that `runtime` can use."""

    def __init__(self, sources: Mapping[str, bytes], runtime: Runtime) -> None:
        foreign = _RUNTIME_FOLDERS - set(runtime.folders)
        self.files = {
            path: source
            for path, source in sources.items()
            if foreign.isdisjoint(PurePosixPath(path).parent.parts)
        }
        self._runtime = runtime
        self._paths = {module_name(path): path for path in self.files if path.endswith(".py")}

    @property
    def modules(self) -> list[str]:
        return list(self._paths)

    def reached_by(self, program: Mapping[str, bytes]) -> dict[str, bytes]:
        """The files that a program's modules can load.

        A function counts as called if reached code mentions its name, on whatever object. So this
        may give too much, and raises `TooDynamic` where it might give too little.
        """
        whole = Piece()
        for path, source in program.items():
            for piece in outline(path, source):
                if piece.dynamic:
                    raise TooDynamic(f"{path} has {piece.dynamic}")
                whole.imports |= piece.imports
                whole.attributes |= piece.attributes
        # `ledchain.NAME` imports that submodule, and the package may go by any variable.
        whole.imports |= {f"ledchain.{name}" for name in whole.attributes}

        loaded: dict[str, list[Piece]] = {"": []}
        waiting: list[tuple[str, Piece]] = []
        reached = [("", whole)]
        mentions = _Mentions()
        while reached:
            for module, piece in reached:
                mentions.add(module, piece, loaded[module])
                for name in self._loaded_by(piece) - loaded.keys():
                    loaded[name] = self._outline(name)
                    waiting += [(name, each) for each in loaded[name]]
            reached = [(name, piece) for name, piece in waiting if mentions.may_run(name, piece)]
            waiting = [
                (name, piece) for name, piece in waiting if not mentions.may_run(name, piece)
            ]
        return self._files_of(filter(None, loaded))

    def needed_by(
        self, modules: Iterable[str], optional: Callable[[str], bool]
    ) -> dict[str, bytes]:
        """The files of `modules` and all they import, short of lazy imports that are `optional`."""
        loaded, unread = set[str](), {each for name in modules for each in lineage(name)}
        while unread := (unread - loaded) & self._paths.keys():
            loaded.add(name := unread.pop())
            for piece in self._outline(name):
                for other in self._named_by(piece):
                    if not (piece.is_lazy and optional(other)):
                        unread.update(lineage(other))
        return self._files_of(loaded)

    def _outline(self, module: str) -> list[Piece]:
        path = self._paths[module]
        return outline(path, self.files[path])

    def _files_of(self, modules: Iterable[str]) -> dict[str, bytes]:
        paths = {self._paths[name] for name in modules}
        if self._paths.get(_FONTS) in paths:
            paths |= self.files.keys() - self._paths.values()
        return {path: self.files[path] for path in sorted(paths)}

    def _loaded_by(self, piece: Piece) -> set[str]:
        return {each for name in self._named_by(piece) for each in lineage(name)} & set(self._paths)

    def _named_by(self, piece: Piece) -> set[str]:
        kernels = piece.kernels
        if "*" in kernels:
            kernels = {name.rpartition(".")[2] for name in self._paths if name.startswith(_KERNELS)}
        return (piece.imports & self._paths.keys()).union(*map(self._versions, kernels))

    def _versions(self, kernel: str) -> set[str]:
        """The modules that `_kernels.pick(kernel)` may import."""
        folders = self._runtime.folders
        if f"{_KERNELS}.{self._runtime.trusted}.{kernel}" not in self._paths:
            folders += ("portable",)
        return {f"{_KERNELS}.{folder}.{kernel}" for folder in folders} & self._paths.keys()
