"""The command of each declared analysis."""

import argparse
import sys
from functools import partial
from pathlib import Path

from studies.analyses.declaration import Analysis, FigureOptions
from studies.analyses.saving import FIELDS, FIGURE_FORMATS, save
from studies.files.output import folder, sparing, to_json
from studies.files.text import read_document
from toothstress.cli import options
from toothstress.cli.printing import print_tables, print_written

_OPTIONS = {
    "figure_format": "of the figures",
    "field": "the stress in the contours",
    "mesh_lines": "draw the elements on the contours",
    "deformed": "draw the magnified deformed shape",
    "animate": "also write a GIF of both gears rolling",
}
_CHOICES = {"figure_format": FIGURE_FORMATS, "field": FIELDS}


def command(analysis: Analysis) -> options.Command:
    steps = partial(_add_arguments, analysis), partial(_run, analysis)
    return options.Command(
        analysis.name, analysis.summary, "[FILE] [flags]", analysis.example, *steps
    )


def _flag(name: str) -> str:
    return f"--{name.replace('_', '-')}"


def _add_arguments(analysis: Analysis, parser: argparse.ArgumentParser) -> None:
    options.add_case_file(parser)
    parser.add_argument(
        "--json", action="store_true", help="print the result as JSON, in mm, N and MPa"
    )
    parser.add_argument("--units", choices=("si", "us"), default="si", help="of the printed tables")
    parser.add_argument("--out", metavar="DIR", help=f"write {analysis.writes} here")
    if analysis.figures:
        options.add_no_figures(parser)
        for name in ("figure_format", *analysis.options):
            if name in _CHOICES:
                default = getattr(FigureOptions, name)
                parser.add_argument(
                    _flag(name), choices=_CHOICES[name], default=default, help=_OPTIONS[name]
                )
            else:
                parser.add_argument(_flag(name), action="store_true", help=_OPTIONS[name])
    options.add_parameters(parser, analysis.parameters, without=analysis.without)


def _run(analysis: Analysis, a: argparse.Namespace) -> None:
    """The numbers are printed before any file is written, so that no failure can lose them."""
    if a.out is not None and Path(a.out).exists():
        folder(a.out)
    settings = {"progress": True} if analysis.progress else {}
    result = getattr(analysis.module, analysis.name)(a.file, **settings, **options.parameters(a))
    if a.json:
        print(to_json(result.to_dict()))
    else:
        print_tables(result.tables(a.units))
    sys.stdout.flush()

    drawn = {n: v for n, v in vars(a).items() if n in _OPTIONS and v != getattr(FigureOptions, n)}
    figures, warnings = getattr(a, "figures", True), list(result.warnings)
    if drawn and (a.out is None or not figures):
        warnings.append(f"{', '.join(map(_flag, drawn))} had no effect: no figures are drawn.")
    if a.json and a.units != "si":
        warnings.append("--units had no effect: JSON is in mm, N and MPa.")
    for warning in warnings:
        print(f"warning: {warning}", file=sys.stderr)
    if a.out is not None:
        # A stored result may be brought up to date in its own folder; a case file is the user's.
        stored = a.file is None or "warnings" in read_document(Path(a.file))
        with sparing(None if stored else a.file):
            print_written(save(result, a.out, figures=figures, **drawn))
