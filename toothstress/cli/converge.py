"""The stress on finer meshes and larger bodies, for a reviewer."""

import argparse

import toothstress
from studies.inputs import parameters as p
from toothstress.cli import options
from toothstress.cli.printing import run_and_show

USAGE = "[FILE] [flags]"
EXAMPLE = "toothstress converge --teeth 21 --asymmetry 1.3 --out run"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_output(parser, "result.json, the table and its chart")
    options.add_parameters(
        parser,
        *options.PAIR,
        p.OutlineParameters,
    )


def run(arguments: argparse.Namespace) -> None:
    run_and_show(toothstress.converge, arguments)
