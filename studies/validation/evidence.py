"""Published values, and what a comparison with them yields."""

import csv
from dataclasses import dataclass
from pathlib import Path
from typing import Any

DATA = Path(__file__).with_name("data")


def published(name: str, folder: Path = DATA) -> list[dict[str, Any]]:
    """The rows of a reference table, numbers as floats. Its first lines give its source."""

    def value(text: str) -> float | str:
        try:
            return float(text)
        except ValueError:
            return text

    lines = (folder / f"{name}.csv").read_text(encoding="utf-8").splitlines()
    rows = csv.DictReader(line for line in lines if not line.startswith("#"))
    return [{key: value(text) for key, text in row.items()} for row in rows]


@dataclass(frozen=True)
class Check:
    """One of our own verifications. `error` and `tolerance` are fractions if `relative`."""

    name: str
    error: float
    tolerance: float
    relative: bool = True

    @property
    def passed(self) -> bool:
        return abs(self.error) <= self.tolerance

    def row(self) -> tuple[str, ...]:
        scale, unit = (100, " %") if self.relative else (1, "")
        sizes = (f"{scale * abs(value):.2g}{unit}" for value in (self.error, self.tolerance))
        return self.name, *sizes, "pass" if self.passed else "FAIL"


@dataclass(frozen=True)
class Finding:
    """A statement about a publication, what we measure, and whether that bears it out.

    `condition` says when it holds, if it does not always.
    """

    statement: str
    measured: str
    confirmed: bool
    condition: str = ""

    def row(self) -> tuple[str, ...]:
        verdict = f"confirmed {self.condition}".strip() if self.confirmed else "refuted"
        return self.statement, self.measured, verdict
