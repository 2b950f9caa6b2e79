"""MicroPython's rp2 port, as far as LED programs use it."""

import asyncio
import io
import math
import os
import sys
import time
import weakref
from collections.abc import Callable
from functools import partial
from types import ModuleType
from typing import Any

from ledchain_mocks._calendar import seconds_of, strftime
from ledchain_mocks._identity import UNIQUE_ID, identify
from ledchain_mocks._micropython import assembler, extras, ticks
from ledchain_mocks._micropython.bitstream import bitstream
from ledchain_mocks._micropython.deflate import deflate_module
from ledchain_mocks._micropython.dma import DMA, address_of
from ledchain_mocks._micropython.framebuf import framebuf_module
from ledchain_mocks._micropython.i2s import I2S
from ledchain_mocks._micropython.inputs import ADC, RTC, Esp32ADC
from ledchain_mocks._micropython.memory import Words
from ledchain_mocks._micropython.neopixel import NeoPixel
from ledchain_mocks._micropython.pin import Pin
from ledchain_mocks._micropython.pio import PIO, PIOWithBase, Resources, StateMachine
from ledchain_mocks._micropython.pwm import PWM
from ledchain_mocks._micropython.spi import SPI, SoftSPI
from ledchain_mocks._micropython.timer import Timer, schedule
from ledchain_mocks._soc import USB_HZ, SoC
from ledchain_mocks._soc.cycles import pll_gives
from ledchain_mocks._stand_in import Patches, as_int, bind, micropython_module, module
from ledchain_mocks._virtual_time import for_programs

_OTHER_RUNTIMES = (
    *("board", "busio", "digitalio", "microcontroller", "neopixel_write"),
    *("alarm", "pwmio", "rp2pio", "supervisor"),
    *("analogbufio", "analogio", "keypad", "rotaryio", "rtc", "touchio"),
)
_IDLE_NS = 100_000
_LONGEST_SLEEP_MS = (1 << 32) // 1000 - 1


class Runtime:
    def __init__(self, soc: SoC, reset_board: Callable[[], None]) -> None:
        self._soc = soc
        soc.peripheral_hz = USB_HZ
        self._reset_board = reset_board
        self._terminal: Any = None
        self._pin = bind(Pin, soc, _instances={})
        self._pwm = bind(PWM, soc, _instances={}, _tuned=set(), _pin=self._pin)
        self._dma = bind(DMA, soc, _open=weakref.WeakSet())
        self._pio = Resources(soc)
        self._modules = (
            self._machine_module(),
            self._rp2_module(),
            module("uctypes", addressof=lambda buffer: address_of(soc, buffer)),
            micropython_module(
                schedule=partial(schedule, soc.clock),
                alloc_emergency_exception_buf=lambda size: None,
            ),
            framebuf_module(),
            deflate_module(),
        )
        pixels = bind(NeoPixel, soc, _bitstream=partial(bitstream, soc, self._pin))
        self.frozen = [module("neopixel", NeoPixel=pixels)]

    def install(self, patches: Patches) -> None:
        identify(self._soc, patches, "rp2")
        patches.isolate(*_OTHER_RUNTIMES, "adafruit_bus_device")
        patches.block(*_OTHER_RUNTIMES)
        patches.modules(*self._modules)
        if not self._soc.blocks:
            patches.block("rp2")
        for each in (time, os, asyncio):
            patches.alias(f"u{each.__name__}", each)
        patches.attributes(os, dupterm=self._dupterm)
        date = self._soc.calendar.eight_fields
        patches.attributes(time, **for_programs(localtime=date, gmtime=date, mktime=seconds_of))
        patches.attributes(time, **for_programs(strftime=strftime), **ticks.FUNCTIONS)
        patches.attributes(asyncio, sleep_ms=lambda ms: asyncio.sleep(as_int(ms) / 1000))
        patches.attributes(
            asyncio, wait_for_ms=extras.wait_for_ms, ThreadSafeFlag=extras.ThreadSafeFlag
        )
        patches.attributes(sys, print_exception=extras.print_exception)

    def soft_reset(self) -> None:
        terminal, self._terminal = self._terminal, None
        try:
            if terminal is not None:
                terminal.write(bytearray(b"MPY: soft reboot\r\n"))
        finally:
            self._pio.reset()
            self._pwm._stop_all()
            self._dma._close_all()
            self._soc.clock.timers.clear()
            self._soc.clock.listening.clear()
            self._soc.inputs.opened.clear()
            self._soc.clock.interrupts_enabled = True

    def _machine_module(self) -> ModuleType:
        soc = self._soc
        adc = bind(ADC, soc, _pin=self._pin, CORE_TEMP=len(soc.inputs.analogue))
        if soc.spec.chip.name.startswith("ESP32"):
            adc = bind(Esp32ADC, soc, _pin=self._pin)
        return module(
            "machine",
            ADC=adc,
            I2S=bind(I2S, soc, _pin=self._pin),
            RTC=bind(RTC, soc),
            Pin=self._pin,
            PWM=self._pwm,
            SPI=bind(SPI, soc, _instances={}, _pin=self._pin),
            SoftSPI=bind(SoftSPI, soc, _pin=self._pin),
            Timer=bind(Timer, soc),
            bitstream=partial(bitstream, soc, self._pin),
            freq=self._freq,
            mem32=Words(soc),
            lightsleep=self._light_sleep,
            deepsleep=self._deep_sleep,
            idle=lambda: soc.clock.spend(_IDLE_NS),
            disable_irq=self._disable_irq,
            enable_irq=self._enable_irq,
            soft_reset=self._exit_and_reset,
            reset=self._exit_and_reset,
            reset_cause=lambda: 1,
            PWRON_RESET=1,
            WDT_RESET=3,
            unique_id=lambda: UNIQUE_ID,
            I2C=bind(extras.I2C, soc, _pin=self._pin),
            SoftI2C=bind(extras.SoftI2C, soc),
            WDT=bind(extras.WDT, soc),
        )

    def _rp2_module(self) -> ModuleType:
        soc, shared = self._soc, {"_resources": self._pio, "_pin": self._pin}
        machine = bind(StateMachine, soc, _instances={}, **shared)
        block = PIO if soc.spec.chip.name == "RP2040" else PIOWithBase
        return module(
            "rp2",
            PIO=bind(block, soc, _instances={}, _state_machine=machine, **shared),
            StateMachine=machine,
            DMA=self._dma,
            PIOASMError=assembler.PIOASMError,
            asm_pio=assembler.asm_pio
            if soc.version >= (1, 26)
            else assembler.asm_pio_for_two_blocks,
            asm_pio_encode=assembler.asm_pio_encode,
        )

    def _freq(self, hz: int | None = None, peripheral_hz: int = USB_HZ, /) -> int | None:
        soc = self._soc
        soc.clock.spend()
        if hz is None:
            return soc.hz
        if not pll_gives(as_int(hz)):
            raise ValueError("cannot change frequency")
        allowed = as_int(peripheral_hz) in (USB_HZ, hz)
        soc.set_frequency(hz // 1000 * 1000, peripheral_hz if allowed else USB_HZ)
        soc.clock.raise_deferred()
        if not allowed:
            raise ValueError("peripheral freq must be 48_000_000 or the same as the MCU freq")
        return None

    def _light_sleep(self, ms: int | None = None, /) -> None:
        soc = self._soc
        if ms is not None and as_int(ms) <= 1:
            ticks.sleep_ms(ms)
            return
        if ms is not None and ms > _LONGEST_SLEEP_MS:
            raise ValueError("sleep too long")
        soc.clock.spend()
        soc.sleep(math.inf if ms is None else ms * 1e6)
        soc.set_frequency(soc.boot_hz, soc.boot_hz)  # waking sets every clock up afresh
        soc.clock.spend()

    def _deep_sleep(self, ms: int | None = None, /) -> None:
        """A light sleep and then a reset, as on the board."""
        self._light_sleep(ms)
        self._exit_and_reset()

    def _disable_irq(self) -> int:
        clock = self._soc.clock
        clock.spend()
        was_masked, clock.interrupts_enabled = not clock.interrupts_enabled, False
        return int(was_masked)

    def _enable_irq(self, state: int, /) -> None:
        self._soc.clock.interrupts_enabled = not as_int(state)
        self._soc.clock.spend()

    def _exit_and_reset(self) -> None:
        self._reset_board()
        raise SystemExit

    def _dupterm(self, stream: object, index: int = 0, /) -> object:
        if index != 0:
            raise ValueError("invalid dupterm index")
        if stream is not None and not isinstance(stream, io.IOBase):
            raise OSError("stream operation not supported")
        previous, self._terminal = self._terminal, stream
        return previous
