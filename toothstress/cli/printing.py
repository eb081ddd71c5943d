"""Results to standard output; warnings and the names of files to standard error."""

import argparse
import sys
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

from studies.inputs.files import read_document
from studies.output import folder, sparing, to_json
from studies.record import Outcome
from studies.tables import Table
from toothstress.cli.options import parameters

_SAVE_OPTIONS = {
    "figures": True, "figure_format": "png", "field": "principal", "mesh_lines": False,
    "deformed": False, "animate": False,
}  # fmt: skip


def print_tables(tables: Iterable[Table]) -> None:
    from rich.console import Console

    console = Console(highlight=False, width=None if sys.stdout.isatty() else 110)
    for table in tables:
        table.print(console)


def print_written(files: Iterable[Path]) -> None:
    print("wrote", ", ".join(map(str, files)), file=sys.stderr)


def _check_drawing_flags(arguments: argparse.Namespace) -> None:
    given = [
        f"--{name.replace('_', '-')}"
        for name, default in _SAVE_OPTIONS.items()
        if name != "figures" and getattr(arguments, name, default) != default
    ]
    if given and (arguments.out is None or not arguments.figures):
        print(f"warning: {', '.join(given)} had no effect: no figures are drawn.", file=sys.stderr)
    if arguments.json and arguments.units != "si":
        print("warning: --units had no effect: JSON is in mm, N and MPa.", file=sys.stderr)


def run_and_show(
    analysis: Callable[..., Outcome], arguments: argparse.Namespace, **settings: Any
) -> None:
    """The numbers are printed before any file is written, so that no failure there can
    lose them.
    """
    if arguments.out is not None and Path(arguments.out).exists():
        folder(arguments.out)
    _check_drawing_flags(arguments)
    result = analysis(arguments.file, **settings, **parameters(arguments))
    if arguments.json:
        print(to_json(result.to_dict()))
    else:
        print_tables(result.tables(arguments.units))
    sys.stdout.flush()
    for warning in result.warnings:
        print(f"warning: {warning}", file=sys.stderr)
    if arguments.out is not None:
        from studies.saving import save

        options = {name: value for name, value in vars(arguments).items() if name in _SAVE_OPTIONS}
        # A stored result may be brought up to date in its own folder; a case file is the user's.
        stored = arguments.file is None or "warnings" in read_document(Path(arguments.file))
        with sparing(None if stored else arguments.file):
            print_written(save(result, arguments.out, **options))
