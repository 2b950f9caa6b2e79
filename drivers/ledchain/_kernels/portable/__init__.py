"""Kernels in plain Python. The others are held to these."""
