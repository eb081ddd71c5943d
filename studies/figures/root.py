"""The root before and after its optimisation."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from fea.adapt import solve_on
from fea.sizing import Refinement
from geometry.cutter import generate
from geometry.free_root import Space
from geometry.profile import COAST, DRIVE
from studies.fields import case_of
from studies.figures import figure, look
from studies.optimization import OptimizationResult, full_round, optimized_profile


def write_comparison(result: OptimizationResult, path: Path) -> None:
    case = case_of(result)
    assert case.pair is not None
    roots = {
        f"Optimised: {result.stress:.4g} MPa": optimized_profile(result),
        f"Given cutter: {result.given.stress:.4g} MPa": case.model.profile,
        f"Full-round cutter: {result.full_round.stress:.4g} MPa": generate(
            full_round(case.pair.gear)
        ),
    }
    fine = Refinement(0.5, frozenset({(0, DRIVE), (0, COAST), (1, COAST)}))
    with figure([path], 7.2, 3.6) as fig:
        shape, stress = fig.subplots(1, 2)
        path_points = Space(case.pair.section).tip_paths[0] * case.module
        shape.plot(
            *path_points.T, ".", color="#aaaaaa", markersize=1.5, label="Path of the mate's tip"
        )
        for index, (name, profile) in enumerate(roots.items()):
            # The whole space, from a little way up one flank to the same height on the next.
            start = float(
                profile.flank_place(np.array([profile.teeth / 2 + case.pair.gear.shift - 0.45]))[0]
            )
            s = np.linspace(start, 2 * profile.length - start, 400)
            x, y = profile.points(s).T * case.module
            shape.plot(x, y, label=name, **look(index, marker=False))
            solution = solve_on(
                replace(case.model, profile=profile), fine, case.load_radius, case.friction
            )
            stress.plot(
                (s - start) * case.module,
                solution.surface_stress(s) * case.stress_unit,
                **look(index, marker=False),
            )
        shape.set(
            xlabel="x (mm)", ylabel="y (mm)", title="The space; the loaded flank is on the left"
        )
        shape.set_aspect("equal", adjustable="datalim")
        stress.set(
            xlabel="Distance along the outline from the left (mm)",
            ylabel="Stress (MPa)",
            title="Load on the drive flank",
        )
        fig.legend(loc="outside lower center", ncols=2)
