"""package.json, and the files that it installs, on release firmware."""

import re
import shlex

import pytest

import firmware_images
from compiled import ROOT, built
from installs import PICO_W_KB, flash_kb, mip_writes, put, repository
from ledchain import chips
from ledchain_mocks.firmware import DeviceError
from ledchain_mocks.models import ChainModel, StripModel

pytestmark = pytest.mark.firmware


def test_mpremote_on_a_pico_w_that_the_last_release_fills(boot, tmp_path):
    """The install runs out of flash, the import names the cure, and the cure works."""
    old = dict(mip_writes("0.2.0"))
    pico = boot(
        firmware_images.PICO_W[-1], old | {"log": bytes(1000 * (PICO_W_KB - flash_kb(old) - 24))}
    )
    put(tmp_path, repository())
    install = "mip", "install", str(tmp_path / "package.json")
    assert "[Errno 28]" in pico.mpremote(*install).stdout
    with pytest.raises(DeviceError, match="did not finish: install it again") as failure:
        pico.run("import ledchain")
    cure = re.search("first run mpremote (.*)", str(failure.value))[1]
    for command in (shlex.split(cure), install):
        result = pico.mpremote(*command)
        assert result.returncode == 0, result.stdout

    strip = StripModel(pico.wires, chips.WS2818, 60, data=2)
    ran = pico.mpremote(
        "run", str(ROOT / "examples/rainbow.py"), until=lambda: strip.frame_count > 3
    )
    assert strip.frame_count > 3, ran.stdout
    dark, first, second = strip.frames[:3]
    assert not any(dark.data)
    assert len(set(first.pixels)) > 30
    assert first.pixels != second.pixels
    assert min(strip.timing[name].margin for name in ("T0H", "T0L", "T1H", "T1L")) >= 60
    pico.interrupt()
    pico.advance(0.05)
    assert set(strip.pixels) == {(0, 0, 0)}
    strip.detach()

    chain = ChainModel(pico.wires, chips.CS8826, 2, data=3, clock=2, latch=4, enable=5)
    ran = pico.mpremote("run", str(ROOT / "examples/chain.py"), until=lambda: chain.latch_count > 3)
    lit = [[n for n, bit in enumerate(bits) if bit] for _, bits in chain.history]
    assert lit[:4] == [[], [0], [1], [2]], ran.stdout


def test_firmware_that_refuses_the_machine_code_draws_the_same(boot):
    def for_risc_v(path, content):
        has_machine_code = path.endswith(".mpy") and content[2] >> 2
        return (
            content[:2] + bytes([11 << 2 | content[2] & 3]) + content[3:]
            if has_machine_code
            else content
        )

    def drawn(files):
        pico = boot(firmware_images.NEWEST[0], files)
        strip = StripModel(pico.wires, chips.WS2818, 128, data=2)
        pico.run("""
import sys
from ledchain import Strip, layouts
sign = layouts.matrix(Strip(2, 128), 16, 8)
sign.text("Hi", 0, 0, (255, 0, 0))
sign.line(15, 0, 15, 7, (0, 0, 255))
sign.show()
""")
        pico.advance(0.02)
        return list(strip.pixels), pico.evaluate("list(sys.modules)")

    fast, fast_modules = drawn(built())
    slow, slow_modules = drawn({path: for_risc_v(path, data) for path, data in built().items()})
    assert slow == fast
    assert slow.count((255, 0, 0)) > 10
    assert slow.count((0, 0, 255)) == 8
    assert "ledchain._fast_text" in fast_modules
    assert "ledchain._portable" in slow_modules
    assert not [name for name in slow_modules if "_fast" in name]
