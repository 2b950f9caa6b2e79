"""Draws docs/images/wiring-*.svg from the pins in `ledchain_boards`.

pip install schemdraw && python docs/diagrams/draw.py
"""

from collections.abc import Callable
from pathlib import Path

import schemdraw.elements as elm
from sheet import BOARD_EDGE, BUFFER_OUT, Pins, Sheet

import ledchain_boards

BOARDS = {"pico": "Pico", "feather_rp2040": "Feather RP2040"}
IMAGES = Path(__file__).parent.parent / "images"
SINK_WIDTH, SINK_TOP = 5.0, 3.4  # the top is measured from the data line
SINKS = (13.0, 22.5)
PIN_NAMES = {
    "CS8826": ("SERIAL-IN", "SERIAL-OUT", "R-EXT", "CLOCK", "LATCH", "ENABLE"),
    "LD1018": ("DIN", "DOUT", "REXT", "CLOCK", "STROBE", "OEB"),
}
CONTROL = {0: "data", -2: "clock", -3: "latch", -6.2: "enable"}
HUB75_PLUG: str = "R1 G1 B1 GND R2 G2 B2 E A B C D CLK LAT OE GND"  # from pin 1
HUB12_PLUG: str = "OE A GND B GND - GND CLK GND SCLK GND R GND - GND -"


def three_wire(sheet: Sheet) -> None:
    sheet.board({0: sheet.wiring.strip})
    sheet.buffer({0: "data"})
    sheet.pull_down(0)
    sheet.resistor((BUFFER_OUT, 0), (13.5, 0), "100 Ω")
    sheet.powered_box((13.5, -1), (19, 2), "WS2812B strip", "5V", left={0: "DIN"})
    sheet.text((17, 0), "→ → →")
    sheet.text((12, -3), "Ground the buffer's spare inputs, pins 3 to 9.")


def clocked(sheet: Sheet) -> None:
    signals: Pins = {0: "data", -3: "clock"}
    sheet.board({y: sheet.wiring.chain[name] for y, name in signals.items()})
    sheet.buffer(signals)
    for y in signals:
        sheet.pull_down(y)
        sheet.resistor((BUFFER_OUT, y), (13.5, y), "100 Ω")
    sheet.powered_box((13.5, -4), (19, 2), "APA102 strip", "5V", left={0: "DI", -3: "CI"})
    sheet.text((17, -1.5), "→ → →")
    sheet.text((13, -6), "Ground the buffer's spare inputs, pins 4 to 9.")


def controls(sheet: Sheet) -> None:
    """The tutorial's button and knob."""
    sheet.controller({0: 15, -3: 26})
    sheet.add(elm.Button().endpoints((BOARD_EDGE, 0), (10.5, 0)))
    sheet.text((7, 1), "button")
    sheet.ground((10.5, 0))
    sheet.resistor((7, -1.8), (7, -4.2), "10 kΩ knob")
    sheet.add(elm.Arrow().endpoints((BOARD_EDGE, -3), (6.8, -3)))
    sheet.text((5.2, -2.7), "middle leg")
    sheet.power((7, -1.8), "3.3 V")
    sheet.ground((7, -4.2))


def strip(sheet: Sheet) -> None:
    din, backup = 0.0, -3.0
    sheet.board({din: sheet.wiring.strip, backup: sheet.wiring.backup})
    sheet.buffer({din: "data", backup: "backup"})
    for y in (din, backup):
        sheet.pull_down(y)
        sheet.resistor((BUFFER_OUT, y), (12.8, y), "100 Ω")
    sheet.wire((12.8, backup), (14, backup))
    start = 12.8
    for index, x in enumerate((14, 19.5, 25)):
        pins = {"left": {din: "DIN", backup: "BIN"}, "right": {din: "DO"}}
        sheet.powered_box((x, -4), (x + 3, 2), "WS2818", "VDD", **pins)
        sheet.text((x + 1.5, -1.5), f"pixel {index}")
        sheet.wire((start, din), (x, din))
        start = x + 3
        if index < 2:  # each BIN hears the input of the chip before
            tap, under, riser = x - 0.8, -5.5, x + 3.8
            sheet.dot((tap, din))
            sheet.wire((tap, din), (tap, under), (riser, under), (riser, backup), (x + 5.5, backup))


def sinks(sheet: Sheet, name: str) -> list[float]:
    """Two chips in cascade behind a buffer. Returns where their first and last outputs are."""
    serial_in, serial_out, rext, *control = PIN_NAMES[name]
    outputs = []
    start = BUFFER_OUT
    for x in SINKS:
        end = x + SINK_WIDTH
        taps = {x + 0.9: -2, x + 2.4: -3, x + 4: -6.2}
        outputs += [x + 1, x + 4]
        sheet.box(
            (x, -1.2),
            (end, SINK_TOP),
            name,
            left={0: serial_in, 1.3: "GND", 2.2: "VDD"},
            right={0: serial_out, 2.4: rext},
            top={x + 1: "OUT0", x + 2.5: "…", x + 4: "OUT15"},
            bottom=dict(zip(taps, control, strict=True)),
        )
        sheet.wire((start, 0), (x, 0))
        start = end
        for y, rail in ((2.2, sheet.power), (1.3, sheet.ground)):
            sheet.wire((x, y), (x - 0.8, y))
            rail((x - 0.8, y))
        sheet.wire((end, 2.4), (end + 0.8, 2.4))
        sheet.resistor((end + 0.8, 2.4), (end + 0.8, 1.1), "Rext")
        sheet.ground((end + 0.8, 1.1))
        for tap, y in taps.items():
            sheet.wire((tap, -1.2), (tap, y))
            if x == SINKS[-1]:
                sheet.wire((BUFFER_OUT, y), (tap, y))
            else:
                sheet.dot((tap, y))
    sheet.pull_up(-6.2)
    return outputs


def chain(sheet: Sheet) -> None:
    back, far = -8.8, SINKS[-1] + SINK_WIDTH
    gpios = {y: sheet.wiring.chain[name] for y, name in CONTROL.items()}
    sheet.board(gpios | {back: sheet.wiring.loopback})
    sheet.buffer(CONTROL)
    for x in sinks(sheet, "CS8826"):
        sheet.add(elm.LED().endpoints((x, SINK_TOP + 1.8), (x, SINK_TOP)))
        sheet.power((x, SINK_TOP + 1.8))
    sheet.wire((far, 0), (far + 1.8, 0), (far + 1.8, back), (17, back))
    sheet.text((23, back + 0.3), "loop-back, for the self-test only")
    sheet.resistor((17, back), (13, back), "2.2 kΩ")
    sheet.dot((13, back))
    sheet.resistor((13, back), (13, back - 1.8), "3.3 kΩ")
    sheet.ground((13, back - 1.8))
    sheet.wire((13, back), (BOARD_EDGE, back))


def panel(sheet: Sheet) -> None:
    pins = sheet.wiring.panel
    address = {11.0 - bit: f"address {bit}" for bit in range(len(pins["address"]))}
    gpios = dict(zip(address, pins["address"], strict=True))
    sheet.board(gpios | {y: pins[name] for y, name in CONTROL.items()})
    sheet.buffer(address | CONTROL)
    columns = sinks(sheet, "LD1018")[-2:]
    rows = {11.8: 0, 7.6: 15}  # the height of each base that is drawn
    sheet.box(
        (11.2, 6.4),
        (14.8, 13.6),
        "74HC154",
        left={y: f"A{bit} ({23 - bit})" for bit, y in enumerate(address)},
        right={11.8: "/Y0 (1)", 9.7: "…", 7.6: "/Y15 (17)"},
        top={13: "VCC (24)"},
        bottom={13: "GND, /E (12, 18, 19)"},
    )
    sheet.power((13, 13.6))
    sheet.ground((13, 6.4))
    for y in address:
        sheet.wire((BUFFER_OUT, y), (11.2, y))
    for y, row in rows.items():
        sheet.resistor((14.8, y), (17.4, y), "470 Ω")
        switch = sheet.add(elm.BjtPnp(circle=True).right().anchor("base").at((17.4, y)))
        sheet.power(switch.emitter)
        line = y - 1.1
        sheet.wire(switch.collector, (switch.collector.x, line), (columns[-1] - 1.2, line))
        sheet.text((20.2, line + 0.3), f"row {row}")
        for x in columns:
            sheet.add(elm.LED().endpoints((x - 1.2, line), (x - 1.2, line - 1.6)))
            sheet.wire((x - 1.2, line - 1.6), (x, line - 1.6))
            if row:
                sheet.dot((x, line - 1.6))
            else:
                sheet.wire((x, line - 1.6), (x, SINK_TOP))
        sheet.dot((columns[0] - 1.2, line))
    sheet.text((15.5, SINK_TOP + 0.5), "columns 0 to 15, wired alike")
    sheet.text((25, 11.6), "columns 16 to 31")


def hub75(sheet: Sheet) -> None:
    pins = sheet.wiring.hub75
    colours = {-0.8 * n: name for n, name in enumerate(("R1", "G1", "B1", "R2", "G2", "B2"))}
    first = colours | {-4.8: "CLK", -5.6: "LAT"}
    second = {-11 - 0.8 * n: name for n, name in enumerate("ABCDE")} | {-17.4: "OE"}
    order = [*pins["data"], pins["clock"], pins["latch"], *pins["address"], pins["enable"]]
    sheet.board(dict(zip(first | second, order, strict=True)))
    for signals in (first, second):
        sheet.buffer(signals)
    sheet.pull_up(-17.4)
    plug = HUB75_PLUG.split()
    inputs = {y: f"{name} ({plug.index(name) + 1})" for y, name in (first | second).items()}
    sheet.powered_box((13, -18.4), (18, 2), "HUB75 panel", "power lead", left=inputs)
    sheet.text((15.5, -8.3), "input plug\n\nGround its pins 4 and 16.")
    for y in first | second:
        sheet.wire((BUFFER_OUT, y), (13, y))


def plug(sheet: Sheet, title: str, pins: str) -> None:
    sheet.box((0, -8), (3.4, 1), "")
    sheet.add(elm.Rect((-0.1, -4.2), (0.3, -2.8), fill="white").right().at((0, 0)))
    sheet.text((-0.3, -3.5), "notch", "right")
    sheet.text((1.7, 1.6), f"{title} input, facing its pins")
    for index, name in enumerate(pins.split()):
        row, is_right = divmod(index, 2)
        sheet.dot((1.2 + is_right, -row))
        sheet.text((0.7 + 2 * is_right, -row), str(index + 1))
        sheet.text((3.7 if is_right else -0.3, -row), name, "left" if is_right else "right", 12)


def hub75_plug(sheet: Sheet) -> None:
    plug(sheet, "HUB75", HUB75_PLUG)


def p10_plug(sheet: Sheet) -> None:
    plug(sheet, "P10", HUB12_PLUG)


def p10(sheet: Sheet) -> None:
    pins = sheet.wiring.panel
    signals: Pins = {0: "R", -1: "CLK", -2: "SCLK", -3: "A", -4: "B", -5: "OE"}
    order = [pins["data"], pins["clock"], pins["latch"], *pins["address"][:2], pins["enable"]]
    sheet.board(dict(zip(signals, order, strict=True)))
    roles = ("data", "clock", "latch", "address 0", "address 1", "enable")
    sheet.buffer(dict(zip(signals, roles, strict=True)))
    sheet.pull_down(-5)
    inputs = {y: f"{name} ({HUB12_PLUG.split().index(name) + 1})" for y, name in signals.items()}
    sheet.powered_box((13, -6), (19, 2), "P10 panel (HUB12)", "power lead", left=inputs)
    sheet.text((16.8, -2.5), "input plug\n\nGround its odd pins,\nfrom 3 to 15.")
    sheet.text((16.4, -5), "lit while OE is high")
    for y in signals:
        sheet.wire((BUFFER_OUT, y), (13, y))


def draw(circuit: Callable[[Sheet], None], board: str, suffix: str) -> None:
    sheet = Sheet(ledchain_boards.named(board), BOARDS[board])
    circuit(sheet)
    sheet.save(IMAGES / f"wiring-{circuit.__name__.replace('_', '-')}{suffix}.svg")


def main() -> None:
    for circuit in (three_wire, strip, clocked, chain, panel, hub75, p10):
        for board in BOARDS:
            draw(circuit, board, f"-{board.partition('_')[0]}")
    draw(controls, "pico", "-pico")
    draw(hub75_plug, "pico", "")
    draw(p10_plug, "pico", "")


if __name__ == "__main__":
    main()
