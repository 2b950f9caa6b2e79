"""Records wires to a value change dump (VCD), and replays a capture onto wires."""

from ledchain_mocks.vcd._recorder import Recorder
from ledchain_mocks.vcd._replay import Replay
from ledchain_mocks.vcd._source import VcdError

__all__ = ["Recorder", "Replay", "VcdError"]
