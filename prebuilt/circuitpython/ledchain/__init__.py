__path__ += "/_built"
try:
    from ._base import __all__, __getattr__, __version__, _late, deinit_all
except (ImportError, ValueError):
    raise ImportError("ledchain is damaged, or for other firmware: install it again")
