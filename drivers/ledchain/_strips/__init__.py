"""One-wire strips. Here are the facts of a chip, and the one row that a plain `Strip` needs."""


class OneWire:
    """A pixel chip that reads timed pulses on one wire.

    `t0h`, `t0l`, `t1h` and `t1l` are the (least, greatest) high and low times of a 0 and a 1,
    in ns. `milliamps` is the most that one channel draws. `backup` says that it has a BIN input.
    """

    def __init__(
        self,
        name: str,
        *,
        t0h: "tuple[int, int]",
        t0l: "tuple[int, int]",
        t1h: "tuple[int, int]",
        t1l: "tuple[int, int]",
        reset_us: int = 300,
        order: str = "GRB",
        milliamps: float = 20,
        backup: bool = False,
    ) -> None:
        self.name = name
        self.t0h = t0h
        self.t0l = t0l
        self.t1h = t1h
        self.t1l = t1l
        self.reset_us = reset_us
        self.order = order
        self.milliamps = milliamps
        self.backup = backup

    def __repr__(self) -> str:
        return self.name


WS2818 = OneWire(
    "WS2818",
    t0h=(220, 480),
    t0l=(750, 2000),
    t1h=(750, 2000),
    t1l=(220, 480),
    order="RGB",
    milliamps=19.5,
    backup=True,
)
