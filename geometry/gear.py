"""A gear's numbers, in modules: all that decides the shape of a generated tooth."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

from scipy.optimize import brentq

from geometry.flank import Flank
from geometry.involute import Involute
from geometry.tools.rack import Trochoid


@dataclass(frozen=True)
class Gear:
    """A rack-cut spur gear. Lengths are in modules and angles in degrees.

    `pressure_angle` and `cutter_radius` belong to the drive (loaded) flank. `teeth` is fractional
    for the virtual spur gear of a helical or bevel gear. `make_gear` builds one with defaults.
    """

    teeth: float
    pressure_angle: float
    coast_angle: float
    shift: float
    thinning: float
    addendum: float
    dedendum: float
    cutter_radius: float
    coast_cutter_radius: float

    @cached_property
    def tangents(self) -> float:
        """Sum of the tangents of the two flank angles."""
        return sum(math.tan(math.radians(a)) for a in (self.pressure_angle, self.coast_angle))

    @property
    def generating_shift(self) -> float:
        """Thinning feeds the cutter deeper and leaves the tip circle where it was."""
        return self.shift - self.thinning / self.tangents

    @cached_property
    def drive(self) -> Flank:
        return self._flank(self.pressure_angle, self.cutter_radius)

    @cached_property
    def coast(self) -> Flank:
        """The coast side, mirrored to +x."""
        return self._flank(self.coast_angle, self.coast_cutter_radius)

    def _flank(self, angle: float, radius: float) -> Flank:
        shape = self.teeth, math.radians(angle), self.generating_shift
        return Flank(*shape, Trochoid(Involute(*shape), self.dedendum, radius))

    @property
    def symmetric(self) -> bool:
        return self.drive == self.coast

    @property
    def tip_radius(self) -> float:
        return self.teeth / 2 + self.shift + self.addendum

    @property
    def root_radius(self) -> float:
        return self.teeth / 2 + self.generating_shift - self.dedendum

    def thickness(self, radius: float) -> float:
        """Arc between the two involutes at a radius."""
        return radius * (self.drive.half_angle(radius) + self.coast.half_angle(radius))

    def radius_at_thickness(self, thickness: float) -> float | None:
        """The radius at which the involutes have closed to `thickness`; None if never so wide."""
        low = max(self.drive.base_radius, self.coast.base_radius)
        if self.thickness(low) <= thickness:
            return None
        high = self.tip_radius + self.teeth + 10
        return float(brentq(lambda r: self.thickness(r) - thickness, low, high, xtol=1e-12))

    def made_symmetric(self) -> "Gear":
        """The symmetric tooth of the drive flank, which is all that the standards can rate."""
        return replace(
            self, coast_angle=self.pressure_angle, coast_cutter_radius=self.cutter_radius
        )

    def reversed(self) -> "Gear":
        """The same gear loaded on its other flank."""
        return replace(
            self,
            pressure_angle=self.coast_angle,
            coast_angle=self.pressure_angle,
            cutter_radius=self.coast_cutter_radius,
            coast_cutter_radius=self.cutter_radius,
        )
