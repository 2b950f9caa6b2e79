"""The firmware that tests and benchmarks run. As a script, it downloads what is missing."""

import urllib.request
from pathlib import Path

FOLDER = Path.home() / ".cache" / "ledchain" / "firmware"
_RELEASED = {
    "1.25.0": "20250415",
    "1.26.0": "20250809",
    "1.27.0": "20251209",
    "1.28.0": "20260406",
}

# A Pico build of MicroPython's master of July 2026, five days before 1.29.0. It has no download.
PREVIEW = "micropython-1.29.0-preview"
_MICROPYTHON_RELEASES = [f"micropython-{version}" for version in _RELEASED]
EVERY_MICROPYTHON = [*_MICROPYTHON_RELEASES, PREVIEW]
# The oldest and the newest release of each runtime, on the Pico. The broad suites run on these.
MICROPYTHON = [_MICROPYTHON_RELEASES[0], _MICROPYTHON_RELEASES[-1]]
CIRCUITPYTHON = ["circuitpython-9.2.8", "circuitpython-10.1.4"]
ENDS = MICROPYTHON + CIRCUITPYTHON
NEWEST = [MICROPYTHON[-1], CIRCUITPYTHON[-1]]
ALL = EVERY_MICROPYTHON + CIRCUITPYTHON  # every version, on the Pico

PICO_W = ["micropython-1.25.0-pico_w", "micropython-1.28.0-pico_w"]
FEATHER = ["circuitpython-10.2.1-feather_rp2040_rfm"]
PICO_2 = ["micropython-1.25.0-pico2"]  # for rp2350js, not rp2040py


def _url(name: str) -> str:
    runtime, version, board = [*name.split("-"), "pico"][:3]
    if runtime == "micropython":
        file = f"RPI_{board.upper()}-{_RELEASED[version]}-v{version}.uf2"
        return f"https://micropython.org/resources/firmware/{file}"
    board = f"raspberry_pi_{board}" if board.startswith("pico") else f"adafruit_{board}"
    file = f"adafruit-circuitpython-{board}-en_US-{version}.uf2"
    return f"https://downloads.circuitpython.org/bin/{board}/en_US/{file}"


URLS = {name: _url(name) for name in ALL + PICO_W + FEATHER + PICO_2 if name != PREVIEW}


def path(name: str) -> Path:
    return FOLDER / f"{name}.uf2"


def missing() -> list[str]:
    return [name for name in [*URLS, PREVIEW] if not path(name).exists()]


def how_to_get(name: str) -> str:
    """What to say of an image that is missing."""
    if name in URLS:
        return f"{name}.uf2 is missing: run `make firmware`"
    return f"{name}.uf2 is missing and has no download: build MicroPython 1.29 for the Pico"


def download(name: str) -> None:
    with urllib.request.urlopen(URLS[name], timeout=60) as response:
        image = response.read()
    if not image.startswith(b"UF2\n") or len(image) % 512:
        raise OSError("the reply is not a UF2 image")
    FOLDER.mkdir(parents=True, exist_ok=True)
    partial = path(name).with_suffix(".part")
    partial.write_bytes(image)
    partial.replace(path(name))


if __name__ == "__main__":
    for name in missing():
        if name not in URLS:
            print(f"{how_to_get(name)}. Until then, its tests are skipped.")
            continue
        print(f"Downloading {URLS[name]}")
        try:
            download(name)
        except OSError as error:
            raise SystemExit(f"Failed: {error}. Save that file as {path(name)}.") from None
    print(f"All {len(URLS)} release images are in {FOLDER}.")
