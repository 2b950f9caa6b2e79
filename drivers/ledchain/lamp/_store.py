"""A JSON object in a file that outlasts a power cut."""

import gc
import json
import os

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from ledchain._core.display import Display

_VERSION = 1
_MOST_SRAM = 520 * 1024
_rename = getattr(os, "replace", None) or os.rename


def read(path: str, use: "Callable[[dict], None]") -> None:
    """Give `use` what was saved. A file that is damaged, or that it refuses, is kept aside."""
    for name in (path, path + ".new"):  # on FAT, a cut amid the renaming leaves only the second
        try:
            with open(name, "rb") as file:
                saved = json.loads(file.read().decode())
            if saved["version"] != _VERSION:
                raise ValueError("it is of another version")
            use(saved)
            return
        except OSError:
            pass
        except (ValueError, TypeError, LookupError, RuntimeError) as error:
            print(f"{name} is damaged ({error}), and is kept as {name}.bad")
            try:
                _rename(name, name + ".bad")
            except OSError:
                pass  # the drive is read-only, so nothing will overwrite it


def write(path: str, saved: dict, display: "Display") -> None:
    """The old file stays until the new one is whole."""
    saved["version"] = _VERSION
    data = json.dumps(saved).encode()
    try:
        with open(path, "rb") as file:
            if file.read() == data:
                return
    except OSError:
        pass
    try:
        if getattr(gc, "mem_free", int)() > _MOST_SRAM:  # PSRAM, which a write to flash stops
            with display.paused():
                _replace(path, data)
        else:
            display.wait()  # a scan needs no processor, so it goes on
            _replace(path, data)
    except OSError as error:
        print(f"Could not save {path} ({error}): the drive is full or read-only")


def _replace(path: str, data: bytes) -> None:
    with open(path + ".new", "wb") as file:
        file.write(data)
        file.flush()
        if hasattr(os, "fsync"):
            os.fsync(file.fileno())
    _rename(path + ".new", path)
