"""Maps of a method's deviation over two parameters."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Normalize

from geometry.errors import InputError
from studies.figures import new_axes
from studies.figures.lines import axis_label, chosen_methods, drawable, value_text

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
        axis.set_ticks([i + 0.5 for i in ticks], [value_text(values[i]) for i in ticks])


def plot_deviation(
    table: pd.DataFrame, ax: Axes | None = None, *, x: str, y: str, method: str = "agma"
) -> Axes:
    """Map one method's deviation from FE (%) over two columns of a study; return the axes.

    A full grid gives cells, and anything else points. Where the method is unsafe, they are marked.
    """
    (method,) = chosen_methods(table, [method])
    if method == "fe":
        raise InputError("method fe has no deviation from itself; name a closed form")
    column = f"{method}_deviation"
    frame, ax = drawable(table, [x, y], [column]), ax or new_axes()
    cells = frame.groupby([x, y])[column]
    full = cells.ngroups > frame[x].nunique() * frame[y].nunique() / 2
    scale = deviation_scale(100 * frame[column].abs().max())
    deviation_map(ax, frame, x, y, column, scale, full and not (cells.std() > 1e-9).any())
    ax.set(xlabel=axis_label(x), ylabel=axis_label(y))
    ax.figure.colorbar(scale, ax=ax, label=DEVIATION_LABEL)
    return ax
