"""Interleaving parallel strips, with CircuitPython's built-in transposer."""

from bitops import bit_transpose as interleave

__all__ = ["interleave"]
