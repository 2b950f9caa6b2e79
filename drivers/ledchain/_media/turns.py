"""One thread at a time with the files of images and fonts.

A timer's callback cannot wait for the code that it has interrupted, so it is let in, and must leave
things as it found them. MicroPython runs soft callbacks only at a jump: hence the straight lines.
"""

try:
    import _thread
except ImportError:
    _thread = None

_lock = _thread and getattr(_thread, "RLock", _thread.allocate_lock)()
_caller = _thread.get_ident if _thread else int
_holder = None


def take() -> bool:
    """Wait for the turn. False if this thread has it already, and so has been interrupted."""
    global _holder
    caller = _caller()
    if _holder == caller:
        return False
    if _lock:
        _lock.acquire()
        _holder = caller
    else:
        _holder = caller
    return True


def give(taken: bool) -> None:
    """`taken` is what `take` returned."""
    global _holder
    if taken and _lock:
        _holder = None
        _lock.release()
    elif taken:
        _holder = None
