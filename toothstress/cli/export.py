"""The outline for CAD, or the mesh for another solver."""

import argparse

import toothstress
from studies.inputs import parameters as p
from toothstress.cli import options
from toothstress.cli.printing import print_written

USAGE = "[FILE] --out FILE [flags]"
EXAMPLE = "toothstress export --teeth 21 --module 2 --face-width 20 --out gear.step"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_case_file(parser)
    parser.add_argument(
        "--out",
        required=True,
        metavar="FILE",
        help=(
            "outline: .csv, .svg, .dxf, .step; CalculiX or Abaqus deck: .inp; mesh: .vtu, .msh "
            "and meshio's others"
        ),
    )
    parser.add_argument("--part", choices=("gear", "tooth"), default="gear", help="of an outline")
    options.add_parameters(
        parser,
        *options.PAIR,
        p.OutlineParameters,
    )


def run(arguments: argparse.Namespace) -> None:
    print_written(
        [
            toothstress.export(
                arguments.file,
                out=arguments.out,
                part=arguments.part,
                **options.parameters(arguments),
            )
        ]
    )
