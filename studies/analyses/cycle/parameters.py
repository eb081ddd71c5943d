"""The parameters of the mesh cycle."""

from dataclasses import dataclass

from studies.case.parameters import MateModelParameters, PairParameters
from studies.case.spec import ABOVE_ZERO, Parameters, parameter


@dataclass(frozen=True, kw_only=True)
class MeshingParameters(Parameters):
    """The mesh cycle."""

    positions: int = parameter("along the path of contact", 10, 5000, default=100, kind="integer")
    tip_relief: float = parameter(
        "depth at the tip, falling linearly to 0", 0, unit="mm", default=0.0
    )
    mate_tip_relief: float = parameter("by default as tip_relief", 0, unit="mm")
    tip_relief_length: float = parameter(
        "along the line of action; by default down to the HPSTC", ABOVE_ZERO, unit="mm"
    )
    yield_strength: float | None = parameter(
        "gives the margin against flow below the flank", ABOVE_ZERO, unit="MPa"
    )


@dataclass(frozen=True, kw_only=True)
class CycleParameters(MeshingParameters, MateModelParameters, PairParameters):
    """A pair that rolls through its mesh."""
