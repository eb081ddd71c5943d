"""The charts of a parameter study."""

import math
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Normalize
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from studies.analyses.analyze.result import METHODS, Result
from studies.analyses.declaration import Analysis
from studies.figures import contour, figure, look, shade
from studies.figures.tooth import peak_label, scene_of

MOST_LINES, MOST_CHARTS, MOST_CONTOURS = 5, 8, 12
_SCALE_ONLY = (
    "module",
    "diametral_pitch",
    "face_width",
    "force",
    "normal_force",
    "torque",
    "power",
    "young",
)


Claim = Callable[[str], Path]  # from a name in the study's folder to the path to write


def _files(claim: Claim, stem: str) -> list[Path]:
    return [claim(f"charts/{stem}.{suffix}") for suffix in ("png", "svg", "pdf")]


def _label(name: str, kind: Analysis) -> str:
    unit = kind.parameters.specs()[name].unit
    return name.replace("_", " ").capitalize() + (f" ({unit})" if unit else "")


def _text(value: Any) -> str:
    return Path(value).name if isinstance(value, str) else f"{value:.4g}"


def spread(values: Sequence[Any], most: int) -> list[Any]:
    return [values[i] for i in np.unique(np.linspace(0, len(values) - 1, most).round().astype(int))]


def write_charts(
    frame: pd.DataFrame, kind: Analysis, varied: list[str], grid: bool, claim: Claim
) -> dict[str, Path]:
    """Draw the solved cases in `frame`. Returns each chart's caption and PNG."""
    frame = frame.copy()
    for name in frame:
        if name not in varied:
            frame[name] = frame[name].astype(float)
        elif frame[name].dtype.kind not in "if":  # words, or words among numbers
            frame[name] = frame[name].map(_text, na_action="ignore").fillna("default")
    names = [name for name in varied if frame[name].nunique() > 1]
    charts = {}
    for index, name in enumerate(names[:MOST_CHARTS]):
        series = names[(index + 1) % len(names)] if grid and len(names) > 1 else None
        part, fixed = _slice(frame, names, (name, series), grid)
        files = _files(claim, f"by_{name}")
        with figure(files, 7.5, 1.2 + 2.6 * math.ceil(len(kind.panels) / 2)) as fig:
            _lines(fig, part, kind, name, series, grid)
            fig.suptitle(fixed, fontsize=9)
        charts[f"Against {name}" + (f", for each {series}" if series else "")] = files[0]
    methods = {
        label: f"{key}_deviation" for key, label in METHODS.items() if f"{key}_deviation" in frame
    }
    if methods and len(names) > 1:
        # A deviation does not depend on the size or the load, so those make the dullest maps.
        x, y = sorted(names, key=lambda name: name in _SCALE_ONLY)[:2]
        part, fixed = _slice(frame, names, (x, y), grid)
        files = _files(claim, "deviation")
        with figure(files, 7.5, 0.6 + 2.2 * math.ceil(len(methods) / 3)) as fig:
            axes = fig.subplots(
                math.ceil(len(methods) / 3), min(len(methods), 3), squeeze=False
            ).ravel()
            scale = deviation_scale(100 * part[list(methods.values())].abs().max().max())
            for ax, (label, column) in zip(axes, methods.items(), strict=False):
                deviation_map(ax, part, x, y, column, scale, grid)
                ax.set(title=label, xlabel=_label(x, kind), ylabel=_label(y, kind))
            for ax in axes[len(methods) :]:
                ax.set_axis_off()
            fig.colorbar(scale, ax=axes, label=DEVIATION_LABEL)
            fig.suptitle(fixed, fontsize=9)
        charts["Each closed form's deviation from the finite elements"] = files[0]
    return charts


def _slice(
    frame: pd.DataFrame, names: list[str], free: tuple[str | None, ...], grid: bool
) -> tuple[pd.DataFrame, str]:
    """The cases of a grid with the other parameters at their first values, and those in words."""
    fixed = {name: frame[name].iloc[0] for name in names if grid and name not in free}
    for name, value in fixed.items():
        frame = frame[frame[name] == value]
    return frame, ", ".join(f"{name} {_text(value)}" for name, value in fixed.items())


def _lines(
    fig: Figure, frame: pd.DataFrame, kind: Analysis, x: str, series: str | None, grid: bool
) -> None:
    axes = fig.subplots(math.ceil(len(kind.panels) / 2), 2, squeeze=False).ravel()
    values = spread(list(frame[series].unique()), MOST_LINES) if series else [None]
    if frame[x].dtype.kind in "if":
        frame = frame.sort_values(x)
    legend: dict[str, Line2D] = {}
    for ax, (label, lines) in zip(axes, kind.panels.items(), strict=True):
        for index, (name, column) in enumerate(lines.items()):
            style: dict[str, Any] = look(index) | ({} if grid else {"linestyle": "none"})
            for i, value in enumerate(values):
                part = frame[frame[series] == value] if series else frame
                colour = {"color": shade(i, len(values))} if series else {}
                every = max(len(part) // 7, 1) if grid else 1
                ax.plot(
                    part[x],
                    part[column],
                    markevery=every,
                    linewidth=1.0 if index else 2.0,
                    rasterized=len(part) > 2000,
                    **style | colour,
                )
            if frame[column].notna().any():
                style["color"] = "black" if series else style["color"]
                legend.setdefault(name, Line2D([], [], **style))
        ax.set(xlabel=_label(x, kind), ylabel=label)
    if series:
        legend |= {
            f"{series} {_text(value)}": Line2D([], [], color=shade(i, len(values)), linewidth=5)
            for i, value in enumerate(values)
        }
    fig.legend(
        list(legend.values()), list(legend), loc="outside lower center", ncols=4, handlelength=3.5
    )


DEVIATION_LABEL = "Deviation from FE (%); hatched or crossed is unsafe"


def deviation_scale(limit: float) -> ScalarMappable:
    limit = limit if limit > 0 else 1.0
    return ScalarMappable(Normalize(-limit, limit), "RdBu")


def deviation_map(
    ax: Axes,
    frame: pd.DataFrame,
    x: str,
    y: str,
    column: str,
    scale: ScalarMappable,
    grid: bool = True,
) -> None:
    """Cells for a grid, points otherwise. Where a method reads below FE it is marked as unsafe."""
    colours: Mapping[str, Any] = {"cmap": scale.get_cmap(), "norm": scale.norm}
    ax.grid(visible=False)
    if not grid:
        unsafe = frame[frame[column] < 0]
        ax.scatter(
            frame[x],
            frame[y],
            22,
            100 * frame[column],
            edgecolors="#888888",
            linewidths=0.3,
            rasterized=len(frame) > 2000,
            **colours,
        )
        ax.scatter(
            unsafe[x],
            unsafe[y],
            8,
            "black",
            marker="x",
            linewidths=0.4,
            rasterized=len(frame) > 2000,
        )
        return
    cells = 100 * frame.groupby([y, x])[column].first().unstack()
    ax.pcolormesh(np.ma.masked_invalid(cells.to_numpy()), **colours)
    level = cells.to_numpy()
    dark = level < 0.6 * scale.get_clim()[0]
    for marked, ink in (((level < 0) & ~dark, "#00000070"), (dark, "#ffffffa0")):
        if marked.any():
            ax.pcolor(
                np.ma.masked_where(~marked, level),
                hatch="////",
                facecolor="none",
                edgecolor=ink,
                linewidth=0,
            )
    for axis, values in ((ax.xaxis, cells.columns), (ax.yaxis, cells.index)):
        ticks = range(0, len(values), math.ceil(len(values) / 6))
        axis.set_ticks([i + 0.5 for i in ticks], [_text(values[i]) for i in ticks])


def write_contours(results: Sequence[Result], varied: Sequence[str], claim: Claim) -> None:
    """Some cases' contours, on one colour scale."""
    limit, across = max(result.fe.stress for result in results), min(len(results), 4)
    down = math.ceil(len(results) / across)
    with figure(_files(claim, "contours"), 1.0 + 1.7 * across, 0.2 + 2.1 * down) as fig:
        axes = fig.subplots(down, across, squeeze=False).ravel()
        for ax in axes:
            ax.set_axis_off()
        for ax, result in zip(axes, results, strict=False):
            scene = scene_of(result, "principal")[0]
            contour.draw(ax, scene, scene.tooth(), "", limit=limit)
            words = [
                f"{name} {_text(result.case[name])}"
                for name in varied[:4]
                if result.case[name] is not None
            ]
            lines = [", ".join(words[i : i + 2]) for i in range(0, len(words), 2)]
            ax.set_title("\n".join([*lines, peak_label(result, result.fe.stress)]), fontsize=7)
        fig.colorbar(
            contour.colour_scale(limit),
            ax=axes,
            label="Largest principal stress (MPa)",
            extend="max",
            aspect=15 * down,
        )
