"""The one way to load code late: `late.shapes` is that module, imported at its first use.

A board has little heap, so it holds only what its program asks for. Once loaded, a module is a
plain attribute of `late`, and using it allocates nothing. `late.pyi` gives each its type.
"""

import sys

from ledchain._base import gate
from ledchain._base.heap import Packing

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence


def _kernel(name: str, *flavours: str) -> "list[str]":
    return [f"._kernels.{flavour}.{name}" for flavour in flavours + ("portable",)]


# Each name's module; or several, of which the first that works here is taken. None means that
# there may be none. A leading dot stands for `ledchain`, and a name not listed is a module of it.
MODULES: "dict[str, str | Sequence[str | None]]" = {
    # Public classes, by their own names
    "Display": "._core.display",
    "Strip": "._strips.strip",
    "Chain": "._registers.chain",
    "Panel": "._registers.panel",
    "Crossfade": ".effects._playlist",
    "Effect": ".effects._menu",
    "NAMES": ".effects._menu",
    "SOUND_NAMES": ".effects._menu",
    "Playlist": ".effects._playlist",
    "ArtNet": ".stream._artnet",
    "DDP": ".stream._ddp",
    "E131": ".stream._e131",
    "Serial": ".stream._serial",
    "WLED": ".stream._wled",
    "Lamp": ".lamp._lamp",
    "Server": ".lamp._server",
    "stream": ".stream",  # for the lamp
    # The runtime
    "port": ("._ports.micropython", "._ports.circuitpython", None),
    "io": ("._ports.micropython.io", "._ports.circuitpython.io"),
    "pulses": ("._ports.micropython.pulses", "._ports.circuitpython.pulses"),
    "microphones": ("._ports.micropython.microphones", "._ports.circuitpython.microphones"),
    "console": ("._ports.micropython.console", None),
    "pio": ("ledchain_pio.micropython", "ledchain_pio.circuitpython", None),
    "pio_loop": ("ledchain_pio.micropython.loop", "ledchain_pio.circuitpython.loop"),
    # Drawing
    "pixels": ("._drawing.viper.pixels", "._drawing.pixels"),
    "slices": ("._drawing.viper.slices", "._drawing.slices"),
    "shapes": ("._drawing.viper.shapes", "._drawing.shapes"),
    "lettering": ("._drawing.viper.lettering", "._drawing.lettering"),
    "colours": ".colours",
    "effects": ".effects",
    "layouts": ".layouts",
    "patterns": ".patterns",
    "frames": "._drawing.frames",
    "mixing": "._drawing.mixing",
    "moves": "._drawing.moves",
    "wheel": "._drawing.wheel",
    # Displays
    "driver": "._core.driver",
    "waiting": "._core.waiting",
    "limits": ".layouts._limits",
    "zones": ".layouts._zones",
    "points": ".layouts._points",
    "maps": "._media.maps",
    "clocked": "._strips.clocked",
    "spi": "._strips.spi",
    "timed": "._strips.timed",
    "deep": "._registers.deep",
    "facts": "._registers.facts",
    "mappings": "._registers.mappings",
    "scanned": "._registers.scanned",
    "shifted_rows": "._registers.shifted_rows",
    "software": "._registers.software",
    "spread": "._registers.spread",
    "stages": "._registers.stages",
    "start_up": "._registers.start_up",
    "tiled": "._registers.tiled",
    "walls": "._registers.walls",
    # Kernels, the fastest flavour first
    "bit_kernels": _kernel("bits", "thumb", "viper"),
    "canvas_kernels": _kernel("canvas", "viper"),
    "field_kernels": _kernel("fields", "viper", "ulab"),
    "frame_kernels": _kernel("frames", "viper", "ulab"),
    "gather_kernels": _kernel("gather", "viper", "ulab"),
    "level_kernels": _kernel("levels", "thumb", "viper", "ulab"),
    "mask_kernels": _kernel("masks", "viper"),
    "mixing_kernels": _kernel("mixing", "viper", "ulab"),
    "move_kernels": _kernel("moves", "viper", "ulab"),
    "packed_kernels": _kernel("packed", "viper"),
    "packet_kernels": _kernel("packets", "viper"),
    "plane_kernels": _kernel("planes", "thumb", "viper", "ulab"),
    "shape_kernels": _kernel("shapes", "viper"),
    "spectrum_kernels": _kernel("spectrum", "viper", "ulab"),
    "wire_kernels": _kernel("wire", "thumb", "viper", "ulab"),
    "pattern_renderer": [".patterns._renderers." + kind for kind in ("viper", "ulab", "portable")],
    "gamma": "._kernels.ulab.gamma",
    "quick_hsv": ("._kernels.viper.hsv", None),
    "quick_neopixel": ("._kernels.viper.neopixel", None),
}
# The folders that each runtime passes over.
FOREIGN = {
    "micropython": ("circuitpython", "ulab", "linux"),
    "circuitpython": ("micropython", "viper", "thumb", "linux"),
    "cpython": ("viper", "thumb", "ulab"),
}
# How firmware refuses a module: it lacks a built-in one or native code, or has another processor.
_REFUSALS = (ImportError, SyntaxError, TypeError, ValueError)


def choices(name: str, runtime: str = sys.implementation.name) -> "list[str | None]":
    """The full names of the modules that may serve as `name`."""
    listed, found = MODULES.get(name, "." + name), []
    for path in (listed,) if isinstance(listed, str) else listed:
        if not (path and set(path.split(".")) & set(FOREIGN.get(runtime, FOREIGN["cpython"]))):
            found.append(path and ("ledchain" + path if path[0] == "." else path))
    return found


class _Late:
    _failure: "str | None" = None  # what a callback had no stack to load
    _finished: "list[object]" = []  # modules that need no second look

    def __getattr__(self, name: str) -> object:
        if name[:2] == "__":
            raise AttributeError(name)
        if sys.implementation.name != "micropython":
            module = load(name)
        else:
            # MicroPython would hand a thread or a callback a module that another has only begun.
            loaded = gate.attempt(lambda: [self._afresh(name)])
            if loaded:
                self._failure = None
            elif self._failure == name:  # trying at every tick of a timer would starve the program
                raise RuntimeError("no stack to load this call: use it once before, at the top")
            module = loaded[0] if loaded else self._afresh(name)
        setattr(self, name, module)
        return module

    def _afresh(self, name: str) -> object:
        """A callback cannot wait for the import that it has interrupted, so it makes a copy."""
        modules, begun = sys.modules, {}
        for path in list(modules):
            if path.startswith("ledchain") and modules[path] not in self._finished:
                package, _, child = path.rpartition(".")
                if package in modules and child not in modules[package].__dict__:
                    begun[path] = modules[path]  # a package gets its child once that is whole
                else:
                    self._finished.append(modules[path])
        for path in begun:
            del modules[path]
        try:
            return load(name)
        except RuntimeError:  # a full stack
            self._failure = name
            raise
        finally:
            modules.update(begun)


def load(name: str) -> object:
    """Import what `name` stands for. The build has its own version of this function."""
    with Packing():  # compiling source makes much garbage
        return first_of(choices(name))


def first_of(paths: "Sequence[str | None]") -> object:
    for path in paths:
        try:
            return path and __import__(path, None, None, ("__name__",))
        except _REFUSALS as error:
            if "named 'ledchain" in str(error):
                raise ImportError(f"{error}: install ledchain again")
            if path == paths[-1] or "ledchain again" in str(error):
                raise


late = _Late()
