import gc
import random

import pytest
from hypothesis import HealthCheck, settings

import firmware_images
from compiled import built
from emulated import OutOfStep
from ledchain_mocks import VirtualBoard
from ledchain_mocks.firmware import Emulator

settings.register_profile(
    "seeded", derandomize=True, deadline=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


def pytest_addoption(parser):
    parser.addoption(
        "--shuffle",
        type=int,
        metavar="SEED",
        help="run the tests in a random order, and start code on firmware at random moments",
    )


@pytest.fixture(scope="module", autouse=True)
def short_collections():
    """Or each gc.collect() in device code would walk through all that earlier tests left."""
    gc.collect()
    gc.freeze()


@pytest.fixture
def board():
    with VirtualBoard() as board:
        yield board


@pytest.fixture(params=["micropython", "circuitpython"])
def either_board(request):
    with VirtualBoard(runtime=request.param) as board:
        yield board


@pytest.fixture(scope="session")
def boot(pytestconfig):
    """`boot("micropython-1.28.0", files)` gives an Emulator; `files` defaults to the build."""
    board = Emulator if pytestconfig.getoption("shuffle") is None else OutOfStep

    def boot(name, files=None):
        if name in firmware_images.missing():
            pytest.skip(firmware_images.how_to_get(name))
        return board(
            firmware_images.path(name), built(name.partition("-")[0]) if files is None else files
        )

    return boot


def _pico_fixture(names):
    @pytest.fixture(params=[pytest.param(name, marks=pytest.mark.firmware) for name in names])
    def fixture(request, boot):
        return boot(request.param)

    return fixture


# A test on `every_...` costs the most: use those for what a version's compiler or modules decide.
every_pico = _pico_fixture(firmware_images.ALL)
every_micropython = _pico_fixture(firmware_images.EVERY_MICROPYTHON)
pico = _pico_fixture(firmware_images.ENDS)
newest_pico = _pico_fixture(firmware_images.NEWEST)
micropython_pico = _pico_fixture(firmware_images.MICROPYTHON)
newest_micropython = _pico_fixture(firmware_images.NEWEST[:1])
newest_circuitpython = _pico_fixture(firmware_images.NEWEST[1:])


def pytest_collection_modifyitems(config, items):
    """Slow tests go first, so that no worker ends alone."""
    items.sort(key=lambda item: item.get_closest_marker("firmware") is None)
    if (seed := config.getoption("shuffle")) is not None:
        random.seed(seed)
        random.shuffle(items)


def pytest_terminal_summary(terminalreporter):
    if missing := firmware_images.missing():
        lines = [f"No test ran on these images, which belong in {firmware_images.FOLDER}:"]
        lines += [f"  {firmware_images.how_to_get(name)}" for name in missing]
        terminalreporter.write_line("\n".join(lines), yellow=True)
