"""A helical pair, seen in its transverse plane and as virtual spur gears."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

from geometry.gear import Gear
from geometry.pair import Pair


def transverse(gear: Gear, helix_angle: float) -> Gear:
    """The section across the axis, in transverse modules, of a gear given in normal modules.

    The cutter's tip is an ellipse there. The circle that stands for it ends the straight edge at
    the same height, so the form circle is exact unless the gear is undercut.
    """
    if helix_angle == 0:
        return gear
    cos = math.cos(math.radians(helix_angle))
    flanks = gear.drive, gear.coast
    angles = [math.atan(math.tan(flank.angle) / cos) for flank in flanks]
    radii = [
        flank.fillet.cutter_radius * cos * (1 - math.sin(flank.angle)) / (1 - math.sin(angle))
        for flank, angle in zip(flanks, angles, strict=True)
    ]
    return Gear(
        teeth=gear.teeth,
        pressure_angle=math.degrees(angles[0]),
        coast_angle=math.degrees(angles[1]),
        shift=gear.shift * cos,
        thinning=gear.thinning,
        addendum=gear.addendum * cos,
        dedendum=gear.dedendum * cos,
        cutter_radius=radii[0],
        coast_cutter_radius=radii[1],
    )


def base_helix_angle(gear: Gear, helix_angle: float) -> float:
    """In radians, from the helix angle in degrees."""
    return math.asin(math.sin(math.radians(helix_angle)) * math.cos(gear.drive.angle))


def virtual_spur(gear: Gear, helix_angle: float) -> Gear:
    """The virtual spur gear of ISO 6336-3, in normal modules."""
    if helix_angle == 0:
        return gear
    shrink = math.cos(base_helix_angle(gear, helix_angle)) ** 2
    return replace(gear, teeth=gear.teeth / (shrink * math.cos(math.radians(helix_angle))))


@dataclass(frozen=True)
class HelicalPair:
    """A pair on parallel axes, in normal modules. With `helix_angle` 0° it is a spur pair."""

    gear: Gear
    mate: Gear
    center_distance: float
    helix_angle: float
    face_width: float

    @property
    def cos_helix(self) -> float:
        """Also the normal module over the transverse one."""
        return math.cos(math.radians(self.helix_angle))

    @property
    def cos_base_helix(self) -> float:
        return math.cos(base_helix_angle(self.gear, self.helix_angle))

    @cached_property
    def section(self) -> Pair:
        """The pair in the transverse plane, in transverse modules."""
        gear, mate = (transverse(g, self.helix_angle) for g in (self.gear, self.mate))
        return Pair(gear, mate, self.center_distance * self.cos_helix)

    @property
    def overlap_ratio(self) -> float:
        return self.face_width * math.sin(math.radians(self.helix_angle)) / math.pi

    @property
    def virtual_contact_ratio(self) -> float:
        return self.section.contact_ratio / self.cos_base_helix**2

    @property
    def hpstc_radius(self) -> float:
        """Radius of the outer point of single contact on the virtual spur gear (ISO 6336-3)."""
        if self.helix_angle == 0:
            return self.section.hpstc_radius
        gear = virtual_spur(self.gear, self.helix_angle)
        below_tip = math.pi * math.cos(gear.drive.angle) * max(self.virtual_contact_ratio - 1, 0)
        roll = max(gear.drive.roll(gear.tip_radius) - below_tip, 0.0)
        return max(math.hypot(roll, gear.drive.base_radius), gear.drive.form_radius)

    def made_symmetric(self) -> "HelicalPair":
        return replace(self, gear=self.gear.made_symmetric())

    def swapped(self) -> "HelicalPair":
        return replace(self, gear=self.mate, mate=self.gear)
