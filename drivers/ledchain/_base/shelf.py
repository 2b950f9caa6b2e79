"""Definitions that cost a board no heap until they are chosen, such as each effect and palette.

In the source they are ordinary modules. The build keeps them apart, in one file in flash.
"""

from ledchain._base.late import late


def take(module: str, name: str) -> object:
    """A definition of a module that the build's shelf.py lists, such as "effects._fire".

    A board compiles it at each call, and frees it when it is let go.
    """
    return getattr(getattr(late, module), name)
