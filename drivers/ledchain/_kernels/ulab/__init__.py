"""Kernels on CircuitPython's ulab and bitops."""
