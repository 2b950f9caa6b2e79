"""The modules of version 0.1.0. `mip` keeps no record, so this is how its files are known."""

_FOLDERS = {
    "ledchain": """
        __init__ _async _bitmaps _bus _chain _checks _colour _container _display _errors
        _framebuf_micropython _levels _marquee _one_wire _panel _power _pulses _registers _runtime
        _shifter _slices _strip _strip_spi _switched chips colours electrical images interop panels
        selftest sevensegment text
    """,
    "ledchain/_drawing": "__init__ arguments frames mixing moves shapes wheel",
    "ledchain/_fonts": "__init__ small standard",
    "ledchain/_kernels": """
        __init__ bits bits_viper canvas canvas_viper copy copy_viper fields fields_ulab fields_viper
        gather gather_ulab gather_viper lanes lanes_ulab lanes_viper levels levels_ulab levels_viper
        mixing mixing_ulab mixing_viper moves moves_ulab moves_viper packed packed_viper palette
        palette_viper patterns patterns_viper planes planes_ulab planes_viper power power_ulab
        power_viper rgb rgb_ulab rgb_viper shapes shapes_viper
    """,
    "ledchain/_ports": "__init__ circuitpython circuitpython_io micropython micropython_io",
    "ledchain/_scan": "__init__ engine geometry software",
    "ledchain/compat": "__init__ _output adafruit_neopixel mp_neopixel",
    "ledchain/effects": "__init__ _comet _fire _pacer _plasma _rainbow _twinkle",
    "ledchain/layouts": "__init__ _canvas _view",
    "ledchain_boards": "__init__ _feather _pico _raspberry_pi _wiring",
    "ledchain_pio": """
        __init__ _assembly _on_circuitpython _on_micropython _on_micropython_claim
        _on_micropython_loop _on_micropython_reset one_wire scan scan_timing sender
    """,
}

RELEASED = [f"lib/{folder}/{name}.py" for folder in _FOLDERS for name in _FOLDERS[folder].split()]
