"""Read an imported outline: a table of x, y points, or a DXF drawing."""

import math
from functools import lru_cache
from pathlib import Path
from typing import Any

import numpy as np

from geometry.errors import InputError
from geometry.outline.pitch import find_pitch
from geometry.outline.profile import fit_profile
from geometry.plane import Floats, radii
from geometry.profile import Profile
from studies.inputs import units
from studies.inputs.files import read_bytes
from studies.inputs.table import Row, Sheet, header_parts, is_comment, readings

MOST_POINTS = 500_000


def read_outline(
    path: Path, teeth: int, module: float | None, mirrored: bool, smoothing: float
) -> tuple[Profile, float, list[str]]:
    """The profile, the module (mm; estimated if None is given), and warnings."""
    return _read(path, hash(read_bytes(path)), teeth, module, mirrored, smoothing)


@lru_cache(maxsize=4)
def _read(
    path: Path, _content: int, teeth: int, module: float | None, mirrored: bool, smoothing: float
) -> tuple[Profile, float, list[str]]:
    drawing = path.suffix.lower() == ".dxf"
    if drawing:
        from studies.inputs.dxf import read_dxf

        points, scale, warnings = read_dxf(path)
    else:
        (points, scale), warnings = read_points(path), []
    if len(points) > MOST_POINTS:
        raise InputError(f"outline {path} has more than {MOST_POINTS} points; give one pitch only")
    if not 1e-6 < abs(points).max() < 1e9:
        raise InputError(
            f"outline {path}: its coordinates reach {abs(points).max():g}, which is no gear's size"
        )
    rough_module = 2 * scale * float(radii(points).max()) / (teeth + 2)
    if smoothing > 0.02 * rough_module:
        raise InputError(
            f"smoothing {smoothing:g} would blur the fillet; use at most "
            f"{0.02 * rough_module:.2g} mm"
        )
    noise = max(smoothing, min(scale * _rounding(points) / math.sqrt(12), 2e-3 * rough_module))
    try:
        pitch = find_pitch(points * scale, teeth, noise, sampled=not drawing)
    except InputError as error:
        raise InputError(f"outline {path}: {error}") from None

    root, tip = radii(pitch.points).min(), radii(pitch.points).max()
    estimate = float(f"{(root + tip) / teeth:.6g}")
    if module is None:
        module = estimate
        warnings.append(
            "No module was given, so J and force refer to the circle at mid-depth: module "
            f"{module:g} mm."
        )
    elif abs(module - estimate) * teeth / 2 > max(1.5 * (tip - root), 0.1 * root):
        raise InputError(
            f"module {module:g} puts the reference circle far from the teeth of {path}, which "
            "run from "
            f"radius {root:.4g} to {tip:.4g} mm; about {estimate:.3g} would fit, or else "
            "check the file's unit"
        )
    if pitch.spread > max(0.01 * module, 6 * noise):
        warnings.append(
            f"The teeth differ by up to {pitch.spread:.2g} mm; the one nearest +y stands for "
            "them all."
        )
    period = pitch.points[::-1] * [-1, 1] if mirrored else pitch.points
    if mirrored:
        warnings.append(
            "The left flank is loaded, so figures and coordinates show the mirror image."
        )
    return fit_profile(period / module, teeth, noise / module), module, warnings


def _rounding(points: Floats) -> float:
    """The last decimal place that the coordinates were rounded to; 0 if they were not."""
    for places in range(9):
        scaled = points * 10.0**places
        if abs(scaled - scaled.round()).max() < 1e-4:
            return 10.0**-places
    return 0.0


def read_points(path: Path) -> tuple[Floats, float]:
    """The points (n, 2) of a table as written, and the mm in one of its units."""
    layouts = [found for sheet in readings(path, ";\t,| ") if (found := _layout(sheet))]
    if not layouts:
        raise InputError(
            f"outline {path} has no two columns of numbers; it needs x and y, one point a row"
        )
    # A header that names x and y settles the delimiter; else the first that yields numbers does.
    sheet, first, columns, given_units = max(layouts, key=lambda layout: layout[3] is not None)
    scale = 1.0
    for column, unit in zip(columns, given_units or (), strict=False):
        try:
            factor = units.factor(unit, "mm")
        except InputError as error:
            raise InputError(f"{sheet.where(first - 1, column)}: {error}") from None
        if column == columns[1] and factor != scale:
            raise InputError(f"{path}: x and y have different units; give both the same")
        scale = factor

    rows: list[Row] = []
    for number, cells in sheet.rows():
        if number >= first and not is_comment(cells[0]):
            rows.append((number, [cells[c] if c < len(cells) else "" for c in columns]))
            if len(rows) > MOST_POINTS:
                break
    mark = sheet.decimal_mark(cell for _, cells in rows for cell in cells)
    points = np.empty((len(rows), 2))
    for i, (number, cells) in enumerate(rows):
        for axis, cell in enumerate(cells):
            try:
                points[i, axis] = _coordinate(cell, mark, scale)
            except InputError as error:
                raise InputError(
                    f"{sheet.where(number, columns[axis], 'xy'[axis])}: {error}"
                ) from None
    return points, scale


def _coordinate(cell: Any, mark: str | None, scale: float) -> float:
    parts = units.split(repr(cell) if isinstance(cell, float) else str(cell))
    value = parts and units.to_number(parts[0], "." if isinstance(cell, float) else mark)
    if parts is None or value is None or not math.isfinite(value) or parts[1] != "1":
        raise InputError(f"{cell!r} is not a number")
    return value * units.factor(parts[2], "mm") / scale if parts[2] else value


def _is_number(cell: Any) -> bool:
    parts = units.split(str(cell))
    return parts is not None and parts[2] in ("", "mm", "in")


def _layout(sheet: Sheet) -> tuple[Sheet, int, list[int], list[str] | None] | None:
    """The first row of points, the columns of x and y, and their units if a header names them."""
    head = sheet.head()
    for number, cells in head:
        names = dict(map(header_parts, cells))
        if names.keys() >= {"x", "y"}:
            order = [header_parts(cell)[0] for cell in cells]
            wide = [row for n, row in head if n > number and len(row) > len(cells)]
            if wide and sheet.delimiter == ",":
                raise InputError(
                    f"{sheet.path}, row {number + 1}: more cells than headers; with decimal "
                    "commas, separate the columns by semicolons"
                )
            if not any(len(row) > 1 for n, row in head if n > number):
                return None
            return sheet, number + 1, [order.index("x"), order.index("y")], [names["x"], names["y"]]
    numeric = [
        (number, cells) for number, cells in head if len(cells) >= 2 and all(map(_is_number, cells))
    ]
    if len(numeric) < 6:
        return None
    third = {str(cells[2]) for _, cells in numeric if len(cells) > 2}
    if len(third) > 1 or len(numeric[0][1]) > 3:
        raise InputError(
            f"{sheet.path}, row {numeric[0][0]}: more than two columns vary; add a header "
            "that names x and y"
        )
    above = [cells for number, cells in head if number < numeric[0][0]]
    named = [header_parts(cell)[1] for cell in above[-1][:2]] if above else []
    return sheet, numeric[0][0], [0, 1], named if len(named) == 2 and all(named) else None
