"""Write a profile for CAD: as a table of points, SVG, DXF or STEP."""

from pathlib import Path

import numpy as np

from fea.meshing.body import make_body
from fea.meshing.mesher import write_step
from geometry.errors import InputError
from geometry.plane import Floats, from_polar, polar_angles, radii, turned
from geometry.profile import Profile
from studies.files.output import replacing, write_csv

# The most teeth of a whole gear in each outline format; more would make an unwieldy file.
MOST_TEETH = {".csv": 1000, ".svg": 1000, ".dxf": 1000, ".step": 400, ".stp": 400}


def write_outline(
    path: Path,
    profile: Profile,
    module: float,
    whole: bool,
    rim: float | None = None,
    face_width: float = 1.0,
    twist: float = 0.0,
) -> Path:
    """One tooth is closed by radial lines and the bore, except in a table of points.

    A solid turns anticlockwise by `twist` radians for each mm of its face.
    """
    suffix = path.suffix.lower()
    if whole and abs(profile.teeth) > MOST_TEETH[suffix]:
        raise InputError(
            f"teeth {profile.teeth:g}: a whole gear as {suffix} may have "
            f'{MOST_TEETH[suffix]}; use part "tooth"'
        )
    points = profile.outline(whole) * module
    if suffix == ".csv":
        return write_csv(path, ("x", "y"), ((f"{x:.12g}", f"{y:.12g}") for x, y in points))

    bore = abs(make_body(profile, rim=rim).rim_radius) * module
    closing, holes = [], []
    if not whole:
        arc = from_polar(bore, np.linspace(polar_angles(points)[-1], polar_angles(points)[0], 33))
        closing = [np.array([points[-1], arc[0]]), arc, np.array([arc[-1], points[0]])]
    elif rim is not None or profile.teeth < 0:
        holes = [from_polar(bore, np.linspace(0, 2 * np.pi, 361))]
    loop = np.vstack([points, *closing[1:2]])
    with replacing(path) as scratch:
        if suffix == ".svg":
            scratch.write_text(_svg([loop, *holes][:: profile.sign]), encoding="utf-8")
        elif suffix == ".dxf":
            _write_dxf(scratch, loop, bore if holes else None)
        else:
            pieces = _pieces(profile, module, round(abs(profile.teeth)) if whole else 1)
            halves = [[hole[:181], hole[180:]] for hole in holes]
            write_step(scratch, [pieces + closing, *halves][:: profile.sign], face_width, twist)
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
