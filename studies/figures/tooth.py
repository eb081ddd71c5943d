"""Figures of one static result: its contours, the stress along its fillets, and its outline."""

import logging
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Rectangle

from fea.errors import SolveError
from fea.output.field import FIELD_LABELS, FieldName
from fea.output.render import add_surface, add_teeth, render
from geometry.errors import InputError
from geometry.plane import radii, turned
from geometry.profile import Profile
from studies.analyses.analyze.result import METHODS, Result
from studies.analyses.cycle.result import CycleResult
from studies.analyses.declaration import FigureOptions
from studies.analyses.fields import fillet_stress, section_of
from studies.figures import contour, figure, method_look, new_axes, solid, unmarked
from studies.tables import Display

if TYPE_CHECKING:
    import pyvista


def scene_of(
    result: Result, field: FieldName, deformed: bool = False
) -> tuple[contour.Scene, float]:
    """What to draw, and by how much its displacements are magnified."""
    if field not in FIELD_LABELS:
        raise InputError(f"field {field!r} must be {' or '.join(FIELD_LABELS)}")
    fe, (values, load, module) = result.fe, section_of(result)
    tension = field == "principal" or (field == "von-mises" and fe.stress > -fe.compressive_stress)
    peak = fe.stress if tension else -fe.compressive_stress
    if field == "von-mises" and values.material.plane == "strain":
        nu = values.material.poisson
        peak *= float(np.sqrt(1 - nu + nu**2))
    marks = np.array(
        [
            (fe.x, fe.y) if tension else (fe.compressive_x, fe.compressive_y),
            load.point * module,
        ]
    )
    magnification = 0.0
    if deformed:
        magnification = float(f"{0.4 * module / radii(values.displacement).max():.1g}")
        marks += (
            magnification * values.displacement[radii(values.points - marks[:, None]).argmin(1)]
        )
        values = values.deformed(magnification)
    direction = load.force / radii(load.force)
    return contour.Scene(values, field, peak, marks[0], marks[1], direction, module), magnification


def peak_label(result: Result, peak: float) -> str:
    return Display()(peak, "MPa") + ("" if result.fe.converged else "\nnot converged")


def plot_contour(
    result: Result,
    ax: Axes | None = None,
    *,
    field: FieldName = "principal",
    close_up: bool = False,
    mesh_lines: bool = False,
    deformed: bool = False,
    limit: float | None = None,
    colorbar: bool = True,
) -> Axes:
    """Draw stress contours (MPa) over the tooth (mm) as vector shapes, and return the axes.

    Args:
        result: from `analyze`.
        ax: where to draw; by default a new figure.
        field: "principal", "von-mises" or "compression".
        close_up: show only the root around the peak.
        mesh_lines: draw the elements.
        deformed: draw the magnified deformed shape.
        limit: top of the colour scale in MPa; by default the root's peak.
        colorbar: add a colour bar.
    """
    scene, _ = scene_of(result, field, deformed)
    ax = ax or new_axes()
    window = scene.close_up() if close_up else scene.whole()
    contour.draw(
        ax, scene, window, peak_label(result, scene.peak), mesh_lines=mesh_lines, limit=limit
    )
    ax.set(xlabel="x (mm)", ylabel="y (mm)")
    if colorbar:
        scale = contour.colour_scale(limit or scene.peak)
        ax.figure.colorbar(scale, ax=ax, label=f"{FIELD_LABELS[field]} (MPa)", extend="max")
    return ax


def contour_plotter(
    result: Result | CycleResult,
    plotter: "pyvista.Plotter | None" = None,
    *,
    field: FieldName = "principal",
    deformed: bool = False,
) -> "pyvista.Plotter":
    """Add the stress contours (mm, MPa) to a PyVista plotter, or a new one; return it unshown.

    A solid's result, from `analyze` or `cycle`, gives the teeth in 3D with their contact lines.
    """
    import pyvista

    if isinstance(result, Result) and result.case.get("model") != "solid":
        add = partial(add_surface, surface=scene_of(result, field, deformed)[0].surface())
    else:
        add = partial(add_teeth, teeth=solid.teeth_of(result, field))
    plotter = pyvista.Plotter() if plotter is None else plotter
    add(plotter, title=f"{FIELD_LABELS[field]} (MPa)")
    return plotter


def write_contour(
    result: Result, path: Path, field: FieldName, mesh_lines: bool, deformed: bool
) -> list[str]:
    """The whole body beside a close-up of the root. Returns any warning."""
    scene, magnification = scene_of(result, field, deformed)
    windows, show, warnings = [scene.whole(), scene.close_up()], Display(), []
    pictures = None
    if path.suffix == ".png":
        try:
            pictures = render(scene.surface(), windows)
        except SolveError as error:
            warnings.append(f"{error}, so Matplotlib drew the contours.")
    left, right, bottom, top = windows[0]
    aspect = min((right - left) / (top - bottom), 1.5)  # a wide body must leave room for the root
    with figure([path], 7.2, 1.0 + 5.1 / (aspect + 1), dpi=300) as fig:
        axes = fig.subplots(1, 2, width_ratios=[aspect, 1])
        for index, (ax, window) in enumerate(zip(axes, windows, strict=True)):
            label = peak_label(result, scene.peak) if index else ""
            picture = pictures[index] if pictures else None
            contour.draw(ax, scene, window, label, mesh_lines=mesh_lines, picture=picture)
            ax.set(xlabel="x (mm)", ylabel="y (mm)")
        left, right, bottom, top = windows[1]
        axes[0].add_patch(
            Rectangle(
                (left, bottom),
                right - left,
                top - bottom,
                fill=False,
                edgecolor="#999999",
                linewidth=0.8,
            )
        )
        axes[0].set_title(
            f"Ft = {show(result.case.force, 'N')}"
            + (f", deformed × {magnification:g}" if deformed else "")
        )
        height = result.fe.get("face_position")
        axes[1].set_title("Root" if height is None else f"Root, at {height:.2f} of the face")
        bar = axes[1].inset_axes((1.05, 0, 0.05, 1))
        fig.colorbar(
            contour.colour_scale(scene.peak),
            bar,
            label=f"{FIELD_LABELS[field]} (MPa)",
            extend="max",
        )
        fig.suptitle(result.case.describe(show), fontsize=9)
    return warnings


def plot_fillet_stress(result: Result, ax: Axes | None = None) -> Axes:
    """Draw the stress (MPa) along both fillets (mm) beside each closed form's; return the axes."""
    columns = {name: np.array(values) for name, values in fillet_stress(result).items()}
    ax = ax or new_axes()
    for side, sign, colour, label in (
        ("drive", 1, "black", "FE, drive side: tension"),
        ("coast", -1, "#aaaaaa", "FE, coast side: compression"),
    ):
        here = columns["side"] == side
        ax.plot(
            columns["distance"][here],
            sign * columns["stress"][here],
            linewidth=2,
            label=label,
            color=colour,
        )
    for key, name in METHODS.items():
        if result.get(key) and result[key].stress:
            ax.axhline(result[key].stress, label=name, linewidth=1.1, **unmarked(method_look(key)))
    ax.set(xlabel="Distance along the root from the middle of the land (mm)", ylabel="Stress (MPa)")
    if not result.fe.converged:
        ax.set_title("Not converged: the stress at a sharp corner only reflects the mesh")
    ax.set_ylim(bottom=min(0.0, ax.get_ylim()[0]))
    ax.margins(x=0)
    ax.legend(loc="upper left", bbox_to_anchor=(1, 1))
    return ax


def write_figures(result: Result, options: FigureOptions) -> Iterator[Path]:
    path = options.path("contour")
    for warning in write_contour(result, path, options.field, options.mesh_lines, options.deformed):
        logging.getLogger("toothstress").warning(warning)
    with figure([options.path("fillet")]) as fig:
        plot_fillet_stress(result, fig.subplots())
    yield from (path, options.path("fillet"))
    if result.case.get("model") == "solid":
        yield from solid.write_figures(result, options)


def plot_profile(
    profile: Profile, ax: Axes | None = None, *, module: float = 1.0, teeth: int = 3
) -> Axes:
    """Draw the outline of some `teeth`, in mm for the given `module` (mm), and return the axes."""
    angles = profile.pitch_angle * (np.arange(teeth) - teeth // 2)
    x, y = turned(profile.outline() * module, angles[:, None]).reshape(-1, 2).T
    ax = ax or new_axes()
    ax.plot(x, y)
    ax.set(xlabel="x (mm)", ylabel="y (mm)", aspect="equal")
    return ax
