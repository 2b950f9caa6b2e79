"""Resistors, current and heat for the constant-current sinks.

    electrical.rext(chips.CS8816, 25)           # 713.5 ohms
    electrical.current(chips.LD1018, 1000)      # 23.4 mA

Units are mA, ohms, volts, watts and °C. A result that rests on another chip's figures comes with a
warning that it is an estimate. docs/electrical.md gives the sources and assumptions.
"""

from ledchain import chips

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing_extensions import Unpack

    from ledchain._types import Differences
    from ledchain.chips import OneWire, ShiftRegister

_JUNCTION_C = 150
_LED_VOLTS = 0, 100
_ROUNDING = 1.00001  # boards have single-precision floats
_E24_STEP = 0.88  # the standard resistor for the least current may fall this far short of it
_E24 = "10 11 12 13 15 16 18 20 22 24 27 30 33 36 39 43 47 51 56 62 68 75 82 91"


class Ratings:
    """What any chip's datasheet allows.

    `vdd` and `ambient` are (least, greatest). `logic_high` is a share of VDD, and `overdrive` is
    how many volts above VDD an input survives.
    """

    vdd = 3.0, 5.5
    ambient = -40, 85
    logic_high = 0.7
    overdrive = 0.4


class SinkRatings(Ratings):
    """The same for a shift register, and more.

    `milliamps` is the (least, greatest) of an output, and `spread` how far chips differ from it.
    `packages` gives (watts, °C a watt) for each suffix. `borrowed` holds "current" or "limits" if
    the Rext formula, or the ground pin and packages, are another chip's.
    """

    output_volts = 7.0
    borrowed: "tuple[str, ...]" = ()
    _reference_volts = 1.22
    _gains = 14.62, 14.62  # at 3.3 V and at 5 V
    _inner_ohms = 0
    _low_headroom = 0.7  # below 25 mA
    _own_milliamps = 0.2, 0.137  # into VDD: with no Rext, and for each mA that Rext sets

    def __init__(
        self,
        milliamps: "tuple[float, float]",
        spread: float,
        ground_milliamps: int,
        packages: "dict[str, tuple[float, float]]",
        **differences: "Unpack[Differences]",
    ) -> None:
        self.milliamps = milliamps
        self.spread = spread
        self.ground_milliamps = ground_milliamps
        self.packages = packages
        for name, value in differences.items():
            setattr(self, name, value)


class _PixelRatings(Ratings):
    vdd = 3.0, 5.3
    ambient = -25, 85
    overdrive = 0.5


_24_PINS = {"AF": (1.45, 96.0), "AN": (1.39, 112.0), "AM": (2.51, 49.81), "BP": (2.32, 53.82)}
_RATINGS: "dict[object, Ratings]" = {
    chips.CS8816: SinkRatings(
        (5, chips.CS8816.milliamps), 0.06, 880, _24_PINS, borrowed=("limits",)
    ),
    chips.CS8818: SinkRatings(
        (5, chips.CS8818.milliamps), 0.04, 560, {"CT": (0.86, 110.9), "AD": (0.79, 115.4)}
    ),
    chips.CS8826: SinkRatings(
        (5, chips.CS8826.milliamps), 0.06, 880, _24_PINS, borrowed=("current",)
    ),
    chips.LD1018: SinkRatings(
        (3, chips.LD1018.milliamps),
        0.03,
        725,
        {"SP": (1.67, 75.0), "SS": (1.48, 85.0)},
        logic_high=0.8,
        output_volts=5.5,
        _reference_volts=1.16,
        _gains=(21, 22),
        _inner_ohms=90,
        _low_headroom=1.0,
        _own_milliamps=(2.8, 0.13),
    ),
    chips.WS2818: _PixelRatings(),
}


def ratings(chip: "ShiftRegister | OneWire") -> Ratings:
    """The chip's limits: a `SinkRatings` for a shift register."""
    if chip not in _RATINGS:
        raise ValueError(
            f"chip={chip!r} has no ratings: use chips.CS8816, CS8818, CS8826, LD1018 or WS2818"
        )
    return _RATINGS[chip]


def current(chip: "ShiftRegister", ohms: float, vdd: float = 5.0) -> float:
    """The mA in each output, with `ohms` from R-EXT to ground."""
    sink = _sink(chip, "current")
    millivolts, inner = _millivolts(chip, sink, vdd), sink._inner_ohms
    least, most = sink.milliamps
    lowest, highest = millivolts / most - inner, millivolts / least - inner
    if not lowest / _ROUNDING <= _number("ohms", ohms) <= highest / _E24_STEP:
        raise ValueError(
            f"ohms={ohms} is outside the {chip}'s {least} to {most} mA:"
            + f" use {int(lowest) + 1} to {int(highest)}"
        )
    return millivolts / (ohms + inner)


def rext(chip: "ShiftRegister", milliamps: float, vdd: float = 5.0) -> float:
    """The ohms from R-EXT to ground that give `milliamps` in each output."""
    sink = _sink(chip, "current")
    _check_current(chip, sink, milliamps)
    return _millivolts(chip, sink, vdd) / milliamps - sink._inner_ohms


def standard_rext(
    chip: "ShiftRegister", milliamps: float, vdd: float = 5.0, series: str = "E24"
) -> int:
    """The resistor of `series`, "E24" or "E96", that comes nearest `milliamps` and not above."""
    if series == "E24":
        decade = [10 * int(value) for value in _E24.split()]
    elif series == "E96":
        decade = [round(100 * 10 ** (step / 96)) for step in range(96)]
    else:
        raise ValueError(f'series={series!r}: use "E24" or "E96"')
    least = rext(chip, milliamps, vdd) / _ROUNDING
    return min(
        value * scale for scale in (1, 10, 100) for value in decade if value * scale >= least
    )


def headroom(chip: "ShiftRegister", milliamps: float) -> float:
    """The least volts across an output at which it holds its current."""
    sink = _sink(chip)
    _check_current(chip, sink, milliamps)
    return sink._low_headroom if milliamps < 25 else 1.0


def series_resistor(
    chip: "ShiftRegister",
    milliamps: float,
    vled: float,
    vf: float,
    *,
    vce: float = 0.0,
    vout: "float | None" = None,
    shared: bool = False,
) -> "tuple[float, float]":
    """(ohms, watts) of the largest resistor that leaves `vout`, by default the headroom.

    It is in series with each LED or, if `shared`, with all the LEDs of one chip together. `vled` is
    their supply, `vf` their forward voltage and `vce` the drop in a row switch.
    """
    least = headroom(chip, milliamps)
    vout = least if vout is None else _output_volts(chip, vout)
    needed = _within("vf", vf, _LED_VOLTS, "V") + _within("vce", vce, _LED_VOLTS, "V") + vout
    if _within("vled", vled, _LED_VOLTS, "V") * _ROUNDING < needed:
        raise ValueError(f"vled={vled} leaves less than {vout} V: use {needed:.2f} or more")
    spare = max(0.0, vled - needed)
    amps = milliamps / 1000 * (chip.outputs if shared else 1)
    return spare / amps, spare * amps


def supply_current(chip: "ShiftRegister", milliamps: float) -> float:
    """The mA that the chip itself draws from VDD, when its outputs are set to `milliamps`."""
    sink = _sink(chip, "current")
    _check_current(chip, sink, milliamps)
    idle, share = sink._own_milliamps
    return idle + share * milliamps


def dissipation(
    chip: "ShiftRegister", milliamps: float, vout: float, *, duty: float = 1.0, vdd: float = 5.0
) -> float:
    """The watts in a chip whose outputs all have `vout` across them, for `duty` of the time."""
    sink = _sink(chip, "current")
    _check_current(chip, sink, milliamps)
    idle, slope = _heating(chip, sink, vout, duty, vdd)
    return idle + slope * milliamps


def max_dissipation(
    chip: "ShiftRegister", package: "str | None" = None, ambient: float = 25
) -> float:
    """The watts that a package, such as "AN", may shed. The default is the chip's poorest."""
    return _allowance(chip, _sink(chip, "limits"), package, ambient)


def safe_current(
    chip: "ShiftRegister",
    vout: float,
    *,
    package: "str | None" = None,
    duty: float = 1.0,
    ambient: float = 25,
    vdd: float = 5.0,
) -> float:
    """The most mA in every output at once that the outputs, ground pin and package all allow."""
    sink = _sink(chip, "current", "limits")
    idle, slope = _heating(chip, sink, vout, duty, vdd)
    by_heat = (_allowance(chip, sink, package, ambient) - idle) / slope
    return min(by_heat, sink.milliamps[1], sink.ground_milliamps / chip.outputs)


def _sink(chip: "ShiftRegister", *needs: str) -> SinkRatings:
    """The ratings, with a warning if any of the facts that the caller `needs` is borrowed."""
    sink = ratings(chip)
    if not isinstance(sink, SinkRatings):
        raise ValueError(f"chip={chip!r} sets its own current: use a shift register")
    if any(need in sink.borrowed for need in needs):
        message = f"this {chip} result is an estimate, from the figures of a related chip"
        try:
            from warnings import warn
        except ImportError:  # MicroPython
            warn = print
        warn(message)
    return sink


def _millivolts(chip: "ShiftRegister", sink: SinkRatings, vdd: float) -> float:
    """An output's mA times the ohms that set it."""
    share = (_supply_volts(chip, sink, vdd) - 3.3) / (5 - 3.3)
    low, high = sink._gains
    return 1000 * sink._reference_volts * (low + (high - low) * max(0, min(1, share)))


def _heating(
    chip: "ShiftRegister", sink: SinkRatings, vout: float, duty: float, vdd: float
) -> "tuple[float, float]":
    """Watts with no current, and watts for each mA of an output."""
    idle, share = sink._own_milliamps
    outputs = (
        chip.outputs * _output_volts(chip, vout) * _within("duty", duty, (0, 1), "of the time")
    )
    return idle * _supply_volts(chip, sink, vdd) / 1000, (share * vdd + outputs) / 1000


def _allowance(
    chip: "ShiftRegister", sink: SinkRatings, package: "str | None", ambient: float
) -> float:
    rise = _JUNCTION_C - _within("ambient", ambient, sink.ambient, f"°C for the {chip}")
    allowed = {name: min(watts, rise / rth) for name, (watts, rth) in sink.packages.items()}
    if package is None:
        return min(allowed.values())
    if str(package).upper() not in allowed:
        raise ValueError(f"package={package!r}: the {chip} has {', '.join(sorted(allowed))}")
    return allowed[package.upper()]


def _check_current(chip: "ShiftRegister", sink: SinkRatings, milliamps: float) -> None:
    """What a standard resistor gives for the least current is accepted too."""
    least, most = sink.milliamps
    if not least * _E24_STEP <= _number("milliamps", milliamps) <= most * _ROUNDING:
        raise ValueError(f"milliamps={milliamps}: use {least} to {most} mA for the {chip}")


def _supply_volts(chip: "ShiftRegister", sink: SinkRatings, vdd: float) -> float:
    return _within("vdd", vdd, sink.vdd, f"V for the {chip}")


def _output_volts(chip: "ShiftRegister", vout: float) -> float:
    return _within("vout", vout, (0, _sink(chip).output_volts), f"V for the {chip}")


def _within(name: str, value: float, span: "tuple[float, float]", unit: str) -> float:
    least, most = span
    if not least <= _number(name, value) <= most:
        raise ValueError(f"{name}={value}: use {least} to {most} {unit}")
    return value


def _number(name: str, value: float) -> float:
    if not isinstance(value, (int, float)):
        raise TypeError(f"{name}={value!r}: use a number")
    return value
