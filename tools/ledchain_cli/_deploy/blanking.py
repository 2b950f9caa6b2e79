"""The block in boot.py that darkens panels, which a soft reset can leave with a row lit."""

import ast
import re
from collections.abc import Iterable, Mapping, Sequence

from ledchain_cli.errors import CommandError

_BEGIN = "# --- ledchain blanking: begin (`ledchain deploy --blank-pin` rewrites this block) ---"
_END = "# --- ledchain blanking: end ---"
_BLOCK = re.compile(
    rb"^# --- ledchain blanking: begin.*?^# --- ledchain blanking: end[^\n]*\n?", re.M | re.S
)
_BYTE_ORDER_MARK = b"\xef\xbb\xbf"


def dark_levels(options: Iterable[str]) -> dict[int, int]:
    """The level at which each GPIO is dark, from options such as "5" and "13:0"."""
    levels: dict[int, int] = {}
    for option in options:
        match = re.fullmatch(r"([0-9]{1,3})(?::([01]))?", option)
        if not match:
            raise CommandError(
                f"--blank-pin {option}: give a GPIO number, such as 5, "
                "or 5:0 for an enable that is dark when low"
            )
        gpio, level = int(match[1]), int(match[2] or 1)
        if levels.setdefault(gpio, level) != level:
            raise CommandError(f"--blank-pin {gpio} is given as both high and low: choose one")
    return levels


def check_polarity(options: Sequence[str], script: bytes | None) -> None:
    """Refuse to assume that high is dark for a script whose panel lights on high."""
    if not script or not options or any(":" in option for option in options):
        return
    calls = (node for node in ast.walk(ast.parse(script)) if isinstance(node, ast.Call))
    for call in calls:
        arguments = [ast.unparse(keyword) for keyword in call.keywords]
        if ast.unparse(call.func).split(".")[-1] == "p10" or "invert_enable=True" in arguments:
            raise CommandError(
                f"--blank-pin {options[0]} drives the pin high, which lights the script's panel: "
                f"give {options[0]}:0, or {options[0]}:1 if the pin is another display's"
            )


def code(levels: Mapping[int, int]) -> str:
    """MicroPython that drives each GPIO to its level."""
    drives = (
        f"machine.Pin({gpio}, machine.Pin.OUT, value={level})\n"
        for gpio, level in sorted(levels.items())
    )
    return "import machine\n" + "".join(drives)


def without_block(boot: bytes) -> bytes:
    """The user's own part of `boot`."""
    return _BLOCK.sub(b"", boot.removeprefix(_BYTE_ORDER_MARK), count=1)


def with_block(boot: bytes, levels: Mapping[int, int]) -> bytes:
    """`boot` with the block for `levels` at its top, in place of any earlier one."""
    users = without_block(boot)
    if b"# --- ledchain blanking:" in users:
        raise CommandError(
            "boot.py has a stray `ledchain blanking` marker, so its block cannot be told from "
            "your code. Delete the block and its markers, and deploy again."
        )
    return f"{_BEGIN}\n{code(levels)}{_END}\n".encode() + users
