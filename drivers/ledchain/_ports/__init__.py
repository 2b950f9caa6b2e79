"""Pins, buses, PWM and clocks, by each runtime's API. `late.port` is the one at hand."""

TICKS_MASK = (1 << 29) - 1  # the shortest period of any runtime's counters
