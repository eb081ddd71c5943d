"""Run a parameter study."""

import itertools
import logging
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

from geometry.errors import InputError
from studies.analyses.declaration import FigureOptions
from studies.case.parameters import override
from studies.case.spec import ABOVE_ZERO, Spec, Values, clean
from studies.files.output import folder, sparing, write_csv, write_xlsx
from studies.files.text import FilePath
from studies.sweep.compare import Source
from studies.sweep.definition import Study, read_study
from studies.sweep.results import ResultTable
from studies.sweep.schedule import cluster_pool, local_pool, solve_pending
from studies.sweep.store import DATABASE, FIRST_RELEASE, opened

if TYPE_CHECKING:
    import pandas as pd

TIMEOUT = 120.0
_LIMITS = {"jobs": Spec("", 1, 512, kind="integer"), "timeout": Spec("", ABOVE_ZERO, 1e6, "s")}
log = logging.getLogger("toothstress")


def study(
    source: "FilePath | Mapping[str, Any] | pd.DataFrame | None" = None,
    /,
    *,
    case: Mapping[str, Any] | None = None,
    sweep: Mapping[str, Any] | None = None,
    sample: Mapping[str, Any] | None = None,
    analysis: Literal["analyze", "cycle", "rate", "crack"] | None = None,
    sheet: str | None = None,
    out: FilePath | None = None,
    jobs: int | None = None,
    scheduler: Any = None,
    timeout: float = TIMEOUT,
    overwrite: bool = False,
    figures: bool = True,
    contours: bool = False,
    xlsx: bool = False,
    progress: bool = False,
    compare: Mapping[str, Source] | None = None,
    figure_size: Literal["single", "double"] | None = None,
) -> "pd.DataFrame":
    """Run many cases and return a row for each, in mm, N and MPa. See docs/studies.md.

    Args:
        source: a study file, a table of cases (CSV, TSV, xlsx or a DataFrame), or a study file's
            content as a dict.
        case: parameters that every case shares; they override the source's.
        sweep: for each parameter its values, or a dict of `start`, `stop` and `step` or `count`.
        sample: `count`, `method` and `seed`, to draw from the sweep instead of running its grid.
        analysis: what each case runs; by default `analyze`.
        sheet: of a workbook of cases; by default the one that it was saved on.
        out: a folder for the table, the charts and the report. A stopped study resumes from it.
        jobs: worker processes; by default one for each core.
        scheduler: a Dask client, or its scheduler's address, to run on instead.
        timeout: seconds after which a case counts as hung.
        overwrite: allow another study's results in `out` to be dropped.
        figures: draw the charts and report.html in `out`.
        contours: also draw a grid of stress contours.
        xlsx: also write results.xlsx.
        progress: show a progress bar on standard error.
        compare: your own methods, as functions of a row or as columns of the table; see `compare`.
        figure_size: of the charts, for one or two columns of a journal.

    Raises:
        InputError: the study cannot be read. A case that is impossible is a row, not an error.
    """
    import pandas as pd

    with tempfile.TemporaryDirectory() as scratch:
        if isinstance(source, pd.DataFrame):
            named = any(name is not None and name not in source for name in source.index.names)
            source.to_csv(Path(scratch) / "cases.csv", index=named)
            source = Path(scratch) / "cases.csv"
        FigureOptions(figure_size=figure_size)
        columns = {name: way for name, way in (compare or {}).items() if not callable(way)}
        defined = define(
            source,
            case or {},
            sweep=sweep,
            sample=sample,
            analysis=analysis,
            sheet=sheet,
            compare=columns or None,
        )
        home = Path(scratch) / "run" if out is None else out
        with solved(defined, home, jobs, scheduler, timeout, overwrite, progress) as (table, _):
            table = ResultTable(table.store, compare) if compare else table
            if out is not None:
                write_outputs(table, figures, contours, xlsx, figure_size)
            return pd.DataFrame(iter(table), columns=table.columns)


def define(source: Any, case: Mapping[str, Any], **sections: Any) -> Study:
    """The study in a file or a dict, with the given sections in place of its own."""
    if not isinstance(source, str | PathLike | Mapping | None):
        raise InputError(
            f"a study is a file's name, a dict or a DataFrame, not {type(source).__name__}"
        )
    content: Values = (
        read_study(Path(source)) if isinstance(source, str | PathLike) else dict(source or {})
    )
    content |= {name: value for name, value in sections.items() if value is not None}
    if "table" in content and case.get("sheet") is not None:  # the flag serves tables and outlines
        content["sheet"], case = case["sheet"], {**case, "sheet": None}
    if case and isinstance(content.setdefault("case", {}), Mapping):
        content["case"] = override(content["case"], case)
    defined = Study(content, Path(source) if isinstance(source, str | PathLike) else None)
    for name, rival in itertools.product(case, defined.varied):
        value = case[name]
        if value is None or override({name: True}, {rival: False}).get(name):
            continue
        if defined.table is None and rival == name:
            raise InputError(
                f"{name} is swept, so it cannot also be fixed at {value}; change the sweep"
            )
        defined.warnings.append(
            f"{name} {value} had no effect wherever the table or the sweep gives {rival}; it only "
            "fills blank cells."
        )
    return defined


@contextmanager
def solved(
    defined: Study,
    out: FilePath,
    jobs: int | None,
    scheduler: Any,
    timeout: float,
    overwrite: bool,
    progress: bool,
) -> Iterator[tuple[ResultTable, int]]:
    """The finished study's table, and how many cases this run solved. The folder stays locked."""
    limits = clean({"jobs": jobs, "timeout": timeout}, _LIMITS)
    jobs, timeout = limits.get("jobs"), limits["timeout"]
    with ExitStack() as working:
        pool = working.enter_context(
            local_pool(jobs, defined.analysis) if scheduler is None else cluster_pool(scheduler)
        )
        defined.read_table()
        with sparing(*defined.inputs()), opened(folder(out)) as store:
            for warning in store.plan(defined, overwrite):
                log.warning(warning)
            count = solve_pending(store, defined.analysis, pool, timeout, progress)
            working.close()
            yield ResultTable(store), count


def write_outputs(
    table: ResultTable, figures: bool, contours: bool, xlsx: bool, size: str | None = None
) -> list[Path]:
    own = table.store.files
    files = [write_csv(own.claim("results.csv"), table.columns, table)]
    if xlsx or own.has("results.xlsx"):
        files.append(write_xlsx(own.claim("results.xlsx"), table.columns, table))
    if figures:
        from studies.sweep.report import write_report

        files.append(write_report(table, contours, size))
    return files


def report(
    out: FilePath,
    *,
    contours: bool = False,
    xlsx: bool = False,
    compare: Mapping[str, Source] | None = None,
    figure_size: Literal["single", "double"] | None = None,
) -> Path:
    """Write a study folder's table, charts and report again, and return the report's path.

    Nothing is solved, unless `contours` asks for the grid of stress contours. `xlsx` also writes
    results.xlsx. In a half-finished study, the cases still to solve have the status "pending".
    `compare` and `figure_size` are as for `study`.
    """
    FigureOptions(figure_size=figure_size)
    with stored(out, compare) as table:
        return write_outputs(table, True, contours, xlsx, figure_size)[-1]


@contextmanager
def stored(out: FilePath, compare: Mapping[str, Source] | None) -> Iterator[ResultTable]:
    """The table of a study's folder, which stays locked."""
    if not (Path(out) / DATABASE).is_file():
        raise InputError(f"{out} holds no study; give the folder that was a study's out")
    with opened(Path(out)) as store:
        table = ResultTable(store, compare)
        first = any(v["toothstress"] == FIRST_RELEASE for v in table.manifest["run"]["versions"])
        if first and (count := len(store.outdated())):
            stale = (
                f"{count} rows are of a kind that has been corrected since; run the study again."
            )
            table.manifest["run"]["warnings"].append(stale)
            log.warning(stale)
        store.files.check(table.manifest["run"]["varied"], overwrite=False)
        yield table
