"""Quick twins of the drawing modules, which read their arguments as `words.py` explains.

Each does the common cases. All else, good or bad, goes to the general function, and tests hold the
two to the same pixels and errors. `_kernels/viper/__init__.py` has viper's pitfalls.
"""
