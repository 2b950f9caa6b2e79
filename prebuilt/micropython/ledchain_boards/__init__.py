from . import _built
from ._built import *
from ._built import __all__, __getattr__
_built.globals = lambda own=globals(): own
