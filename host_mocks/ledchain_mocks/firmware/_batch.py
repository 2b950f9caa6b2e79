"""Runs rp2040py's instruction loop for a stretch of emulated time."""

from typing import Any

from rp2040py.execute_batch import execute_batch


class Batch:
    """What the loop expects of a simulator. It reads `stopped` before every instruction."""

    __slots__ = ("_deadline", "_parked", "_unpark", "clock", "rp2040", "stopped")

    def __init__(self, mcu: Any) -> None:
        self.rp2040 = mcu
        self.clock = mcu.clock
        self.stopped = False
        self._deadline = mcu.clock.create_alarm(self._stop)
        self._unpark = mcu.clock.create_alarm(self._restore)
        self._parked: tuple[Any, bool] = mcu.pio, False

    def run(self, ns: float) -> None:
        self._deadline.schedule(ns)
        self.stopped = False
        # The loop also returns after 5 ms of real time. Were that to end a batch, the host would
        # act at moments that depend on its load, and no two runs would be alike.
        while not self.stopped:
            self._enter_loop()

    def _enter_loop(self) -> None:
        # The loop takes the list of PIO blocks as it starts, and polls them at every instruction,
        # which is a quarter of its time. Alarms run the blocks here, so it is shown an empty list,
        # and the core is parked for the instant until the true one is put back.
        mcu = self.rp2040
        self.clock.tick(0)
        if self.stopped:
            return
        self._parked = mcu.pio, mcu.core.waiting
        mcu.pio, mcu.core.waiting = [], True
        self._unpark.schedule(0)
        execute_batch(self, 1)  # pyright: ignore[reportArgumentType]

    def _restore(self) -> None:
        self.rp2040.pio, self.rp2040.core.waiting = self._parked

    def _stop(self) -> None:
        self.stopped = True
