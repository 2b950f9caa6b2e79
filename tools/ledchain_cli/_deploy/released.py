"""The files of versions 0.1.0 and 0.2.0. `mip` keeps no record, so this is how they are known."""

_FOLDERS = {
    "ledchain": """
        __init__ _async _bitmaps _bus _chain _checks _colour _container _display _encode _errors
        _framebuf_micropython _levels _mappings _marquee _more_chips _one_wire _panel _power _pulses
        _registers _runtime _shift_register _shifter _slices _strip _strip_spi _switched chips
        colours electrical images interop panels selftest sevensegment text
    """,
    "ledchain/_core": "__init__ checks colour display driver gate loading pins slices waiting",
    "ledchain/_drawing": "__init__ arguments frames mixing moves shapes wheel",
    "ledchain/_fonts": "__init__ small standard",
    "ledchain/_kernels": """
        __init__ bits bits_viper canvas canvas_viper copy copy_viper fields fields_ulab fields_viper
        gather gather_ulab gather_viper lanes lanes_ulab lanes_viper levels levels_ulab levels_viper
        mixing mixing_ulab mixing_viper moves moves_ulab moves_viper packed packed_viper palette
        palette_viper patterns patterns_viper planes planes_ulab planes_viper power power_ulab
        power_viper rgb rgb_ulab rgb_viper shapes shapes_viper
    """,
    "ledchain/_kernels/portable": """
        __init__ bits canvas fields frames gather levels masks mixing moves packed planes shapes
        wire
    """,
    "ledchain/_kernels/thumb": "bits levels planes wire",
    "ledchain/_kernels/ulab": """
        __init__ _gamma _scaling _shuffle fields frames gather levels mixing moves planes wire
    """,
    "ledchain/_kernels/viper": """
        __init__ _quick_colours _quick_neopixel _quick_pixels _quick_shapes _quick_text _stream bits
        canvas fields frames gather levels masks mixing moves packed planes shapes wire
    """,
    "ledchain/_media": "__init__ bitmaps container fonts frame_buffer lettering marquee",
    "ledchain/_ports": "__init__ circuitpython circuitpython_io micropython micropython_io",
    "ledchain/_ports/circuitpython": "__init__ io pulses",
    "ledchain/_ports/circuitpython/linux": "__init__ pi",
    "ledchain/_ports/micropython": "__init__ console io pulses",
    "ledchain/_registers": """
        __init__ chain deep display facts geometry panel rows scanned scanners shifted_rows shifter
        software spread stages start_up switched walls wiring
    """,
    "ledchain/_scan": "__init__ engine geometry software",
    "ledchain/_strips": "__init__ clocked engine spi strip timed",
    "ledchain/compat": "__init__ _output adafruit_neopixel mp_neopixel",
    "ledchain/effects": "__init__ _comet _fire _pacer _plasma _rainbow _sweeps _twinkle",
    "ledchain/layouts": "__init__ _build _canvas _routes _view _zones",
    "ledchain/stream": """
        __init__ _artnet _datagrams _ddp _e131 _frame _kernels _output _receiver _serial
        _serial_parser _udp _universes
    """,
    "ledchain_boards": "__init__ _feather _feathers _more _pico _raspberry_pi _wiring",
    "ledchain_pio": """
        __init__ _assembly _on_circuitpython _on_micropython _on_micropython_claim
        _on_micropython_loop _on_micropython_reset one_wire scan scan_timing sender
    """,
    "ledchain_pio/circuitpython": "__init__",
    "ledchain_pio/micropython": "__init__ claim gaps loop",
}

RELEASED = [
    *(f"lib/{folder}/{name}.py" for folder in _FOLDERS for name in _FOLDERS[folder].split()),
    *(f"lib/ledchain/_media/{name}.ledfont" for name in ("small", "standard")),
]
