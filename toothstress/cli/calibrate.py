"""Fit the calibrated closed form to finite-element results again."""

import argparse

from toothstress.cli import options
from toothstress.cli.printing import print_tables, print_written

USAGE = "--out DIR [flags]"
EXAMPLE = "toothstress calibrate --out fit"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--out",
        required=True,
        metavar="DIR",
        help="write calibrated.json and a chart of its errors here",
    )
    parser.add_argument(
        "--count",
        type=int,
        default=2048,
        metavar="N",
        help="teeth to fit on; half as many others test the fit [default 2048]",
    )
    options.add_jobs(parser)


def run(arguments: argparse.Namespace) -> None:
    from studies.validation.calibration import calibrate

    tables, files = calibrate(arguments.out, arguments.count, arguments.jobs)
    print_tables(tables)
    print_written(files)
