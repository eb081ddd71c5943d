"""A rack or hob: the trochoid that its rounded tip leaves."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from geometry.involute import Involute
from geometry.plane import Floats
from geometry.tools import Fillet

# AGMA's own 25° tool has tip arcs that overlap by 0.03 module, so a small overlap is trimmed.
LARGEST_OVERLAP = 0.05


@dataclass(frozen=True)
class Trochoid(Fillet):
    """`t` is the angle between the cutter's normal and the radius through the pitch point."""

    involute: Involute
    dedendum: float
    cutter_radius: float

    @cached_property
    def flat(self) -> float:
        """E: this side's part of the cutter's flat tip. It may be negative on one side."""
        angle = self.involute.angle
        corner = self.cutter_radius * math.tan(math.pi / 4 - angle / 2)
        return math.pi / 4 - self.dedendum * math.tan(angle) - corner

    @cached_property
    def arc_height(self) -> float:
        """G: height of the centre of the cutter's arc above the rolling line."""
        return self.cutter_radius - self.dedendum + self.involute.shift

    @property
    def end(self) -> float:
        return math.pi / 2 - self.involute.angle

    @cached_property
    def undercut(self) -> bool:
        sin = math.sin(self.involute.angle)
        return self.arc_height - self.cutter_radius * sin < -self.involute.teeth / 2 * sin**2

    def at(self, t: Any) -> tuple[Any, Any, Any]:
        lib = np if isinstance(t, np.ndarray) else math
        n, G = self.involute.teeth, self.arc_height
        w = 2 / n * (math.pi / 2 - self.flat - G * lib.tan(t))
        g = math.pi / 2 - t - w
        K = G / lib.cos(t) - self.cutter_radius
        return n / 2 * lib.sin(w) + K * lib.cos(g), n / 2 * lib.cos(w) + K * lib.sin(g), g

    def radius(self, t: float) -> float:
        n, G, cos = self.involute.teeth, self.arc_height, math.cos(t)
        return self.cutter_radius + 2 * G**2 / (cos * (n * cos**2 - 2 * G) or 1e-300)


def largest_cutter_radius(
    angle: float, other_angle: float, dedendum: float, other_radius: float | None = None
) -> float:
    """The largest tip radius that fits beside `other_radius`, or on both sides if that is None.

    Angles are in degrees. The result is negative if the cutter comes to a point above its tip.
    """
    own, other = (math.tan(math.radians(45 - a / 2)) for a in (angle, other_angle))
    tip = math.pi / 2 - dedendum * sum(math.tan(math.radians(a)) for a in (angle, other_angle))
    return tip / (own + other) if other_radius is None else (tip - other_radius * other) / own


def arcs_fit(drive: Trochoid, coast: Trochoid) -> bool:
    """Whether the rack's tip has room for both arcs, once any small overlap is trimmed."""
    # Arcs are trimmed only where both are round enough to cross each other, not a straight edge.
    allowed = min(LARGEST_OVERLAP, 0.25 * min(drive.cutter_radius, coast.cutter_radius))
    if drive.involute.shift > drive.dedendum - 0.3:  # so near the rolling line it cuts a notch
        allowed = 0.0
    return -(drive.flat + coast.flat) <= allowed + 1e-9


def pointed_tip(
    drive: Trochoid, coast: Trochoid
) -> tuple[float, float, Callable[[Floats], Floats]]:
    """Where overlapping tip arcs meet: `t` on each, and the floor that their corner sweeps."""
    a, b, overlap = drive.cutter_radius, coast.cutter_radius, -(drive.flat + coast.flat)
    # They cross at the height above the tip line where their half chords add up to the overlap.
    rise = overlap**2 / (4 * (a + b))
    for _ in range(20):
        reach = sum(math.sqrt(rise * (2 * r - rise)) for r in (a, b))
        rise *= (overlap / reach) ** 2
    drive_start, coast_start = (math.acos(1 - rise / r) for r in (a, b))
    # The corner is the tip of a sharp cutter, placed where the drive arc ends.
    flat, depth = drive.flat + a * math.sin(drive_start), drive.dedendum - rise
    edge = replace(drive.involute, angle=math.atan((math.pi / 4 - flat) / depth))
    corner, sweep = Trochoid(edge, depth, 0.0), drive_start + coast_start
    return drive_start, coast_start, lambda u: corner.points(drive_start - u * sweep)
