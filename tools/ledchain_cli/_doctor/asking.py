"""Questions about what the user sees."""

import re
from collections.abc import Callable, Mapping, Sequence
from contextlib import AbstractContextManager, nullcontext
from typing import NoReturn, TypeVar

from ledchain_cli._doctor.link import Picture

_Answer = TypeVar("_Answer")

MOST_MILLIAMPS = 200
RED, GREEN, BLUE = 0xFF0000, 0x00FF00, 0x0000FF
COLOURS = {"red": "R", "green": "G", "blue": "B"}
NOTHING, OTHER = "nothing lights", "something else"
YES_NO = {"yes": True, "no": False}
CORNERS = {
    f"{edge} {side}": f"{edge}-{side}" for edge in ("top", "bottom") for side in ("left", "right")
}


class Fault(Exception):
    """The answers show that something is wrong. The message says what to do."""


class Interview:
    """`showing` keeps a picture lit, and `read` is as `input`."""

    def __init__(
        self,
        showing: Callable[[Picture], AbstractContextManager[object]],
        read: Callable[[str], str],
    ) -> None:
        self._showing, self._read = showing, read

    def choose(
        self, picture: Picture | None, question: str, options: Mapping[str, _Answer]
    ) -> _Answer:
        """The value of the option that the user picks, by its number or its first letters."""
        labels = list(options)

        def parse(text: str) -> str | None:
            found = [
                label
                for number, label in enumerate(labels, 1)
                if text == str(number) or (text and label.startswith(text))
            ]
            return found[0] if len(found) == 1 else text if text in labels else None

        menu = "".join(f"\n  {number}. {label}" for number, label in enumerate(labels, 1))
        hint = f"Type a number from 1 to {len(labels)}."
        return options[self._ask(picture, question + menu, parse, hint)]

    def numbers(self, picture: Picture | None, question: str, *spans: range) -> list[int]:
        """A whole number in each span."""

        def parse(text: str) -> list[int] | None:
            parts = re.split(r"[\s,x×]+", text)
            if len(parts) != len(spans) or not all(re.fullmatch(r"\d{1,6}", p) for p in parts):
                return None
            found = [int(part) for part in parts]
            return found if all(map(range.__contains__, spans, found)) else None

        hint = ", then ".join(
            f"a {'number' if span.step == 1 else f'multiple of {span.step}'}"
            f" from {span[0]} to {span[-1]}"
            for span in spans
        )
        return self._ask(picture, question, parse, f"Type {hint}.")

    def count(
        self, marks: Callable[[range], Picture], steps: Sequence[int], reaches: Sequence[int]
    ) -> int:
        """The length of a row of things, by counting a few lit ones for each of `steps`.

        `marks` lights the things of those indices. The first step is tried up to each of `reaches`.
        """
        length = 0
        for reach in reaches:
            length += self._lit(marks, range(length + steps[0] - 1, reach, steps[0]))
            if length < reach:
                break
        else:
            raise Fault(f"there are {length} or more: give their number with --count")
        for coarse, step in zip(steps, steps[1:], strict=False):  # noqa: RUF007
            length += self._lit(marks, range(length + step - 1, length + coarse - 1, step))
        if not length:
            raise Fault("the answers add up to no LEDs. Run this again, and count each lit one.")
        return length

    def why_dark(self, direction: str) -> NoReturn:
        """Go through the usual causes. `direction` asks whether the signal enters the right end."""
        causes = {
            "Is the LEDs' own supply on, and is its voltage right when measured at the LEDs?": (
                "no power reaches the LEDs. Check the supply, its fuse and its polarity."
            ),
            "Does a wire join the board's GND to the LEDs' ground?": (
                "there is no common ground. Join the board's GND to the LEDs' ground."
            ),
            direction: "the signal goes in at the wrong end. Move it to the input.",
            "Do the signals pass through a 5 V buffer, such as a 74AHCT541?": (
                "a 3.3 V signal can be too low for 5 V chips. Fit a buffer: see docs/wiring.md."
            ),
        }
        for question, cure in causes.items():
            if not self.choose(None, question, YES_NO):
                raise Fault(cure)
        raise Fault(
            "power, ground, direction and level are right. Check that each wire is on the GPIO"
            " that you named, and is unbroken. If so, the first chip may be dead, or of a kind"
            " that ledchain cannot drive."
        )

    def _lit(self, marks: Callable[[range], Picture], indices: range) -> int:
        question = "How many LEDs are lit now? Look all the way to the far end. It may be 0."
        return indices.step * self.numbers(marks(indices), question, range(len(indices) + 1))[0]

    def _ask(
        self,
        picture: Picture | None,
        question: str,
        parse: Callable[[str], _Answer | None],
        hint: str,
    ) -> _Answer:
        with self._showing(picture) if picture else nullcontext():
            prompt = f"\n{question}\n> "
            while (answer := parse(self._read(prompt).strip().lower())) is None:
                prompt = f"{hint}\n> "
        return answer
