"""The circuit around each shift register, from the command's options."""

import math
from argparse import Namespace
from dataclasses import dataclass, replace

from ledchain import electrical
from ledchain.chips import ShiftRegister
from ledchain_cli._design.common import require, require_conditions, require_positive
from ledchain_cli.errors import CommandError

_DEFAULT_MILLIAMPS = 20.0
_MOST_STEPS = 100
_DEFAULT_VLED = 5.0
_DEFAULT_VF = 2.0  # red, which leaves the chip the most heat


@dataclass(frozen=True)
class Circuit:
    """`series` is the ohms with each LED, and `shared` those with all the LEDs of a chip."""

    chip: ShiftRegister
    ratings: electrical.SinkRatings
    package: str
    milliamps: float
    vdd: float
    vled: float
    vf: float
    vce: float
    series: float
    shared: float
    duty: float
    ambient: float

    def vout(self, lit: int) -> float:
        """The volts across an output while `lit` of them are on."""
        drop = self.milliamps / 1000 * (self.series + self.shared * lit)
        return self.vled - self.vce - self.vf - drop

    @property
    def heating_vout(self) -> float:
        """The volts that would make all outputs as hot as the worst number of them.

        A shared resistor drops less when fewer are lit, so a part-lit chip can be the hotter.
        """
        outputs = self.chip.outputs
        return max(0, *(lit * self.vout(lit) / outputs for lit in range(1, outputs + 1)))

    def safe_milliamps(self, package: str, duty: float) -> float:
        """The current below which all is safe.

        A resistor drops more as current rises, so this climbs to the answer from no current.
        """
        conditions: dict = dict(package=package, duty=duty, ambient=self.ambient, vdd=self.vdd)
        milliamps = 0.0
        for _ in range(_MOST_STEPS):
            vout = replace(self, milliamps=milliamps).heating_vout
            before, milliamps = milliamps, electrical.safe_current(self.chip, vout, **conditions)
            if milliamps - before < 0.001:
                break
        return milliamps


def from_options(chip: ShiftRegister, package: str | None, args: Namespace) -> Circuit:
    """Refuses a value that is beyond the chip's ratings in itself."""
    ratings = electrical.ratings(chip)
    assert isinstance(ratings, electrical.SinkRatings)
    require_conditions(chip.name, ratings, args.vdd, args.ambient)
    if args.rext is None:
        milliamps = _DEFAULT_MILLIAMPS if args.current is None else args.current
        require("--current", milliamps, ratings.milliamps, "mA", f"the {chip}'s output range")
    else:
        least, most = ratings.milliamps
        lowest = math.ceil(electrical.rext(chip, most, args.vdd))
        span = lowest, electrical.standard_rext(chip, least, args.vdd)
        require("--rext", args.rext, span, "Ω", f"the {chip}'s {least} to {most} mA")
        milliamps = electrical.current(chip, args.rext, args.vdd)
    vled = _DEFAULT_VLED if args.vled is None else args.vled
    require("--vled", vled, (0, ratings.output_volts), "V", f"what a dark {chip} output bears")
    require_positive(args, "vf", "vce", "series", "shared", "logic")
    poorest = min(
        ratings.packages, key=lambda name: electrical.max_dissipation(chip, name, args.ambient)
    )
    circuit = Circuit(
        chip,
        ratings,
        package or poorest,
        milliamps,
        args.vdd,
        vled,
        _DEFAULT_VF if args.vf is None else args.vf,
        args.vce or 0.0,
        args.series or 0.0,
        args.shared or 0.0,
        args.duty or 1.0,
        args.ambient,
    )
    if circuit.vled <= circuit.vf + circuit.vce:
        needed = circuit.vf + circuit.vce + electrical.headroom(chip, milliamps)
        raise CommandError(f"--vled {vled:g} V cannot light these LEDs: use {needed:g} V or more")
    return circuit
