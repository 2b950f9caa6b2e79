"""The hot loops. Each module has a portable version, and tuned ones with the same names inside.

`NAME_viper` is for MicroPython and `NAME_ulab` for CircuitPython. `_runtime.kernels` picks one, and
tests hold them to the same bytes. Viper checks no bounds: the caller does.

Viper keeps a function's first three variables in registers, and some releases of MicroPython spoil
them. So none of the three is ever the index of a `ptr16` or `ptr32` (1.26 and 1.27 leave it scaled)
or the operand of `-x` or `~x` (done in place). Loops move their pointers instead.
"""
