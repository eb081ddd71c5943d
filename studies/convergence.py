"""The evidence that a reviewer asks for: the stress on finer meshes, and on larger bodies."""

from dataclasses import replace
from typing import Unpack

import numpy as np

from fea.adapt import converged, solve_on
from fea.body import MOST_TEETH, make_body
from fea.root_stress import root_stress
from studies.case import CASE, Case, resolve
from studies.cautions import checked_stress
from studies.inputs.files import FilePath, read_case
from studies.inputs.parameters import CaseParameters
from studies.inputs.spec import Values
from studies.record import Outcome, Record, outcome
from studies.result import describe
from studies.tables import Display, Table, UnitSystem, percent
from studies.unused import at_one_point, mate_beside, unused

SCALES = (1.6, 1.15, 0.8, 0.57, 0.4, 0.28)


class ConvergenceResult(Outcome):
    """What `converge` returns, in MPa.

    Attributes:
        limit: the stress extrapolated to an infinitely fine mesh.
        converged: False at a sharp root corner, whose stress has no limit.
        meshes: `scale`, `unknowns`, `stress`, `error` against the limit, and `error_estimate`.
        bodies: `segment_teeth`, `unknowns`, `stress`, and `change` from the largest body.
    """

    limit: float
    converged: bool
    meshes: list[Record]
    bodies: list[Record]

    def tables(self, units: UnitSystem = "si") -> list[Table]:
        show = Display(units)
        stress = f"Stress ({show.unit('MPa')})"
        meshes = [
            (
                f"{m.scale:g}",
                str(m.unknowns),
                show.value(m.stress, "MPa", 6),
                percent(m.error, 4),
                f"{100 * m.error_estimate:.4f} %",
            )
            for m in self.meshes
        ]
        if self.get("converged", True):
            meshes.append(("Extrapolated", "", show.value(self.limit, "MPa", 6), "", ""))
        else:
            stress = f"Stress, not converged ({show.unit('MPa')})"
            meshes = [(*row[:3], "-", "-") for row in meshes]
        bodies = [
            (body_name(b), str(b.unknowns), show.value(b.stress, "MPa", 5), percent(b.change, 2))
            for b in self.bodies
        ]
        return [
            Table(
                describe(self.case, show),
                ("Element size", "Unknowns", stress, "Error", "Estimate"),
                meshes,
            ),
            Table("Effect of the body", ("Body", "Unknowns", stress, "From the largest"), bodies),
        ]


def body_name(body: Record) -> str:
    return "Whole gear" if body.segment_teeth == "all" else f"{body.segment_teeth} teeth"


def converge(
    file: FilePath | None = None, /, **parameters: Unpack[CaseParameters]
) -> ConvergenceResult:
    """Solve a case on six ever finer meshes, and on 3 teeth, 5 teeth and the whole gear.

    Takes what `analyze` takes. Stresses are in MPa and errors are fractions.
    """
    values = read_case(file, parameters, CASE)
    case = resolve(values)
    checked = checked_stress(case)
    idle = at_one_point(values, case) | mate_beside(case) | {"accuracy": "the meshes are fixed"}
    warnings = [*case.warnings, *case.pair_warnings, *checked.warnings, *unused(values, case, idle)]
    refinement = converged(
        case.model, case.load_radius, case.friction, case.parameters["accuracy"]
    )[1]
    meshes: list[Values] = []
    for scale in SCALES:
        solution = solve_on(
            case.model, replace(refinement, scale=scale), case.load_radius, case.friction
        )
        peak, unknowns = root_stress(solution).tension, solution.system.unknowns
        meshes.append(
            {
                "scale": scale,
                "unknowns": unknowns,
                "stress": peak.stress * case.stress_unit,
                "error_estimate": peak.error_estimate if checked.converged else 1.0,
            }
        )
    # Richardson's idea as a weighted fit: unstructured meshes scatter too much for three points.
    size = np.array(SCALES[-4:]) ** 4
    limit = float(np.polyfit(size, [mesh["stress"] for mesh in meshes[-4:]], 1, w=1 / size)[1])
    for mesh in meshes:
        mesh["error"] = mesh["stress"] / limit - 1
    bodies = _bodies(case)
    if bodies[-1]["segment_teeth"] != "all":
        warnings.append(
            f"The whole gear is solved only for spur gears of up to {MOST_TEETH} teeth; a "
            "wide segment stands in."
        )
    return ConvergenceResult(
        outcome(
            "converge",
            case.parameters,
            warnings,
            limit=limit,
            converged=checked.converged,
            meshes=meshes,
            bodies=bodies,
        )
    )


def _bodies(case: Case) -> list[Values]:
    profile, given = case.model.profile, case.model.body
    can_be_whole = profile.teeth <= MOST_TEETH and profile.teeth == round(profile.teeth)
    largest = round(profile.teeth) if can_be_whole else min(51, int(profile.teeth - 2) | 1)
    rows: list[Values] = []
    for count in sorted({min(count, largest) for count in (3, 5, given.segment_teeth, largest)}):
        body = make_body(profile, count, given.rim, given.support)
        peaks, _, unknowns = converged(
            replace(case.model, body=body), case.load_radius, case.friction, "fine"
        )
        rows.append(
            {
                "segment_teeth": "all" if body.whole(profile) else count,
                "unknowns": unknowns,
                "stress": peaks.tension.stress * case.stress_unit,
            }
        )
    return [row | {"change": row["stress"] / rows[-1]["stress"] - 1} for row in rows]
