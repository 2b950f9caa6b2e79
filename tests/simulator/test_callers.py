"""Timers and tasks meet in a display under `ledchain run`, as they do on a board."""

import pytest

MODES = pytest.mark.parametrize("options", [[], ["--check"]], ids=["fast", "exact"])


@MODES
def test_a_timer_interrupts_a_show_that_waits(ledchain, script, options):
    body = """
        from machine import Timer
        strip, showing, interrupted = Strip(2, 12), False, 0
        def blink(_):
            global interrupted
            interrupted += showing
            strip[0] = 0x0000FF
            strip.show()
        strip[1:] = 0xFF0000
        timer = Timer(period=2, callback=blink)
        for _ in range(20):
            showing = True
            strip.show()
            showing = False
        timer.deinit()
        print(interrupted > 3)
    """
    ran = ledchain("run", script(body), *options)
    assert (ran.status, ran.err, ran.lines[0], ran.lines[2]) == (0, "", "True", "B" + "R" * 11)


def test_a_task_awaits_its_own_frame_while_another_keeps_the_strip_busy(ledchain, script):
    body = """
        import asyncio
        strip = Strip(2, 100)
        async def chase():
            for step in range(60):
                strip.show()
                await asyncio.sleep(0.001)
            print("chased")
        async def once():
            await strip.show_async()
            print("shown")
        async def main():
            await asyncio.gather(chase(), once())
        asyncio.run(main())
    """
    ran = ledchain("run", script(body))
    assert (ran.status, ran.lines[:2]) == (0, ["shown", "chased"])
