import pytest


@pytest.fixture
def art():
    """A display's rows, with # for each lit pixel."""

    def art(display):
        marks = "".join("#" if any(pixel) else "." for pixel in display[:])
        return [marks[at : at + display.width] for at in range(0, len(marks), display.width)]

    return art
