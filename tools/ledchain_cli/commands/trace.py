"""Turn a traceback from a board into the files and lines of ledchain's source.

  ledchain trace                     paste the traceback, then press Ctrl-D (Ctrl-Z on Windows)
  ledchain trace crash.txt --runtime circuitpython

The board must have the same version of ledchain as this command.
"""

import argparse
import re
import sys
from pathlib import Path

from ledchain_cli.errors import CommandError

_FRAME = re.compile(r'File "(ledchain(?:_boards)?\.[\w.]+)", line (\d+)(?:, in \S+)?')


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", nargs="?", type=Path, help="the traceback; default: standard input")
    parser.add_argument(
        "--runtime",
        choices=("micropython", "circuitpython"),
        default="micropython",
        help="what the board runs; default: micropython",
    )


def run(args: argparse.Namespace) -> int:
    from ledchain_cli._build.library import library

    try:
        text = args.file.read_text("utf-8", "replace") if args.file else sys.stdin.read()
    except OSError as error:
        raise CommandError(f"cannot read {args.file}: {error.strerror}") from None
    if not _FRAME.search(text):
        raise CommandError("no line here is in ledchain's built files: paste the whole traceback")

    def in_source(frame: re.Match[str]) -> str:
        found = library(args.runtime).source_of(frame[1], int(frame[2]))
        if not found:
            raise CommandError(
                f"{frame[1]} has no line {frame[2]} here: check --runtime, and that the board has"
                " this version of ledchain"
            )
        return 'File "{}", line {}\n    {}'.format(*found)

    print(_FRAME.sub(in_source, text).rstrip())
    return 0
