"""`with display.paused():`"""

from ledchain._core import gate
from ledchain._core.driver import FREED, STOPPED, announce

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._core.driver import Driver


class Pause:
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
                    driver.take_whole()
        finally:
            self._go_on()
