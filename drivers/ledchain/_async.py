"""Showing frames from asyncio programs."""

import asyncio

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._display import Display


async def show(display: "Display") -> None:
    display.show()  # before any other task can draw
    frames = [(root, root._taken) for root in display._roots]
    await asyncio.sleep(0)  # even if it is never busy, or a loop of these would starve the others
    for root, frame in frames:
        started = root._ticks_ms()
        while root._awaits(frame):
            root._check_patience(started, frame)
            await asyncio.sleep(0)
