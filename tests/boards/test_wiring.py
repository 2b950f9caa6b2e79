"""Each board's default circuits use pins that it has, in the arrangements that the drivers need."""

import pytest

from ledchain_boards import NAMES, Wiring, named

# test_more_boards.py has those with too few pins for some circuit.
NAMES = [name for name in NAMES if not name.startswith(("qtpy", "xiao", "inter", "plasma"))]
NAMES.remove("feather_rp2040_prop_maker")
WITH_PIO = [name for name in NAMES if name != "raspberry_pi"]


def gpios(*parts):
    return [pin for part in parts for pin in (part if isinstance(part, range) else [part])]


def consecutive(pins, count):
    return list(pins) == list(range(pins[0], pins[0] + count))


@pytest.mark.parametrize("name", NAMES)
def test_each_circuit_uses_distinct_pins_of_the_header(name):
    wiring = named(name)
    circuits = [
        gpios(*wiring.chain.values(), wiring.loopback),
        gpios(*wiring.panel.values()),
        gpios(*wiring.hub75.values()),
    ]
    if name in WITH_PIO:
        circuits += [[wiring.strip, wiring.backup], gpios(wiring.lanes)]
    for circuit in circuits:
        assert len(set(circuit)) == len(circuit)
        assert set(circuit) <= set(wiring.pins.values())


@pytest.mark.parametrize("name", NAMES)
def test_panels_have_consecutive_data_and_address_lines(name):
    wiring = named(name)
    assert wiring.chain.keys() == {"data", "clock", "latch", "enable"}
    assert wiring.panel.keys() == wiring.hub75.keys() == {*wiring.chain, "address"}
    assert consecutive(wiring.panel["address"], 4)
    assert consecutive(wiring.hub75["data"], 6)
    assert consecutive(wiring.hub75["address"], 5)


@pytest.mark.parametrize("name", WITH_PIO)
def test_the_chain_is_on_one_hardware_spi_bus(name):
    wiring = named(name)
    bus = wiring.loopback, wiring.chain["clock"], wiring.chain["data"]
    assert [pin % 4 for pin in bus] == [0, 2, 3]
    assert len({pin // 8 % 2 for pin in bus}) == 1


@pytest.mark.parametrize("name", WITH_PIO)
def test_strips_need_no_bus_where_there_is_pio(name):
    assert consecutive(named(name).lanes, 8)
    assert named(name).strip_spi() is None


def test_labels_that_differ_from_their_gpio():
    assert [named("feather_rp2040").pins[label] for label in ("D4", "D5", "D6")] == [6, 7, 8]
    assert named("feather_rp2040_scorpio").pins["NEOPIXEL7"] == 23
    assert not {23, 24, 25, 29} & set(named("pico_w").pins.values())


@pytest.mark.parametrize("role", ["lanes", "backup"])
def test_a_raspberry_pi_says_what_it_lacks(role):
    with pytest.raises(AttributeError, match=f"raspberry_pi has no pins for {role}; it has strip"):
        getattr(named("raspberry_pi"), role)


def test_mistakes_are_answered_with_what_would_work():
    with pytest.raises(ValueError, match=r"name='pcio'.*pico, pico_w"):
        named("pcio")
    with pytest.raises(TypeError, match=r"stirp=2.*strip, backup"):
        Wiring("mine", stirp=2)
    with pytest.raises(AttributeError, match="mine has no pins for chain; it has strip"):
        Wiring("mine", strip=2).spi()
