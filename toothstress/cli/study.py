"""The commands that run a study, and that redraw its report."""

import argparse
import sys

import toothstress
from studies.analyses import SWEPT
from toothstress.cli import options
from toothstress.cli.printing import print_written


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "file", help="a TOML study, or a CSV, TSV or xlsx table with one case a row"
    )
    parser.add_argument(
        "--out",
        required=True,
        metavar="DIR",
        help="the study's folder; the same command resumes it",
    )
    parser.add_argument(
        "--analysis",
        choices=tuple(SWEPT),
        help="what each case runs, if the file does not say",
    )
    options.add_jobs(parser)
    parser.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask scheduler instead")
    parser.add_argument(
        "--timeout",
        type=float,
        default=120.0,
        metavar="S",
        help="seconds after which a case counts as hung [default 120]",
    )
    parser.add_argument(
        "--overwrite",
        action="store_true",
        help="allow another study's results in DIR to be dropped",
    )
    options.add_no_figures(parser)
    add_extras(parser)
    parser.epilog = (
        f"Any flag of {', '.join(SWEPT)}, such as --face-width 20, sets that parameter for every "
        "case."
    )
    options.add_parameters(parser, *(kind.parameters for kind in SWEPT.values()), hidden=True)


def add_extras(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--contours",
        action="store_true",
        help="also draw a grid of contours, solving up to 12 cases again",
    )
    parser.add_argument("--xlsx", action="store_true", help="also write results.xlsx")


def run(arguments: argparse.Namespace) -> None:
    from studies.sweep.run import define, solved, write_outputs

    a = arguments
    defined = define(a.file, options.parameters(a), analysis=a.analysis)
    try:
        with solved(defined, a.out, a.jobs, a.scheduler, a.timeout, a.overwrite, progress=True) as (
            table,
            new,
        ):
            counts = table.store.counts()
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
            print_written(write_outputs(table, a.figures, a.contours, a.xlsx))
    except KeyboardInterrupt:
        print("Finished cases are stored; the same command goes on from here.", file=sys.stderr)
        raise


def add_report_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("out", metavar="DIR", help="the folder of a study")
    add_extras(parser)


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
    lambda a: print_written([toothstress.report(a.out, contours=a.contours, xlsx=a.xlsx)]),
)
