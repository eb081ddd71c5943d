"""The commands that run a study, and that redraw its report."""

import argparse
import sys
from typing import Any

from studies.analyses import SWEPT
from toothstress.cli import options
from toothstress.cli.printing import print_tables, print_written


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "file", help="a TOML study, or a CSV, TSV or xlsx table with one case a row"
    )
    first = parser.add_argument_group(options.FIRST)
    first.add_argument(
        "--out",
        required=True,
        metavar="DIR",
        help="the study's folder; the same command resumes it",
    )
    first.add_argument(
        "--analysis",
        choices=tuple(SWEPT),
        help="what each case runs, if the file does not say",
    )
    options.add_jobs(first)
    running = parser.add_argument_group("Running")
    running.add_argument(
        "--scheduler", metavar="ADDRESS", help="run on this Dask scheduler instead"
    )
    running.add_argument(
        "--timeout",
        type=float,
        default=120.0,
        metavar="S",
        help="seconds after which a case counts as hung [default 120]",
    )
    running.add_argument(
        "--overwrite",
        action="store_true",
        help="allow another study's results in DIR to be dropped",
    )
    output = parser.add_argument_group("Output")
    options.add_no_figures(output)
    add_extras(output)
    parser.epilog = (
        f"Any flag of {', '.join(SWEPT)}, such as --face-width 20, sets that parameter for every "
        "case."
    )
    options.add_parameters(parser, *(kind.parameters for kind in SWEPT.values()), hidden=True)


def add_extras(parser: Any) -> None:
    parser.add_argument(
        "--contours",
        action="store_true",
        help="also draw a grid of contours, solving up to 12 cases again",
    )
    parser.add_argument("--xlsx", action="store_true", help="also write results.xlsx")
    parser.add_argument(
        "--compare",
        action="append",
        default=[],
        metavar="[NAME=]COLUMN",
        help="take this column of the table as the stresses of one more method; may be repeated",
    )
    options.add_figure_options(parser, ["figure_size"])


def _compared(arguments: argparse.Namespace) -> dict[str, str] | None:
    from studies.files.table import header_parts

    parts = (text.partition("=") for text in arguments.compare)
    return {
        name if column else header_parts(name)[0].removesuffix("_stress"): column or name
        for name, _, column in parts
    } or None


def run(arguments: argparse.Namespace) -> None:
    from studies.sweep.findings import findings_table
    from studies.sweep.run import define, solved, write_outputs

    a = arguments
    defined = define(a.file, options.parameters(a), analysis=a.analysis, compare=_compared(a))
    try:
        with solved(defined, a.out, a.jobs, a.scheduler, a.timeout, a.overwrite, progress=True) as (
            table,
            new,
        ):
            counts, found = table.store.counts(), findings_table(table)
            print_tables([found] if found else [])
            print(
                f"{defined.count} cases: {counts['ok']} ok, {counts['refused']} refused, "
                f"{counts['failed']} failed ({new} computed in this run)",
                flush=True,
            )
            if counts["ok"] < defined.count:
                first = next(
                    row["message"] for _, _, row in table.store.rows() if row["status"] != "ok"
                )
                print(
                    f"warning: the message column gives each reason; the first is: {first}",
                    file=sys.stderr,
                )
            print_written(write_outputs(table, a.figures, a.contours, a.xlsx, a.figure_size))
    except KeyboardInterrupt:
        print("Finished cases are stored; the same command goes on from here.", file=sys.stderr)
        raise


def add_report_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("out", metavar="DIR", help="the folder of a study")
    add_extras(parser)


def run_report(a: argparse.Namespace) -> None:
    from studies.sweep.findings import findings_table
    from studies.sweep.run import stored, write_outputs

    with stored(a.out, _compared(a)) as table:
        print_tables(filter(None, [findings_table(table)]))
        print_written(write_outputs(table, True, a.contours, a.xlsx, a.figure_size)[-1:])


STUDY = options.Command(
    "study",
    "Many cases from one file: a table, charts and a report.",
    "FILE --out DIR [flags]",
    "examples/asymmetry.toml --out run --jobs 2",
    add_arguments,
    run,
)
REPORT = options.Command(
    "report",
    "Redraw a study's table, charts and report without solving.",
    "DIR [flags]",
    "run",
    add_report_arguments,
    run_report,
)
