"""Buttons, knobs, encoders and the real-time clock."""

import textwrap
import time

import pytest

import firmware_images
from ledchain_mocks._simulator.monitor import Monitor
from ledchain_mocks._simulator.on_firmware import FirmwareRun
from ledchain_mocks._simulator.session import Limits, Session
from ledchain_mocks.firmware._inputs import EmulatedInputs
from ledchain_mocks.testing import LedBoard

circuitpython = pytest.mark.led_board("pico", "circuitpython")

LAMP = """
from machine import ADC, Pin
strip, knob = Strip(2, 4), ADC(26)
def light(pin):
    strip.fill(0)
    strip[: knob.read_u16() // 16000] = 0x00FF00
    strip.show()
Pin(15, Pin.IN, Pin.PULL_UP).irq(light, Pin.IRQ_FALLING)
"""
READERS = {
    "micropython": """
        import machine, time
        from machine import ADC, Pin
        up, down = Pin(15, Pin.IN, Pin.PULL_UP), Pin(14, Pin.IN, Pin.PULL_DOWN)
        print(up(), down(), ADC(0).read_u16(), ADC(Pin(27)).read_u16(), ADC(4).read_u16())
        machine.RTC().datetime((2024, 2, 29, 0, 23, 59, 58, 0))
        print(tuple(time.localtime()), machine.RTC().datetime(), time.time())
        print(time.mktime((2024, 14, 1, 0, 0, 0, 0, 0)), tuple(time.gmtime(86400)))
        up.irq(lambda pin: print("up", pin(), pin.irq().flags(), ADC(26).read_u16()))
        down.irq(trigger=Pin.IRQ_RISING, handler=lambda pin: print("down", pin()))
    """,
    "circuitpython": """
        import analogio, board, keypad, rotaryio, rtc, time, touchio
        keys = keypad.Keys([board.GP15], value_when_pressed=False)
        knob, pad = analogio.AnalogIn(board.A0), touchio.TouchIn(board.GP14)
        dial = rotaryio.IncrementalEncoder(board.GP10, board.GP11)
        back = rotaryio.IncrementalEncoder(board.GP13, board.GP12)
        rtc.RTC().datetime = time.struct_time((2024, 2, 29, 23, 59, 58, 0, -1, -1))
        print(tuple(time.localtime()), time.time(), knob.value, pad.value)
        for _ in range(2):
            while not keys.events:
                time.sleep(0.005)
            print(keys.events.get(), pad.value)
        print(knob.value, dial.position, back.position)
    """,
}


def play(inputs):
    inputs.turn(26, 1, at=0.3)
    inputs.press(14, at=0.3, hold=0.15)
    inputs.press(15, at=0.35, hold=0.2)
    inputs.rotate((10, 11), 3, at=0.3)
    inputs.rotate((13, 12), -2, at=0.3)


@pytest.mark.firmware
@pytest.mark.parametrize("image", firmware_images.NEWEST)
def test_inputs_read_as_on_firmware(boot, image, tmp_path, capsys):
    pico, printed = boot(image, {}), []  # a used board's pins are held low
    source = textwrap.dedent(READERS[pico.runtime])
    session = Session(Monitor(pico.wires, lambda ns: pico.advance(ns / 1e9)), Limits(seconds=3))
    inputs = EmulatedInputs(pico._mcu)
    play(inputs)
    FirmwareRun(pico, session, printed.append, False, inputs).run(source, "main.py")
    (tmp_path / "main.py").write_text(source)
    with LedBoard("pico", pico.runtime) as board:
        play(board)
        board.run(tmp_path / "main.py", seconds=3)
    virtual = capsys.readouterr().out
    assert "".join(printed).strip() == virtual.strip()
    assert virtual.endswith(("down 1\nup 0 4 65535\nup 1 8 65535\n", "65535 3 -2\n"))


def test_handlers_answer_the_command_line_after_the_script_has_ended(script, ledchain):
    lamp = script(LAMP)
    assert ledchain("run", lamp).lines[-1] == "...."
    assert ledchain("run", lamp, "--press", "15@1").lines[-1] == "GG.."
    turns = "--turn", "GP26=80%@2", "--turn", "26=0@4"
    assert ledchain("run", lamp, "--press", "15@3+2", *turns).lines[-1] == "GGG."


@pytest.mark.parametrize(
    ("option", "value", "cure"),
    [
        ("--press", "40@1", "from 0 to 29"),
        ("--press", "15@1+0", "above 0"),
        ("--turn", "15=1", "use GPIO 26 to 29"),
        ("--turn", "26=80", "use 0 to 1"),
        ("--rotate", "3,3=1", "two GPIOs"),
    ],
)
def test_a_bad_input_is_named(script, ledchain, option, value, cure):
    ran = ledchain("run", script(LAMP), option, value)
    assert ran.status == 1
    assert ran.err.startswith(f"ledchain: {option} {value}: ") and cure in ran.err


def test_a_later_drive_waits_for_its_time(led_board):
    edges = []
    led_board.wires.watch(15, lambda *edge: edges.append(edge))
    led_board.wires.release(15, 3e9)
    led_board.wires.drive(15, 1, 2e9)
    assert not edges
    led_board.advance(4)
    assert edges == [(2e9, 1), (3e9, 0)]


def test_what_holds_a_pin_outlasts_its_setting_up(led_board):
    from machine import Pin

    led_board.wires.drive(15, 0, 0)
    led_board.press(14)
    driven, pressed = (Pin(number, Pin.IN, Pin.PULL_UP) for number in (15, 14))
    assert (driven(), pressed()) == (0, 0)
    led_board.wires.release(15, led_board.now)
    led_board.advance(1)
    assert (driven(), pressed()) == (1, 1)


def test_a_press_ends_a_light_sleep_and_a_reset_forgets_the_handler(led_board):
    import machine

    calls = []
    machine.Pin(15, machine.Pin.IN, machine.Pin.PULL_UP).irq(calls.append)
    led_board.press(15, at=5)
    machine.lightsleep()
    assert led_board.now == pytest.approx(5e9, abs=1e6)
    led_board.soft_reset()
    led_board.advance(1)
    assert len(calls) == 1


@circuitpython
def test_a_key_of_a_matrix_is_its_row_and_column(led_board):
    import board
    import keypad

    with keypad.KeyMatrix([board.GP0, board.GP1], [board.GP2, board.GP3, board.GP4]) as keys:
        led_board.press((1, 3))
        time.sleep(1)
        assert list(iter(keys.events.get, None)) == [keypad.Event(4), keypad.Event(4, False)]
    assert not led_board.claimed().pins


def test_a_script_s_time_follows_the_board(script, ledchain):
    body = "start = time.time(); time.sleep(3600); print(time.time() - start)"
    assert ledchain("run", script(body)).lines[0] == "3600"


def test_the_computer_s_libraries_keep_their_own_calendar(led_board):
    from machine import RTC

    RTC().datetime((2001, 2, 3, 0, 4, 5, 6, 0))
    assert time.strftime("%F %T", time.localtime()) == "2001-02-03 04:05:06"
    installed = {"time": time, "__name__": "library"}
    exec(compile("now = time.localtime()", "site-packages/library.py", "exec"), installed)
    assert len(installed["now"]) == 9 and installed["now"].tm_year > 2001


def test_a_later_drive_waits_on_firmware_too(newest_micropython):
    pico = newest_micropython
    pico.listen(15)
    pico.wires.drive(15, 1, pico.now + 0.5e9)
    read = "__import__('machine').Pin(15, 0).value()"
    assert pico.evaluate(read) == 0
    pico.advance(0.5)
    assert pico.evaluate(read) == 1
