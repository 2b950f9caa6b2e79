"""A timer draws and shows while the main program does. Runs on MicroPython, and on its mock."""

import time

from machine import Timer


def race(main, callback, period_us, rounds):
    """Returns how often the callback ran, and what it raised."""
    calls, errors = [0], []

    def tick(_timer):
        calls[0] += 1
        try:
            callback(calls[0])
        except Exception as error:
            errors.append(repr(error))

    timer = Timer(freq=1e6 / period_us, callback=tick)
    try:
        for turn in range(rounds):
            main(turn)
            time.sleep_us(turn * 37 % 300)
    finally:
        timer.deinit()
    return calls[0], errors
