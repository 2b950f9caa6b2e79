"""Parses the command line and hands over to one module of `ledchain_cli.commands`.

Each module there is the command of its name. The first line of its docstring is its help, and it
has `add_arguments(parser)` and `run(args) -> int`. It imports heavy libraries inside `run`.
"""

import argparse
import codecs
import io
import os
import pkgutil
import sys
from collections.abc import Sequence
from importlib import import_module, metadata

from ledchain_cli import commands
from ledchain_cli.errors import CommandError

_PLAIN = {"Ω": "ohm", "°": "", "×": "x", "µ": "u", "●": "*", "…": "...", "–": "-"}


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    lacking = error.object[error.start : error.end]
    return "".join(_PLAIN.get(each, ascii(each)[1:-1]) for each in lacking), error.end


def _print_in_any_encoding() -> None:
    """A pipe on Windows has a code page, which lacks characters that reports and names hold."""
    codecs.register_error("ledchain", _spell_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="ledchain")


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="ledchain", description="Run, check and deploy LED programs."
    )
    parser.add_argument("--version", action="version", version=metadata.version("ledchain"))
    subparsers = parser.add_subparsers(metavar="COMMAND", required=True)
    for found in pkgutil.iter_modules(commands.__path__):
        module = import_module(f"{commands.__name__}.{found.name}")
        description = module.__doc__ or ""
        subparser = subparsers.add_parser(
            found.name,
            help=description.partition("\n")[0],
            description=description,
            formatter_class=argparse.RawDescriptionHelpFormatter,
        )
        module.add_arguments(subparser)
        subparser.set_defaults(command=module.run)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    _print_in_any_encoding()
    args = _parser().parse_args(argv)
    try:
        return args.command(args)
    except CommandError as error:
        print(f"ledchain: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:
        # The reader has gone, as `head` does; keep Python from flushing into the pipe at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
