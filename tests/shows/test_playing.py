import io
import shutil

import pytest

import firmware_images
from compiled import ROOT, built
from ledchain import Strip, layouts, shows
from ledchain._ports import TICKS_MASK
from ledchain_cli._deploy.own_files import OwnFiles
from ledchain_mocks.firmware import DeviceError
from ledchain_mocks.testing import LedBoard


def levels(display):
    return b"".join(map(bytes, display))


@pytest.fixture
def timed(golden):
    """A show, and a function that steps it at a time in ms. The clock wraps round at 100."""

    def timed(**options):
        canvas, now = layouts.Canvas(20), [0]
        canvas._driver.ticks_ms = lambda: now[0] - 100 & TICKS_MASK
        show = shows.Show(canvas, io.BytesIO((golden / "v1.ledshow").read_bytes()), **options)

        def step_at(ms):
            now[0] = ms
            return show.frame if show.step() else None

        return show, step_at

    return timed


@pytest.mark.parametrize("pixels", [7, 20, 25])
def test_version_1_and_plain_fseq_play_in_any_order(golden, fseq, frames, pixels):
    for source in (golden / "v1.ledshow", *(io.BytesIO(fseq(frames, major=n)) for n in (1, 2))):
        canvas = layouts.Canvas(pixels)
        with shows.Show(canvas, source) as show:
            assert (len(show), show.fps) == (6, 20)
            for n in (2, 5, 1, 0, 4, 3):
                show.draw(n)
                assert levels(canvas) == (frames[n] + bytes(15))[: 3 * pixels]


def test_four_channels_a_pixel_fill_an_rgbw_display(golden, frames):
    canvas = layouts.Canvas(15, channels=4)
    with shows.Show(canvas, golden / "v1.ledshow") as show:
        show.draw(1)
    assert levels(canvas) == frames[1]


def test_late_frames_are_skipped_and_the_last_has_its_time(timed):
    show, step_at = timed()
    assert [step_at(ms) for ms in (0, 49, 50, 199, 200, 299)] == [0, None, 1, 3, 4, 5]
    assert not show.done
    assert step_at(300) is None and show.done


def test_loops_do_not_drift(timed):
    show, step_at = timed(plays=0)
    assert all(step_at(ms) == ms // 50 % 6 for ms in range(0, 200_000, 173))
    show, step_at = timed(plays=2)
    assert [step_at(0), step_at(350), show.done, step_at(9000), show.done] == [0, 1, False, 5, True]


def test_seeking(timed):
    show, step_at = timed()
    step_at(0), step_at(1000)
    show.seek(0.14)
    assert [step_at(ms) for ms in (5000, 5009, 5010)] == [2, None, 3]
    with pytest.raises(ValueError, match="seconds=1"):
        show.seek(1)


def test_a_compressed_fseq_names_the_command(fseq, frames, tmp_path):
    (tmp_path / "song.fseq").write_bytes(fseq(frames, 1))
    with pytest.raises(ValueError, match=r"ledchain convert song\.fseq"):
        shows.Show(layouts.Canvas(1), tmp_path / "song.fseq")


def test_no_cut_or_changed_byte_shows_a_wrong_frame(golden, frames):
    whole, canvas, refused = (golden / "v1.ledshow").read_bytes(), layouts.Canvas(20), 0
    for at in range(len(whole)):
        for damaged in (whole[:at], whole[:at] + bytes([whole[at] ^ 0x11]) + whole[at + 1 :]):
            canvas.fill(0xFFFFFF)
            try:
                show = shows.Show(canvas, io.BytesIO(damaged))
                for n, frame in enumerate(frames):
                    show.draw(n)
                    assert levels(canvas) == frame
            except ValueError:
                refused += 1
                assert not any(levels(canvas))
    assert refused > 1.9 * len(whole)


def test_damage_darkens_the_leds_themselves(board, golden):
    with Strip(2, 20) as strip:
        strip.fill(0xFFFFFF)
        strip.show()
        lit = strip.milliamps
        with pytest.raises(ValueError, match="damaged"):
            shows.Show(strip, io.BytesIO((golden / "v1.ledshow").read_bytes()[:-1]))
        assert strip.milliamps < lit / 10


def test_opening_reads_only_the_header(golden):
    class Watched(io.BytesIO):
        def readinto(self, buffer):
            assert self.tell() < 32
            return super().readinto(buffer)

    assert len(shows.Show(layouts.Canvas(1), Watched((golden / "v1.ledshow").read_bytes()))) == 6


def test_the_manual_s_program_plays_a_show(golden, tmp_path):
    page = (ROOT / "docs/shows.md").read_text("utf-8")
    (tmp_path / "play.py").write_text(page.split("```python")[1].split("```")[0])
    shutil.copy(golden / "v1.ledshow", tmp_path)
    with LedBoard() as board:
        assert board.run(tmp_path / "play.py", seconds=1)[0].pixels[0] == (51, 26, 0)
    assert list(OwnFiles(tmp_path / "play.py").files) == ["v1.ledshow"]


def test_deploy_brings_shows_and_maps(tmp_path):
    (tmp_path / "songs").mkdir()
    for name in ("songs/a.ledshow", "tree.ledmap"):
        (tmp_path / name).write_bytes(b"x")
    (tmp_path / "play.py").write_text(
        "n = 'a'\nprint(f'songs/{n}.ledshow', 'tree.ledmap', 'b.ledmap')"
    )
    own = OwnFiles(tmp_path / "play.py")
    assert (set(own.files), own.missing_files) == ({"songs/a.ledshow", "tree.ledmap"}, {"b.ledmap"})


@pytest.mark.firmware
@pytest.mark.parametrize("image", firmware_images.NEWEST)
def test_on_firmware(boot, image, golden, frames):
    stored = {path.name: path.read_bytes() for path in golden.iterdir()}
    pico = boot(image, built(image.partition("-")[0]) | stored)
    pico.run(
        "from ledchain import layouts, shows\n"
        "canvas = layouts.Canvas(20)\n"
        "show = shows.Show(canvas, 'v1.ledshow')\n"
        "drawn = [show.draw(n) or b''.join(map(bytes, canvas)) for n in range(len(show))]\n"
        "grid = layouts.remap(layouts.Canvas(4), 'v1.ledmap')\n"
        "places = list(layouts.points(layouts.Canvas(4), 'v1.ledmap')._places)"
    )
    places = list(layouts.points(layouts.Canvas(4), golden / "v1.ledmap")._places)
    assert pico.evaluate("(drawn, grid.width, grid.height)") == (frames, 3, 2)
    assert pico.evaluate("places") == pytest.approx(places, abs=1)  # a board's floats are short


CARD = """
import vfs
from ledchain import layouts, shows

class Card:
    # A block device, as an SD card's driver is.
    blocks, is_in = bytearray(64 * 512), True

    def readblocks(self, block, buffer):
        if not self.is_in:
            raise OSError(5)
        buffer[:] = memoryview(self.blocks)[512 * block : 512 * block + len(buffer)]

    def writeblocks(self, block, buffer):
        self.blocks[512 * block : 512 * block + len(buffer)] = buffer

    def ioctl(self, request, argument):
        return {4: 64, 5: 512}.get(request, 0)

card, canvas = Card(), layouts.Canvas(20)
vfs.VfsFat.mkfs(card)
vfs.mount(card, "/sd")
with open("song.fseq", "rb") as source, open("/sd/song.fseq", "wb") as target:
    target.write(source.read())
show = shows.Show(canvas, "/sd/song.fseq")
"""


@pytest.mark.firmware
def test_from_a_card_that_is_then_pulled_out(boot, fseq, frames):
    pico = boot(firmware_images.NEWEST[0], built() | {"song.fseq": fseq(frames * 10)})
    pico.run(CARD + "show.draw(55)")
    assert pico.evaluate("b''.join(map(bytes, canvas))") == frames[1]
    with pytest.raises(DeviceError, match="OSError"):
        pico.run("card.is_in = False\nshow.draw(0)")
    assert pico.evaluate("set(canvas)") == {(0, 0, 0)}
