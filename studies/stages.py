"""The steps of an analysis, one at a time: gear, profile, mesh, solution. Lengths are
in modules.
"""

from typing import Literal, Unpack

from fea.adapt import SCALES
from fea.body import make_body
from fea.elasticity import Material
from fea.segment import Mesh, mesh_segment
from fea.sizing import Refinement
from fea.solve import Solution, factorise, flank_load
from geometry.cutter import generate
from geometry.errors import InputError
from geometry.gear import Gear
from geometry.profile import Profile
from studies.case import CASE, filled
from studies.gears import resolve_gear
from studies.inputs.files import read_case
from studies.inputs.parameters import GearParameters
from studies.inputs.spec import Spec, clean, specs


def make_gear(**parameters: Unpack[GearParameters]) -> Gear:
    """A checked spur gear, in modules and degrees, from the tooth's parameters as in `analyze`."""
    given = read_case(None, parameters, specs(GearParameters))
    if given.get("helix_angle"):
        raise InputError(
            f"helix_angle {given['helix_angle']:g}: a Gear is a spur gear; use analyze for a "
            "helical one"
        )
    return resolve_gear(given, filled(given), [])


def make_profile(gear: Gear) -> Profile:
    """The exact outline that the rack cuts, in modules."""
    return generate(gear)


def make_mesh(
    profile: Profile,
    *,
    segment_teeth: int | Literal["all"] | None = None,
    rim: float | None = None,
    support: Literal["bore", "far"] = "bore",
    accuracy: Literal["draft", "normal", "fine"] = "normal",
) -> Mesh:
    """Mesh a profile's body; `rim` is in modules. This is the first mesh that `analyze` tries.

    `analyze` then refines it if the error estimate asks; here that is the caller's to check.
    """
    body_of = {"segment_teeth": segment_teeth, "rim": rim, "support": support}
    given = read_case(None, body_of | {"accuracy": accuracy}, CASE)
    body = make_body(profile, given.get("segment_teeth"), given.get("rim"), given["support"])
    return mesh_segment(profile, body, Refinement(SCALES[given["accuracy"]]))


def solve(
    mesh: Mesh,
    *,
    load_radius: float | None = None,
    poisson: float = 0.3,
    plane: Literal["stress", "strain"] = "stress",
) -> Solution:
    """Solve for Ft = 1, acting along the drive flank's normal at `load_radius`
    (modules) or the tip.
    """
    low, high = mesh.profile.flank_radii
    given = clean(
        {
            "load_radius": high if load_radius is None else load_radius,
            "poisson": poisson,
            "plane": plane,
        },
        CASE | {"load_radius": Spec("", low - 1e-9, high + 1e-9)},
    )
    system = factorise(mesh, Material(given["poisson"], given["plane"]))
    return Solution(mesh, flank_load(mesh.profile, given["load_radius"]), system)
