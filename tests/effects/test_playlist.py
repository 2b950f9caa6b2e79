import pytest

from ledchain import effects
from ledchain.effects import Crossfade, Playlist
from ledchain.layouts import Canvas


class Clocked(Canvas):
    """Its ticks wrap half a second in."""

    def __init__(self, width=1):
        super().__init__(width)
        self.ms = 0
        self._driver.ticks_ms = lambda: (self.ms - 500) % 2**29

    def run(self, effect, frames, ms=250):
        drawn = []
        for _ in range(frames):
            effect.step()
            drawn.append(self[0])
            self.ms += ms
        return drawn


class Plain:
    def __init__(self, display, colour):
        self.step = lambda: display.fill(colour)


def test_a_fade_is_even_and_shows_only_the_mix():
    display, shown = Clocked(), []
    display._post = lambda: shown.append(display[0])
    display.auto_write = True
    fader = Crossfade(display, Plain(display, 0xC80000))
    fader.to(blue := Plain(display, 0x0000C8))
    assert (fader.fading, fader.effect) == (True, blue)
    reds = [200, 150, 100, 50, 0, 0]
    assert display.run(fader, 6) == shown == [(red, 0, 200 - red) for red in reds]
    assert not fader.fading


def test_a_change_of_mind_makes_no_jump():
    display = Clocked()
    fader = Crossfade(display)
    fader.to(Plain(display, 0x0000C8))
    assert display.run(fader, 3)[-1] == (0, 0, 100)
    fader.to(None)
    assert [blue for _, _, blue in display.run(fader, 6)] == [100, 75, 50, 25, 0, 0]


def test_an_effect_that_builds_on_its_last_frame_keeps_its_own():
    display, alone = Clocked(30), Clocked(30)
    fader = Crossfade(display, "plasma")
    display.run(fader, 2)
    fader.to(effects.Comet(display))
    display.run(fader, 11, 100)
    alone.run(effects.Comet(alone), 11)
    assert display[:] == alone[:]


def test_a_playlist_goes_round_and_can_skip():
    display = Clocked()
    playlist = Playlist(display, [Plain(display, n) for n in (10, 30, 90)], seconds=1, fade=0.5)
    blues = [blue for _, _, blue in display.run(playlist, 15)]
    assert blues == [10] * 5 + [20] + [30] * 3 + [60] + [90] * 3 + [50, 10]
    playlist.skip()
    assert [blue for _, _, blue in display.run(playlist, 6)] == [10, 20, 30, 30, 30, 60]


def test_a_playlist_plays_every_effect_unless_told():
    display, names = Clocked(4), []
    playlist = Playlist(display, seconds=1, fade=0)
    for _ in range(len(effects.NAMES) + 1):
        display.run(playlist, 1, 1000)
        names.append(playlist.effect.name)
    assert names == [*effects.NAMES, effects.NAMES[0]]


def test_a_bad_choice_leaves_a_fade_running():
    display = Clocked(9)
    fader = Crossfade(display, effects.Rainbow(display, speed=40))
    fader.to(None)
    with pytest.raises(ValueError, match="fyre"):
        fader.to("fyre")
    assert len(set(display.run(fader, 3, 0))) == 3


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda d: Playlist(d, []), "use a list of one or more"),
        (lambda d: Playlist(d, "fire"), "use a list of one or more"),
        (lambda d: Playlist(d, ["fire", "fyre"]), "name='fyre'"),
        (lambda d: Playlist(d, [effects.Fire]), r"such as Fire\(display\)"),
        (lambda d: Playlist(d, seconds=0), "seconds=0"),
        (lambda d: Playlist(d, fade=-1), "fade=-1"),
        (lambda d: Crossfade(d, 7), "effect=7"),
        (lambda d: Crossfade("fire"), "display="),
    ],
)
def test_bad_arguments(make, message):
    with pytest.raises((TypeError, ValueError), match=message):
        make(Canvas(8))


def test_a_board_fades_between_shelved_effects(pico):
    pico.run("""
import gc
from ledchain import Strip, effects
strip = Strip(2, 8)
playlist = effects.Playlist(strip, ["fire", "spiral"], fade=100)
playlist.step()
playlist.skip()
playlist.step()
def garbage():
    gc.collect()
    before = gc.mem_alloc()
    playlist.step()
    return gc.mem_alloc() - before
""")
    assert pico.evaluate("playlist.effect.knobs") == {"arms": 2, "twist": 2.5}
    assert pico.evaluate("strip[0][0] > 0 and effects.Fire is effects.Fire")
    if pico.runtime == "micropython":
        pico.run("playlist = effects.Playlist(strip, ['fire', 'comet'], fade=100)")
        pico.run("playlist.skip(); playlist.step()")
        assert pico.evaluate("garbage()") == 0
