"""Redraw a study's table, charts and report without solving."""

import argparse

import toothstress
from toothstress.cli.printing import print_written
from toothstress.cli.study import add_extras

USAGE = "DIR [flags]"
EXAMPLE = "toothstress report run"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("out", metavar="DIR", help="the folder of a study")
    add_extras(parser)


def run(arguments: argparse.Namespace) -> None:
    print_written(
        [toothstress.report(arguments.out, contours=arguments.contours, xlsx=arguments.xlsx)]
    )
