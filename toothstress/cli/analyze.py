"""One tooth's root stress, with the closed forms beside it."""

import argparse

import toothstress
from studies.inputs import parameters as p
from toothstress.cli import options
from toothstress.cli.printing import run_and_show

USAGE = "[FILE] [flags]"
EXAMPLE = (
    "toothstress analyze --teeth 21 --module 2 --asymmetry 1.3 --face-width 20 --torque 60 --out "
    "run"
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_output(parser, "result.json, the mesh and the figures")
    options.add_field(parser)
    parser.add_argument(
        "--mesh-lines", action="store_true", help="draw the elements on the contours"
    )
    parser.add_argument("--deformed", action="store_true", help="draw the magnified deformed shape")
    options.add_parameters(
        parser,
        *options.PAIR,
        p.OutlineParameters,
    )


def run(arguments: argparse.Namespace) -> None:
    run_and_show(toothstress.analyze, arguments)
