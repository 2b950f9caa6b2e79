"""Which code goes in which file of a board. What loads together lies together."""

from typing import NamedTuple


class Bundle(NamedTuple):
    """One precompiled module of `ledchain`.

    holds: names from `late`'s table, modules, and single definitions as `module:name`. Whatever
        they use comes along. A bundle that is named after a public module holds that module.
    above: the bundles that it may import from, besides all that those may. A function that lies
        anywhere else is copied.
    refusable: firmware may refuse it, as it has machine code or needs ulab. `FALLBACK` then serves.
    """

    name: str
    holds: str = ""
    above: str = "_core"
    refusable: bool = False


FALLBACK = "_portable"
BUNDLES = (
    Bundle("_base", "ledchain ._on_board:_check ._on_board:text", ""),
    Bundle("_fast_core", "canvas_kernels level_kernels pixels", "_base", True),
    Bundle(
        "_core",
        "Display driver port ._core.driver:Driver ._core.pins:Pins ._encode:Encoder"
        " ._core.light:LightSettings .chips:OneWire .chips:WS2818"
        " ledchain_pio:Program ledchain_pio:MachinePins",
        "_base",
    ),
    Bundle("_pio", "pio"),
    Bundle("chips"),
    # Strips
    Bundle("_strip", "Strip"),
    # Chains and panels
    Bundle(
        "_registers",
        "io ._registers.cascade:Cascade ._registers.display:RegisterDisplay",
        "chips",
    ),
    Bundle("_senders", "clocked spi timed pulses", "_strip chips"),
    Bundle("_chain", "Chain", "_registers"),
    Bundle("_scan", "Panel scanned", "_registers"),
    Bundle("_pio_loop", "pio_loop", "_pio"),
    Bundle("_wall", "walls mappings stages tiled", "_scan"),
    Bundle("_rare_scans", "deep software spread shifted_rows start_up", "_scan _chain"),
    Bundle("panels", above="_scan"),
    Bundle("selftest", above="_chain"),
    Bundle("electrical", above="chips"),
    # Drawing
    Bundle("_shapes", "._drawing.shapes ._drawing.slices"),
    Bundle("_drawing", "frames mixing moves wheel"),
    Bundle("_text", "._drawing.lettering maps"),
    Bundle("_rare", "waiting facts zones points"),
    Bundle("_fast_slices", "slices", "_shapes _fast_core", True),
    Bundle("_fast_shapes", "shapes shape_kernels", "_shapes _fast_core", True),
    Bundle("_fast_frames", "frame_kernels gather_kernels field_kernels", "_fast_core", True),
    Bundle("_fast_mixing", "mixing_kernels move_kernels quick_hsv", "_fast_core", True),
    Bundle("_fast_text", "lettering mask_kernels packed_kernels", "_text _fast_core", True),
    Bundle("_fast_planes", "plane_kernels bit_kernels", "_fast_core", True),
    Bundle("_fast_wire", "wire_kernels packet_kernels quick_neopixel", "_fast_core", True),
    Bundle("_fast_gamma", "gamma", "_fast_core"),
    Bundle("colours", "colours"),
    Bundle("text", above="_text"),
    Bundle("images", above="_text"),
    Bundle("shows", above="_text"),
    Bundle("interop"),
    Bundle("layouts", "layouts"),
    Bundle("_limits", "limits"),
    Bundle("sevensegment"),
    Bundle("patterns", "patterns"),
    Bundle("_plain_patterns", ".patterns._renderers.portable", "patterns"),
    Bundle("_fast_patterns", "pattern_renderer", "_plain_patterns", True),
    Bundle("effects", "effects"),
    Bundle("_effects", "Effect NAMES SOUND_NAMES Crossfade Playlist", "effects colours"),
    Bundle("sound"),
    Bundle("_fast_sound", "spectrum_kernels microphones", "_base", True),
    # Other libraries' programs, and other computers' frames
    Bundle("compat", ".compat._output:NeoPixelStrip", "_strip chips"),
    Bundle("compat.mp_neopixel", above="compat"),
    Bundle("compat.adafruit_neopixel", above="compat"),
    Bundle("stream", "stream"),
    Bundle("_network", "ArtNet DDP E131 WLED"),
    Bundle("_serial", "Serial console"),
    # The lamp
    Bundle("lamp", ".lamp._room:Loan"),
    Bundle("_lamp", "Lamp", "lamp"),
    Bundle("_server", "Server", "_lamp"),
    Bundle(FALLBACK, above="_base"),
)
# What the simulator reaches for on a board, though no code there does.
PROBED = {"observer", "live"}
# What may be copied as functions are.
COPIED = {
    "ledchain._kernels.viper.words:FLOAT",
    "ledchain._kernels.portable.masks:_Words",
    "ledchain.patterns._player:Loops",
    "ledchain.patterns._player:Player",
}
