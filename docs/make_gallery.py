"""Remakes docs/gallery.md, its pictures of effects and examples, and the README's picture.

python docs/make_gallery.py [NAME ...]     # the README's is showcase, and an effect's effect-NAME
"""

import ast
import contextlib
import io
import sys
from pathlib import Path
from types import ModuleType

import effect_pictures
from PIL import Image

from ledchain import effects
from ledchain.effects import _recipes, _sound_recipes
from ledchain_cli._viewer import images
from ledchain_mocks.simulator import Picture, Simulation

DOCS = Path(__file__).resolve().parent
FOLDER = DOCS.parent / "examples"
EXAMPLES = sorted(set(FOLDER.rglob("*.py")) - set(FOLDER.rglob("test_*.py")), key=lambda p: p.stem)
PRESSES = {"lamp": (15, 1.5)}  # the button's GPIO, and when
MOST_BYTES = min(290_000, 6_400_000 // len(EXAMPLES))  # many come out far smaller
WIDTH = 500
# Seconds, and ms a frame, from the best to the most frugal.
CUTS = ((6, 50), (4, 80), (2.5, 100), (1.5, 120), (1, 125))
# The examples in the README's picture: the width that each is drawn for, and its top left corner.
SHOWCASE = {"hub75": (528, (0, 0)), "matrix": (480, (528, 0))}
SHOWCASE_SIZE = (798, 272)
# One turn of the rainbow, so that the loop has no seam, from when the fire is well alight.
SHOWCASE_MS = range(1500, 2780, 80)
INTRODUCTION = """\
# Gallery

## Effects

Each [effect](effects.md) is shown on a 16×16 matrix, a tree of 250 LEDs and a strip of 28.

| | | |
|---|---|---|
{effects}
These [follow sound](sound.md). Here they hear drums, a bass and chords.

| | | |
|---|---|---|
{sound_effects}
## Examples

Each picture is decoded from what the example sends to a simulated Pico's pins. One-colour LEDs
are drawn red. `ledchain run NAME` shows an example live, and adding `--seconds 4 --gif out.gif`
records it. For one in `pico/`, give its path: `ledchain run examples/pico/lamp.py`.
"""


def on_a_pico(example: Path, seconds: float) -> Simulation:
    return Simulation(example, board="pico", runtime="micropython", seconds=seconds)


def play(simulation: Simulation) -> list[Picture]:
    with contextlib.redirect_stdout(io.StringIO()):
        outcome = simulation.run()
    if outcome.traceback or outcome.interrupted:
        raise SystemExit(outcome.traceback or "Interrupted.")
    return outcome.pictures


def record(example: Path) -> None:
    """As a GIF if one is small enough, or else as a still."""
    gif, png = (DOCS / "images" / f"{example.stem}.{kind}" for kind in ("gif", "png"))
    gif.unlink(missing_ok=True)
    png.unlink(missing_ok=True)
    simulation = on_a_pico(example, CUTS[0][0])
    films = [images.Film(simulation, step_ms, seconds) for seconds, step_ms in CUTS]
    simulation.on_advance += [film.tick for film in films]
    if "sound.Listener" in example.read_text("utf-8"):
        simulation.play(effect_pictures.song(), effect_pictures.RATE)
    if example.stem in PRESSES:
        simulation.press(*PRESSES[example.stem])
    if not (pictures := play(simulation)):
        return
    if len(films[0]) > 1:
        films[-1].save(gif, WIDTH)
        bytes_each = gif.stat().st_size / len(films[-1])
        for film in films:
            if 1 < len(film) <= MOST_BYTES / bytes_each:
                film.save(gif, WIDTH)
                if gif.stat().st_size <= MOST_BYTES:
                    return
        gif.unlink()
    images.render([picture.levels for picture in pictures], WIDTH).save(png, optimize=True)


def stills(example: Path, width: int) -> list[Image.Image]:
    """What the example shows at each of `SHOWCASE_MS`."""
    taken: list[Image.Image] = []
    simulation = on_a_pico(example, SHOWCASE_MS.stop / 1000)

    def take() -> None:
        for ms in SHOWCASE_MS[len(taken) :]:
            if ms <= 1000 * simulation.seconds:
                taken.append(images.render([each.levels for each in simulation.pictures()], width))

    simulation.on_advance.append(take)
    play(simulation)
    return taken


def showcase() -> None:
    frames = [Image.new("RGB", SHOWCASE_SIZE, (13, 13, 13)) for _ in SHOWCASE_MS]
    for name, (width, corner) in SHOWCASE.items():
        for frame, still in zip(frames, stills(FOLDER / f"{name}.py", width), strict=True):
            frame.paste(still, corner)
    # One palette for all, so that what stays still takes no room.
    palette = frames[0].quantize(255, Image.Quantize.MAXCOVERAGE)
    first, *rest = (frame.quantize(palette=palette, dither=Image.Dither.NONE) for frame in frames)
    path = DOCS / "images" / "showcase.gif"
    first.save(path, save_all=True, append_images=rest, duration=SHOWCASE_MS.step, loop=0)


def section(example: Path) -> str:
    summary = (ast.get_docstring(ast.parse(example.read_bytes())) or "").partition("\n\n")[0]
    path = example.relative_to(FOLDER).as_posix()
    text = f"\n### [{path.removesuffix('.py')}](../examples/{path})\n\n{summary}\n"
    for kind in ("gif", "png"):
        if (DOCS / "images" / f"{example.stem}.{kind}").exists():
            text += f"\n![{example.stem}](images/{example.stem}.{kind})\n"
    return text


def effect_table(names: tuple[str, ...], recipes: ModuleType) -> str:
    cells = []
    for name in names:
        maker = getattr(recipes, name)[0] if hasattr(recipes, name) else None
        summary = ((maker or getattr(effects, name.title())).__doc__ or "").partition("\n")[0]
        cells.append(f"![{name}](images/effect-{name}.webp)<br>**{name}**<br>{summary}")
    return "".join(f"| {' | '.join(cells[at : at + 3])} |\n" for at in range(0, len(cells), 3))


def main(names: list[str]) -> None:
    known = [example.stem for example in EXAMPLES] + ["showcase", "palettes"]
    known += [f"effect-{name}" for name in effects.NAMES + effects.SOUND_NAMES]
    if not set(names) <= set(known):
        raise SystemExit(f"no such example: use any of {', '.join(known)}")
    (DOCS / "images").mkdir(exist_ok=True)
    for example in EXAMPLES:
        if example.stem in (names or known):
            print(example.stem, flush=True)
            record(example)
    for name in effects.NAMES + effects.SOUND_NAMES:
        if f"effect-{name}" in (names or known):
            effect_pictures.record(name, DOCS / "images" / f"effect-{name}.webp")
    if "palettes" in (names or known):
        effect_pictures.palettes(DOCS / "images" / "palettes.png")
    if "showcase" in (names or known):
        showcase()
    page = INTRODUCTION.format(
        effects=effect_table(effects.NAMES, _recipes),
        sound_effects=effect_table(effects.SOUND_NAMES, _sound_recipes),
    ) + "".join(map(section, EXAMPLES))
    (DOCS / "gallery.md").write_text(page, encoding="utf-8")


if __name__ == "__main__":
    main(sys.argv[1:])
