"""A case's stress everywhere, on a mesh that is fine enough to look at or to hand on."""

from dataclasses import replace

import numpy as np

from fea.output.field import Field
from fea.plane.adapt import converged, solve_on
from fea.plane.peaks import LOAD_ZONE
from fea.plane.solution import Solution, flank_load
from geometry.profile import COAST, DRIVE
from studies.analyses.analyze.result import Result
from studies.case.parameters import CaseParameters
from studies.case.resolve import AnyCase, Case, resolve
from studies.record import Outcome

SMOOTH_SCALE = 0.6


def case_of(result: Outcome) -> Case[CaseParameters]:
    """The case that a result was computed from, with the quicker solver."""
    values = {name: result.case.get(name) for name in CaseParameters.specs()}
    return resolve(CaseParameters.checked(values | {"solver": "tuned"}))


def smooth_solution(case: AnyCase, scale: float = SMOOTH_SCALE) -> Solution:
    """The peak needs a fine mesh only at the root; a picture also needs it under the load."""
    model, radius = case.model, case.load_radius
    refinement = converged(model, radius, case.friction, case.parameters.accuracy)[1]
    place = flank_load(model.profile, radius).place
    spots = (*refinement.spots, (place, place, 0.03))
    refinement = replace(refinement, scale=min(refinement.scale, scale), spots=spots)
    return solve_on(model, refinement, radius, case.friction)


def field_of(case: AnyCase, solution: Solution) -> Field:
    return Field(
        solution.mesh.grid,
        solution.mesh.nodes * case.module,
        solution.displacement * case.displacement_unit,
        solution.stress * case.stress_unit,
        case.model.material,
    )


def fillet_stress(result: Result) -> dict[str, list[float] | list[str]]:
    """The stress along both roots of the loaded tooth, as columns that a DataFrame accepts.

    `side` is "drive" or "coast"; `distance` (mm) runs from the middle of the root land up the
    fillet; `x` and `y` are in mm and `stress` in MPa, positive in tension.
    """
    case = case_of(result)
    solution, profile = smooth_solution(case), case.model.profile
    s = np.r_[
        np.linspace(*profile.span("root", DRIVE), 150)[::-1],
        np.linspace(*profile.span("root", COAST), 150),
    ]
    drive = np.arange(300) < 150
    clear = abs(s - solution.load.place) > LOAD_ZONE
    s, drive = s[clear], drive[clear]
    x, y = profile.points(s).T * case.module
    return {
        "side": np.where(drive, "drive", "coast").tolist(),
        "distance": (np.where(drive, profile.length - s, s) * case.module).tolist(),
        "x": x.tolist(),
        "y": y.tolist(),
        "stress": (solution.surface_stress(s) * case.stress_unit).tolist(),
    }
