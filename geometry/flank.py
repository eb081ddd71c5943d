"""One side of a rack-cut tooth: its involute and the trochoid that the cutter's tip leaves."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from scipy.optimize import brentq

from geometry.plane import Floats, from_polar


def inv(angle: float) -> float:
    """The involute function, tan a - a."""
    return math.tan(angle) - angle


@dataclass(frozen=True)
class Flank:
    """The +x half of a symmetric tooth, in modules and radians.

    The fillet's parameter `t` is the angle between the cutter's normal and the radius through the
    pitch point: 0 at the root circle, `fillet_end` where the cutter's straight edge begins.
    """

    teeth: float
    angle: float
    shift: float  # generating shift: thinning is already taken off
    dedendum: float
    cutter_radius: float

    @cached_property
    def base_radius(self) -> float:
        return self.teeth / 2 * math.cos(self.angle)

    @cached_property
    def flat(self) -> float:
        """E: this side's part of the cutter's flat tip. It may be negative on one side."""
        corner = self.cutter_radius * math.tan(math.pi / 4 - self.angle / 2)
        return math.pi / 4 - self.dedendum * math.tan(self.angle) - corner

    @cached_property
    def arc_height(self) -> float:
        """G: height of the centre of the cutter's arc above the rolling line."""
        return self.cutter_radius - self.dedendum + self.shift

    @property
    def fillet_end(self) -> float:
        return math.pi / 2 - self.angle

    @cached_property
    def base_half_angle(self) -> float:
        """Polar angle of the involute's start on the base circle."""
        return (math.pi / 2 + 2 * self.shift * math.tan(self.angle)) / self.teeth + inv(self.angle)

    def fillet(self, t: Any) -> tuple[Any, Any, Any]:
        """x, y and the tangent's angle to the tooth axis, for a number or an array `t`."""
        lib = np if isinstance(t, np.ndarray) else math
        n, G = self.teeth, self.arc_height
        w = 2 / n * (math.pi / 2 - self.flat - G * lib.tan(t))
        g = math.pi / 2 - t - w
        K = G / lib.cos(t) - self.cutter_radius
        return n / 2 * lib.sin(w) + K * lib.cos(g), n / 2 * lib.cos(w) + K * lib.sin(g), g

    def fillet_points(self, t: Floats) -> Floats:
        return np.stack(self.fillet(t)[:2], -1)

    def fillet_radius(self, t: float) -> float:
        """The trochoid's radius of curvature; negative where it has turned convex."""
        G, cos = self.arc_height, math.cos(t)
        return self.cutter_radius + 2 * G**2 / (cos * (self.teeth * cos**2 - 2 * G) or 1e-300)

    def roll(self, radius: float) -> float:
        """Distance along the line of action from the base circle to the given radius."""
        return math.sqrt(max(radius**2 - self.base_radius**2, 0.0))

    def half_angle(self, radius: float) -> float:
        """Polar angle of the involute at a radius."""
        tangent = self.roll(radius) / self.base_radius
        return self.base_half_angle - tangent + math.atan(tangent)

    def involute_points(self, low: float, high: float, u: Floats) -> Floats:
        """Points between two radii, evenly spaced in arc length for `u` from 0 to 1."""
        squared = low**2 + u * (high**2 - low**2)
        tangent = np.sqrt(np.maximum(squared / self.base_radius**2 - 1, 0.0))
        return from_polar(np.sqrt(squared), self.base_half_angle - tangent + np.arctan(tangent))

    def load_line(self, radius: float) -> tuple[float, float]:
        """For a normal load at a radius: its angle to the x axis, and the y where it
        meets x = 0.
        """
        angle = self.roll(radius) / self.base_radius - self.base_half_angle
        return angle, self.base_radius / math.cos(angle)

    @cached_property
    def undercut(self) -> bool:
        sin = math.sin(self.angle)
        return self.arc_height - self.cutter_radius * sin < -self.teeth / 2 * sin**2

    @cached_property
    def form_parameter(self) -> float:
        """The `t` at which the fillet hands over to the involute."""

        def above_base(t: float) -> float:
            return math.hypot(*self.fillet(t)[:2]) - self.base_radius

        def outside_involute(t: float) -> float:
            x, y, _ = self.fillet(t)
            return math.atan2(x, y) - self.half_angle(math.hypot(x, y))

        end = self.fillet_end
        # With undercut by a hair the crossing drowns in rounding, and the curves meet at the end.
        if not self.undercut or above_base(end) <= 0 or above_base(0.0) >= 0:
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
        return max(math.hypot(*self.fillet(self.form_parameter)[:2]), self.base_radius)
