"""The command line: only this package prints and sets exit statuses."""

import argparse
import logging
import os
import sys
from collections.abc import Sequence

from fea.errors import SolveError
from geometry.errors import InputError
from studies import __version__
from studies.analyses import ANALYSES
from studies.tables import SPELLED_OUT
from toothstress.cli import analysis
from toothstress.cli.explore import EXPLORE
from toothstress.cli.export import EXPORT
from toothstress.cli.options import Parser, unknown_flag, with_negatives_attached
from toothstress.cli.study import REPORT, STUDY
from toothstress.cli.validate import CALIBRATE, VALIDATE

ANALYZE, *_OTHERS = map(analysis.command, ANALYSES.values())
COMMANDS = ANALYZE, EXPLORE, STUDY, REPORT, *_OTHERS, EXPORT, VALIDATE, CALIBRATE


def make_parser() -> tuple[Parser, dict[str, argparse.ArgumentParser]]:
    """The program's parser, and each command's."""
    parser = Parser(
        prog="toothstress",
        description=(
            "Root bending stress of gear teeth by finite elements, beside the closed forms."
        ),
        epilog=f"example:\n  {ANALYZE.line}",
    )
    parser.add_argument("--version", action="version", version=f"toothstress {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", dest="command")
    for command in COMMANDS:
        own = commands.add_parser(
            command.name,
            help=command.summary,
            description=f"{command.summary}\n\nexample:\n  {command.line}",
            usage=f"%(prog)s {command.usage}",
        )
        command.add_arguments(own)
        own.set_defaults(run=command.run)
    return parser, dict(commands.choices)


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command. Returns 0, 2 for bad input, 1 for any other failure, or 130 after Ctrl-C."""
    log, handler = logging.getLogger("toothstress"), logging.StreamHandler(sys.stderr)
    handler.setFormatter(logging.Formatter("warning: %(message)s"))
    log.addHandler(handler)
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors=SPELLED_OUT)
    try:
        parser, commands = make_parser()
        arguments, extra = parser.parse_known_args(
            with_negatives_attached(sys.argv[1:] if argv is None else argv)
        )
        if extra:
            raise unknown_flag(extra[0], commands.get(arguments.command, parser), commands)
        if arguments.command is None:
            parser.print_help()
            return 0
        status = int(arguments.run(arguments) or 0)
        sys.stdout.flush()
        return status
    except BrokenPipeError:  # as when piped into head
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    except (InputError, SolveError, OSError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 2 if isinstance(error, InputError) else 1
    except MemoryError:
        print("error: out of memory; try a smaller file, body or study", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print("stopped", file=sys.stderr)
        return 130
    finally:
        log.removeHandler(handler)
