"""The errors of the modules that every program loads. Kept apart, they cost no heap until needed.

Each names the argument, its value and what would work.
"""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ledchain._pins import Pins


def not_whole(name: str, value: "Any", least: int, most: int) -> Exception:
    error = ValueError if type(value) is int else TypeError
    return error(f"{name}={value!r}: use a whole number from {least} to {most}")


def not_number(name: str, value: "Any", least: float, most: float) -> Exception:
    error = ValueError if isinstance(value, (int, float)) else TypeError
    return error(f"{name}={value!r}: use a number from {least} to {most}")


def bad_order(order: "Any", white: bool) -> Exception:
    extra = ", with a W if the pixels have white" if white else ""
    return ValueError(f"order={order!r}: use RGB, RBG, GRB, GBR, BRG or BGR{extra}")


def bad_balance(value: "Any") -> Exception:
    return ValueError(f"white_balance={value!r}: use three or four factors, as (1, 0.8, 0.7)")


def bad_colour(colour: "Any", right_type: bool) -> Exception:
    error = ValueError if right_type else TypeError
    return error(f"colour={colour!r}: use 0xRRGGBB, (r, g, b) or (r, g, b, w)")


def bad_index(name: str, index: "Any", size: int) -> Exception:
    error = IndexError if isinstance(index, int) else TypeError
    return error(f"{name}={index!r}: use a whole number from {-size} to {size - 1}")


def closed(display: object) -> Exception:
    return ValueError(f"this {type(display).__name__} is closed by deinit(): make a new one")


def stuck(waited_ms: int) -> Exception:
    return RuntimeError(
        f"the last frame is still not out after {waited_ms} ms:"
        " has other code taken this display's state machine or DMA channel? On a board with PSRAM,"
        " a write to flash stops DMA: reset, and write files inside `with display.paused():`"
    )


def too_big(name: str, value: int, bytes_each: int) -> Exception:
    """For buffers that did not fit, once the caller has let go of them."""
    import gc

    gc.collect()
    most = min(value // 2, getattr(gc, "mem_free", lambda: 1 << 20)() * 3 // 4 // bytes_each)
    advice = f"try {most} or so" if most else "free some, or make the display earlier"
    return MemoryError(f"{name}={value} does not fit in memory: {advice}")


def no_pins() -> Exception:
    return RuntimeError("no pins here: use a board or Blinka, or simulate with `ledchain run FILE`")


def no_such_pin(name: str, value: "Any", pins: "Pins") -> Exception:
    error = TypeError if value is None or isinstance(value, float) else ValueError
    numbers = [gpio for gpio in range(64) if pins.port.identify(gpio) is not None]
    span = f", or a GPIO number from {numbers[0]} to {numbers[-1]}" if numbers else ""
    return error(f"{name}={value!r} is no pin of this board: use one of its pin objects{span}")


def pin_twice(name: str, value: "Any", other: str) -> Exception:
    return ValueError(f"{name}={value!r} is already the {other} pin: use another")


def pin_taken(name: str, value: "Any", display: object) -> Exception:
    return ValueError(
        f"{name}={value!r} is in use by a {type(display).__name__}:"
        " deinit() that first, or call ledchain.deinit_all(), or use another pin"
    )


def not_consecutive(name: str, gpios: "list[int]") -> Exception:
    return ValueError(f"{name}={gpios}: for PIO, use consecutive GPIOs, lowest first")


def not_one_wire(chip: "Any") -> Exception:
    return TypeError(f"chip={chip!r}: use a one-wire chip, such as chips.WS2818")


def no_pulses(chip: "Any") -> Exception:
    return ValueError(f"chip={chip!r}: use pulse windows that fit a bit of 1,250 to 2,750 ns")


def strip_wiring(data: "Any", backup: "Any", has_pio: bool) -> Exception:
    if not has_pio:
        return ValueError(f"data={data!r} needs PIO: here, use Strip(None, count, spi=spi)")
    if backup is not None:
        return ValueError(f"backup={backup!r}: use it on a single strip of chips that have BIN")
    return ValueError(f"data={data!r}: use one to eight pins, or None with backup or spi")
