import pytest

from ledchain import Chain, chips
from ledchain.layouts import Canvas
from ledchain.sevensegment import Digits
from ledchain_mocks import VirtualBoard
from ledchain_mocks.models import ChainModel


def lit(canvas):
    """The lit segments of each digit, in the default wiring."""
    return [
        "".join(name for at, name in enumerate("abcdefg.", start) if any(canvas[at]))
        for start in range(0, len(canvas), 8)
    ]


def shown(value, count=4, **options):
    canvas = Canvas(8 * count)
    canvas.fill(1)
    Digits(canvas).write(value, **options)
    return lit(canvas)


def test_a_chain_latches_the_usual_codes_for_hex():
    pins = dict(data=3, clock=2, latch=4, enable=5)
    with VirtualBoard() as board:
        model = ChainModel(board.wires, chips.CS8818, 16, **pins)
        with Chain(chips.CS8818, 16, auto_write=True, **pins) as chain:
            Digits(chain).write("0123456789AbCdEF")
            outputs = model.outputs
    codes = [
        sum(on << bit for bit, on in enumerate(outputs[at : at + 8])) for at in range(0, 128, 8)
    ]
    assert bytes(codes).hex() == "3f065b4f666d7d077f6f777c395e7971"


def test_numbers_go_right_and_strings_left():
    assert shown(-1.7) == ["", "g", "bc.", "abc"]
    assert shown("1°C") == ["bc", "abfg", "adef", ""]


def test_a_point_takes_a_digit_only_where_it_must():
    assert shown(".1..") == [".", "bc.", ".", ""]
    assert shown("1.1,1.1.") == ["bc."] * 4


def test_a_letter_falls_back_to_its_other_case():
    assert shown("BaD") == shown("bAd")
    assert shown("C") != shown("c")


@pytest.mark.parametrize(
    ("value", "decimals", "string"),
    [
        (0, None, "   0"),
        (100, None, " 100"),
        (100.0, None, " 100"),
        (3.14159, None, "3.142"),
        (-3.14159, None, "-3.14"),
        (9.9999, None, "  10"),
        (999.96, None, "1000"),
        (-0.0001, None, "   0"),
        (-0.04, 1, "  0.0"),
        (7, 2, " 7.00"),
        (2.6, 0, "   3"),
    ],
)
def test_numbers_are_rounded(value, decimals, string):
    assert shown(value, decimals=decimals) == shown(string)


def test_any_wiring_and_spare_outputs_are_left_alone():
    canvas = Canvas(18)
    canvas.fill(1)
    Digits(canvas, segments="gfe-dcba", order=(1, 0), start=1).write(-7.2, 9)
    assert "".join(str(pixel[2]) for pixel in canvas[:]) == "100010999900100001"


@pytest.mark.parametrize(
    ("value", "options", "error", "words"),
    [
        (10000, {}, ValueError, "value=10000 needs 5 digits: use one that fits in 4"),
        (-999.6, {}, ValueError, "needs 5 digits"),
        (100, {"decimals": 2}, ValueError, "needs 5 digits"),
        ("1W", {}, ValueError, "cannot show 'W'"),
        ("1", {"decimals": 1}, ValueError, "decimals=1"),
        (float("inf"), {}, ValueError, "finite"),
        (None, {}, TypeError, "value=None"),
    ],
)
def test_what_does_not_fit_is_refused_and_changes_nothing(value, options, error, words):
    canvas = Canvas(32)
    digits = Digits(canvas)
    digits.write(11)
    with pytest.raises(error, match=words):
        digits.write(value, **options)
    assert lit(canvas) == ["", "", "bc", "bc"]


def test_a_point_that_is_not_wired_is_refused():
    with pytest.raises(ValueError, match="decimal point"):
        Digits(Canvas(14), segments="abcdefg").write("1.5")


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"segments": "abcdefgg"}, "segments="),
        ({"count": 3}, "count=3"),
        ({"order": (0, 0)}, "order="),
        ({"order": (0, 2)}, "order=2"),
        ({"count": 2, "order": (1,)}, "order="),
        ({"start": 9}, "needs 8 outputs, and there are 7"),
    ],
)
def test_impossible_wiring_is_refused(options, words):
    with pytest.raises(ValueError, match=words):
        Digits(Canvas(16), **options)
