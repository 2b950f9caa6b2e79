"""A Raspberry Pi's core clock, and the pins of its SPI bus. Only CPython loads it."""

import atexit
import re
import subprocess
import warnings
from collections.abc import Callable, Iterator
from pathlib import Path

ROOT = Path("/")
_SPI_PINS = (9, 10, 11)
# A model's name, the config.txt sections that it reads, and its core clock busy and idle, in MHz.
# The Pi 5 family is absent: its SPI has a clock of its own.
_MODELS = (
    ("Zero 2", "pi0 pi0w pi02", 400, 250),
    ("Zero W", "pi0 pi0w", 400, 250),
    ("Zero", "pi0", 400, 250),
    ("400", "pi4 pi400", 500, 200),
    ("4 ", "pi4", 500, 200),
    ("Compute Module 4S", "pi4 cm4s", 500, 200),
    ("Compute Module 4", "pi4 cm4", 500, 200),
    ("3 Model . Plus", "pi3 pi3+", 400, 250),
    ("3 ", "pi3", 400, 250),
    ("Compute Module 3 Plus", "pi3 pi3+ cm3+", 400, 250),
    ("Compute Module 3", "pi3 cm3", 400, 250),
    ("2 ", "pi2", 250, 250),
    ("Model", "pi1", 250, 250),
)
_borrowed: "dict[int, Callable[[], None]]" = {}
_reclaimed = False


def check_core_clock() -> None:
    """Warn if config.txt lets the core clock fall, and SPI's rate with it."""
    model = _model()
    row = next((row for row in _MODELS if re.match("Raspberry Pi " + row[0], model)), None)
    configs = [ROOT / folder / "config.txt" for folder in ("boot/firmware", "boot")]
    config = next(filter(_read, configs), None)
    if row is None or config is None:
        return
    _, sections, usual, idle = row
    settings = dict(_settings(config, sections.split()))
    if settings.get("force_turbo") or settings.get("core_freq_fixed"):
        return
    if usual == 500 and settings.get("hdmi_enable_4kp60"):
        usual = 550
    busy = settings.get("core_freq") or settings.get("gpu_freq") or usual
    idle = settings.get("core_freq_min") or settings.get("gpu_freq_min") or idle
    if idle < busy:
        fixed = usual if usual >= 500 else 250
        warnings.warn(
            f"this Pi's core clock falls from {busy} to {idle} MHz when idle, which can turn a"
            + f" strip full white, past max_milliamps: end {config} with the lines [all],"
            + f" core_freq={fixed} and core_freq_min={fixed}, and reboot",
            RuntimeWarning,
            stacklevel=1,
        )


def borrow(gpio: "int | str", close: "Callable[[], None]") -> None:
    """Note a plain use of a pin of SPI, so that `close` runs at the program's end at the latest."""
    if isinstance(gpio, int) and gpio in _SPI_PINS and _has_spi():
        _borrowed[gpio] = close
        atexit.register(close)


def give_back(gpio: "int | str", close: "Callable[[], None]") -> None:
    """Linux connects SPI to its pins only at boot, so a borrowed one is reconnected here."""
    if isinstance(gpio, int) and _borrowed.get(gpio) == close:
        atexit.unregister(_borrowed.pop(gpio))
        if not _connect_to_spi(gpio):
            warnings.warn(
                f"GPIO {gpio} was used as a plain pin, so SPI is dead until a reboot: install"
                " pinctrl (in raspi-utils), or give spi= in place of data and clock",
                RuntimeWarning,
                stacklevel=1,
            )


def reclaim(spi: object) -> None:
    """Reconnect data and clock, once, in case a program was killed while it had them."""
    global _reclaimed
    gpios = [getattr(pin, "id", None) for pin in getattr(spi, "_pins", ())]
    if 10 in gpios and not _reclaimed and not _borrowed and _has_spi():
        _reclaimed = True
        _connect_to_spi(10)
        _connect_to_spi(11)


def _connect_to_spi(gpio: int) -> bool:
    for tool in ("pinctrl", "raspi-gpio"):
        try:
            subprocess.run([tool, "set", str(gpio), "a0"], check=True, capture_output=True)
        except (OSError, subprocess.CalledProcessError):
            continue
        return True
    return False


def _has_spi() -> bool:
    return _model().startswith("Raspberry Pi") and (ROOT / "dev/spidev0.0").exists()


def _model() -> str:
    return _read(ROOT / "proc/device-tree/model")


def _read(path: Path) -> str:
    try:
        return path.read_text("utf-8-sig", "replace")
    except OSError:
        return ""


def _settings(config: Path, sections: "list[str]", depth: int = 0) -> "Iterator[tuple[str, int]]":
    """The numbers that `config` sets for a model. Filters of other kinds are taken to pass."""
    for_model = enabled = True
    for line in _read(config).splitlines():
        line = line.partition("#")[0].strip()
        if line.lower() == "[all]":
            for_model = enabled = True
        elif line.lower() in ("[none]", "[tryboot]"):
            enabled = False
        elif line.lower().startswith(("[pi", "[cm")):
            for_model = line.lower().strip("[]") in sections
        elif for_model and enabled:
            setting = re.fullmatch(r"(\w+)=(\d+)", line)
            if setting:
                yield setting[1], int(setting[2])
            elif line.startswith("include ") and depth < 4:
                yield from _settings(config.parent / line.split(None, 1)[1], sections, depth + 1)
