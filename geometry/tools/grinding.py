"""A hobbed root whose flank is then ground, where no protuberance lets the wheel run out."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from geometry.plane import Floats, from_polar, radii
from geometry.tools import Fillet, Piece, below, involute_piece, outside_of
from geometry.tools.rack import Trochoid
from geometry.zeros import zero_of


@dataclass(frozen=True)
class GroundFillet(Fillet):
    """The `hobbed` fillet, with the notch that the `wheel` leaves in the stock above it."""

    hobbed: Trochoid
    wheel: Trochoid

    @property
    def end(self) -> float:
        return self.hobbed.end

    @property
    def undercut(self) -> bool:
        return self.wheel.undercut or len(self.pieces) == 1

    def at(self, t: Any) -> tuple[Any, Any, Any]:
        return self.hobbed.at(t)

    def radius(self, t: float) -> float:
        return self.hobbed.radius(t)

    @cached_property
    def _before(self) -> tuple[Piece, ...]:
        """The side as it is hobbed, from the root circle to well above any tip."""
        root = self.hobbed.pieces
        form = max(float(radii(root[-1].point(root[-1].end))), self.hobbed.involute.base_radius)
        return (*root, involute_piece(self.hobbed.involute, form, form + 6))

    def _stock(self, points: Floats) -> Floats:
        """The angle by which each point is inside the hobbed side, and so is ground away."""
        angles = []
        for radius in radii(points).tolist():
            piece = next(p for p in self._before if radii(p.point(p.end)) >= radius)
            angles.append(np.arctan2(*piece.point(_reaching(piece, radius))))
        return np.array(angles) - np.arctan2(*points.T)

    @cached_property
    def pieces(self) -> tuple[Piece, ...]:
        (arc,) = self.wheel.pieces
        steps = np.linspace(0, arc.end, 33)
        idle = np.flatnonzero(self._stock(arc.at(steps)) <= 0)
        if len(idle) and idle[-1] == len(steps) - 1:  # the hob's own undercut reaches higher
            return below(self._before, outside_of(self.involute))
        start, land = 0.0, []
        if len(idle):
            bracket = steps[idle[-1] : idle[-1] + 2]
            start = zero_of(lambda t: self._stock(arc.point(t)[None])[0], *bracket, xtol=1e-13)
        level = float(radii(arc.point(start)))
        lower = below(self._before, lambda points: radii(points) - level)
        if not len(idle):  # the wheel's flat tip cuts too
            edge = float(np.arctan2(*lower[-1].point(lower[-1].end)))
            land = [Piece(lambda a: from_polar(level, a), edge, self.wheel.floor_angle, 5)]
        return (*lower, *land, Piece(arc.at, start, arc.end))


def _reaching(piece: Piece, radius: float) -> float:
    if radii(piece.point(piece.start)) >= radius:
        return piece.start
    return zero_of(lambda t: radii(piece.point(t)) - radius, piece.start, piece.end)
