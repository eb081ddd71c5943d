"""The ways to cut a root, one file each. Each gives the `Fillet` below an involute."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from geometry.involute import Involute
from geometry.plane import Floats, paired, radii
from geometry.zeros import zero_of


@dataclass(frozen=True)
class Piece:
    """A smooth stretch of a root, going up: `at` maps parameters (n,) to points (n, 2)."""

    at: Callable[[Floats], Floats]
    start: float
    end: float
    samples: int = 129

    def points(self, u: Floats) -> Floats:
        """For `u` from 0 to 1."""
        return self.at(self.start + u * (self.end - self.start))

    def point(self, parameter: float) -> Floats:
        return self.at(np.array([parameter]))[0]


def involute_piece(involute: Involute, low: float, high: float) -> Piece:
    return Piece(lambda u: involute.involute_points(low, high, u), 0.0, 1.0, 33)


@dataclass(frozen=True)
class Fillet(ABC):
    """On the +x half of a tooth, in modules and radians.

    Its parameter `t` runs from 0 at the root circle to `end`, where the tool's tip leaves off.
    """

    involute: Involute

    @property
    @abstractmethod
    def end(self) -> float: ...

    @property
    @abstractmethod
    def undercut(self) -> bool:
        """Whether the tool cuts into the involute unintended, for want of teeth or shift."""

    @abstractmethod
    def at(self, t: Any) -> tuple[Any, Any, Any]:
        """x, y and the tangent's angle to the tooth axis, for a number or an array `t`."""

    @abstractmethod
    def radius(self, t: float) -> float:
        """The radius of curvature; negative where the fillet has turned convex."""

    def points(self, t: Floats) -> Floats:
        return paired(*self.at(t)[:2])

    @property
    def floor_angle(self) -> float:
        """The polar angle at which it leaves the root circle, where its tangent is level."""
        return float(math.pi / 2 - self.at(0.0)[2])

    @cached_property
    def pieces(self) -> tuple[Piece, ...]:
        """The whole root, from the root circle up to the form circle."""
        top = self.crossing(self.involute) if self.undercut else self.end
        return (Piece(self.points, 0.0, top),)

    def crossing(self, involute: Involute) -> float:
        """The `t` at which it comes back out through an involute that it has undercut."""

        def above_base(t: float) -> float:
            return math.hypot(*self.at(t)[:2]) - involute.base_radius

        def outside(t: float) -> float:
            x, y, _ = self.at(t)
            return math.atan2(x, y) - involute.half_angle(math.hypot(x, y))

        # With undercut by a hair the crossing drowns in rounding, and the curves meet at the end.
        end = self.end
        if above_base(end) <= 0 or above_base(0.0) >= 0:
            return end
        low = zero_of(above_base, 0.0, end, xtol=1e-14)
        if outside(low) >= 0:
            return low
        return end if outside(end) <= 0 else zero_of(outside, low, end, xtol=1e-14)


def below(pieces: Sequence[Piece], outside: Callable[[Floats], Floats]) -> tuple[Piece, ...]:
    """The pieces up to the highest place where `outside`, of points (n, 2), turns positive.

    If it is nowhere negative, nothing is left.
    """
    for index, piece in reversed(list(enumerate(pieces))):
        steps = np.linspace(piece.start, piece.end, 257)
        inside = np.flatnonzero(outside(piece.at(steps)) < 0)
        if len(inside):
            last, top = inside[-1], piece.end
            if last < len(steps) - 1:
                bracket = steps[last : last + 2]
                top = zero_of(lambda t, p=piece: outside(p.point(t)[None])[0], *bracket, xtol=1e-14)
            return (*pieces[:index], Piece(piece.at, piece.start, top, piece.samples))
    return ()


def outside_of(involute: Involute) -> Callable[[Floats], Floats]:
    """The angle by which points stand out from an external involute; -1 below its base circle."""

    def angles(points: Floats) -> Floats:
        tangent = np.sqrt(np.maximum((radii(points) / involute.base_radius) ** 2 - 1, 0))
        flank = involute.base_half_angle - tangent + np.arctan(tangent)
        return np.where(tangent > 0, np.arctan2(*points.T) - flank, -1.0)

    return angles
