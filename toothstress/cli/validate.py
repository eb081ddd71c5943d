"""Check the solver against exact values, and the closed forms against print."""

import argparse
import sys

from toothstress.cli import options
from toothstress.cli.printing import print_tables, print_written

USAGE = "[flags]"
EXAMPLE = "toothstress validate --quick --out checks"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--out", metavar="DIR", help="write the tables, the figures and a page about them here"
    )
    parser.add_argument(
        "--quick",
        action="store_true",
        help="the checks only, without the maps and the paper's figures",
    )
    options.add_jobs(parser)


def run(arguments: argparse.Namespace) -> int:
    from studies.validation.run import validate

    tables, failed, page = validate(arguments.out, arguments.quick, arguments.jobs)
    print_tables(tables)
    if page:
        print_written([page])
    for name in failed:
        print(f"error: verification failed: {name}", file=sys.stderr)
    return 1 if failed else 0
