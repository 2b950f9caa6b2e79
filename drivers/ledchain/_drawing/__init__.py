"""The bodies of `Display`'s drawing methods. They know only a `Surface`, from `_types.pyi`."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._types import Buffer, Surface


def source_canvas(source: "Surface", target: "Surface") -> "Buffer":
    """The canvas of `source`, or a copy if drawing on `target` could change it."""
    source._check()
    ours, theirs = target._sharing, source._sharing  # `or` would call their `__len__`
    shared = (source if theirs is None else theirs) is (target if ours is None else ours)
    return bytearray(source._canvas) if shared else source._canvas
