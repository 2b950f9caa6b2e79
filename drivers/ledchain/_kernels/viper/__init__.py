"""Kernels in MicroPython's viper, which checks no bounds: the caller does.

Viper keeps a function's first three variables in registers, and some releases of MicroPython spoil
them. So none of the three is ever the index of a `ptr16` or `ptr32` (1.26 and 1.27 leave it scaled)
or the operand of `-x` or `~x` (done in place). Loops move their pointers instead.
And viper types `a and b` by `b` alone, so both sides must be of one type if the value is kept.
"""
