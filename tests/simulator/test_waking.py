"""The emulated core does not sleep through an interrupt, which would stall a scan."""

import numpy as np

LOOP_AND_SLEEP = """
import array, board, microcontroller, rp2pio, time
out_pins_1 = array.array("H", [0x6001])
sm = rp2pio.StateMachine(
    out_pins_1, 200_000, first_out_pin=board.GP2, auto_pull=True, pull_threshold=2
)
sm.background_write(loop=array.array("I", [0x55555555] * 2))
for n in range(150):
    microcontroller.delay_us(n)
    time.sleep(0.002)
"""


def test_an_interrupt_that_comes_just_before_a_sleep_is_served(newest_circuitpython):
    """An interrupt restarts the loop every 20 µs, so some fall between masking and sleeping."""
    edges = []
    newest_circuitpython.wires.watch(2, lambda time_ns, _level: edges.append(time_ns))
    newest_circuitpython.run(LOOP_AND_SLEEP)
    assert len(edges) > 40_000
    assert np.diff(edges[5:]).max() == 5000
