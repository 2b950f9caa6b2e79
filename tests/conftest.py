import pytest
from hypothesis import HealthCheck, settings

import firmware_images
from compiled import compiled_library
from ledchain_mocks.firmware import DeviceError, Emulator, library_files

settings.register_profile(
    "seeded", derandomize=True, deadline=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def boot():
    """`boot("micropython-1.28.0", files)` gives an Emulator; `files` defaults to the library."""

    def boot(name, files=None):
        if name in firmware_images.missing():
            pytest.skip(f"{name}.uf2 is missing: run `make firmware`")
        return Emulator(firmware_images.path(name), library_files() if files is None else files)

    return boot


_TIDY = """
import gc, sys
for _display in list(getattr(sys.modules.get("ledchain._runtime"), "live", ())):
    _display.deinit()
for _name in list(globals()):
    if not _name.startswith("__"):
        del globals()[_name]
__import__("gc").collect()
bytearray({})
"""
# The block of heap that a test can count on. Imports are slow on CircuitPython, so it resets less.
_ROOM = {"micropython": 36_000, "circuitpython": 24_000}
_booted = {}


def _images(names):
    mark = pytest.mark
    return [pytest.param(name, marks=[mark.firmware, mark.xdist_group(name)]) for name in names]


def _shared_pico(name, boot):
    """Booting and importing are slow, so tests share one board for each image, tidied between."""
    if name not in _booted:
        _booted[name] = boot(name, compiled_library() if name.startswith("micro") else None)
    pico = _booted.pop(name)  # one that cannot be tidied is not used again
    yield pico
    pico.wires.unwatch_all()
    try:
        pico.run(_TIDY.format(_ROOM[pico.runtime]))
    except DeviceError as error:
        if error.kind != "MemoryError":
            raise
        pico.soft_reset()
    _booted[name] = pico


def _pico_fixture(names):
    @pytest.fixture(params=_images(names))
    def fixture(request, boot):
        yield from _shared_pico(request.param, boot)

    return fixture


# A test on `every_...` costs the most: use those for what a version's compiler or modules decide.
every_pico = _pico_fixture(firmware_images.ALL)
every_micropython = _pico_fixture(firmware_images.EVERY_MICROPYTHON)
pico = _pico_fixture(firmware_images.ENDS)
newest_pico = _pico_fixture(firmware_images.NEWEST)
micropython_pico = _pico_fixture(firmware_images.MICROPYTHON)
newest_micropython = _pico_fixture(firmware_images.NEWEST[:1])
newest_circuitpython = _pico_fixture(firmware_images.NEWEST[1:])


def pytest_collection_modifyitems(items):
    """Slow tests go first, so that no worker ends alone. Of those, the ones that fill a shared
    board's heap go last, or it would import the drivers twice."""

    def order(item):
        fills_heap = item.path.parent.name in ("drawing", "electrical", "images")
        return item.get_closest_marker("firmware") is None, fills_heap

    items.sort(key=order)


def pytest_terminal_summary(terminalreporter):
    if missing := firmware_images.missing():
        terminalreporter.write_line(
            f"Tests on firmware were skipped for {', '.join(missing)}. "
            f"`make firmware` downloads the images to {firmware_images.FOLDER}.",
            yellow=True,
        )
