"""The analyses that a study can repeat."""

from dataclasses import dataclass

from studies.inputs.parameters import CaseParameters, CycleParameters
from studies.inputs.rating import RateParameters
from studies.inputs.spec import Spec, specs
from studies.result import METHODS


@dataclass(frozen=True)
class Kind:
    """`module` has the `evaluate` function. `panels` maps each chart's axis to its
    lines' columns.
    """

    module: str
    parameters: dict[str, Spec]
    panels: dict[str, dict[str, str]]

    @property
    def headline(self) -> list[str]:
        """The result columns that every table of this kind has, and that its report shows."""
        return [column for lines in self.panels.values() for column in lines.values()]


def _methods(key: str) -> dict[str, str]:
    return {
        name: f"{method}_{key}" for method, name in {"fe": "Finite elements", **METHODS}.items()
    }


def _members(key: str) -> dict[str, str]:
    return {
        f"{member.title()}{label}": f"{member}_{fe}{key}"
        for member in ("pinion", "gear")
        for fe, label in (("", ""), ("fe_", " with FE"))
    }


KINDS = {
    "analyze": Kind(
        "studies.analysis",
        specs(CaseParameters),
        {"J": _methods("J"), "Root stress (MPa)": _methods("stress")},
    ),
    "cycle": Kind(
        "studies.cycle",
        specs(CycleParameters),
        {
            "Root stress (MPa)": {"Gear": "peak_root_stress", "Mate": "mate_peak_root_stress"},
            "Mesh stiffness (N/(mm µm))": {"Gear": "mesh_stiffness"},
            "Peak contact pressure (MPa)": {"Gear": "peak_contact_pressure"},
            "Efficiency": {"Gear": "efficiency_fe"},
        },
    ),
    "rate": Kind(
        "studies.rating.rate",
        specs(RateParameters),
        {
            "Root stress (MPa)": _members("root_stress"),
            "Bending safety": _members("bending_safety"),
        },
    ),
}
