"""Lets one caller at a time at the hardware, among threads, timers and interrupts.

Displays share buses, state machines and DMA channels, so there is one gate for them all. A thread
waits its turn. A callback cannot, as the caller that it interrupted will not go on until it
returns: it leaves its job for that caller to run. Once a thread has been here, nothing allocates.
"""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import TypeVar

    Job = Callable[[], object]
    Result = TypeVar("Result")
    Thread = tuple["allocate_lock", list[Job | None]]

try:
    from _thread import allocate_lock, get_ident  # pyright: ignore[reportAssignmentType]
except ImportError:
    get_ident = int  # always 0

    class allocate_lock:
        """With no threads, nobody ever waits."""

        held = False

        def locked(self) -> bool:
            return self.held

        def __enter__(self) -> None:
            self.held = True

        def __exit__(self, _kind: object, _error: object, _traceback: object) -> None:
            self.held = False


_lock = allocate_lock()
# For each thread: a flag that it is inside or waiting, and slots for the jobs of its callbacks. The
# flag is a lock too, because Ctrl-C cannot come between taking one and a `with` block.
_threads: "dict[int, Thread]" = {}


def attempt(job: "Callable[[], Result]") -> "Result | None":
    """The result of `job`; or None, without running it, if this call has interrupted another."""
    inside, left = thread = _threads.get(get_ident()) or _register()
    if inside.locked():
        return None
    try:
        with inside, _lock:
            return job()
    finally:
        if any(left):
            _catch_up(thread)


def leave(job: "Job") -> None:
    """After an `attempt` that was refused: have the interrupted call run `job`, once."""
    left = _threads[get_ident()][1]
    if job not in left:
        if None not in left:
            left.append(None)
        left[left.index(None)] = job


def run(job: "Job") -> None:
    """Run `job` now, or as soon as the call that this one has interrupted is done."""
    if (_threads.get(get_ident()) or _register())[0].locked():
        leave(job)
    else:
        attempt(job)


def _register() -> "Thread":
    return _threads.setdefault(get_ident(), (allocate_lock(), [None] * 4))


def _catch_up(thread: "Thread") -> None:
    inside, left = thread
    while any(left) and not inside.locked():
        with inside, _lock:
            for slot in range(len(left)):
                job = left[slot]
                if job:
                    left[slot] = None
                    job()
        if any(left) and _put_off(thread):
            return


def _put_off(thread: "Thread") -> bool:
    """A fast timer would keep its victim here for ever. It cannot interrupt another callback."""
    try:
        import micropython

        micropython.schedule(_catch_up, thread)
    except (ImportError, AttributeError, RuntimeError):  # another runtime, or a full queue
        return False
    return True
