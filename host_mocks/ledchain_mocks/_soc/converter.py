"""The analogue converter's registers, for programs that have DMA sample a pin."""

from typing import TYPE_CHECKING

from rp2040py.peripherals import adc

if TYPE_CHECKING:
    from ledchain_mocks._soc import SoC

_PLACES = {"RP2040": (0x4004_C000, 36), "RP2350": (0x400A_0000, 48)}  # address, DMA request
_SIZE = 0x24


class Converter(adc.RPADC):
    def __init__(self, soc: "SoC") -> None:
        super().__init__(soc.bus, "ADC")  # pyright: ignore[reportArgumentType]
        base, self.dreq = _PLACES.get(soc.spec.chip.name, (0, 0))  # pyright: ignore
        self.addresses = range(base, base and base + _SIZE)
        self._inputs = soc.inputs
        self.on_adc_read = self._sample

    def choose(self, channel: int) -> None:
        """As the firmware leaves it after a reading."""
        mask = adc.CS_AINSEL_MASK << adc.CS_AINSEL_SHIFT
        self.cs = self.cs & ~mask | channel << adc.CS_AINSEL_SHIFT & mask | adc.CS_EN

    def _sample(self, channel: int) -> None:
        self._inputs.record()
        self.channel_values[0] = self._inputs.convert(channel)
        self._default_on_adc_read(0)
