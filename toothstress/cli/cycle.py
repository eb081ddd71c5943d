"""The pair in mesh: load sharing, stiffness, contact stress and efficiency."""

import argparse

import toothstress
from studies.inputs import parameters as p
from toothstress.cli import options
from toothstress.cli.printing import run_and_show

USAGE = "[FILE] [flags]"
EXAMPLE = (
    "toothstress cycle --teeth 25 --mate-teeth 50 --module 2 --face-width 20 --torque 75 "
    "--friction 0.05 --out run"
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_output(parser, "result.json, the table and the charts")
    parser.add_argument(
        "--animate", action="store_true", help="also write a GIF of both gears rolling"
    )
    options.add_field(parser)
    options.add_parameters(
        parser,
        p.MeshingParameters,
        *options.PAIR,
        p.MateModelParameters,
        without=("load_at", "helix_angle"),
    )


def run(arguments: argparse.Namespace) -> None:
    run_and_show(toothstress.cycle, arguments)
