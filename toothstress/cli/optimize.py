"""The root shape of least stress that clears the mate."""

import argparse

import toothstress
from studies.inputs import parameters as p
from toothstress.cli import options
from toothstress.cli.printing import run_and_show

USAGE = "[FILE] [flags]"
EXAMPLE = "toothstress optimize --teeth 30 --mate-teeth 43 --out opt"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_output(parser, "result.json, outline.csv, outline.dxf and a figure")
    options.add_parameters(parser, p.RootParameters, *options.PAIR, without=("helix_angle",))


def run(arguments: argparse.Namespace) -> None:
    run_and_show(toothstress.optimize, arguments, progress=True)
