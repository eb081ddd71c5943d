"""Root bending stress of gear teeth by finite elements, beside the closed forms.

Start with `analyze(teeth=21, module=2, face_width=20, torque=60)`. Only the names in `__all__`
are public. Each is imported when it is first used, so importing the package is instant.
"""

import importlib
import importlib.util
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from fea.errors import SolveError
    from fea.root_stress import Peak, RootStress, root_stress
    from fea.segment import Mesh
    from fea.solve import Solution
    from geometry.errors import InputError
    from geometry.gear import Gear
    from geometry.profile import Profile
    from studies.analysis import analyze
    from studies.convergence import ConvergenceResult, converge
    from studies.cycle import CycleResult, cycle
    from studies.export import export
    from studies.fields import fillet_stress
    from studies.figures.cycle import plot_cycle, plot_subsurface
    from studies.figures.tooth import (
        contour_plotter,
        plot_contour,
        plot_fillet_stress,
        plot_profile,
    )
    from studies.optimization import OptimizationResult, optimize
    from studies.rating.rate import rate
    from studies.rating.result import RatingResult
    from studies.result import Result
    from studies.saving import load, save
    from studies.stages import make_gear, make_mesh, make_profile, solve
    from studies.sweep.run import report, study

__all__ = [
    "ConvergenceResult",
    "CycleResult",
    "Gear",
    "InputError",
    "Mesh",
    "OptimizationResult",
    "Peak",
    "Profile",
    "RatingResult",
    "Result",
    "RootStress",
    "Solution",
    "SolveError",
    "analyze",
    "contour_plotter",
    "converge",
    "cycle",
    "export",
    "fillet_stress",
    "load",
    "make_gear",
    "make_mesh",
    "make_profile",
    "optimize",
    "plot_contour",
    "plot_cycle",
    "plot_fillet_stress",
    "plot_profile",
    "plot_subsurface",
    "rate",
    "report",
    "root_stress",
    "save",
    "solve",
    "study",
]

_HOMES = {
    "fea.errors": ("SolveError",),
    "fea.root_stress": ("Peak", "RootStress", "root_stress"),
    "fea.segment": ("Mesh",),
    "fea.solve": ("Solution",),
    "geometry.errors": ("InputError",),
    "geometry.gear": ("Gear",),
    "geometry.profile": ("Profile",),
    "studies.analysis": ("analyze",),
    "studies.convergence": ("ConvergenceResult", "converge"),
    "studies.cycle": ("CycleResult", "cycle"),
    "studies.export": ("export",),
    "studies.fields": ("fillet_stress",),
    "studies.figures.cycle": ("plot_cycle", "plot_subsurface"),
    "studies.figures.tooth": (
        "contour_plotter",
        "plot_contour",
        "plot_fillet_stress",
        "plot_profile",
    ),
    "studies.optimization": ("OptimizationResult", "optimize"),
    "studies.rating.rate": ("rate",),
    "studies.rating.result": ("RatingResult",),
    "studies.result": ("Result",),
    "studies.saving": ("load", "save"),
    "studies.stages": ("make_gear", "make_mesh", "make_profile", "solve"),
    "studies.sweep.run": ("report", "study"),
}

# Our other packages have everyday names, so a file beside a user's script can hide one.
for _package in ("geometry", "fea", "studies"):
    _found = importlib.util.find_spec(_package)
    if _found and _found.origin and Path(_found.origin).parents[1] != Path(__file__).parents[1]:
        raise ImportError(f"{_found.origin} hides toothstress's own {_package} package; rename it")

__version__: str = importlib.import_module("studies").__version__

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        for module, names in _HOMES.items():
            if name in names:
                return getattr(importlib.import_module(module), name)
        raise AttributeError(f"module 'toothstress' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
