"""The root of least peak tension for a gear and its mate."""

from dataclasses import replace
from typing import Unpack

import numpy as np

from fea.adapt import converged
from fea.root_shape import STEPS, Goal, optimize_root
from geometry.cutter import generate
from geometry.errors import InputError, at_least
from geometry.free_root import Space
from geometry.gear import Gear, largest_cutter_radius
from geometry.profile import Profile
from studies.case import Case, needs_mate, resolve
from studies.cautions import checked_stress
from studies.fields import case_of
from studies.inputs.files import FilePath, read_case
from studies.inputs.parameters import OptimizeParameters
from studies.inputs.spec import specs, with_defaults
from studies.progress import progress_bar
from studies.record import Outcome, Record, outcome
from studies.result import describe
from studies.tables import Display, Table, UnitSystem, percent
from studies.unused import at_one_point, unused

OPTIMIZE = specs(OptimizeParameters)
OWN_TOOL = (
    "No standard rack cuts this root: it may need its own hob or form tool, or be moulded or "
    "wire-cut."
)


class OptimizationResult(Outcome):
    """What `optimize` returns, in MPa and mm. Loaded both ways, a stress is the higher of the two.

    Attributes:
        stress, compressive_stress, error_estimate: of the optimised root, on a fine mesh.
        given, full_round: `stress` and `compressive_stress` with that cutter, its `cutter_radius`,
            and the `change` from its stress to the optimised one.
        root_diameter: of the optimised root.
        control_points: of the root's quintic B-spline.
    """

    stress: float
    compressive_stress: float
    error_estimate: float
    given: Record
    full_round: Record
    root_diameter: float
    control_points: list[list[float]]

    def tables(self, units: UnitSystem = "si") -> list[Table]:
        show = Display(units)
        rows = [
            (
                f"{name}, radius {row.cutter_radius:.3g}",
                show.value(row.stress, "MPa"),
                show.value(row.compressive_stress, "MPa"),
                percent(row.change),
            )
            for name, row in (("Given cutter", self.given), ("Full-round cutter", self.full_round))
        ]
        rows.append(
            (
                "Optimised",
                show.value(self.stress, "MPa"),
                show.value(self.compressive_stress, "MPa"),
                "",
            )
        )
        unit = show.unit("MPa")
        ways = "both ways" if self.case.both_ways else "one way"
        note = (
            f"Loaded {ways}; clearance {self.case.clearance:g} module; root diameter "
            f"{show(self.root_diameter, 'mm', 5)}."
        )
        return [
            Table(
                describe(self.case, show),
                ("Root", f"Tension ({unit})", f"Compression ({unit})", "Optimised against it"),
                rows,
                [note],
            )
        ]


def full_round(gear: Gear) -> Gear:
    radius = max(largest_cutter_radius(gear.pressure_angle, gear.coast_angle, gear.dedendum), 0.0)
    return replace(gear, cutter_radius=radius, coast_cutter_radius=radius)


def _space(case: Case) -> Space:
    assert case.pair is not None
    return Space(case.pair.section)


def optimized_profile(result: OptimizationResult) -> Profile:
    return _space(case_of(result)).profile(np.array(result.control_points) / result.case.module)


def optimize(
    file: FilePath | None = None,
    /,
    *,
    progress: bool = False,
    **parameters: Unpack[OptimizeParameters],
) -> OptimizationResult:
    """Find the smooth root of least peak tension that keeps the working flanks and clears the mate.

    Args:
        file: a TOML case file; the keywords override it.
        progress: show a progress bar on standard error.
        **parameters: as for `analyze`, with `mate_teeth` required; `clearance` in modules, and
            `both_ways` if either flank may carry the load.

    Returns:
        Stresses in MPa. `save` writes the outline and the figure.
    """
    values = read_case(file, parameters, OPTIMIZE)
    needs_mate(values, "optimize")
    if values.get("helix_angle"):
        raise InputError(
            f"helix_angle {values['helix_angle']:g}: the root is optimised for spur gears; use 0"
        )
    case = resolve(values)
    p = with_defaults(values | case.parameters, OPTIMIZE)
    space = _space(case)
    pair, gear = space.pair, space.pair.gear
    if pair.reversed().contact_ratio <= 0:
        raise InputError(
            "the coast flanks never touch the mate, so nothing bounds the root there; use a "
            "coast_angle nearer to pressure_angle"
        )
    if case.load_radius < space.kept_radii[0]:
        raise InputError(
            f"load_at {p['load_at']} is below the working flank, which starts at radius "
            f"{at_least(space.kept_radii[0] * case.module)} mm"
        )
    reverse = None
    if p["both_ways"]:
        reverse = (
            pair.reversed().hpstc_radius
            if p["load_at"] == "hpstc"
            else max(case.load_radius, space.kept_radii[1])
        )

    def cut(cutter: Gear) -> list[tuple[Profile, float]]:
        other = [] if reverse is None else [(generate(cutter.reversed()), reverse)]
        return [(generate(cutter), case.load_radius), *other]

    def confirm(loadings: list[tuple[Profile, float]]) -> dict[str, float]:
        peaks = [
            converged(goal.model_of(profile), radius, case.friction, "fine")[0]
            for profile, radius in loadings
        ]
        tension = max((found.tension for found in peaks), key=lambda peak: peak.stress)
        compression = min(found.compression.stress for found in peaks)
        return {
            "stress": tension.stress * case.stress_unit,
            "compressive_stress": compression * case.stress_unit,
            "error_estimate": tension.error_estimate,
        }

    goal = Goal(space, case.model, case.load_radius, case.friction, reverse, p["clearance"], 0.0)
    cutters = {"given": gear, "full_round": full_round(gear)}
    rivals = {
        name: confirm(cut(cutter)) | {"cutter_radius": cutter.cutter_radius}
        for name, cutter in cutters.items()
    }
    goal = replace(goal, compression=-rivals["given"]["compressive_stress"] / case.stress_unit)
    with progress_bar("Optimising", STEPS, progress) as advance:
        control = optimize_root(goal, space.fitted_to(generate(cutters["full_round"])), advance)
    if (short := -float(space.margins(control, p["clearance"]).min())) > 1e-4:
        raise InputError(
            f"no smooth root was found that keeps clearance {p['clearance']:g} from the "
            "mate's tip (it is "
            f"{short:.2g} module short); use a smaller clearance, or a shorter mate_tip_diameter"
        )
    best = confirm(goal.loadings(control))
    for rival in rivals.values():
        rival["change"] = best["stress"] / rival["stress"] - 1
    idle = at_one_point(values, case) | {"accuracy": "the search has its own meshes"}
    cautions = checked_stress(case).warnings
    warnings = [
        *case.warnings,
        *case.pair_warnings,
        *cautions,
        *unused(values, case, idle, OPTIMIZE),
        OWN_TOOL,
    ]
    if rivals["full_round"]["change"] > 0:
        warnings.append(
            "The full-round cutter gives less stress, but need not keep this clearance or "
            "the whole working flank."
        )
    root_diameter = 2 * space.profile(control).root_radius * case.module
    points = (control * case.module).tolist()
    return OptimizationResult(
        outcome(
            "optimize",
            p,
            warnings,
            **best,
            **rivals,
            root_diameter=root_diameter,
            control_points=points,
        )
    )
