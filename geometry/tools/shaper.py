"""A shaper cutter, on an external gear or in a ring: the fillet that its rounded tip leaves."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from geometry.involute import Involute, inv
from geometry.tools import Fillet


@dataclass(frozen=True)
class ShapedFillet(Fillet):
    """As in ISO 6336-3:2019. `t` is the angle of the cutter's normal to the line of centres.

    Attributes:
        cutter: the cutter's own flank.
        dedendum: the cutter's tip stands this far beyond its shifted reference circle.
        center_distance: at which it cuts without backlash; negative in a ring.
    """

    cutter: Involute
    dedendum: float
    cutter_radius: float
    center_distance: float

    @cached_property
    def _rolling(self) -> tuple[float, float]:
        """r and r0: the rolling radii of the gear and of the cutter."""
        share = self.center_distance / (self.involute.teeth + self.cutter.teeth)
        return share * self.involute.teeth, share * self.cutter.teeth

    @cached_property
    def _angle(self) -> float:
        """The pressure angle of the cut."""
        return math.acos(min(self.cutter.base_radius / self._rolling[1], 1.0))

    @cached_property
    def arc_centre(self) -> float:
        """rs: the radius, on the cutter, of the centre of its tip's arc."""
        return self.cutter.teeth / 2 + self.cutter.shift + self.dedendum - self.cutter_radius

    @cached_property
    def _start(self) -> float:
        """The polar angle at which the arc's centre is deepest.

        On an asymmetric tooth each side has its own share of the mesh, hence the second term.
        """
        gear, cutter = self.involute, self.cutter
        d = cutter.half_angle(self.arc_centre) - self.cutter_radius / cutter.base_radius
        own = (inv(self._angle) - inv(gear.angle)) * (gear.teeth + cutter.teeth)
        needed = 2 * (gear.shift + cutter.shift) * math.tan(gear.angle)
        return (math.pi - cutter.teeth * d + needed - own) / gear.teeth

    @property
    def end(self) -> float:
        return math.pi / 2 - self._angle

    @cached_property
    def undercut(self) -> bool:
        reach = self.cutter.roll(self.arc_centre) + self.cutter_radius
        return self.involute.teeth > 0 and self.center_distance * math.sin(self._angle) < reach

    def _contact(self, t: Any) -> tuple[Any, Any]:
        """The cutter's turn, and K: the distance from the pitch point to the arc's centre."""
        r0, rs = self._rolling[1], self.arc_centre
        swing = np.arcsin(np.minimum(r0 * np.sin(t) / rs, 1.0))
        return t - swing, rs * np.cos(swing) - r0 * np.cos(t)

    def at(self, t: Any) -> tuple[Any, Any, Any]:
        (mu, K), r = self._contact(t), self._rolling[0]
        w = self._start + self.cutter.teeth / self.involute.teeth * mu
        g, reach = math.pi / 2 - t - w, K + self.cutter_radius
        return r * np.sin(w) - reach * np.cos(g), r * np.cos(w) - reach * np.sin(g), g

    def radius(self, t: float) -> float:
        (r, r0), K = self._rolling, float(self._contact(t)[1])
        return self.cutter_radius + K**2 / (K + r * r0 * math.cos(t) / (r + r0) or 1e-300)
