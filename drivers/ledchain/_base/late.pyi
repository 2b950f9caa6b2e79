"""The type of each name in `late`. Only type checkers read this file."""

# ruff: noqa: I001

from collections.abc import Sequence

from ledchain._kernels import protocols
from ledchain._types import Io, Port
from ledchain_pio._types import Backend

MODULES: dict[str, str | Sequence[str | None]]
FOREIGN: dict[str, tuple[str, ...]]

def choices(name: str, runtime: str = ...) -> list[str | None]: ...
def first_of(paths: Sequence[str | None]) -> object: ...

class _Late:
    from ledchain._ports.micropython import pulses as pulses
    from ledchain._ports.micropython import console as console
    from ledchain._ports.micropython import microphones as microphones
    from ledchain_pio.micropython import loop as pio_loop
    from ledchain._drawing import pixels as pixels
    from ledchain._drawing import slices as slices
    from ledchain._drawing import shapes as shapes
    from ledchain._drawing import lettering as lettering
    from ledchain._drawing import frames as frames
    from ledchain._drawing import mixing as mixing
    from ledchain._drawing import moves as moves
    from ledchain._drawing import wheel as wheel
    from ledchain._core import driver as driver
    from ledchain._core import waiting as waiting
    from ledchain.layouts import _limits as limits
    from ledchain.layouts import _zones as zones
    from ledchain.layouts import _points as points
    from ledchain._media import maps as maps
    from ledchain import colours as colours
    from ledchain import effects as effects
    from ledchain import layouts as layouts
    from ledchain import patterns as patterns
    from ledchain import stream as stream
    from ledchain.patterns._renderers import portable as pattern_renderer
    from ledchain._strips import clocked as clocked
    from ledchain._strips import spi as spi
    from ledchain._strips import timed as timed
    from ledchain._registers import deep as deep
    from ledchain._registers import facts as facts
    from ledchain._registers import mappings as mappings
    from ledchain._registers import scanned as scanned
    from ledchain._registers import shifted_rows as shifted_rows
    from ledchain._registers import software as software
    from ledchain._registers import spread as spread
    from ledchain._registers import stages as stages
    from ledchain._registers import start_up as start_up
    from ledchain._registers import tiled as tiled
    from ledchain._registers import walls as walls
    from ledchain._kernels.ulab import gamma as gamma
    from ledchain._kernels.viper import hsv as quick_hsv
    from ledchain._kernels.viper import neopixel as quick_neopixel

    port: Port | None
    io: Io
    pio: Backend | None
    bit_kernels: protocols.Bits
    canvas_kernels: protocols.Canvas
    field_kernels: protocols.Fields
    frame_kernels: protocols.Frames
    gather_kernels: protocols.Gather
    level_kernels: protocols.Levels
    mask_kernels: protocols.Masks
    mixing_kernels: protocols.Mixing
    move_kernels: protocols.Moves
    packed_kernels: protocols.Packed
    packet_kernels: protocols.Packets
    plane_kernels: protocols.Planes
    shape_kernels: protocols.Shapes
    spectrum_kernels: protocols.Spectra
    wire_kernels: protocols.Wire

late: _Late
