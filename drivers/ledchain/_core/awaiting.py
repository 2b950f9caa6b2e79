"""Showing frames from asyncio programs."""

import asyncio

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._core.display import Display


async def show(display: "Display") -> None:
    display.show()  # before any other task can draw
    frames = [(root._driver, root._driver.taken) for root in display._roots]
    await asyncio.sleep(0)  # even if it is never busy, or a loop of these would starve the others
    for driver, frame in frames:
        started = driver.ticks_ms()
        while driver.awaits(frame):
            driver.check_patience(started, frame)
            await asyncio.sleep(0)
