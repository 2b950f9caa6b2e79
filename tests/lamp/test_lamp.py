"""A lamp with no network."""

import gc
import json
import os
import weakref
from pathlib import Path

import pytest

from ledchain import Strip, colours, effects, layouts
from ledchain.lamp import Lamp, _store
from ledchain.patterns import Pattern, rgb

RED, BLUE, DARK = (255, 0, 0), (0, 0, 255), (0, 0, 0)
BOTH = pytest.mark.parametrize("pico_w", ["micropython", "circuitpython"], indirect=True)
OWN = {"glow": lambda display: Pattern(display, lambda p, blue: rgb(0, 0, blue), blue=0.5)}


@pytest.fixture
def start(pico_w):
    """Each call is a start after a power cut."""
    strips = []

    def start(brightness=1, **options):
        if strips:
            strips.pop().deinit()
        strips.append(Strip(2, 4, brightness=brightness))
        return Lamp(strips[0], **options)

    return start


@pytest.fixture
def after(pico_w):
    def after(light, seconds=1):
        for _ in range(round(seconds * 50)):
            light.step()
            pico_w.advance(0.02)
        return pico_w.leds(light.display).pixels

    return after


def test_changes_fade_and_stay_under_the_displays_brightness(start, after):
    light = start(brightness=0.5)
    light.set(brightness=1, colour=colours.RED)
    assert after(light) == [(128, 0, 0)] * 4
    light.colour = BLUE
    red, _, blue = after(light, 0.36)[0]
    assert 40 < red < 90 and 40 < blue < 90
    after(light)
    light.on = False
    assert 40 < after(light, 0.36)[0][2] < 90
    assert after(light) == [DARK] * 4


def test_every_effect_takes_every_kind_of_setting(start, after):
    light = start()
    for name in effects.NAMES:
        for palette in ("colour", "default", "ocean"):
            light.set(effect=name, palette=palette, speed=2, intensity=1)
            after(light, 0.04)
        effect = light._zones[0].look.effect
        assert (effect.speed, effect.colours, effect.knobs) == (2, colours.OCEAN, light.knobs)


@pytest.mark.parametrize(("heap", "goes_on"), [(200_000, True), (60_000, False)])
def test_the_old_effect_goes_on_in_a_fade_if_there_is_room(
    start, after, monkeypatch, heap, goes_on
):
    class Red:
        steps = 0

        def step(self):
            Red.steps += 1
            light.display.fill(RED)

    monkeypatch.setattr(gc, "mem_free", lambda: heap)
    light = start(effects=OWN | {"red": lambda display: Red()})
    light.set(effect="red", brightness=1)
    after(light)
    Red.steps = 0
    light.set(effect="glow", knobs={"blue": 1})
    red, _, blue = after(light, 0.36)[0]
    assert 80 < red < 180 and 80 < blue < 180
    assert bool(Red.steps) == goes_on


def test_own_effects_and_zones(start, after):
    light = start(effects=OWN, knobs={"blue": (0, 1)}, zones=[(0, 1), (1, 3), (3, 4)])
    light.set(brightness=1, colour=RED)
    light.set(1, effect="glow", knobs={"blue": 1})
    light.set(2, on=False)
    assert light.effects[:2] == ["solid", "glow"]
    assert after(light) == [RED, BLUE, BLUE, DARK]


def test_zones_of_a_layout(pico_w):
    strip = Strip(2, 4)
    light = Lamp(layouts.matrix(strip, 2, 2, serpentine=True), zones=[(0, 3), (3, 4)], path=None)
    light.set(brightness=1, colour=RED, transition=0)
    light.set(1, colour=BLUE, brightness=0.5)
    light.step()
    strip.wait()
    assert pico_w.leds(strip).pixels == [RED, RED, (0, 0, 127), RED]
    with pytest.raises(ValueError, match="stop=5"):
        Lamp(strip, zones=[(0, 5)])


@pytest.mark.parametrize(
    "bad",
    [{"effect": "no"}, {"speed": 9}, {"on": "yes"}, {"knobs": {"x": 1}}, {"hue": 1}, {"zone": 1}],
)
def test_a_bad_setting_changes_nothing(start, bad):
    light = start()
    before = light.zones, light.brightness
    with pytest.raises((ValueError, TypeError), match=next(iter(bad))[:4]):
        light.set(colour=RED, brightness=1, **bad)
    assert (light.zones, light.brightness) == before


@pytest.mark.parametrize("heap", [200_000, 60_000])
def test_an_effect_that_does_not_fit_leaves_the_old_one(start, after, monkeypatch, heap):
    monkeypatch.setattr(gc, "mem_free", lambda: heap)
    light = start(effects=OWN | {"huge": lambda display: bytearray(1 << 62)})
    light.set(effect="glow", knobs={"blue": 1}, brightness=1)
    with pytest.raises(MemoryError):
        light.effect = "huge"
    assert (after(light), light.effect) == ([BLUE] * 4, "glow")


def test_presets_and_playlist_come_back_and_their_turns_write_nothing(start, after):
    light = start()
    for number, colour in enumerate((RED, BLUE), 1):
        light.set(colour=colour, brightness=1, transition=0)
        light.save_preset(number, "é" * number)
    light.play([1, 2], seconds=2)
    assert [after(light, 1)[0], after(light, 2)[0], after(light, 2)[0]] == [RED, BLUE, RED]
    light = start()
    os.remove("lamp.json")
    assert [after(light, 1)[0], after(light, 2)[0], after(light, 2)[0]] == [RED, BLUE, RED]
    assert (light.presets, os.listdir()) == ({1: "é", 2: "éé"}, [])
    light.effect = "fire"
    assert (light.playlist, light.preset) == ([], None)


@pytest.mark.parametrize(("heap", "is_paused"), [(200_000, False), (8_000_000, True)])
def test_a_dragged_slider_writes_once_and_between_frames(
    start, after, monkeypatch, heap, is_paused
):
    """Only a heap in PSRAM needs a pause."""
    light, seen, rename = start(), [], _store._rename
    strip = light.display

    def note(*names):
        seen.append((bool(strip._driver.pauses), strip.busy))
        rename(*names)

    monkeypatch.setattr(_store, "_rename", note)
    monkeypatch.setattr(gc, "mem_free", lambda: heap)
    for step in range(101):
        light.brightness = step / 100
        after(light, 0.1)
    after(light, 4)
    light.brightness = 1
    after(light, 4)
    assert (seen, start().brightness) == ([(is_paused, False)], 1)


def test_a_cut_while_saving_loses_only_that_change(start):
    light = start()
    light.effect = "fire"
    light.save()
    whole = Path("lamp.json").read_bytes()
    Path("lamp.json.new").write_bytes(whole[:50])
    assert start().effect == "fire"
    os.replace("lamp.json", "lamp.json.new")
    assert start().effect == "fire"


@pytest.mark.parametrize(
    "damage",
    [b"", b"\xff\xfe", b"[]", b"[" * 9999, {"version": 2}, {"presets": 3}, {"settings": {}}],
    ids=range(7),
)
def test_a_damaged_file_gives_defaults_and_is_kept(start, damage):
    light = start()
    light.set(effect="fire", brightness=1)
    light.save()
    if isinstance(damage, dict):
        damage = json.dumps(json.loads(Path("lamp.json").read_text()) | damage).encode()
    Path("lamp.json").write_bytes(damage)
    light = start()
    assert (light.effect, light.brightness) == ("solid", 0.5)
    assert Path("lamp.json.bad").read_bytes() == damage


def test_version_1_opens_though_the_program_has_lost_its_effect(start):
    Path("lamp.json").write_text(
        '{"version":1,"settings":{"on":false,"brightness":1,"transition":2,"zones":[{"effect":'
        '"glow"}]},"presets":[[3,{"name":"Blue","settings":{"zones":[{"colour":[0,0,255,0]}]}}]],'
        '"playlist":[],"turn_ms":0}'
    )
    light = start()
    light.load_preset(3)
    assert (light.on, light.effect, light.colour) == (False, "solid", [0, 0, 255, 0])
    assert start(effects=OWN).effect == "glow"


@BOTH
def test_a_button_and_a_knob(pico_w, start, after):
    light = start(button=15, knob=26)
    for at, hold in ((0.1, 0.01), (0.12, 0.01), (0.14, 0.2), (0.35, 0.01)):  # it bounces
        pico_w.press(15, at=at, hold=hold)
    pico_w.turn(26, 0.505)
    after(light)
    assert (light.on, light.brightness) == (False, 0.5)
    pico_w.press(15, hold=1.5)
    pico_w.turn(26, 1)
    after(light, 2)
    assert (light.on, light.effect, light.brightness) == (True, "aurora", 1)


@BOTH
def test_the_button_passes_over_an_effect_that_does_not_fit(pico_w, start, after):
    def too_large(display):
        raise MemoryError

    light = start(button=15, effects={"huge": too_large})
    pico_w.press(15, hold=1.5)
    after(light, 2)
    assert light.effect == "aurora"


def test_a_dropped_effect_lets_go_of_its_memory_unless_it_is_the_program_s(start):
    own = []
    light = start(effects={"own": lambda d: own.append(effects.Effect(d, "lava")) or own[0]})
    zone = light._zones[0]
    light.effect = "lava"
    stale, renderer = zone.look.effect, weakref.ref(zone.look.effect._inner._renderer._draw)
    zone.drop()
    gc.collect()
    assert stale and not renderer()
    stale = weakref.ref(stale)
    assert not stale()  # even an empty one would keep its class, and so its whole module
    light.effect = "own"
    zone.drop()
    own[0].step()
    assert any(map(any, light.display))
