import pytest

from lamp.rig import Rig
from ledchain_mocks.testing import LedBoard


@pytest.fixture(autouse=True)
def own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def pico_w(request):
    with LedBoard("pico_w", getattr(request, "param", "micropython")) as board:
        yield board


@pytest.fixture
def rig(pico_w):
    rig = Rig(pico_w)
    yield rig
    rig.close()
