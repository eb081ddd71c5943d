"""The involute of one side of a tooth, whatever tool cuts its root."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from geometry.plane import Floats, from_polar
from geometry.zeros import zero_of


def inv(angle: float) -> float:
    """The involute function, tan a - a."""
    return math.tan(angle) - angle


@dataclass(frozen=True)
class Involute:
    """On the +x half of a tooth, in modules and radians. `shift` has the thinning taken off.

    On a ring `teeth` is negative, and so are radii, rolls and polar angles. Its tooth then lies
    below the centre, and still points along +y.
    """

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
        return math.copysign(math.sqrt(max(radius**2 - self.base_radius**2, 0.0)), self.teeth)

    def radius(self, roll: float) -> float:
        return math.copysign(math.hypot(roll, self.base_radius), self.teeth)

    def half_angle(self, radius: float) -> float:
        """Polar angle of the involute at a radius."""
        tangent = self.roll(radius) / self.base_radius
        return self.base_half_angle - tangent + math.atan(tangent)

    def involute_points(self, low: float, high: float, u: Floats) -> Floats:
        """Points between two radii, evenly spaced in arc length for `u` from 0 to 1."""
        squared = low**2 + u * (high**2 - low**2)
        tangent = np.sqrt(np.maximum(squared / self.base_radius**2 - 1, 0.0))
        radius = np.copysign(np.sqrt(squared), self.teeth)
        return from_polar(radius, self.base_half_angle - tangent + np.arctan(tangent))

    def load_line(self, radius: float) -> tuple[float, float]:
        """For a normal load at a radius: its angle to the x axis, and its y at x = 0."""
        angle = self.roll(radius) / self.base_radius - self.base_half_angle
        return angle, self.base_radius / math.cos(angle)


def tight_distance(teeth: float, angles: tuple[float, float], shifts: float) -> float:
    """The centre distance without backlash, from the sums of two gears' teeth and of their shifts.

    It is negative with a ring. If the teeth cannot mesh so, it is where the base circles touch.
    """
    standard = abs(teeth) / 2
    if shifts == 0:
        return teeth / 2
    wanted = sum(map(inv, angles)) + 2 * shifts * sum(map(math.tan, angles)) / teeth

    def excess(distance: float) -> float:
        cosines = (min(standard * math.cos(a) / distance, 1.0) for a in angles)
        return sum(inv(math.acos(c)) for c in cosines) - wanted

    found = standard * math.cos(min(angles))
    if excess(found) < 0:
        found = zero_of(excess, found, standard + abs(shifts) + 1, xtol=1e-13)
    return math.copysign(found, teeth)
