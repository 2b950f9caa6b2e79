"""Writes the script with which `ledchain run` plays a show."""

import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from ledchain_cli.errors import CommandError

_SCRIPT = """\
from ledchain import Strip, layouts, shows

display = {display}
with shows.Show(display, "show.ledshow") as show:
    while not show.done:
        if show.step():
            display.show()
        display.hold(0.001)
"""


@contextmanager
def player_of(show: Path, ledmap: Path | None) -> Iterator[Path]:
    """A script in a folder of its own, with the files that it needs."""
    from ledchain import layouts, shows
    from ledchain._base.checks import MOST_PIXELS
    from ledchain._media.maps import Positions

    try:
        with shows.Show(layouts.Canvas(1), show) as opened:
            display = f"Strip(2, {min(opened._channels // 3, MOST_PIXELS)})"
        if ledmap:
            with Positions(ledmap) as positions:
                display = f"layouts.points(Strip(2, {len(positions)}), 'map.ledmap')"
    except ValueError as error:
        raise CommandError(str(error)) from None
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        shutil.copyfile(show, folder / "show.ledshow")
        if ledmap:
            shutil.copyfile(ledmap, folder / "map.ledmap")
        script = folder / "preview.py"
        script.write_text(_SCRIPT.format(display=display), "utf-8")
        yield script.resolve()
