from . import _built
from ._built import NAMES, Wiring, __all__, __getattr__, named
_built.globals = lambda own=globals(): own
