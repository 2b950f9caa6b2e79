"""Sockets that never block, from whichever runtime this is."""

# pyright: reportMissingImports=false, reportAttributeAccessIssue=false

import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain.stream._types import Poller, Socket


def listening(address: str, port: int, callers: int = 0) -> "Socket":
    """For UDP; or for TCP, if some `callers` may wait for it."""
    socket, where = _new_socket(bool(callers)), (address, port)
    try:
        try_option(socket, "SOL_SOCKET", "SO_REUSEADDR", 1)
        if sys.implementation.name == "micropython":
            where = _pool().getaddrinfo(address, port)[0][-1]
        socket.bind(where)
        if callers:
            socket.listen(callers)
        socket.setblocking(False)
    except OSError as error:
        socket.close()
        cure = "close whatever listens there, or give another port or address"
        raise OSError(error.errno, f"cannot listen on {address}:{port} ({error}): {cure}")
    return socket


def try_option(socket: "Socket", level: str, name: str, value: int) -> None:
    pool = _pool()
    try:
        socket.setsockopt(getattr(pool, level), getattr(pool, name), value)
    except (AttributeError, OSError):
        pass


def poller(*sockets: "Socket") -> "Poller | None":
    """It tells a board which have data, where a read that fails would allocate."""
    try:
        import select

        found = select.poll()
    except (ImportError, AttributeError):
        return None
    if not hasattr(found, "ipoll"):
        return None
    for socket in sockets:
        found.register(socket, select.POLLIN)
    return found  # pyright: ignore[reportReturnType]


def _pool() -> object:
    if sys.implementation.name != "micropython":  # which would search its flash at every call
        try:
            import socketpool
            import wifi

            return socketpool.SocketPool(wifi.radio)
        except ImportError:
            pass
    try:
        import socket
    except ImportError:
        raise RuntimeError("this board has no network: use a Pico W, or stream.Serial()")
    return socket


def _new_socket(is_tcp: bool) -> "Socket":
    pool = _pool()
    try:
        return pool.socket(pool.AF_INET, pool.SOCK_STREAM if is_tcp else pool.SOCK_DGRAM)
    except (OSError, RuntimeError) as error:  # which is CircuitPython's
        raise RuntimeError(
            f"no socket is free ({error}): use fewer sources, or deinit() a Receiver"
        )
