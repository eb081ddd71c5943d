"""What an analysis declares. Its command, study kind, saving and loading all follow from that."""

import importlib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from studies.case.parameters import PairParameters
from studies.record import Outcome


@dataclass(frozen=True)
class Analysis:
    """Its folder's compute.py is imported only when it runs, so that `--help` stays quick.

    That module has the public function of the analysis's name, `compute(parameters)`, and
    `write_numbers(result, folder)` if there is more to store than result.json.

    Attributes:
        result: the class of its result, whose `analysis` is its name.
        parameters: the class of its parameters.
        summary, example: for `--help`.
        writes: what `--out` writes, for `--help`.
        figures: the module of studies/figures/ that has its `write_figures(result, options)`.
        options: which of `FigureOptions` that heeds, beyond the format.
        without: parameters that get no flag.
        panels: for a study's charts, each axis's label and its lines' columns. An analysis without
            any cannot be swept.
        progress: whether its function takes `progress`.
    """

    result: type[Outcome]
    parameters: type[PairParameters]
    summary: str
    example: str
    writes: str = "result.json"
    figures: str | None = None
    options: tuple[str, ...] = ()
    without: tuple[str, ...] = ()
    panels: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    progress: bool = False

    @property
    def name(self) -> str:
        return self.result.analysis

    @property
    def module(self) -> Any:
        return importlib.import_module(f"studies.analyses.{self.name}.compute")

    @property
    def headline(self) -> list[str]:
        """The result columns that every study of this kind has, and that its report shows."""
        return [column for lines in self.panels.values() for column in lines.values()]

    def write_figures(self, result: Outcome, options: "FigureOptions") -> Iterator[Path]:
        if self.figures:
            drawing = importlib.import_module(f"studies.figures.{self.figures}")
            yield from drawing.write_figures(result, options)


@dataclass(frozen=True)
class FigureOptions:
    """Where and how figures are drawn; see `save`."""

    home: Path
    figure_format: str = "png"
    field: Any = "principal"
    mesh_lines: bool = False
    deformed: bool = False
    animate: bool = False

    def path(self, stem: str) -> Path:
        return self.home / f"{stem}.{self.figure_format}"
