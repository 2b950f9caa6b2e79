"""Ways to wait for a frame: in an asyncio task, and before a pause."""

from ledchain._base import gate
from ledchain._core.driver import FREED, STOPPED, announce

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._core.display import Display
    from ledchain._core.driver import Driver


async def show(display: "Display") -> None:
    import asyncio

    display.show()  # before any other task can draw
    frames = [(root._driver, root._driver.taken) for root in display._roots]
    await asyncio.sleep(0)  # even if it is never busy, or a loop of these would starve the others
    for driver, frame in frames:
        started = driver.ticks_ms()
        while driver.awaits(frame):
            driver.check_patience(started, frame)
            await asyncio.sleep(0)


class Pause:
    """`with display.paused():`"""

    def __init__(self, drivers: "list[Driver]") -> None:
        self._drivers = drivers
        self._standing: "list[Driver]" = []

    def __enter__(self) -> None:
        try:
            for driver in self._drivers:
                driver.wait()
            if not gate.attempt(self._stand):
                raise RuntimeError("paused() has interrupted a display: call it from the program")
        except BaseException:
            self.__exit__()
            raise

    def __exit__(self, *_exception: object) -> None:
        gate.run(self._go_on)

    def _stand(self) -> bool:
        for driver in self._drivers:
            driver.drain()
            self._standing.append(driver)
            driver.pauses += 1
            if driver.pauses == 1 and driver.timed_hz != FREED and driver.engine.pause():
                driver.timed_hz = STOPPED
                announce("paused", driver.display)
        return True

    def _go_on(self) -> None:
        if not self._standing:
            return
        driver = self._standing.pop()
        driver.pauses -= 1
        try:
            if not (driver.pauses or driver.display._closed):
                if driver.timed_hz == STOPPED:
                    driver.retime()
                if driver.held:
                    driver.held = False
                    driver.take_and_send()
        finally:
            self._go_on()
