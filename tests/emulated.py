"""An emulated board for `--shuffle`."""

import random

from ledchain_mocks.firmware import Emulator


class OutOfStep(Emulator):
    """Waits a random moment before each piece of code, so that it starts elsewhere in a scan."""

    def start(self, code):
        self.advance(random.uniform(0, 0.001))
        super().start(code)
