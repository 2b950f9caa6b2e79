"""What the user says is wired to the board."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

from ledchain import chips
from ledchain_cli._chip_names import clocked_chips, find_part
from ledchain_cli.errors import CommandError

Kind = Literal["strip", "chain", "HUB75 panel", "P10 panel"]
Chip = chips.OneWire | chips.TwoWire | chips.ShiftRegister

_HUB75_DATA = ("R1", "G1", "B1", "R2", "G2", "B2")
# The options that each kind needs, and those that it may have.
_OPTIONS: dict[Kind, tuple[str, str]] = {
    "strip": ("data", "clock count"),
    "chain": ("data clock latch chip", "enable loopback count"),
    "HUB75 panel": ("data address clock latch enable", ""),
    "P10 panel": ("data address clock latch enable", ""),
}


@dataclass(frozen=True)
class Circuit:
    """`pins` has the GPIOs that may be driven, by the name of their argument."""

    kind: Kind
    pins: Mapping[str, Sequence[int]]
    chip: Chip | None = None
    loopback: int | None = None
    count: int | None = None

    def pin(self, role: str) -> int:
        return self.pins[role][0]

    def lines(self) -> dict[int, str]:
        """What to call each GPIO."""
        names = {}
        for role, gpios in self.pins.items():
            labels = "ABCDE" if role == "address" else _HUB75_DATA if len(gpios) > 1 else [role]
            names |= {
                gpio: f"GPIO {gpio} ({label})" for gpio, label in zip(gpios, labels, strict=False)
            }
        return names

    def arguments(self) -> str:
        """The pins, as a constructor takes them."""
        return ", ".join(f"{role}={_as_code(gpios)}" for role, gpios in self.pins.items())


def _as_code(gpios: Sequence[int]) -> str:
    first, count = gpios[0], len(gpios)
    if count > 2 and list(gpios) == list(range(first, first + count)):
        return f"range({first}, {first + count})"
    return str(first if count == 1 else list(gpios))


def chip_code(chip: Chip) -> str:
    return "chips." + next(name for name, row in vars(chips).items() if row is chip)


def describe(
    pins: Mapping[str, Sequence[int]],
    chip_name: str | None,
    loopback: int | None,
    count: int | None,
) -> Circuit:
    """The circuit that these options mean, if they are whole."""
    is_p10 = chip_name is not None and chip_name.upper() == "P10"
    chip = None if chip_name is None or is_p10 else find_part(chip_name, **clocked_chips())[0]
    kind = "P10 panel" if is_p10 else _kind(pins, chip)
    others = {"chip": chip, "loopback": loopback, "count": count}
    given = [*pins, *(name for name, value in others.items() if value is not None)]
    needed, optional = (names.split() for names in _OPTIONS[kind])
    if isinstance(chip, chips.TwoWire):
        needed.append("clock")
    elif isinstance(chip, chips.OneWire):
        optional.remove("clock")
    if missing := [f"--{name}" for name in needed if name not in given]:
        raise CommandError(f"a {kind} needs {' and '.join(missing)}")
    if foreign := [name for name in given if name not in [*needed, *optional, "chip"]]:
        raise CommandError(f"--{foreign[0]} does not apply to this {kind}: leave it out")
    sizes = {"data": (3, 6) if kind == "HUB75 panel" else (1,), "address": (2, 3, 4, 5)}
    for role, gpios in pins.items():
        if len(gpios) not in (allowed := sizes.get(role, (1,))):
            numbers = " or ".join(map(str, allowed))
            raise CommandError(f"--{role} has {len(gpios)} pin(s): a {kind} takes {numbers}")
    gpios = [loopback, *(gpio for each in pins.values() for gpio in each)]
    if twice := [gpio for gpio in gpios if gpios.count(gpio) > 1]:
        raise CommandError(f"GPIO {twice[0]} is given twice: each line needs its own")
    return Circuit(kind, pins, chip, loopback, count)


def _kind(pins: Mapping[str, Sequence[int]], chip: Chip | None) -> Kind:
    if isinstance(chip, chips.ShiftRegister):
        if chip is chips.HUB75 or chip.start_up:
            return "HUB75 panel"
        if "address" in pins:
            raise CommandError(
                f"for a panel of your own on the {chip}, use examples/walk_panel.py instead"
            )
        return "chain"
    if chip is not None or not pins.keys() & {"address", "latch"}:
        return "strip"
    if "address" not in pins:
        return "chain"
    return "P10 panel" if len(pins.get("data", ())) == 1 else "HUB75 panel"
