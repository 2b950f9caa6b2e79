"""The `led_board` fixture. Nothing else is imported or changed until a test asks for it."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

import pytest

if TYPE_CHECKING:
    from ledchain_mocks.testing import LedBoard


def pytest_configure(config: pytest.Config) -> None:
    config.addinivalue_line(
        "markers", "led_board(board, runtime, hz=, version=, exact=): what the fixture simulates"
    )


@pytest.fixture
def led_board(request: pytest.FixtureRequest) -> Iterator["LedBoard"]:
    """A fresh virtual board, with virtual time and LEDs on the pins of each display.

    The `led_board` marker takes the arguments of `ledchain_mocks.testing.LedBoard`, and so does
    an indirect parameter, as a dict.
    """
    from ledchain_mocks.testing import LedBoard

    marker = request.node.get_closest_marker("led_board")
    args, options = (marker.args, marker.kwargs) if marker else ((), {})
    options = {"project": request.config.rootpath, **options, **getattr(request, "param", {})}
    with LedBoard(*args, **options) as board:
        yield board
