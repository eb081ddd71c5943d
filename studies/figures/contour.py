"""Stress contours of a loaded tooth on Matplotlib axes."""

from dataclasses import dataclass

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.collections import LineCollection
from matplotlib.colors import Normalize
from matplotlib.patheffects import withStroke
from matplotlib.tri import Triangulation
from numpy.typing import NDArray

from fea.output.field import Field, FieldName
from fea.output.render import BANDS, COLOUR_MAP, RED, Surface, Window
from geometry.plane import Floats, radii


@dataclass(frozen=True, eq=False)
class Scene:
    """What a contour shows. Lengths are in mm and stresses in MPa.

    Attributes:
        field: the mesh and its stresses.
        name: which stress is coloured.
        peak: that stress's highest value in the roots, at `peak_point`.
        load_point, load_direction: where the arrow points, and its unit vector.
        module: sets the sizes of the arrow and the close-up.
    """

    field: Field
    name: FieldName
    peak: float
    peak_point: Floats
    load_point: Floats
    load_direction: Floats
    module: float

    def surface(self, limit: float | None = None) -> Surface:
        """Coloured up to the root's peak, so that the spike under the load is off the scale."""
        return Surface(
            self.field.points,
            self.field.triangles(),
            self.field.scalar(self.name),
            limit or self.peak,
        )

    def whole(self) -> Window:
        tail = self.load_point - 1.5 * self.module * self.load_direction
        points = np.vstack([self.field.points, tail])
        low, high = points.min(0), points.max(0)
        # A very deep body is cut off where nothing more happens.
        low[1] = max(low[1], high[1] - 1.5 * (high[0] - low[0]))
        margin = 0.03 * (high - low).max()
        return low[0] - margin, high[0] + margin, low[1] - margin, high[1] + margin

    def close_up(self) -> Window:
        (x, y), half = self.peak_point, 0.9 * self.module
        return x - half, x + half, y - half, y + half

    def tooth(self) -> Window:
        """The loaded tooth and the roots beside it."""
        near = radii(self.field.points - self.load_point) < 2 * self.module
        top = self.field.points[near, 1].max()
        return (
            -2.2 * self.module,
            2.2 * self.module,
            top - 3.5 * self.module,
            top + 0.9 * self.module,
        )


def colour_scale(limit: float) -> ScalarMappable:
    return ScalarMappable(Normalize(0, limit), colormaps[COLOUR_MAP].resampled(BANDS))


def fill(ax: Axes, surface: Surface) -> None:
    """Filled contours as vector shapes."""
    values = np.clip(surface.values, 1e-9 * surface.limit, (1 - 1e-9) * surface.limit)
    colours = colormaps[COLOUR_MAP].resampled(BANDS)(np.arange(BANDS))
    x, y = surface.points.T
    bands = ax.tricontourf(
        Triangulation(x, y, surface.triangles),
        values,
        levels=np.linspace(0, surface.limit, BANDS + 1),
        colors=colours,
    )
    # Without an edge of their own colour, PDF viewers show seams between the bands.
    bands.set(edgecolor="face", linewidth=0.2)


def lines(ax: Axes, edges: Floats, colour: str = "black", width: float = 0.7) -> None:
    ax.add_collection(LineCollection(list(edges), colors=colour, linewidths=width))


def draw(
    ax: Axes,
    scene: Scene,
    window: Window,
    peak_label: str,
    *,
    mesh_lines: bool = False,
    limit: float | None = None,
    picture: NDArray[np.uint8] | None = None,
) -> None:
    """The contours, outline, load and peak. A `picture` of the window replaces the fill."""
    if picture is None:
        fill(ax, scene.surface(limit))
    else:
        ax.imshow(picture, extent=window, interpolation="antialiased")
    if mesh_lines:
        lines(ax, scene.field.element_sides(), "#dddddd", 0.2)
    lines(ax, scene.field.boundary())
    tail = scene.load_point - 1.3 * scene.module * scene.load_direction
    arrow = {"arrowstyle": "-|>", "color": RED, "linewidth": 1.6, "shrinkA": 0, "shrinkB": 0}
    ax.annotate("", tuple(scene.load_point), tuple(tail), arrowprops=arrow, annotation_clip=True)
    x, y = scene.peak_point
    ax.plot(
        x, y, "o", markersize=6, markerfacecolor="none", markeredgecolor=RED, markeredgewidth=1.4
    )
    if peak_label:
        toward = 1 if x > 0 else -1
        ax.annotate(
            peak_label,
            (x, y),
            (12 * toward, 22),
            textcoords="offset points",
            ha="left" if toward > 0 else "right",
            arrowprops={"arrowstyle": "-", "color": RED, "shrinkB": 3},
            path_effects=[withStroke(linewidth=2.5, foreground="white")],
        )
    ax.set(xlim=window[:2], ylim=window[2:], aspect="equal")
    ax.grid(visible=False)
