"""A user's own formula or measured stresses, as one more method in a study's table."""

import math
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass
from numbers import Real
from typing import TYPE_CHECKING, Any

from geometry.errors import InputError
from studies.analyses.analyze.result import METHODS
from studies.case import units
from studies.case.spec import Values, check_names, suggestion
from studies.files.table import header_parts

if TYPE_CHECKING:
    import pandas as pd

Source = Callable[[Any], Any] | str
_BLANK = {"", "-", "–", "—", "n/a", "na", "#n/a", "nan"}


class Row(dict[str, Any]):
    """One case, read as `row.teeth` or `row["teeth"]`."""

    def __getattr__(self, name: str) -> Any:
        if name not in self:
            close = suggestion(name, map(str, self))
            raise AttributeError(
                f"no column {name}" + (f"; did you mean {close}?" if close else "")
            )
        return self[name]


def methods_in(columns: Iterable[Any]) -> list[str]:
    """Ours and the user's: whatever has a stress and a deviation."""
    names = [str(name) for name in columns]
    keys = (name.removesuffix("_deviation") for name in names if name.endswith("_deviation"))
    return [key for key in keys if f"{key}_stress" in names]


def citable(row: Mapping[str, Any]) -> bool:
    """Whether the case was solved, and its stress has a limit."""
    return row.get("status", "ok") == "ok" and row.get("fe_converged", True) not in (False,)


@dataclass(frozen=True)
class Method:
    """`source` gives a row's stress, in MPa unless it or its column's `header` has a unit."""

    name: str
    source: Callable[[Row], Any]
    header: str = ""
    mark: str | None = "."

    @property
    def columns(self) -> list[str]:
        return [f"{self.name}_{key}" for key in ("stress", "J", "deviation")]

    def stress(self, cell: Any, number: int) -> float | None:
        if cell is None or str(cell).strip().lower() in {*_BLANK, "<na>"}:
            return None
        where, unit = f"{self.header or self.name} of case {number}", header_parts(self.header)[1]
        if isinstance(cell, Real) and not isinstance(cell, bool) and math.isfinite(cell):
            return float(cell) * (units.factor(unit, "MPa") if unit else 1)
        found = units.quantity(
            where, cell.lstrip("'") if isinstance(cell, str) else cell, "MPa", self.mark, unit
        )
        if found is None:
            raise InputError(
                f"{where} is {cell!r}, which is no stress; give a number or leave it blank"
            )
        return found

    def cells(self, row: Values, number: int) -> Values:
        """Its three columns for one case."""
        stress = None
        if row.get("status", "ok") == "ok":
            try:
                given = self.source(Row(row))
            except Exception as error:
                error.add_note(f"in method {self.name}, at case {number}")
                raise
            stress = self.stress(given, number)
        J = row["fe_J"] * row["fe_stress"] / stress if stress and stress > 0 else None
        deviation = stress / row["fe_stress"] - 1 if stress is not None and citable(row) else None
        return dict(zip(self.columns, (stress, J, deviation), strict=True))


def method_of(
    name: str, source: Source, columns: Iterable[str], cells: Callable[[str], Iterable[Any]]
) -> Method:
    """`cells` gives those of one of the `columns`, which are all read at once to find a bad one."""
    if not isinstance(name, str) or not name.strip() or name in ("fe", "plane", *METHODS):
        raise InputError(f"method {name!r} needs a name of its own, such as mine")
    if callable(source):
        return Method(name, source)
    header = column_named(source, list(columns))
    if unit := header_parts(header)[1]:
        try:
            units.factor(unit, "MPa")
        except InputError as error:
            raise InputError(f"column {header}: {error}") from None
    texts = (units.split(cell) for cell in cells(header) if isinstance(cell, str))
    marks = {units.decimal_mark(parts[0]) for parts in texts if parts} - {None}
    commas = any(isinstance(cell, str) and "," in cell for cell in cells(header))
    mark = marks.pop() if len(marks) == 1 else None if commas else "."
    method = Method(name, lambda row: row[header], header, mark)
    for number, cell in enumerate(cells(header), 1):
        method.stress(cell, number)
    return method


def column_named(wanted: str, columns: list[str]) -> str:
    """By its header, whatever the case, with or without the unit."""
    same = [c for c in columns if header_parts(c)[0] == header_parts(wanted)[0]]
    if wanted not in columns and len(same) == 1:
        return same[0]
    check_names([wanted], columns, "column")
    return wanted


def compare(table: "pd.DataFrame", methods: Mapping[str, Any]) -> "pd.DataFrame":
    """A copy of a study's table, with `mine_stress`, `mine_J` and `mine_deviation` for each method.

    Args:
        table: from `study` of the analyze kind.
        methods: for each name, a function of a row that returns the root stress in MPa, or None; or
            a column of stresses, by its name or as a sequence. A row has every column of the table,
            as `row.teeth` or `row.iso_sFn`. A header may carry a unit, as "measured (ksi)".
    """
    import pandas as pd

    if not isinstance(table, pd.DataFrame) or not {"fe_stress", "fe_J"} <= set(table.columns):
        raise InputError("compare needs the table of a study of the analyze kind")
    if not isinstance(methods, Mapping):
        raise InputError('methods must be a dict, such as {"mine": lambda row: 3 * row.force}')
    found = table.copy()
    for name, source in methods.items():
        if not callable(source) and not isinstance(source, str):
            aligned = source.reindex(table.index) if isinstance(source, pd.Series) else source
            if not isinstance(aligned, Collection) or len(aligned) != len(table):
                raise InputError(f"method {name} needs a stress for each of the {len(table)} rows")
            found[f"{name}_stress"], source = list(aligned), f"{name}_stress"
        method = method_of(name, source, map(str, found.columns), found.__getitem__)
        cells = [method.cells(row, i) for i, row in enumerate(found.to_dict("records"), 1)]
        found[method.columns] = pd.DataFrame(cells, found.index, method.columns, float)
    return found
