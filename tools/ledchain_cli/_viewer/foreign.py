"""Describes LEDs that another library drives, from --chip and --pin."""

from ledchain.chips import OneWire, TwoWire
from ledchain_cli._chip_names import clocked_chips, find_part
from ledchain_cli.errors import CommandError
from ledchain_mocks.simulator import ForeignLeds


def describe(name: str, pins: list[int], count: int | None, order: str | None) -> ForeignLeds:
    chip = find_part(name, **clocked_chips())[0]
    if len(set(pins)) < len(pins):
        raise CommandError("--pin names a GPIO twice: use one for each input")
    if isinstance(chip, OneWire):
        if len(pins) != 1:
            raise CommandError(f"the {chip.name} needs one GPIO, as in --pin 2")
        order = (order or chip.order).upper()
        if "".join(sorted(order)) not in ("BGR", "BGRW"):
            raise CommandError(f"--order {order}: use the letters RGB or RGBW, in any order")
    elif isinstance(chip, TwoWire):
        if len(pins) != 2 or count is None:
            raise CommandError(f"the {chip.name} needs --pin DATA,CLOCK and --count")
        order = (order or chip.order).upper()
        if sorted(order) != sorted("RGB"):
            raise CommandError(f"--order {order}: use the letters RGB, in any order")
    elif len(pins) not in (3, 4):
        raise CommandError(f"the {chip.name} needs --pin DATA,CLOCK,LATCH and perhaps ,ENABLE")
    elif order is not None:
        raise CommandError(f"--order does not apply to the {chip.name}: leave it out")
    return ForeignLeds(chip, pins, count, order)
