"""The hot loops. Each is a module of `portable/`, and may have tuned twins with the same names.

`protocols.pyi` says what each kernel does, and `flavours.pyi` holds every twin to that. Tests hold
them to the same bytes. `late` takes the fastest flavour that works on the board.
"""
