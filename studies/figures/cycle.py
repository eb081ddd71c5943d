"""Figures of the mesh cycle: its charts, the stress below the flank, and the rolling pair."""

import math
from pathlib import Path

import numpy as np
from matplotlib.animation import PillowWriter
from matplotlib.axes import Axes

from fea import contour, engagement
from fea.elasticity import Elasticity
from fea.engagement import Contacts, Drive
from fea.field import FIELD_LABELS, Field, FieldName
from fea.influence import PATCH, PATCH_OFFSETS, PATCH_WEIGHTS
from fea.render import Surface
from fea.segment import Mesh, mesh_segment
from fea.sizing import Refinement
from fea.solve import factorise, point_forces
from geometry.contact import subsurface_peak, von_mises
from geometry.errors import InputError
from geometry.plane import Floats, Ints, turned
from geometry.profile import COAST, DRIVE
from studies.cycle import CYCLE, CycleResult, make_drive
from studies.figures import figure, look, new_axes
from studies.inputs.spec import clean
from studies.output import replacing
from studies.result import describe
from studies.tables import Display

LABELS = {
    "load_share": "Load share",
    "root_stress": "Root tension (MPa)",
    "root_compression": "Root compression (MPa)",
    "mesh_stiffness": "Mesh stiffness (N/(mm µm))",
    "transmission_error": "Transmission error (µm)",
    "contact_pressure": "Hertz pressure (MPa)",
    "half_width": "Hertz half width (mm)",
    "sliding_speed": "Sliding speed (m/s)",
    "sliding_per_radian": "Sliding (mm per radian)",
}
FRAMES = 24


def plot_cycle(
    result: CycleResult, ax: Axes | None = None, *, quantity: str = "root_stress"
) -> Axes:
    """Draw one column of `result.positions` against the roll angle (degrees); return the axes.

    `quantity` is its key, such as "load_share" or "contact_pressure".
    """
    if quantity not in LABELS:
        raise InputError(f"quantity {quantity!r} must be one of {', '.join(LABELS)}")
    rows, ax = result.positions, ax or new_axes()
    keys = [key for key in (quantity, f"mate_{quantity}") if key in rows[0]]
    for index, (key, name) in enumerate(zip(keys, ("Gear", "Mate"), strict=False)):
        ax.plot(
            [row.roll_angle for row in rows],
            [row[key] for row in rows],
            label=name,
            **look(index, marker=False),
        )
    if len(keys) > 1:
        ax.legend()
    ax.set(xlabel="Roll angle (°)", ylabel=LABELS[quantity])
    return ax


def write_charts(result: CycleResult, path: Path) -> None:
    unused = "sliding_per_radian" if result.case.speed else "sliding_speed"
    with figure([path], 7.0, 8.0) as fig:
        axes = fig.subplots(4, 2, sharex=True)
        for ax, quantity in zip(axes.flat, (key for key in LABELS if key != unused), strict=True):
            plot_cycle(result, ax, quantity=quantity)
        for ax in axes[:-1].flat:
            ax.set_xlabel("")
        fig.suptitle(describe(result.case, Display()), fontsize=9)


def plot_subsurface(result: CycleResult, ax: Axes | None = None) -> Axes:
    """Draw the von Mises stress (MPa) below the flank (mm) where the pressure peaks;
    return the axes.
    """
    below, friction, poisson = result.subsurface, result.case.friction, result.case.poisson
    x, depth = np.meshgrid(np.linspace(-2, 2, 201), np.linspace(0, 2.5, 126))
    stress = result.peak_contact_pressure * von_mises(x, depth, friction, poisson)
    ax, a, peak = ax or new_axes(), below.half_width, subsurface_peak(friction, poisson)
    bands = ax.contourf(x * a, depth * a, stress, 14, cmap="viridis")
    ax.plot(
        peak.x * a,
        below.depth,
        "o",
        markersize=6,
        markerfacecolor="none",
        markeredgecolor="#d62728",
        clip_on=False,
    )
    ax.figure.colorbar(bands, ax.inset_axes((1.04, 0, 0.04, 1)), label="Von Mises stress (MPa)")
    ax.set(
        xlabel="Along the flank, in the friction's direction (mm)",
        ylabel="Depth (mm)",
        ylim=(2.5 * a, 0),
        aspect="equal",
    )
    ax.set_title(
        f"Peak {below.von_mises:.0f} MPa at depth {below.depth:.3g} mm, roll angle "
        f"{below.roll_angle:.1f}°"
    )
    ax.grid(visible=False)
    return ax


def _smooth_model(drive: Drive, member: int, teeth: Ints) -> tuple[Mesh, Elasticity]:
    """The cycle resolves only the middle tooth; a picture needs every loaded one."""
    model = drive.members[member].model
    (tip, low), length = model.profile.span("flank", DRIVE), model.profile.length
    roots = frozenset((k, side) for k in teeth.tolist() for side in (DRIVE, COAST))
    spots = tuple((tip + k * length, low + k * length, 0.12) for k in teeth.tolist())
    mesh = mesh_segment(model.profile, model.body, Refinement(0.8, roots, spots))
    return mesh, factorise(mesh, model.material)


def _posed(
    drive: Drive, member: int, mesh: Mesh, system: Elasticity, contacts: Contacts, loads: Floats
) -> Field:
    """One gear at one position, turned to its place with the pitch point at the origin."""
    influence, profile, rolls = drive.members[member], mesh.profile, contacts.roll[0]
    own, teeth = drive.member_roll(member, rolls), -contacts.teeth if member else contacts.teeth
    forces = turned(
        influence.force(own, drive.sliding_friction(rolls)), teeth * profile.pitch_angle
    )
    places = np.maximum(influence.place(own), profile.span("flank", DRIVE)[0] + PATCH)
    spread = (places + teeth * profile.length)[:, None] + PATCH_OFFSETS
    shares = (forces * loads[:, None])[:, None] * PATCH_WEIGHTS[:, None]
    u = system.solve(point_forces(mesh, spread.ravel(), shares.reshape(-1, 2)))
    side = drive.pair.swapped() if member else drive.pair
    turn = side.turn(float(own[contacts.followed]))
    points = (turned(mesh.nodes, turn) - [0, side.working_radius]) * drive.module
    stress = system.nodal_stress(u) / drive.module
    moved = u / drive.young[member]
    return Field(mesh.grid, -points if member else points, moved, stress, system.material)


def write_animation(result: CycleResult, path: Path, field: FieldName) -> Path:
    """One base pitch of rolling, which repeats without a seam."""
    drive = make_drive(clean(result.case, CYCLE))[0]
    pair, size = drive.pair, 4.2 * drive.module
    rolls = (pair.start + pair.end) / 2 + pair.base_pitch * (
        (np.arange(FRAMES) + 0.5) / FRAMES - 0.5
    )
    contacts = engagement.contacts_at(pair, rolls)
    loads = engagement.share(drive, contacts)[0]
    models = [_smooth_model(drive, member, contacts.teeth) for member in (0, 1)]
    keys = ("peak_root_stress",) if field == "principal" else ("peak_root_compression",)
    limit = max(abs(result[own + key]) for own in ("", "mate_") for key in keys)
    with figure([], 6.0, 3.7) as fig, replacing(path) as scratch:
        ax, writer = fig.subplots(), PillowWriter(fps=10)
        fig.colorbar(
            contour.colour_scale(limit), ax=ax, label=f"{FIELD_LABELS[field]} (MPa)", extend="max"
        )
        with writer.saving(fig, scratch, dpi=110):
            for frame, roll in enumerate(rolls):
                ax.clear()
                here = engagement.contacts_at(pair, np.array([roll]))
                for member, model in enumerate(models):
                    posed = _posed(drive, member, *model, here, loads[frame])
                    contour.fill(
                        ax, Surface(posed.points, posed.triangles(), posed.scalar(field), limit)
                    )
                    contour.lines(ax, posed.boundary(), "white", 0.5)
                ax.set(
                    xlim=(-size, size),
                    ylim=(-0.7 * size, 0.7 * size),
                    aspect="equal",
                    xlabel="x (mm)",
                    ylabel="y (mm)",
                )
                ax.set_title(
                    f"Roll angle {math.degrees(roll / pair.gear.drive.base_radius):.1f}°; the "
                    "gear is below, the mate above"
                )
                ax.grid(visible=False)
                writer.grab_frame()
                fig.set_layout_engine("none")  # later frames keep the first one's layout
    return path
