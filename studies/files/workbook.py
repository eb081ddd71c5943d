"""The cells of an xlsx workbook, as a person sees them."""

import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import openpyxl
from openpyxl.utils import range_boundaries

from geometry.errors import InputError
from studies.files.text import LARGEST_FILE

Rows = Callable[[], Iterator[list[Any]]]


def sheet_rows(path: Path, data: bytes, wanted: str | None) -> dict[str, Rows]:
    """The rows of the sheet that is named; or else of each visible one, the active one first."""
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
        if sum(item.file_size for item in archive.infolist()) > 4 * LARGEST_FILE:
            raise InputError(f"{path} unpacks to more than {4 * LARGEST_FILE // 2**20} MB; use CSV")
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which do not matter here
            values, formulas = (
                openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=cached)
                for cached in (True, False)
            )
        merged = _merged_ranges(archive)
    except (InputError, MemoryError):
        raise
    except Exception as error:  # a damaged workbook can raise nearly anything
        raise InputError(f"{path} is not a readable xlsx workbook ({error})") from None

    names = [sheet.title for sheet in values.worksheets if sheet.sheet_state == "visible"]
    names.sort(key=lambda name: values[name] is not values.active)
    if wanted is not None:
        names = [s.title for s in values.worksheets if s.title.strip().lower() == wanted.lower()]
        if not names:
            raise InputError(
                f"sheet {wanted} is not in {path}, which has {', '.join(values.sheetnames)}"
            )
    return {name: partial(_rows, values[name], formulas[name], merged[name]) for name in names}


def _merged_ranges(archive: zipfile.ZipFile) -> dict[str, list[tuple[int, int, int, int]]]:
    """Each sheet's merged ranges as (left, top, right, bottom), which streaming does not give."""
    book = ElementTree.fromstring(archive.read("xl/workbook.xml"))
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {link.get("Id"): link.get("Target", "") for link in links}
    found = {}
    for sheet in book.iterfind("{*}sheets/{*}sheet"):
        target = next(targets[value] for key, value in sheet.items() if key.endswith("}id"))
        text = archive.read(target[1:] if target.startswith("/") else f"xl/{target}")
        ranges = re.findall(rb"""<(?:\w+:)?mergeCell\s+ref=["']([A-Z]+\d+:[A-Z]+\d+)""", text)
        found[sheet.get("name", "")] = [range_boundaries(cells.decode()) for cells in ranges]
    return found


def _rows(
    values: Any, formulas: Any, merged: list[tuple[int, int, int, int]]
) -> Iterator[list[Any]]:
    values.reset_dimensions(), formulas.reset_dimensions()
    waiting = sorted(merged, key=lambda cells: -cells[1])
    spanning: list[tuple[int, int, int, Any]] = []
    both = zip(values.iter_rows(), formulas.iter_rows(values_only=True), strict=True)
    for number, (cells, written) in enumerate(both, 1):
        # A formula that was never calculated is kept as text, so that it is not read as blank.
        row = [
            formula if cell.value is None and cell.data_type != "str" else cell.value
            for cell, formula in zip(cells, written, strict=True)
        ]
        while waiting and waiting[-1][1] <= number:
            left, _, right, bottom = waiting.pop()
            value = row[left - 1] if left <= len(row) else None
            # A number stands for every cell that it covers; a title is not repeated sideways.
            spanning.append((left, left if isinstance(value, str) else right, bottom, value))
        spanning = [span for span in spanning if span[2] >= number]
        for left, right, _, value in spanning:
            row += [None] * (right - len(row))
            row[left - 1 : right] = [value] * (right - left + 1)
        yield row
