"""What a study found: how each method stands to the finite elements, or each result's range."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from geometry.errors import InputError
from studies.analyses.analyze.result import METHODS
from studies.sweep.compare import citable, methods_in
from studies.sweep.results import ResultTable
from studies.tables import Table, in_words, number, percent

if TYPE_CHECKING:
    import pandas as pd


@dataclass
class Tally:
    """One column's running statistics (Welford's), with the cases at its extremes."""

    count: int = 0
    mean: float = 0.0
    squares: float = 0.0
    negative: int = 0
    least: tuple[float, Any] = math.inf, None
    most: tuple[float, Any] = -math.inf, None

    def add(self, value: float, case: Any) -> None:
        self.count += 1
        step = value - self.mean
        self.mean += step / self.count
        self.squares += step * (value - self.mean)
        self.negative += value < 0
        self.least = (value, case) if value < self.least[0] else self.least
        self.most = (value, case) if value > self.most[0] else self.most

    @property
    def spread(self) -> float | None:
        return math.sqrt(self.squares / (self.count - 1)) if self.count > 1 else None


def _tallies(
    cases: Iterable[tuple[Any, Mapping[str, Any]]], columns: Sequence[str]
) -> dict[str, Tally]:
    found = {column: Tally() for column in columns}
    for case, row in cases:
        for column in columns if citable(row) else ():
            if (value := row.get(column)) is not None and not math.isnan(value):
                found[column].add(value, case)
    return {column: tally for column, tally in found.items() if tally.count}


def findings(table: "pd.DataFrame") -> "pd.DataFrame":
    """A row for each method of a study's table, your own included. Deviations are fractions.

    `bias` and `spread` are the deviation's mean and standard deviation over its `cases`. `unsafe`
    is the share of them below FE, `worst` the lowest of those, and `worst_case` its row's index.
    """
    import pandas as pd

    if not isinstance(table, pd.DataFrame) or not (methods := methods_in(table.columns)):
        raise InputError("findings needs the table of a study of the analyze kind")
    cases = zip(table.index, table.to_dict("records"), strict=True)
    rows = {
        column.removesuffix("_deviation"): (
            t.count,
            t.mean,
            t.spread,
            t.negative / t.count,
            *(t.least if t.negative else (None, None)),
        )
        for column, t in _tallies(cases, [f"{key}_deviation" for key in methods]).items()
    }
    columns = ["cases", "bias", "spread", "unsafe", "worst", "worst_case"]
    return pd.DataFrame.from_dict(rows, "index", columns=columns)


def _share(fraction: float) -> str:
    """Never rounded to none or to all."""
    return f"{100 * fraction:.{0 if 0.01 <= fraction <= 0.99 or fraction in (0, 1) else 4}f} %"


def findings_table(table: ResultTable) -> Table | None:
    """None if no case was solved."""
    varied = table.manifest["run"]["varied"][:4]

    def words(row: Mapping[str, Any]) -> str:
        values = ((name, row.get(name)) for name in varied)
        return ", ".join(
            f"{in_words(name)} {f'{v:.4g}' if isinstance(v, float | int) else Path(str(v)).name}"
            for name, v in values
            if v is not None
        )

    cases = ((row, row) for row in table.records(asked=True))
    if methods := methods_in(table.columns):
        rows = [
            (
                METHODS.get(key := column.removesuffix("_deviation"), key),
                str(t.count),
                percent(t.mean),
                percent(t.spread).lstrip("+"),
                _share(t.negative / t.count),
                *((percent(t.least[0]), words(t.least[1])) if t.negative else ("-", "")),
            )
            for column, t in _tallies(cases, [f"{key}_deviation" for key in methods]).items()
        ]
        header = "Method", "Cases", "Bias", "Spread", "Unsafe", "Worst", "At"
        note = "Bias and spread are the mean and standard deviation. A stress below FE's is unsafe."
        return Table("Deviation from the finite elements", header, rows, [note]) if rows else None
    labels = {
        column: label + f", {name.lower()}" * (len(lines) > 1)
        for label, lines in table.kind.panels.items()
        for name, column in lines.items()
    }
    ranges = [
        (
            labels[column].replace(" fe", " FE"),
            number(t.least[0]),
            words(t.least[1]),
            number(t.most[0]),
            words(t.most[1]),
        )
        for column, t in _tallies(cases, list(labels)).items()
    ]
    return (
        Table("The range of the results", ("", "Least", "At", "Most", "At"), ranges)
        if ranges
        else None
    )
