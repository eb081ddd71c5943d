"""Results to standard output; warnings and the names of files to standard error."""

import argparse
import sys
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

from studies.output import folder, to_json
from studies.record import Outcome
from studies.tables import Table
from toothstress.cli.options import parameters

_SAVE_OPTIONS = "figures", "figure_format", "field", "mesh_lines", "deformed", "animate"


def print_tables(tables: Iterable[Table]) -> None:
    from rich.console import Console

    console = Console(highlight=False, width=None if sys.stdout.isatty() else 110)
    for table in tables:
        table.print(console)


def print_written(files: Iterable[Path]) -> None:
    print("wrote", ", ".join(map(str, files)), file=sys.stderr)


def run_and_show(
    analysis: Callable[..., Outcome], arguments: argparse.Namespace, **settings: Any
) -> None:
    """The numbers are printed before any file is written, so that no failure there can
    lose them.
    """
    if arguments.out is not None and Path(arguments.out).exists():
        folder(arguments.out)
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

        print_written(
            save(
                result,
                arguments.out,
                **{name: value for name, value in vars(arguments).items() if name in _SAVE_OPTIONS},
            )
        )
