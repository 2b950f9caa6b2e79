"""A monitor that also keeps the LEDs that other libraries drive."""

from collections.abc import Callable, Iterable
from itertools import count

from ledchain_mocks._simulator.finder import Finder
from ledchain_mocks._simulator.leds import Leds
from ledchain_mocks._simulator.monitor import Monitor
from ledchain_mocks.wires import Wires

_FIRST_FOUND = -1000  # the keys of displays count up from 0


class SearchingMonitor(Monitor):
    """It searches `pins`, until it is told which chips another library drives."""

    def __init__(
        self,
        wires: Wires,
        wait: Callable[[float], None],
        pins: Iterable[int],
        strict: bool = False,
        not_for_chains: Iterable[int] = (),
    ) -> None:
        super().__init__(wires, wait, strict)
        self.found: list[Leds] = []
        self._lost: list[Leds] = []
        self._pins = list(pins)
        self._keys = count(_FIRST_FOUND)
        self.finder = Finder(wires, self._pins, self._adopt, self._lose, not_for_chains)

    def tell(self, event: str, key: int, facts: object) -> None:
        super().tell(event, key, facts)
        if event != "start":
            return
        new = self.displays[key]
        self.finder.leave(new.all_pins if new.facts.name else self._pins)
        for other, leds in list(self.displays.items()):
            if new.facts.name and not leds.facts.name and leds.pins & new.pins:
                del self.displays[other]  # it stays on the wires, for --check

    def settle(self, *displays: Leds) -> None:
        if not all(leds.facts.name for leds in displays or self.displays.values()):
            self.finish_search()
        super().settle(*displays)

    def finish_search(self) -> None:
        self.finder.settle(self._wait)

    def _adopt(self, leds: Leds) -> None:
        self.displays[next(self._keys)] = leds
        self.found.append(leds)

    def _lose(self, lost: Leds) -> None:
        self.found.remove(lost)
        self._lost.append(lost)

    def drop_lost(self) -> bool:
        """Forget what has proved to be no LEDs, and say if there was any."""
        keys = [key for key, leds in self.displays.items() if leds in self._lost]
        self._lost.clear()
        for key in keys:
            del self.displays[key]
        return bool(keys)
