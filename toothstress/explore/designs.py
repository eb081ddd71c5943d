"""From the page's controls to a solved case, and to the files that repeat it."""

import shlex
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from geometry.errors import InputError
from studies.analyses.analyze.compute import compute
from studies.analyses.analyze.result import Result
from studies.analyses.declaration import FigureOptions
from studies.case.parameters import CaseParameters, override
from studies.case.resolve import AnyCase, resolve
from studies.case.spec import Spec, Values, check_names, clean
from studies.figures.live import view
from studies.files.case_file import case_text

# The only parameters that a request can set, with each slider's label, ends and step.
SLIDERS = {
    "teeth": ("Teeth", 8, 150, 1),
    "pressure_angle": ("Drive angle (°)", 14, 35, 0.5),
    "coast_angle": ("Coast angle (°)", 14, 35, 0.5),
    "shift": ("Profile shift", -0.8, 0.8, 0.01),
    "cutter_radius": ("Cutter radius (modules)", 0, 0.48, 0.01),
    "rim": ("Rim (modules)", 0.5, 12, 0.1),
    "load": ("Load (% up the flank)", 5, 100, 1),
}
MOST_TEETH = 31  # in the modelled body
_SPECS = {name: CaseParameters.specs().get(name) or Spec("", 0, 100) for name in SLIDERS}
_SPECS["load_at"] = Spec("", words=("tip", "hpstc", "pitch"))


@dataclass(frozen=True)
class Designs:
    """The cases that differ from `base`, which the command line gave, by what a request changes."""

    base: Values

    def solve(self, changes: Any) -> tuple[Result, Values, float]:
        """The result, the parameters that were given, and the load's place on the flank in %."""
        if not isinstance(changes, Mapping):
            raise InputError("the request must be an object of names and values")
        check_names(changes, _SPECS)
        values = clean(changes, _SPECS)
        share = values.pop("load", None)
        given = override(self.base, values)
        case = _bounded(given | ({} if share is None else {"load_at": "tip"}))
        low, high = case.model.profile.flank_radii
        if share is None:
            share = 100 * (case.load_radius - low) / (high - low)
        else:
            radius = case.real_radius(low + (high - low) * max(share, 1) / 100)
            given["load_at"] = "tip" if share == 100 else float(f"{radius:.7g}")
        return compute(CaseParameters.checked({"solver": "tuned"} | given)), given, share

    def answer(self, changes: Any, options: FigureOptions) -> Values:
        result, given, share = self.solve(changes)
        values = {name: result.case.get(name) for name in SLIDERS} | {"load": round(share)}
        # An outline decides its own tooth.
        values["teeth"] = None if result.case.outline else values["teeth"]
        flags = (
            f"--{name.replace('_', '-')} {shlex.quote(_typed(value))}"
            for name, value in given.items()
        )
        return view(result, options) | {
            "values": values,
            "load_at": result.case.load_at if isinstance(result.case.load_at, str) else "",
            "case": case_text(given),
            "command": f"toothstress analyze {' '.join(flags)}",
        }


def _typed(value: Any) -> str:
    return (
        ",".join(map(_typed, value))
        if isinstance(value, list)
        else str(value).removesuffix(".0")
        if isinstance(value, float)
        else str(value)
    )


def _bounded(given: Values) -> AnyCase:
    case = resolve(CaseParameters.checked(given))
    if case.parameters.model == "solid":
        raise InputError("model solid is too slow to follow a slider; use analyze for it")
    if (count := case.model.body.segment_teeth) > MOST_TEETH:
        raise InputError(
            f"the body has {count} teeth, and this page solves at most {MOST_TEETH}; give a "
            "smaller segment_teeth"
        )
    return case
