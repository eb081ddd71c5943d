"""The charts of a study's report. Each answers one question."""

import math
import re
import textwrap
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import pandas as pd
from matplotlib.figure import Figure

from studies.analyses.analyze.result import METHODS, Result
from studies.analyses.declaration import Analysis, FigureOptions
from studies.figures import across, contour, figure, look
from studies.figures.colours import colour_bar
from studies.figures.lines import (
    MOST_LINES,
    QUANTITIES,
    axis_label,
    chosen_methods,
    draw_lines,
    drawable,
    legend_of,
    method_lines,
    setting,
    spread,
)
from studies.figures.maps import DEVIATION_LABEL, deviation_map, deviation_scale
from studies.sweep.effects import effects
from studies.sweep.own_files import chart_stem
from studies.tables import in_words, listed

MOST_PANELS, MOST_PARAMETERS, MOST_CONTOURS = 6, 8, 12
SLIGHT = 0.001  # of a sample's variance

Claim = Callable[[str], Path]  # from a name in the study's folder to the path to write
Lines = dict[str, tuple[str, dict[str, Any]]]


@dataclass
class Charts:
    """Draws into a study's folder. `captions` gets each PNG, and `notes` what was left out."""

    claim: Claim
    size: str | None
    captions: dict[str, Path] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)

    @contextmanager
    def _panels(
        self, stem: str, caption: str, count: int, most: int = 3, height: float = 2.2, **shared: Any
    ) -> Iterator[tuple[Figure, Any]]:
        columns = min(
            count, 2 if count == 4 and most == 3 else most, 2 if self.size == "single" else most
        )
        rows = math.ceil(count / columns)
        files = [self.claim(f"charts/{stem}.{suffix}") for suffix in ("png", "svg", "pdf")]
        tall = 2.7 if count == 1 else height * rows * (0.7 if self.size == "single" else 1)
        with figure(files, 5.0 if count == 1 else 7.2, 0.8 + tall, size=self.size) as fig:
            axes = fig.subplots(rows, columns, squeeze=False, **shared).ravel()
            for index in range(count, len(axes)):
                axes[index].remove()
                axes[index - columns].tick_params(labelbottom=True)
            yield fig, axes[:count]
        self.captions[caption] = files[0]

    def study(self, table: pd.DataFrame, kind: Analysis, varied: list[str], grid: bool) -> None:
        """`table` has the solved cases, with the inputs as they were asked for."""
        if table.empty:
            return
        frame = drawable(table, varied, [name for name in table if name not in varied])
        names = [name for name in varied if frame[name].nunique() > 1]
        quantities = {label: lines for label, lines in _quantities(frame, kind).items() if lines}
        ranking = {}
        for order, (label, lines) in enumerate(quantities.items()):
            columns = [column for column, _ in lines.values()]
            if grid:
                active = [name for name in names if _depends(frame, names, name, columns)]
            elif shares := effects(frame, names, columns[:1] if "fe_" in columns[0] else columns):
                ranking[label] = shares
                active = [name for name in names if shares[name] >= SLIGHT]
            else:
                active = names
            if idle := [in_words(name) for name in names if name not in active]:
                verb = "does not depend" if grid else "hardly depends"
                self.notes.append(
                    f"{_bare(label)} {verb} on {listed(idle, 'or')}, so that is not drawn."
                )
            if label == QUANTITIES["deviation"] and len(active) > 1:
                best = (
                    active
                    if grid
                    else sorted(active, key=lambda name: -ranking.get(label, {}).get(name, 0))
                )
                self._maps(_first(frame, names, best[:2], grid), lines, best[:2], active, grid)
            for x in active[:MOST_PARAMETERS]:
                first = not any(path.stem == chart_stem(x) for path in self.captions.values())
                others = [name for name in active if name != x]
                by = (
                    min(others, key=lambda name: frame[name].nunique()) if grid and others else None
                )
                part = _first(frame, names, [x, by], grid)
                self._against(
                    chart_stem(x, 0 if first else order), part, label, lines, x, by, active, grid
                )
        if ranking and len(names) > 1:
            self._ranking(ranking)

    def _against(
        self,
        stem: str,
        frame: pd.DataFrame,
        label: str,
        lines: Lines,
        x: str,
        by: str | None,
        active: list[str],
        grid: bool,
    ) -> None:
        fixed = _fixed(frame, [name for name in active if name not in (x, by)], grid)
        caption = f"{_bare(label)} against {in_words(x)}" + (f", by {in_words(by)}" if by else "")
        panels: list[tuple[str, pd.DataFrame, Lines]] = [("", frame, lines)]
        if by and len(lines) > 1:
            values = spread(list(frame[by].unique()), MOST_PANELS)
            panels, by = (
                [(setting(by, value), frame[frame[by] == value], lines) for value in values],
                None,
            )
        elif not grid and len(frame) > 12 and len(lines) > 1:  # clouds of points hide each other
            shown = list(lines)[: 1 if next(iter(lines.values()))[0].startswith("fe_") else None]
            panels = [(name, frame, {name: lines[name]}) for name in shown]
        with self._panels(stem, caption + fixed, len(panels), sharex=True, sharey=True) as (
            fig,
            axes,
        ):
            for ax, (title, rows, own) in zip(axes, panels, strict=True):
                draw_lines(ax, rows, x, own, by, grid)
                ax.set_title(title[:1].upper() + title[1:] if grid else title)
                if not any(
                    other.get_position().y1 < ax.get_position().y0
                    and other.get_position().x0 == ax.get_position().x0
                    for other in axes
                ):
                    ax.set_xlabel(axis_label(x))
                if ax.get_subplotspec().is_first_col():
                    ax.set_ylabel(label)
            if by or len(panels[0][2]) > 1:
                columns = across(self.size, 4) if len(panels) > 1 or self.size else 3
                fig.legend(
                    *legend_of(axes[0]), loc="outside lower center", ncols=columns, handlelength=3.5
                )
            if fixed:
                fig.suptitle(textwrap.fill("At" + fixed.removeprefix(", at"), 70))

    def _maps(
        self, frame: pd.DataFrame, lines: Lines, plane: list[str], active: list[str], grid: bool
    ) -> None:
        (x, y), fixed = plane, _fixed(frame, [name for name in active if name not in plane], grid)
        scale = deviation_scale(
            100 * frame[[column for column, _ in lines.values()]].abs().max().max()
        )
        caption = f"Each method's deviation over {in_words(x)} and {in_words(y)}{fixed}"
        with self._panels("deviation", caption, len(lines), sharex=True, sharey=True) as (
            fig,
            axes,
        ):
            for ax, (name, (column, _)) in zip(axes, lines.items(), strict=True):
                deviation_map(ax, frame, x, y, column, scale, grid)
                ax.set_title(name)
            fig.supxlabel(axis_label(x), fontsize="medium")
            fig.supylabel(axis_label(y), fontsize="medium")
            fig.colorbar(scale, ax=axes, label=DEVIATION_LABEL, aspect=30)

    def _ranking(self, ranking: dict[str, dict[str, float]]) -> None:
        order = sorted(first := next(iter(ranking.values())), key=lambda name: first[name])
        caption = (
            "The parameters by their effect: the share of the variance that each explains alone"
        )
        with self._panels(
            "effects",
            caption,
            len(ranking),
            height=0.5 + 0.25 * len(order),
            sharex=True,
            sharey=True,
        ) as (fig, axes):
            for ax, (label, shares) in zip(axes, ranking.items(), strict=True):
                bars = ax.barh(
                    [in_words(name).capitalize() for name in order],
                    [100 * shares[name] for name in order],
                    color="#0072b2",
                )
                ax.bar_label(bars, fmt="%.0f", padding=2)
                most = "\nof the method most affected" * (label == QUANTITIES["deviation"])
                ax.set(title=_bare(label) + most, xlim=(0, 118))
                ax.grid(visible=False, axis="y")
            fig.supxlabel("Share of the variance (%)", fontsize="medium")

    def contours(self, results: Sequence[Result], varied: Sequence[str]) -> None:
        """Some cases' contours, on one colour scale."""
        options = FigureOptions(limits=(0, max(result.fe.stress for result in results)))
        caption = "Largest principal stress, on one colour scale"
        with self._panels("contours", caption, len(results), 4, 1.6) as (fig, axes):
            for ax, result in zip(axes, results, strict=True):
                scene = contour.scene_of(result, options)
                left, right, bottom, top = scene.frame
                contour.draw(ax, scene, (0.7 * left, 0.7 * right, bottom, top), labelled=False)
                words = [
                    setting(name, result.case[name])
                    for name in varied[:4]
                    if result.case[name] is not None
                ]
                ax.set_title(
                    f"{textwrap.fill(', '.join(words), 28)}\n{scene.peaks[0][0]}", fontsize=7
                )
                ax.set_axis_off()
            fig.colorbar(ax=axes, aspect=30, **colour_bar(scene.scale, "principal"))


def _quantities(frame: pd.DataFrame, kind: Analysis) -> dict[str, Lines]:
    """Each axis's label, and its lines."""
    if kind.name != "analyze":
        return {
            label: {
                name: (column, look(index))
                for index, (name, column) in enumerate(lines.items())
                if column in frame and frame[column].notna().any()
            }
            for label, lines in kind.panels.items()
        }
    methods = chosen_methods(frame, None)
    while len(methods) > MOST_LINES and (ours := [key for key in methods if key in METHODS]):
        methods.remove(ours[-1])
    return {label: method_lines(frame, name, methods) for name, label in QUANTITIES.items()}


def _bare(label: str) -> str:
    return re.sub(r" \(.*", "", label)


def _depends(frame: pd.DataFrame, names: list[str], name: str, columns: list[str]) -> bool:
    """Whether changing that parameter alone changes any of the columns, anywhere on a grid."""
    groups = frame[columns].groupby([frame[n] for n in names if n != name] or (lambda _: 0))
    return bool(((groups.max() - groups.min()) > 1e-6 * frame[columns].abs().max()).any().any())


def _first(
    frame: pd.DataFrame, names: list[str], free: Sequence[str | None], grid: bool
) -> pd.DataFrame:
    """The cases of a grid with the other parameters at their first values."""
    for name in names if grid else ():
        frame = frame if name in free else frame[frame[name] == frame[name].iloc[0]]
    return frame


def _fixed(frame: pd.DataFrame, names: list[str], grid: bool) -> str:
    words = [setting(name, frame[name].iloc[0]) for name in names if grid]
    return f", at {listed(words)}" if words else ""
