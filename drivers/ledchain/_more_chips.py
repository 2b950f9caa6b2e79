"""The rows of `ledchain.chips` that load only when one of them is named."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain.chips import ShiftRegister


def rows(hub75: "ShiftRegister") -> "dict[str, object]":
    """Each row by its name. `hub75` is passed in, as importing `chips` would make a circle."""
    register = type(hub75)

    def written(name: str, *start_up: "tuple[int, int]") -> "ShiftRegister":
        """An ordinary panel's chip, but for the registers that must be written first."""
        chip = register(name, hub75.outputs, hub75.max_hz)
        for fact, value in hub75.__dict__.items():
            setattr(chip, fact, value)
        chip.name, chip.borrowed, chip.start_up = name, hub75.name, start_up
        return chip

    return {
        "HC595": register("74HC595", 8, 4_000_000, milliamps=6),
        "FM6124": written("FM6124", (0x07E0, 11), (0x0040, 12)),
        "FM6126A": written("FM6126A", (0x7FFF, 11), (0x0040, 12)),
        "FM6127": written("FM6127", (0xFFCE, 11), (0xE062, 12), (0x5F00, 10)),
        "ICN2038S": written("ICN2038S", (0x07E0, 11), (0x0040, 12)),
    }
