"""LEDs as the user describes them: another library's, or not those that a `Display` expects."""

from collections.abc import Sequence
from typing import NamedTuple

from ledchain.chips import OneWire, ShiftRegister, TwoWire
from ledchain_mocks._simulator.leds import Facts


class ForeignLeds(NamedTuple):
    """`pins` are data, and then as many of clock, latch and enable as the chip has.

    `count` is of pixels, or of shift registers. A one-wire strip's can be left to the wire.
    """

    chip: OneWire | TwoWire | ShiftRegister
    pins: Sequence[int]
    count: int | None = None  # pyright: ignore[reportIncompatibleMethodOverride]
    order: str | None = None


def facts_of(leds: ForeignLeds) -> dict[str, object]:
    """The same facts as the probe reports of a `Display`."""
    chip, pins, count, order = leds
    facts = {"name": None, "chip": vars(chip), "spi": None, "height": 1, "data": list(pins[:1])}
    facts["is_counted"] = count is not None
    if isinstance(chip, OneWire) and len(pins) == 1:
        facts |= {"order": order or chip.order, "backup": None}
        return facts | {"kind": "strip", "width": count}
    if isinstance(chip, TwoWire) and len(pins) == 2 and count:
        facts |= {"clock": pins[1], "order": order or chip.order, "invert_data": False}
        return facts | {"kind": "clocked", "width": count}
    if isinstance(chip, ShiftRegister) and len(pins) in (3, 4):
        count = count or 1
        facts |= dict(zip(("clock", "latch", "enable"), [*pins[1:], None], strict=False))
        sizes = {"count": count, "width": count * chip.outputs}
        return facts | sizes | {"kind": "chain", "milliamps": chip.milliamps}
    raise ValueError(
        f"pins={pins}, count={count}: give a one-wire chip one pin, a two-wire chip two and a"
        " count, and a shift register three or four"
    )


def completed(described: Facts, own: Facts) -> Facts:
    """What the user has left unsaid is as the display on those pins, `own`, has it."""
    facts = Facts(**vars(described))
    facts.width = facts.width or own.width
    if facts.kind != own.kind:
        return facts
    if facts.data[0] in own.data:
        facts.data, facts.height = own.data, own.height
    if facts.kind != "chain":
        facts.invert_data = own.invert_data
        return facts
    if facts.enable is None:
        facts.enable = own.enable
    if not facts.is_counted:
        facts.count = -(-own.count * own.chip["outputs"] // facts.chip["outputs"])
        facts.width = facts.count * facts.chip["outputs"]
    return facts
