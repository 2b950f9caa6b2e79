import pytest

from ledchain_mocks import VirtualBoard


@pytest.fixture
def record():
    """`record(board, pin)` is a list that fills with the pin's (time_ns, level) edges."""

    def start(board, pin):
        edges = []
        board.wires.watch(pin, lambda time_ns, level: edges.append((time_ns, level)))
        return edges

    return start


@pytest.fixture
def spi_bytes():
    """`spi_bytes(board, sck, mosi, edge)` is a function that gives the bytes clocked so far."""

    def start(board, sck, mosi, edge=1):
        bits = []
        board.wires.watch(
            sck, lambda _, level: level == edge and bits.append(board.wires.level(mosi))
        )
        return lambda: int("".join(map(str, bits)), 2).to_bytes(len(bits) // 8, "big")

    return start


@pytest.fixture
def pico():
    with VirtualBoard() as board:
        yield board


class Bypass:
    """Takes 10 µs a byte, then answers with the number of bytes."""

    def __init__(self):
        self.fed = []
        self.stopped = False

    def attach(self, started):
        self.started = started
        return self

    def feed(self, data, item_size, swap, time_ns):
        self.fed.append((data, item_size, swap))
        self.started.push(len(data), time_ns + 10_000 * len(data))
        return 10_000 * len(data)

    def disturb(self, tick_hz, time_ns):
        pass

    def stop(self, time_ns):
        self.stopped = True


@pytest.fixture
def bypass():
    return Bypass()
