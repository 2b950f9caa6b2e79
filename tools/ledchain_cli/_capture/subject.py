"""What is being checked: a strip, a chain or a panel."""

from abc import ABC, abstractmethod

from ledchain_mocks.models import Model
from ledchain_mocks.simulator import Levels

MOST_DRAWN = 4096  # of the LEDs in a line


class Subject(ABC):
    """Puts a model on the probes' wires. Its methods are for when the capture has played."""

    model: Model

    @abstractmethod
    def summary(self, too_coarse: bool) -> str:
        """What the capture holds."""

    @abstractmethod
    def missing(self) -> str | None:
        """What it lacks for a pass, and the cure."""

    @abstractmethod
    def needed_ns(self) -> float | None:
        """The resolution must be finer than this for a verdict."""

    @abstractmethod
    def picture(self, too_coarse: bool) -> Levels | None:
        """What the LEDs showed, if that can be told."""

    def may_lose_pulses(self) -> bool:
        """Whether sampling alone could have made a violation."""
        return False

    def has_table(self, too_coarse: bool) -> bool:
        return True
