"""Stresses, safety factors and life by AGMA, ISO or GOST, with FE beside them."""

import argparse

import toothstress
from studies.inputs import parameters as p
from studies.inputs import rating as r
from toothstress.cli import options
from toothstress.cli.printing import run_and_show

USAGE = "[FILE] [flags]"
EXAMPLE = (
    'toothstress rate --teeth 17 --mate-teeth 52 --module 2.5 --face-width 38 --power "4 hp" '
    "--speed 1800 --hardness 240"
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_output(parser, "result.json", figures=False)
    options.add_parameters(
        parser,
        r.DriveParameters,
        r.StrengthParameters,
        *options.PAIR,
        p.MateModelParameters,
        r.FactorParameters,
    )


def run(arguments: argparse.Namespace) -> None:
    run_and_show(toothstress.rate, arguments)
