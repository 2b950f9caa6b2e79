"""Chips that see only pin edges, and hold them to the limits in a row of `ledchain.chips`."""

from ledchain_mocks.models._chain import ChainModel
from ledchain_mocks.models._clocked import ClockedStripModel
from ledchain_mocks.models._model import Model
from ledchain_mocks.models._panel import PanelModel, Scan
from ledchain_mocks.models._strip import Frame, StripModel
from ledchain_mocks.models._timing import HaltError, Parameter, TimingError, format_ns

__all__ = [
    "ChainModel",
    "ClockedStripModel",
    "Frame",
    "HaltError",
    "Model",
    "PanelModel",
    "Parameter",
    "Scan",
    "StripModel",
    "TimingError",
    "format_ns",
]
