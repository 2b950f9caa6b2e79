"""Remakes the pictures of docs/patterns.md, from the code on that page.

python docs/make_patterns.py
"""

import re
import tempfile
from pathlib import Path

from make_gallery import DOCS, on_a_pico, play

from ledchain_cli._viewer import images

SECONDS, STEP_MS, WIDTH = 4, 125, 220  # most of the patterns repeat after 4 s
STEP = re.compile(r"```python\n([^`]*)```\s+!\[.*\]\((images/patterns/(\w+)\.gif)\)")
PROGRAM = """
from ledchain import Strip, layouts
from ledchain.patterns import Pattern
{code}
matrix = layouts.matrix(Strip(2, 256, gamma=2.2), 16, 16, serpentine=True)
shown = Pattern(matrix, {name}, **{settings})
while True:
    shown.step()
    matrix.show()
    matrix.hold(0.04)
"""


def main() -> None:
    for code, picture, name in STEP.findall((DOCS / "patterns.md").read_text("utf-8")):
        code = code.partition("\nwith ")[0]
        settings = "dict(effect.knobs, colours=effect.colours)" if "effect =" in code else "{}"
        with tempfile.TemporaryDirectory() as folder:
            program = Path(folder, "step.py")
            program.write_text(PROGRAM.format(code=code, name=name, settings=settings), "utf-8")
            simulation = on_a_pico(program, SECONDS)
            film = images.Film(simulation, STEP_MS, SECONDS)
            simulation.on_advance.append(film.tick)
            play(simulation)
        (DOCS / picture).parent.mkdir(exist_ok=True)
        film.save(DOCS / picture, WIDTH)
        print(picture, flush=True)


if __name__ == "__main__":
    main()
