"""The command line: one module a command. Only this package prints and sets exit statuses."""

import argparse
import logging
import os
import sys
from collections.abc import Sequence

from fea.errors import SolveError
from geometry.errors import InputError
from studies import __version__
from studies.tables import SPELLED_OUT
from toothstress.cli import (
    analyze,
    calibrate,
    converge,
    cycle,
    export,
    optimize,
    rate,
    report,
    study,
    validate,
)
from toothstress.cli.options import Parser, unknown_flag

COMMANDS = analyze, study, report, converge, cycle, rate, optimize, export, validate, calibrate


def make_parser() -> tuple[Parser, dict[str, argparse.ArgumentParser]]:
    """The program's parser, and each command's."""
    parser = Parser(
        prog="toothstress",
        description=(
            "Root bending stress of gear teeth by finite elements, beside the closed forms."
        ),
        epilog=f"example:\n  {analyze.EXAMPLE}",
    )
    parser.add_argument("--version", action="version", version=f"toothstress {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", dest="command")
    for module in COMMANDS:
        command = commands.add_parser(
            module.__name__.rpartition(".")[2],
            help=module.__doc__,
            description=f"{module.__doc__}\n\nexample:\n  {module.EXAMPLE}",
            usage=f"%(prog)s {module.USAGE}",
        )
        module.add_arguments(command)
        command.set_defaults(run=module.run)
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
        arguments, extra = parser.parse_known_args(argv)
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
