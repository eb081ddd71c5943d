"""A tooth space whose root is a free spline between the working flanks. Lengths are in modules."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.interpolate import BSpline

from geometry.flank import Flank
from geometry.pair import Pair
from geometry.plane import Floats, arc_lengths, distances_to, from_polar, radii, turned
from geometry.profile import COAST, DRIVE, Curve, Profile

CONTROL_POINTS, DEGREE = 13, 5
_KNOTS = np.r_[np.zeros(DEGREE), np.linspace(0, 1, CONTROL_POINTS - DEGREE + 1), np.ones(DEGREE)]
_MIRROR = np.array([-1.0, 1.0])
# The flanks are kept this far (along the line of action) below the lowest contact.
MARGIN = 0.02


def spline(control: Floats) -> BSpline:
    return BSpline(_KNOTS, control, DEGREE)


@dataclass(frozen=True)
class Space:
    """The space between the upright tooth and the next one on its drive side."""

    pair: Pair

    @property
    def pitch_angle(self) -> float:
        return 2 * math.pi / self.pair.gear.teeth

    @cached_property
    def kept_radii(self) -> tuple[float, float]:
        """Down to where the drive and the coast flank are kept."""
        drive, coast = (
            max(side.radius(max(side.start - MARGIN, 0.0)), side.gear.drive.form_radius)
            for side in (self.pair, self.pair.reversed())
        )
        return drive, coast

    def _on_coast(self, points: Floats) -> Floats:
        """From the +x half of a tooth to the next tooth's coast side."""
        return turned(points * _MIRROR, self.pitch_angle)

    @cached_property
    def ends(self) -> tuple[Floats, Floats]:
        """The root's two ends (2, 2), and the unit tangents (2, 2) down from the flanks."""
        gear, found = self.pair.gear, []
        for flank, radius in zip((gear.drive, gear.coast), self.kept_radii, strict=True):
            angle = flank.load_line(radius)[0]
            found.append(
                np.array(
                    [
                        from_polar(radius, flank.half_angle(radius)),
                        [math.sin(angle), -math.cos(angle)],
                    ]
                )
            )
        both = np.array([found[0], self._on_coast(found[1])])
        return both[:, 0], both[:, 1]

    def profile(self, control: Floats) -> Profile:
        """The gear with this root."""
        gear, root, tip = self.pair.gear, spline(control), self.pair.gear.tip_radius
        drive, coast = self.kept_radii
        start, end = -gear.coast.half_angle(tip), gear.drive.half_angle(tip)
        curves = (
            Curve("root", COAST, lambda u: turned(root((1 + u) / 2), -self.pitch_angle), 129),
            Curve(
                "flank", COAST, lambda u: gear.coast.involute_points(coast, tip, u) * _MIRROR, 33
            ),
            Curve("tip", 0, lambda u: from_polar(tip, start + u * (end - start)), 3),
            Curve("flank", DRIVE, lambda u: gear.drive.involute_points(drive, tip, 1 - u), 33),
            Curve("root", DRIVE, lambda u: root(u / 2), 129),
        )
        return Profile(gear.teeth, curves)

    def fitted_to(self, cut: Profile) -> Floats:
        """Control points (n, 2) of the root nearest to that of a generated profile."""
        (first, last), (down, up) = self.ends
        s = np.linspace(cut.span("flank", DRIVE)[0], cut.length + cut.span("flank", COAST)[1], 2000)
        points = cut.points(s)
        points = points[radii(points - first).argmin() : radii(points - last).argmin() + 1]
        along = arc_lengths(points)
        weights = spline(np.eye(CONTROL_POINTS))(along / along[-1])
        reach = along[-1] * _KNOTS[DEGREE + 1] / DEGREE
        control = np.zeros((CONTROL_POINTS, 2))
        control[[0, 1, -2, -1]] = first, first + reach * down, last + reach * up, last
        control[2:-2] = np.linalg.lstsq(weights[:, 2:-2], points - weights @ control, rcond=None)[0]
        return control

    def moves(self, control: Floats, symmetric: bool) -> Floats:
        """(k, n, 2): ways to move the control points that keep the root tangent to the flanks."""
        along = control[2:] - control[:-2]
        directions = np.column_stack([-along[:, 1], along[:, 0]]) / radii(along)[:, None]
        directions[[0, -1]] = self.ends[1]
        moves = np.zeros((CONTROL_POINTS - 2, CONTROL_POINTS, 2))
        moves[np.arange(len(moves)), np.arange(1, CONTROL_POINTS - 1)] = directions
        half = (len(moves) + 1) // 2
        return (moves + moves[::-1])[:half] if symmetric else moves

    @cached_property
    def tip_paths(self) -> tuple[Floats, Floats]:
        """Points (p, 2) that the mate's tip passes below the kept flanks, and their gaps (p,).

        A gap is measured to the involutes, extended downward. Each corner is followed with its own
        flank in contact, which covers any backlash.
        """
        gear, kept = self.pair.gear, self.kept_radii
        paths = _tip_path(self.pair), self._on_coast(_tip_path(self.pair.reversed()))
        points = np.vstack(paths)
        walls = (
            _carried_down(gear.drive, gear.tip_radius),
            self._on_coast(_carried_down(gear.coast, gear.tip_radius))[::-1],
        )
        gaps = np.array([distances_to(points, wall) for wall in walls])
        below = radii(points) < np.array(kept)[gaps.argmin(0)] - 1e-3
        return points[below], gaps.min(0)[below]

    def margins(self, control: Floats, clearance: float) -> Floats:
        """How much more than the clearance each point of the tip's path keeps from this root.

        The tip touches the flank where contact starts, so near there it cannot keep the whole
        clearance; it keeps half of the gap that the unbroken involute would leave. The last value
        is the radial clearance at the bottom, which always holds in full.
        """
        points, gaps = self.tip_paths
        root = spline(control)(np.linspace(0, 1, 401))
        deepest = self.pair.center_distance - self.pair.mate.tip_radius
        radial = deepest - radii(root).min() - clearance
        return np.append(distances_to(points, root) - np.clip(gaps / 2, 0, clearance), radial)


def _tip_path(pair: Pair) -> Floats:
    """The paths of the mate's drive tip corner and of its tip's middle, seen from the gear."""
    mate = pair.mate.drive
    tip = pair.mate.tip_radius
    # The corner touches the flank, or would, at this roll; it is deepest on the line of centres.
    touching = pair.mate_tip_roll
    deepest = pair.line - mate.base_radius * (
        pair.working_angle + mate.base_half_angle - mate.half_angle(tip)
    )
    rolls = deepest + (touching - deepest) * np.linspace(-1, 1.05, 141)
    gear_turn = np.array([pair.turn(roll) for roll in rolls])
    mate_turn = np.array([pair.swapped().turn(pair.line - roll) for roll in rolls])
    corner = mate.half_angle(tip)
    angles = np.array([corner, corner - pair.mate.thickness(tip) / tip / 2])[:, None]
    points = [0, pair.center_distance] - from_polar(tip, angles + mate_turn)
    seen = turned(points, -gear_turn)
    return np.vstack([seen[0], seen[1, 40:100:4]])


def _carried_down(flank: Flank, tip_radius: float) -> Floats:
    """The involute from the tip down to its base circle, or well below the root, then a radius."""
    low = max(flank.base_radius, flank.teeth / 2 + flank.shift - 3)
    involute = flank.involute_points(low, tip_radius, np.linspace(1, 0, 400) ** 2)
    return np.vstack([involute, involute[-1] * 0.01])
