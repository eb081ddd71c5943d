"""A table with one case a row."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from geometry.errors import InputError
from studies.inputs import units
from studies.inputs.spec import Spec, Values, parse, suggestion
from studies.inputs.table import Row, Sheet, header_parts, is_comment, readings

SYMBOLS = {
    "z": "teeth", "z1": "teeth", "z2": "mate_teeth", "m": "module", "mn": "module",
    "x": "shift", "x1": "shift", "x2": "mate_shift", "b": "face_width", "c": "asymmetry",
    "alpha": "pressure_angle", "α": "pressure_angle", "beta": "helix_angle", "β": "helix_angle",
    "ft": "force", "fn": "normal_force", "dientes": "teeth", "modulo": "module",
    "asimetria": "asymmetry", "fuerza": "force", "ancho": "face_width",
}  # fmt: skip


@dataclass(frozen=True)
class Column:
    """`parameter` is None for a column that is only carried through."""

    header: str
    parameter: str | None
    unit: str


class CaseTable:
    """The header is found by its names, so titles above it and the delimiter need no setting."""

    def __init__(self, path: Path, known: Mapping[str, Spec]) -> None:
        self._known = known
        self._names = {name.replace("_", ""): name for name in known} | SYMBOLS
        self._sheet, (self._header_row, header) = self._find_header(path)
        self.columns = [self._column(index, cell) for index, cell in enumerate(header)]
        self.parameters = [column.parameter for column in self.columns if column.parameter]
        self.warnings = []
        if self._sheet.garbled:
            self.warnings.append(
                f"{path.name} was read as Windows-1252, which may garble its labels; save it "
                "as UTF-8."
            )
        for index, column in enumerate(self.columns):
            twin = next(
                c
                for c in self.columns
                if (c.parameter or c.header) == (column.parameter or column.header)
            )
            if twin is not column:
                raise InputError(
                    f"{self._sheet.where(self._header_row, index, column.header)} repeats the "
                    f"column {twin.header}; keep one"
                )
            name = header_parts(column.header)[0]
            close = column.parameter is None and (
                suggestion(name, known, 0.75)
                or next((k for k in known if len(name) > 3 and k.endswith(f"_{name}")), None)
            )
            if close:
                self.warnings.append(
                    f"Column {column.header!r} is not a parameter and is only carried "
                    f"through; did you mean {close}?"
                )
        self._count, last = 0, []
        for _, cells in self._body():
            self._count, last = self._count + 1, cells
        if last and str(last[0]).lower().rstrip(":") in ("total", "totals", "sum", "suma"):
            self.warnings.append(
                f"The last row of {path.name} looks like a total, but is run as a case."
            )
        numeric = [i for i, column in enumerate(self.columns) if column.parameter]
        self._mark = self._sheet.decimal_mark(
            cells[i] for _, cells in self._body() for i in numeric if i < len(cells)
        )

    def _parameter(self, cell: Any) -> str | None:
        return self._names.get(header_parts(cell)[0].replace("_", ""))

    def _find_header(self, path: Path) -> tuple[Sheet, Row]:
        def score(candidate: tuple[Sheet, Row]) -> tuple[int, bool]:
            cells = candidate[1][1]
            return sum(self._parameter(cell) is not None for cell in cells), not str(
                cells[0]
            ).startswith("#")

        best = max(
            ((sheet, row) for sheet in readings(path) for row in sheet.head()),
            key=score,
            default=None,
        )
        if best is None or not score(best)[0]:
            raise InputError(
                f"{path} has no header that names a parameter, such as teeth (or z) and "
                "module (or m)"
            )
        return best

    def _column(self, index: int, cell: Any) -> Column:
        parameter, unit = self._parameter(cell), header_parts(cell)[1]
        if parameter and unit:
            try:
                units.factor(unit, self._known[parameter].unit)
            except InputError as error:
                raise InputError(
                    f"{self._sheet.where(self._header_row, index, cell)}: {error}"
                ) from None
        return Column(str(cell) or f"column_{index + 1}", parameter, unit)

    def _body(self) -> Iterator[Row]:
        header = None
        for number, cells in self._sheet.rows():
            if number == self._header_row:
                header = cells
            # Tables pasted together repeat their header, and a line of its own may be a comment.
            elif header and cells != header and not (len(cells) == 1 and is_comment(cells[0])):
                yield number, cells

    def __len__(self) -> int:
        return self._count

    def __iter__(self) -> Iterator[tuple[Values, Values]]:
        """Each row's parameters, and its carried cells."""
        for number, cells in self._body():
            if len(cells) > len(self.columns):
                hint = (
                    "; with decimal commas, separate the columns by semicolons"
                    if self._sheet.delimiter == ","
                    else ""
                )
                raise InputError(
                    f"{self._sheet.where(number, len(cells) - 1)}: {cells[-1]!r} has no "
                    f"header{hint}"
                )
            values, carried = {}, {}
            for index, column in enumerate(self.columns):
                cell = cells[index] if index < len(cells) else ""
                if column.parameter is None:
                    plain = isinstance(cell, str | int) or (
                        isinstance(cell, float) and math.isfinite(cell)
                    )
                    carried[column.header] = cell if plain else str(cell)
                elif cell != "":
                    try:
                        values[column.parameter] = self._value(column.parameter, cell, column.unit)
                    except InputError as error:
                        raise InputError(
                            f"{self._sheet.where(number, index, column.header)}: {error}"
                        ) from None
            yield values, carried

    def _value(self, name: str, cell: Any, unit: str) -> Any:
        spec = self._known[name]
        if spec.kind in ("number", "integer") and spec.low is not None:
            if isinstance(cell, str):
                number = units.quantity(name, cell.lstrip("'"), spec.unit, self._mark, unit)
            else:
                number = units.quantity(name, repr(cell), spec.unit, ".", unit)
            cell = cell if number is None else number
        return parse(name, cell, spec)
