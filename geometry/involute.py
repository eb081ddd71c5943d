"""The involute of one side of a tooth, whatever tool cuts its root."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from geometry.plane import Floats, from_polar


def inv(angle: float) -> float:
    """The involute function, tan a - a."""
    return math.tan(angle) - angle


@dataclass(frozen=True)
class Involute:
    """On the +x half of a tooth, in modules and radians. `shift` has the thinning taken off."""

    teeth: float
    angle: float
    shift: float

    @cached_property
    def base_radius(self) -> float:
        return self.teeth / 2 * math.cos(self.angle)

    @cached_property
    def base_half_angle(self) -> float:
        """Polar angle of the involute's start on the base circle."""
        return (math.pi / 2 + 2 * self.shift * math.tan(self.angle)) / self.teeth + inv(self.angle)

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
        """For a normal load at a radius: its angle to the x axis, and its y at x = 0."""
        angle = self.roll(radius) / self.base_radius - self.base_half_angle
        return angle, self.base_radius / math.cos(angle)
