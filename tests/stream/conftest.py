from functools import partial

import pytest

from stream.packets import Rig


@pytest.fixture
def rig(either_board):
    return partial(Rig, either_board)
