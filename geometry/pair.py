"""Two gears in mesh on their drive flanks: centre distance, path of contact, contact ratio."""

import math
from dataclasses import dataclass
from functools import cached_property

from geometry.gear import Gear


@dataclass(frozen=True)
class Pair:
    """A gear and its mate, in modules and radians.

    A place on the line of action is its `roll`: the distance from the gear's base circle. A
    ring's rolls are negative, and so are the centre distance and `line` of a pair with one.
    """

    gear: Gear
    mate: Gear
    center_distance: float

    @property
    def ratio(self) -> float:
        return self.mate.teeth / self.gear.teeth

    @cached_property
    def working_angle(self) -> float:
        bases = self.gear.drive.base_radius + self.mate.drive.base_radius
        return math.acos(bases / self.center_distance)

    @property
    def working_radius(self) -> float:
        """Radius of the gear's rolling circle."""
        return self.center_distance / (1 + self.ratio)

    @cached_property
    def line(self) -> float:
        """Length of the line of action between the two base circles."""
        return self.center_distance * math.sin(self.working_angle)

    @property
    def base_pitch(self) -> float:
        return math.pi * math.cos(self.gear.drive.angle)

    @property
    def pitch_roll(self) -> float:
        return self.line / (1 + self.ratio)

    @property
    def mate_tip_roll(self) -> float:
        """Where the top of the mate's flank crosses the line of action."""
        return self.line - self.mate.drive.roll(self.mate.drive.top_radius)

    @cached_property
    def start(self) -> float:
        """Roll of the lowest contact on the gear: the mate's tip, or the gear's form circle."""
        flank = self.gear.drive
        return max(self.mate_tip_roll, flank.roll(flank.form_radius))

    @cached_property
    def end(self) -> float:
        """Roll of the highest contact on the gear."""
        return self.line - self.swapped().start

    @property
    def contact_ratio(self) -> float:
        return (self.end - self.start) / self.base_pitch

    def radius(self, roll: float) -> float:
        return self.gear.drive.radius(roll)

    def turn(self, roll: float) -> float:
        """The tooth axis's clockwise angle from the line of centres, in contact at `roll`."""
        flank = self.gear.drive
        return roll / flank.base_radius - flank.base_half_angle - self.working_angle

    @property
    def hpstc_radius(self) -> float:
        """The highest contact at which the fewest pairs carry the load.

        That is the highest point of single contact for contact ratios from 1 to 2, of double
        contact from 2 to 3, and the end of the path below 1.
        """
        pitches = max(math.floor(self.contact_ratio), 1)
        return self.radius(min(self.start + pitches * self.base_pitch, self.end))

    @property
    def reaches_fillet(self) -> bool:
        """Whether the mate's tip passes below the gear's form circle."""
        return self.mate_tip_roll < self.start - 1e-9

    @property
    def clearance(self) -> float:
        """Gap between the mate's tip and the gear's root circle."""
        return self.center_distance - self.mate.tip_radius - self.gear.root_radius

    @property
    def internal(self) -> bool:
        return self.center_distance < 0

    def swapped(self) -> "Pair":
        return Pair(self.mate, self.gear, self.center_distance)

    def reversed(self) -> "Pair":
        """The same pair in contact on its coast flanks."""
        return Pair(self.gear.reversed(), self.mate.reversed(), self.center_distance)
