import pytest

from ledchain import layouts
from ledchain._media import maps

POINTS = [(0.5, -2, 1), (3.25, 0, 0), (-1, 1.5, 4)]
CSV = "0.5,-2,1\n3.25,0,0\n-1,1.5,4\n"
GRID = [1, None, 0, 2, 3, None]


def places(positions, count=3, **options):
    return list(layouts.points(layouts.Canvas(count), positions, **options)._places)


def test_version_1_opens(golden):
    strip = layouts.Canvas(4)
    grid = layouts.remap(strip, str(golden / "v1.ledmap"))
    grid[:] = range(1, 7)
    grid.show()
    assert (grid.width, grid.height, [blue for _, _, blue in strip]) == (3, 2, [3, 1, 4, 5])
    expected = places([(2, 0), (0, 0), (0, 1), (1, 1)], 4)
    assert places(golden / "v1.ledmap", 4) == pytest.approx(expected, abs=1)


@pytest.mark.parametrize(
    "saved",
    [
        CSV,
        "\ufeff" + CSV.replace("\n", "\r\n"),
        CSV.replace(",", "\t").encode("utf-16"),
        CSV.replace(",", ";").replace(".", ","),
        CSV.replace(",", "  ").replace("\n", "\r"),
        "Tree of 2021,,\n,,\nX (m),Y (m),Z (m)\n" + CSV.replace("\n", ",\n\n"),
        '"0,5",-2,1\n"3,25",0,0\n-1,"1,5",4',
        "z,ID,x,y,note\nm,,m,m\n4,3,-1,1.5,top\n1,1,0.5,-2\n0,2,3.25,0\n",
        "0,0.5,-2,1\n1,3.25,0,0\n2,-1,1.5,4\n",
        "[0.5, -2, 1] \n[3.25, 0, 0] \n[-1, 1.5, 4] \n",
    ],
)
def test_tables_as_people_save_them(convert, saved):
    assert places(convert(saved)) == pytest.approx(places(POINTS, up="z"), abs=2)


def test_pixelblaze_and_which_way_is_up(convert):
    saved = "// mine\n[\n[0.5,-2,1], // first\n[3.25,0,0],[-1,1.5,4],\n]"
    assert places(convert(saved)) == pytest.approx(places(POINTS), abs=2)
    upright = pytest.approx(places(POINTS, up="y"), abs=2)
    assert places(convert(saved), up="y") == upright
    assert places(convert(saved, "--up", "y")) == upright
    with pytest.raises(ValueError, match=r"no grid: use layouts\.points"):
        layouts.remap(layouts.Canvas(3), convert(saved))


@pytest.mark.parametrize(
    "saved",
    [
        '{"n": "a//b", "width": 3, "height": 2, "map": [1, -1, 0, 2, 3]}',
        '\ufeff{"map": [1, -1, 0, 2, 3, 1,], "height": 2}',
        '<?xml version="1.0"?><custommodel parm1="3" parm2="2" CustomModel="2,,1;3,4"/>',
        '<custommodel CustomModel="1" CustomModelCompressed="1,0,2;2,0,0;3,1,0;4,1,1,0"/>',
    ],
)
def test_grids(convert, saved):
    with maps.Grid(convert(saved)) as grid:
        assert (list(grid), grid.width) == (GRID, 3)


def test_layers_and_skipped_nodes(convert):
    path = convert('<custommodel CustomModel="1,|,3"/>')
    assert places(path) == places([(0, 0, 0), (0, 0, 0), (1, 0, 1)])


@pytest.mark.parametrize(
    ("saved", "cause"),
    [
        (CSV.replace(".", ","), "decimal commas"),
        (CSV.replace("-2", "two"), "line 1 has 'two' in column 2"),
        ("#DIV/0!,1,2\n" + CSV, "line 1 has '#DIV/0!'"),
        (CSV + "1,2\n", "line 4 has '' in column 3"),
        (CSV + "1,2,nan\n", "line 4 has 'nan'"),
        ("1,234;5.5\n7;8\n", "thousands separator"),
        ("0,5,5\n1,7,2\n2,1,1\n", "add a header"),
        ("id,x,y\n0,5,5\n2,7,2\n", "should number the LEDs"),
        ("[1, 0, -1, 1]", "2d-gaps"),
        ("function (pixelCount) { return [] }", "JavaScript"),
        ("[[0, 1], [1, 2, 3]]", "LED 1 is"),
        ("[[0, NaN]]", "coordinate"),
        ('{"map": [99999999999]}', "too many LEDs"),
        ('{"map": [0, 1, 2], "width": 1, "height": 2}', "more than 1x2"),
        ('<polylinemodel parm1="3"/>', "0 custom models"),
        ('<custommodel CustomModel="1', "damaged XML"),
        ('<!DOCTYPE m [<!ENTITY a "1,2">]><custommodel CustomModel="&a;"/>', "entities"),
        pytest.param("[" * 100_000, "nested", id="deep JSON"),
        pytest.param("<model>" * 100, "nested", id="deep XML"),
        pytest.param("1,2\n" * 2_000_001, "a map may have 8,000,000", id="large"),
    ],
)
def test_refusals_name_the_cause(convert, saved, cause):
    assert cause in convert(saved)
