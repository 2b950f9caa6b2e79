"""Claims and feeds state machines through CircuitPython's `rp2pio` module."""

import sys
from array import array

import microcontroller
import rp2pio

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain_pio import MachinePins, Program
    from ledchain_pio._types import Buffer

groups: "list[Group]" = []
_RELEASE = ".".join([str(part) for part in sys.implementation.version[:3]])
# These give a second user of a program the state machine of the first.
_CAN_SHARE = _RELEASE not in ("9.2.2", "9.2.3", "9.2.4")


class Machine:
    """One state machine. The firmware finds it a DMA channel at the first `feed`."""

    def __init__(self, program: "Program", pins: "MachinePins") -> None:
        self.pins = pins
        self.sm: "rp2pio.StateMachine" = None  # pyright: ignore[reportAttributeAccessIssue]
        self._whole_words = program.pull_bits == 32
        self.fed = False
        self._word = array("I", [0])

    def put(self, word: int) -> None:
        self._word[0] = word
        self.sm.write(self._word)

    def tokens(self) -> int:
        return self.sm.in_waiting

    def take_token(self) -> None:
        self.sm.readinto(self._word)

    def feed(self, buffer: "Buffer") -> None:
        self.sm.background_write(memoryview(buffer).cast("I") if self._whole_words else buffer)
        self.fed = True

    def feeding(self) -> bool:
        return self.fed and self.sm.writing  # `writing` is True before the first write


class Group:
    """State machines of one PIO block that run `program`, one for each of `all_pins`.

    `open` claims them. `close` frees whatever was claimed, however far `open` got. The firmware
    keeps track of state machines and channels itself, so `number` and `channel` go unused.
    """

    def __init__(
        self,
        program: "Program",
        all_pins: "list[MachinePins]",
        number: "int | None" = None,
        channel: "int | None" = None,
        looping: bool = False,
    ) -> None:
        if looping and not (_CAN_SHARE and hasattr(rp2pio.StateMachine, "pending_write")):
            raise RuntimeError(
                f"CircuitPython {_RELEASE} cannot scan with PIO: update it to 9.2.5 or later"
            )
        self.program = program
        self.words = program.words
        self.machines = [Machine(program, pins) for pins in all_pins]
        # The firmware knows a program by its address, and runs one copy for all who name it.
        self._array = array("H", program.words)
        self._init = array("H", program.init)
        for other in groups:
            if _CAN_SHARE and other.words == self.words:
                self._array = other._array

    def open(self) -> None:
        groups.append(self)
        try:
            for machine in self.machines:
                machine.sm = self._start(machine.pins)
        except ValueError as error:
            if any([machine.pins.gaps for machine in self.machines]):
                raise ValueError(f"{error}: PIO also claims the gaps between a panel's pins")
            raise
        except RuntimeError as error:
            if "stack" in str(error) or "recursion" in str(error):
                raise
            raise RuntimeError(
                f"no PIO block has {len(self.machines)} free state machine(s) and room for"
                + f" {len(self._array)} instructions: deinit() another display"
                + ("" if _CAN_SHARE else ", or update to CircuitPython 9.2.5 or later")
            )

    def starve(self) -> None:
        """Stop feeding."""
        for machine in self.machines:
            if machine.sm is not None:
                machine.sm.stop_background_write()

    def close(self) -> None:
        for machine in self.machines:
            if machine.sm is not None:
                machine.sm.deinit()
                machine.sm = None  # pyright: ignore[reportAttributeAccessIssue]
                machine.fed = False
        if self in groups:
            groups.remove(self)

    def _start(self, pins: "MachinePins") -> rp2pio.StateMachine:
        # The firmware wants pins for every instruction of a program, even those that this machine
        # never reaches. Sharing them also proves that the machines are in one block.
        all_pins = [pins] + [machine.pins for machine in self.machines]
        out = [other for other in all_pins if other.out][0]  # noqa: RUF015
        set_pins = [other.set for other in all_pins if other.set is not None]
        return rp2pio.StateMachine(
            self._array,
            self.program.hz,
            init=self._init,
            first_out_pin=_pin(out.out[0]),
            out_pin_count=len(out.out),
            initial_out_pin_state=out.out_levels,
            initial_out_pin_direction=~out.gaps,
            first_set_pin=_pin(set_pins[0] if set_pins else None),
            first_sideset_pin=_pin(pins.side),
            initial_sideset_pin_state=self.program.idle or 0,
            sideset_enable=pins.side is not None,
            exclusive_pin_use=len(self.machines) == 1,
            auto_pull=True,
            pull_threshold=self.program.pull_bits,
            out_shift_right=self.program.pull_bits == 32,
            wait_for_txstall=False,
            wrap_target=self.program.wrap_target,
        )


def _pin(gpio: "int | None") -> "microcontroller.Pin | None":
    known = microcontroller.pin  # pyright: ignore[reportAttributeAccessIssue]
    return None if gpio is None else getattr(known, f"GPIO{gpio}")
