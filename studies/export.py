"""Hand a tooth to other programs: its outline to CAD, its mesh to other solvers."""

import logging
from pathlib import Path
from typing import Literal, Unpack

import numpy as np

from fea.adapt import converged
from fea.body import make_body
from fea.deck import deck
from fea.field import holds_fields, mesh_format, write_field
from fea.mesh import write_step
from fea.sizing import sharp_corners
from geometry.errors import InputError
from geometry.plane import Floats, from_polar, polar_angles, radii, turned
from geometry.profile import Profile
from studies.case import CASE, Case, resolve
from studies.fields import SMOOTH_SCALE, field_of, smooth_solution
from studies.inputs.files import FilePath, read_case
from studies.inputs.parameters import (
    LOADS,
    CaseParameters,
    LoadParameters,
    MateParameters,
    ModelParameters,
)
from studies.inputs.spec import Values, specs
from studies.output import replacing, sparing, write_csv, write_text
from studies.unused import at_one_point, mate_beside, unused

# The most teeth of a whole gear in each outline format; more would make an unwieldy file.
MOST_TEETH = {".csv": 1000, ".svg": 1000, ".dxf": 1000, ".step": 400, ".stp": 400}
DECK_SCALE = 0.4  # six-node triangles with stresses taken at the nodes need a finer mesh than ours
log = logging.getLogger("toothstress")


def export(
    file: FilePath | None = None,
    /,
    *,
    out: FilePath,
    part: Literal["gear", "tooth"] = "gear",
    **parameters: Unpack[CaseParameters],
) -> Path:
    """Write a case's outline or mesh, in mm, in the format that the file's extension names.

    Args:
        file: a TOML case file; the keywords override it.
        out: .csv, .svg, .dxf or .step for the outline; .inp for a CalculiX and Abaqus deck; any
            other extension that meshio knows for the mesh, with its stresses in MPa.
        part: whether an outline is the whole "gear" or one "tooth". The mesh is the modelled body.
        **parameters: as for `analyze`. A `rim` that is given puts a bore in the whole gear.
    """
    path, values = Path(out), read_case(file, parameters, CASE)
    if part not in ("gear", "tooth"):
        raise InputError(f'part {part!r} must be "gear" or "tooth"')
    case = resolve(values)
    with sparing(file, values.get("outline")):
        _write(path, case, part == "gear", "rim" in values)
    for warning in (*case.warnings, *unused(values, case, _idle(path, values, case))):
        log.warning(warning)
    if len(sharp_corners(case.model.profile)) and path.suffix.lower() not in MOST_TEETH:
        log.warning("The outline has a sharp root corner, so the stress there is not converged.")
    if part == "tooth" and path.suffix.lower() not in MOST_TEETH:
        log.warning("part had no effect: a mesh is always of the modelled body.")
    return path


def _idle(path: Path, values: Values, case: Case) -> dict[str, str]:
    """The parameters that this kind of file has no use for."""
    suffix = path.suffix.lower()
    if suffix not in MOST_TEETH:
        idle = at_one_point(values, case) | mate_beside(case)
        scale = converged(case.model, case.load_radius, case.friction, case.parameters["accuracy"])[
            1
        ].scale
        if scale >= (DECK_SCALE if suffix == ".inp" else SMOOTH_SCALE):
            idle["accuracy"] = "the exported mesh is finer than it asks for"
        if suffix == ".inp" or holds_fields(path):
            return {name: reason for name, reason in idle.items() if name != "young"}
        scales = (*LOADS, "face_width", "young", "poisson", "plane", "friction", "role")
        return idle | dict.fromkeys(scales, "this format holds the mesh without its stresses")
    names = {*specs(MateParameters), *specs(LoadParameters), *specs(ModelParameters), "face_width"}
    names -= {"face_width"} if suffix in (".step", ".stp") else set()
    names -= {"rim"} if suffix != ".csv" else set()
    return {name: "this format holds only the shape" for name in CASE if name in names}


def _write(path: Path, case: Case, whole: bool, bored: bool) -> Path:
    p, suffix = case.parameters, path.suffix.lower()
    if suffix in MOST_TEETH:
        if p["helix_angle"]:
            raise InputError(
                f"helix_angle {p['helix_angle']:g}: only spur gears can be exported as "
                "outlines; use 0"
            )
        return write_outline(
            path,
            case.model.profile,
            case.module,
            whole,
            p["rim"] if bored else None,
            p["face_width"],
        )
    if suffix == ".inp":
        solution = smooth_solution(case, DECK_SCALE)
        return write_text(
            path, deck(solution, case.module, p["force"] / p["face_width"], p["young"])
        )
    mesh_format(path)
    with replacing(path) as scratch:
        write_field(scratch, field_of(case, smooth_solution(case)))
    return path


def write_outline(
    path: Path,
    profile: Profile,
    module: float,
    whole: bool,
    rim: float | None = None,
    face_width: float = 1.0,
) -> Path:
    """One tooth is closed by radial lines and the bore, except in a table of points."""
    suffix = path.suffix.lower()
    if whole and profile.teeth > MOST_TEETH[suffix]:
        raise InputError(
            f"teeth {profile.teeth:g}: a whole gear as {suffix} may have "
            f'{MOST_TEETH[suffix]}; use part "tooth"'
        )
    points = profile.outline(whole) * module
    if suffix == ".csv":
        return write_csv(path, ("x", "y"), ((f"{x:.12g}", f"{y:.12g}") for x, y in points))

    bore = (profile.root_radius - make_body(profile, rim=rim).rim) * module
    closing, holes = [], []
    if not whole:
        arc = from_polar(bore, np.linspace(polar_angles(points)[-1], polar_angles(points)[0], 33))
        closing = [np.array([points[-1], arc[0]]), arc, np.array([arc[-1], points[0]])]
    elif rim is not None:
        holes = [from_polar(bore, np.linspace(0, 2 * np.pi, 361))]
    loop = np.vstack([points, *closing[1:2]])
    with replacing(path) as scratch:
        if suffix == ".svg":
            scratch.write_text(_svg([loop, *holes]), encoding="utf-8")
        elif suffix == ".dxf":
            _write_dxf(scratch, loop, bore if holes else None)
        else:
            pieces = _pieces(profile, module, round(profile.teeth) if whole else 1)
            halves = [[hole[:181], hole[180:]] for hole in holes]
            write_step(scratch, [pieces + closing, *halves], face_width)
    return path


def _pieces(profile: Profile, module: float, teeth: int) -> list[Floats]:
    """Points on each smooth curve, so that a solid keeps the corners between them."""
    curves = [c.at(np.linspace(0, 1, min(c.samples, 41))) for c in profile.curves]
    curves = [points * module for points in curves if radii(points[-1] - points[0]) * module > 1e-5]
    return [turned(points, k * profile.pitch_angle) for k in range(teeth) for points in curves]


def _svg(loops: list[Floats]) -> str:
    flipped = [loop * [1, -1] for loop in loops]
    margin = 0.02 * np.ptp(flipped[0], axis=0).max()
    (left, top), (width, height) = (
        flipped[0].min(0) - margin,
        np.ptp(flipped[0], axis=0) + 2 * margin,
    )
    data = " ".join("M " + " ".join(f"{x:.8g},{y:.8g}" for x, y in loop) + " Z" for loop in flipped)
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width:.8g}mm" height="{height:.8g}mm" '
        f'viewBox="{left:.8g} {top:.8g} {width:.8g} {height:.8g}">\n'
        f'<path fill="none" stroke="black" stroke-width="{margin / 15:.3g}" d="{data}"/>\n</svg>\n'
    )


def _write_dxf(path: Path, loop: Floats, bore: float | None) -> None:
    from ezdxf import units
    from ezdxf.filemanagement import new

    drawing = new(units=units.MM)
    polyline = drawing.modelspace().add_lwpolyline([], close=True)
    polyline.lwpoints.set(
        np.hstack([loop, np.zeros((len(loop), 3))])
    )  # adding points one by one is quadratic
    if bore is not None:
        drawing.modelspace().add_circle((0, 0), bore)
    drawing.saveas(path)
