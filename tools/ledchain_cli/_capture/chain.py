"""A capture of shift registers."""

from collections.abc import Iterable

import numpy as np

from ledchain.chips import ShiftRegister
from ledchain_cli._capture.probes import Probes, Request
from ledchain_cli._capture.subject import MOST_DRAWN, Subject
from ledchain_cli._report import in_doubt
from ledchain_mocks.models import ChainModel, PanelModel, Parameter
from ledchain_mocks.simulator import Levels


class Registers(Subject):
    """What a chain and a panel have in common."""

    def __init__(self, probes: Probes, model: ChainModel | PanelModel) -> None:
        self._probes = probes
        self.model = self._registers = model
        self._outputs = model.count * model.chip.outputs
        self._is_loaded = False
        probes.replay.wires.watch(probes.pins("latch")[0], self._on_latch)

    def needed_ns(self) -> float | None:
        # At the limit itself, not even 0 ns is certainly too short.
        resolution_ns = self.model.resolution_ns
        doubtful = (each for each in self._datasheet_limits() if in_doubt(each, resolution_ns))
        return min((each.least for each in doubtful if each.least), default=None)

    def missing(self) -> str | None:
        if dead := [self._probes.never_moves(role) for role in self._dead_roles()]:
            return f"{'; '.join(dead)}. Check the probes, and which signal each option names."
        if not self._is_loaded:
            return (
                f"no frame was latched: the latch must move after {self._outputs:,} clock pulses. "
                "Capture for longer, or check --count and --latch."
            )
        return None

    def summary(self, too_coarse: bool) -> str:
        chip, clocks = self._registers.chip, self.model.timing["clock high"].count
        text = (
            f"Clock pulses: {clocks:,}. Latches: {self._registers.latch_count:,}.{self._details()}"
        )
        if chip.borrowed:
            text += f"\nIts datasheet gives no pulse timing, so the {chip.borrowed}'s stands in."
        return text

    def _details(self) -> str:
        return ""

    def _datasheet_limits(self) -> Iterable[Parameter]:
        return self.model.timing.values()

    def _dead_roles(self) -> list[str]:
        probes = self._probes
        # A picture with no blue in it leaves a data line still, so one that moves is enough.
        roles = [
            role for role in ("data", "clock", "latch") if probes.still(role) == probes.pins(role)
        ]
        if any(map(probes.replay.wires.level, probes.still("enable"))):  # low may be by design
            roles.append("enable")
        return roles

    def _on_latch(self, time_ns: float, level: int) -> None:
        if not self._is_loaded and self.model.timing["clock period"].count + 1 >= self._outputs:
            self._is_loaded = True
            self._registers.reset_light()  # until now the model held made-up bits


class Chain(Registers):
    def __init__(self, probes: Probes, chip: ShiftRegister, request: Request) -> None:
        self._chain = ChainModel(
            probes.replay.wires,
            chip,
            request.count or 1,
            data=probes.pins("data")[0],
            clock=probes.pins("clock")[0],
            latch=probes.pins("latch")[0],
            enable=probes.pin("enable"),
            keep=0,
            strict=False,
            resolution_ns=probes.replay.resolution_ns,
        )
        super().__init__(probes, self._chain)

    def picture(self, too_coarse: bool) -> Levels | None:
        if not self._is_loaded:
            return None
        return np.array(self._chain.latched[:MOST_DRAWN], np.uint8).reshape(1, -1, 1) * np.uint8(
            255
        )

    def _details(self) -> str:
        text = " Checked as one chip: give --count for a cascade." * (self._chain.count == 1)
        if self._probes.still("enable"):
            text += f"\n{self._probes.never_moves('enable')}."
        return text
