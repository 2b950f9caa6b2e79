"""`rp2pio.StateMachine`."""

from typing import Any, ClassVar

from ledchain_mocks._circuitpython import pio_program
from ledchain_mocks._circuitpython.allocator import Allocator
from ledchain_mocks._circuitpython.background import BackgroundWriter, claim_channel
from ledchain_mocks._circuitpython.digitalio import Pull
from ledchain_mocks._circuitpython.pin import PinOwner, number_of
from ledchain_mocks._circuitpython.pio_program import PinGroups, words_of
from ledchain_mocks._soc import pio_config
from ledchain_mocks._stand_in import as_buffer, as_int, in_range, live, timed

_FIFO_JOINS = {"txrx": 0, "tx": pio_config.JOIN_TX, "rx": pio_config.JOIN_RX}


def _items(buffer: object, *, writable: bool = False) -> memoryview:
    view = as_buffer(buffer, writable=writable)
    if view.itemsize > 4:
        raise ValueError("Buffer elements must be 4 bytes long or less")
    unsigned: Any = {1: "B", 2: "H", 4: "I"}[view.itemsize]
    return view.cast("B").cast(unsigned)


def _presets(pins: range, state: int, direction: int) -> dict[int, tuple[int, int]]:
    return {pin: (state >> bit & 1, direction >> bit & 1) for bit, pin in enumerate(pins)}


def _polled(read: Any) -> Any:
    def get(self: "StateMachine") -> object:
        self._check_live()
        self._soc.clock.poll()
        return read(self)

    return property(get)


class StateMachine(PinOwner):
    _allocator: ClassVar[Allocator]
    _running: ClassVar[list["StateMachine"]]

    in_waiting = _polled(lambda self: self._machine.rx_level)
    txstall = _polled(lambda self: self._machine.tx_stalled)
    writing = _polled(lambda self: not self._background.finished)
    pending = _polled(lambda self: self._background.pending)

    @timed
    def __init__(
        self,
        program: object,
        frequency: int,
        *,
        init: object = None,
        may_exec: object = None,
        first_out_pin: object = None,
        out_pin_count: int = 1,
        initial_out_pin_state: int = 0,
        initial_out_pin_direction: int = 0xFFFF_FFFF,
        first_in_pin: object = None,
        in_pin_count: int = 1,
        pull_in_pin_up: int = 0,
        first_set_pin: object = None,
        set_pin_count: int = 1,
        initial_set_pin_state: int = 0,
        initial_set_pin_direction: int = 0x1F,
        first_sideset_pin: object = None,
        sideset_pin_count: int = 1,
        sideset_pindirs: bool = False,
        initial_sideset_pin_state: int = 0,
        initial_sideset_pin_direction: int = 0x1F,
        sideset_enable: bool = False,
        jmp_pin: object = None,
        jmp_pin_pull: Pull | None = None,
        exclusive_pin_use: bool = True,
        auto_pull: bool = False,
        pull_threshold: int = 32,
        out_shift_right: bool = True,
        wait_for_txstall: bool = True,
        auto_push: bool = False,
        push_threshold: int = 32,
        in_shift_right: bool = True,
        wrap_target: int = 0,
        wrap: int = -1,
        offset: int = -1,
        fifo_type: str = "auto",
    ) -> None:
        words = words_of(program)
        in_range("program length", 2 * len(words), 2, 2 * pio_config.WORDS)
        self._init = words_of(init or b"", "Init program")
        self._waits_for_stall, self._in_shift_right = wait_for_txstall, in_shift_right
        pin_groups = PinGroups(
            self._group("out", first_out_pin, out_pin_count, 32),
            self._group("set", first_set_pin, set_pin_count, 5),
            self._group("in", first_in_pin, in_pin_count, 32),
            self._group("sideset", first_sideset_pin, sideset_pin_count, 5),
            self._group("jmp", jmp_pin, 1, 1),
        )
        pins = sorted({pin for group in pin_groups for pin in group})
        for pin in pins:
            if exclusive_pin_use or not isinstance(self._owners.get(pin, [None])[0], StateMachine):
                self._check_free(pin)
        if pins and pins[0] < 16 and pins[-1] >= 32:
            raise ValueError("Cannot use GPIO0..15 together with GPIO32..47")

        listings = {"program": words, "init": self._init, "may_exec": words_of(may_exec or b"")}
        for name, listing in listings.items():
            pio_program.check_pins(name, listing, pin_groups)
        every_word = [word for listing in listings.values() for word in listing]
        self._writes, self._reads = pio_program.fifos_used(every_word, auto_pull, auto_push)
        if fifo_type == "auto":
            fifo_type = "tx" if not self._reads else "txrx" if self._writes else "rx"
        if fifo_type not in _FIFO_JOINS:
            raise ValueError("Invalid fifo_type")

        outs = _presets(pin_groups.out_pins, initial_out_pin_state, initial_out_pin_direction)
        sets = _presets(pin_groups.set_pins, initial_set_pin_state, initial_set_pin_direction)
        for field, what in enumerate(("state", "direction")):
            if any(outs[pin][field] != sets[pin][field] for pin in outs.keys() & sets.keys()):
                raise ValueError(f"Initial set pin {what} conflicts with initial out pin {what}")
        sides = pin_groups.sideset_pins, initial_sideset_pin_state, initial_sideset_pin_direction
        presets = dict.fromkeys(pins, (0, 0)) | outs | sets | _presets(*sides)
        self._presets = {pin: preset for pin, preset in presets.items() if pin not in self._owners}
        pulled_up = [pin for bit, pin in enumerate(pin_groups.in_pins) if pull_in_pin_up >> bit & 1]
        pulled_up += pin_groups.jmp_pins if jmp_pin_pull is Pull.UP else ()

        last = len(words) - 1
        execution = pio_config.exec_control(
            wrap_target=in_range("wrap_target", wrap_target, 0, last),
            wrap=last if in_range("wrap", wrap, -1, last) == -1 else wrap,
            side_optional=bool(sideset_enable and pin_groups.sideset_pins),
            side_pindirs=bool(sideset_pindirs),
        )
        shifting = pio_config.shift_control(
            join=_FIFO_JOINS[fifo_type],
            pull_threshold=in_range("pull_threshold", pull_threshold, 1, 32),
            push_threshold=in_range("push_threshold", push_threshold, 1, 32),
            out_right=bool(out_shift_right),
            in_right=bool(in_shift_right),
            auto_pull=bool(auto_pull),
            auto_push=bool(auto_push),
        )
        div256 = self._divider(frequency)
        self._machine, offset = self._allocator.claim(program, words, pins, offset)
        self._background = BackgroundWriter(self._soc, self._machine)
        self._running.append(self)
        groups = pin_groups.out_pins, pin_groups.set_pins, pin_groups.sideset_pins
        inputs = pin_groups.in_pins.start, pin_groups.jmp_pins.start
        self._machine.init(pio_config.Config(offset, div256, execution, shifting, *groups, *inputs))
        self._take_pins(pins, pulled_up)
        self._begin()

    @property
    @live
    def frequency(self) -> int:
        return self._soc.hz * 256 // self._machine.config.div256

    @frequency.setter
    @live
    def frequency(self, hz: int) -> None:
        self._machine.set_divider(self._divider(hz))

    @live
    def run(self, instructions: object) -> None:
        for word in words_of(instructions):
            self._machine.execute(word)

    @live
    def stop(self) -> None:
        self._machine.stop()

    @live
    def restart(self) -> None:
        self._machine.stop()
        self._machine.restart()
        self._preset_pins()
        self._begin()

    @live
    def write(
        self, buffer: object, *, start: int = 0, end: int | None = None, swap: bool = False
    ) -> None:
        machine, items = self._machine, _items(buffer)[start:end]
        if not items:
            return
        if not self._writes:
            raise RuntimeError("No out in program")
        if not machine.bypass:
            self._soc.put_hook(machine, len(items))
        if swap or len(items) > machine.tx_depth:
            channel = claim_channel(self._soc)
            try:
                channel.send(items, machine, bool(swap))
                self._soc.clock.wait_until(lambda: not channel.busy, "write")
            finally:
                self._soc.dma.release(channel)
        elif machine.bypass:
            machine.feed(bytes(items), items.itemsize, False)
        else:
            for item in items:
                machine.put(item, items.itemsize)
        if machine.bypass:
            machine.wait_for_bypass()
        else:
            machine.clear_tx_stall()
            self._soc.clock.wait_until(self._drained, "write")

    @live
    def readinto(
        self, buffer: object, *, start: int = 0, end: int | None = None, swap: bool = False
    ) -> None:
        items = _items(buffer, writable=True)[start:end]
        if items and not self._reads:
            raise RuntimeError("No in in program")
        size = items.itemsize
        for index in range(len(items)):
            word = self._machine.get().to_bytes(4, "little")
            item = word[-size:] if self._in_shift_right else word[:size]
            items[index] = int.from_bytes(item, "big" if swap else "little")

    @live
    def background_write(
        self, once: object = None, *, loop: object = None, loop2: object = None, swap: bool = False
    ) -> None:
        views = [None if buffer is None else _items(buffer) for buffer in (once, loop, loop2)]
        sizes = {view.itemsize for view in views if view is not None}
        if len(sizes) > 1:
            raise ValueError("Mismatched data size")
        if sizes:
            looped = [view for view in views[1:] if view]
            self._background.write(sizes.pop(), views[0] or None, looped, bool(swap))

    @live
    def stop_background_write(self) -> None:
        self._background.stop()

    @live
    def clear_rxfifo(self) -> None:
        for _ in range(self._machine.rx_level):
            self._machine.get()

    @live
    def clear_txstall(self) -> None:
        self._machine.clear_tx_stall()

    def _drained(self) -> bool:
        machine = self._machine
        return not machine.tx_level and (machine.tx_stalled or not self._waits_for_stall)

    def _group(self, role: str, first: object, count: int, most: int) -> range:
        in_range(f"{role}_pin_count", count, 1, most)
        if first is None:
            return range(0)
        start = number_of(first, "jmp_pin" if role == "jmp" else f"first_{role}_pin")
        if start + count > self._soc.spec.chip.gpios:
            raise ValueError("Pin count too large")
        return range(start, start + count)

    def _divider(self, frequency: int) -> int:
        source = 256 * self._soc.hz
        div256 = source // (as_int(frequency) or self._soc.hz)
        if not 256 <= div256 <= 256 << 16:
            raise ValueError("frequency out of range")
        return div256 + (source % div256 > 0)

    def _take_pins(self, pins: list[int], pulled_up: list[int]) -> None:
        self._preset_pins()
        for pin in pins:
            self._claim(pin)
        for pin in self._presets:
            self._soc.gpio.set_pull_up(pin, pin in pulled_up)
            self._soc.gpio.select(pin, self._machine.block)

    def _preset_pins(self) -> None:
        for pin, preset in self._presets.items():
            self._machine.block.preset_pin(pin, *preset)

    def _begin(self) -> None:
        for word in self._init:
            self._machine.execute(word)
        self._machine.start()

    def _release(self) -> None:
        self._machine.stop()
        self._background.stop()
        self._allocator.release(self._machine)
        self._running.remove(self)
        super()._release()
