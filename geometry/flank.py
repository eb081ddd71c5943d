"""One side of a tooth: an involute, between a tool's fillet and the tip's edge."""

import math
from dataclasses import dataclass
from functools import cached_property

from geometry.involute import Involute
from geometry.tools import Fillet


@dataclass(frozen=True)
class Flank(Involute):
    """The +x half of a symmetric tooth. It ends at `top_radius`, below any chamfer or rounding."""

    fillet: Fillet
    top_radius: float

    @cached_property
    def form_radius(self) -> float:
        """Radius at which the involute starts."""
        last = self.fillet.pieces[-1]
        radius = math.hypot(*last.point(last.end))
        return math.copysign(max(radius, abs(self.base_radius)), self.teeth)
