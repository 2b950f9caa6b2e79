"""Which modules belong to which runtime, and what to say of one that is missing."""

import re
from pathlib import Path

U_MODULES = {
    f"u{name}"
    for name in """
        array asyncio binascii collections errno hashlib heapq io json machine os platform random
        re select socket ssl struct sys time zlib
    """.split()  # noqa: SIM905
}
_MICROPYTHON = """
    _onewire bluetooth btree cryptolib deflate dht ds18x20 esp esp32 framebuf lwip machine mip
    network ntptime onewire pyb rp2 ubluetooth uctypes urequests vfs webrepl
"""
_CIRCUITPYTHON = """
    _bleio _pixelbuf _pixelmap
    alarm analogbufio analogio audiobusio audiocore audioio audiomixer audiomp3
    audiopwmio bitbangio bitmaptools bitops board busio countio digitalio displayio fontio fourwire
    framebufferio i2cdisplaybus keypad microcontroller neopixel_write onewireio pulseio pwmio
    rainbowio rgbmatrix rotaryio rp2pio rtc sdcardio socketpool storage supervisor synthio
    terminalio touchio ulab usb_cdc usb_hid usb_midi vectorio watchdog wifi
"""
OWN_MODULES = {
    "micropython": {*_MICROPYTHON.split(), *U_MODULES},
    "circuitpython": set(_CIRCUITPYTHON.split()),
}
# Names that programs give their own files, which CPython has already used.
ONLY_THE_COMPUTERS = ("secrets", "test", "code")
_NOT_A_PICOS = ("esp", "esp32", "pyb")
# Compiled into Pimoroni's own builds of MicroPython, as are the modules named breakout_*.
_PIMORONIS = """
    badger2040 cosmic galactic interstate75 jpegdec picographics picokeypad picoscroll picounicorn
    picovector pimoroni_bus pimoroni_i2c plasma pngdec stellar
"""
_ON_FIRMWARE = "run the script on real firmware, with --firmware IMAGE.uf2"
_BLINKAS_OWN = ("adafruit_blinka", "adafruit_platformdetect")


def is_firmwares(name: str) -> bool:
    return any(name in names for names in OWN_MODULES.values())


def is_adafruits(name: str) -> bool:
    package = name.partition(".")[0]
    if package.startswith("adafruit_"):
        return package not in _BLINKAS_OWN
    return package in ("neopixel", "neopixel_spi", "simpleio")


def way_forward(error: BaseException, runtime: str, folder: Path) -> str | None:
    """What to do about a module, a part of one or an I2C device that a script has not found."""
    for cause in (error, error.__cause__, error.__context__):
        if isinstance(address := getattr(cause, "_i2c_address", None), int):
            return (
                f"nothing answers at I2C address {address:#04x}, as no I2C part is simulated:"
                " leave that part out, or catch the error"
            )
    if isinstance(error, ModuleNotFoundError) and error.name:
        return _about_module(error.name, runtime, folder)
    message = str(error) if isinstance(error, ImportError | AttributeError) else ""
    if found := re.match(r"cannot import name '(?P<part>\w+)' from '(?P<module>[\w.]+)'", message):
        return _about_part(**found.groupdict())
    if found := re.match(r"module '(?P<module>[\w.]+)' has no attribute '(?P<part>\w+)'", message):
        return _about_part(**found.groupdict())
    return None


def _about_part(module: str, part: str) -> str | None:
    if module == "board":
        return f"this board has no board.{part}: choose another with --board"
    if is_firmwares(module.partition(".")[0]) or module == "micropython":
        return f"{module}.{part} is not simulated. If your board has it, {_ON_FIRMWARE}"
    return None


def _about_module(name: str, runtime: str, folder: Path) -> str:
    package = name.partition(".")[0]
    if package in _PIMORONIS.split() or package.startswith("breakout_"):
        return (
            f"{package} is built into Pimoroni's firmware, and is not simulated:"
            " leave it out, and drive the LEDs with ledchain or neopixel"
        )
    if package in _NOT_A_PICOS:
        return f"the module {name} is not simulated, and a Pico's firmware lacks it: leave it out"
    if package in OWN_MODULES.get(runtime, ()):
        return f"the module {name} is not simulated: {_ON_FIRMWARE}"
    for other, names in OWN_MODULES.items():
        if package in names:
            return f"{name} is not a module of {runtime}: try --runtime {other}"
    pip = ""
    if is_adafruits(package):
        project = package.removeprefix("adafruit_").replace("_", "-")
        pip = f", or `pip install adafruit-circuitpython-{project}`"
    compiled = (f"{package}.mpy", f"{package}/*.mpy", f"lib/{package}.mpy", f"lib/{package}/*.mpy")
    if any(any(folder.glob(pattern)) for pattern in compiled):
        return f"{package} is compiled (.mpy), which only --firmware runs: use its .py source{pip}"
    return f"the module {name} is missing: put it beside the script or in lib/{pip}"
