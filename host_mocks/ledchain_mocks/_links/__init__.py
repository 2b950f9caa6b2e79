"""A virtual board's ways to the outside: its network, and its serial ports."""

import select
from collections.abc import Callable

from ledchain_mocks._clock import Clock
from ledchain_mocks._links.network import Network
from ledchain_mocks._links.polling import Poll
from ledchain_mocks._links.real_time import RealTime
from ledchain_mocks._links.serial_ports import SerialPort
from ledchain_mocks._stand_in import Patches


class Links:
    """They stay inside the process until `reach_out` is called."""

    def __init__(self, clock: Clock, runtime: str) -> None:
        self.network = Network(clock, runtime)
        self.serial = SerialPort(clock, runtime)
        self._clock = clock
        self._runtime = runtime

    def install(self, patches: Patches) -> None:
        """This comes after the runtime's own modules, as it adds to them."""
        self.network.install(patches)
        self.serial.install(patches)
        if self._runtime == "micropython":
            real = getattr(select, "poll", None)
            constants = {} if real else {"POLLIN": 1, "POLLOUT": 4}  # Windows has none of these
            patches.attributes(select, poll=lambda: Poll(real), **constants)

    def reach_out(self, address: str, tell: Callable[[str], None]) -> None:
        """Give sockets this computer's `address`, and the serial port a pseudo-terminal.

        From when the program opens either, the board keeps to real time. `tell` hears where it is.
        """
        pace = RealTime(self._clock)

        def opened(where: str) -> None:
            pace.start()
            tell(where)

        self.network.reach_out(address, opened)
        self.serial.reach_out(opened)
