"""One side of a tooth: an involute, and the fillet that a tool leaves below it."""

import math
from dataclasses import dataclass
from functools import cached_property

from scipy.optimize import brentq

from geometry.involute import Involute
from geometry.tools.rack import Trochoid


@dataclass(frozen=True)
class Flank(Involute):
    """The +x half of a symmetric tooth, in modules and radians."""

    fillet: Trochoid

    @cached_property
    def form_parameter(self) -> float:
        """The `t` at which the fillet hands over to the involute."""

        def above_base(t: float) -> float:
            return math.hypot(*self.fillet.at(t)[:2]) - self.base_radius

        def outside_involute(t: float) -> float:
            x, y, _ = self.fillet.at(t)
            return math.atan2(x, y) - self.half_angle(math.hypot(x, y))

        end = self.fillet.end
        # With undercut by a hair the crossing drowns in rounding, and the curves meet at the end.
        if not self.fillet.undercut or above_base(end) <= 0 or above_base(0.0) >= 0:
            return end
        low = float(brentq(above_base, 0.0, end, xtol=1e-14))
        if outside_involute(low) >= 0:
            return low
        if outside_involute(end) <= 0:
            return end
        return float(brentq(outside_involute, low, end, xtol=1e-14))

    @cached_property
    def form_radius(self) -> float:
        """Radius at which the involute starts."""
        return max(math.hypot(*self.fillet.at(self.form_parameter)[:2]), self.base_radius)
