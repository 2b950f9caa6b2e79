"""What a built library has in place of `ledchain._base.shelf`."""

from ledchain._base.heap import Packing


def take(module: str, name: str) -> object:
    with Packing(), open(__file__.rpartition("/")[0] + "/shelf.txt", "rb") as file:
        exec(file.readline(), {})  # the check of its version
        while line := file.readline():
            label, size = line.decode().split()
            if label == f"{module}.{name}":
                scope: dict[str, object] = {"__name__": "ledchain"}
                exec(file.read(int(size)), scope)
                return scope[name]
            file.seek(int(size), 1)
    raise AttributeError(name)
