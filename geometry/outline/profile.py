"""From the points of one pitch to a profile, with its roots, flanks and tip told apart."""

import math
from itertools import pairwise
from typing import Literal

import numpy as np
from scipy.interpolate import CubicSpline

from geometry.outline.smooth import find_corners, merge, splines
from geometry.plane import Floats, arc_lengths, radii, turned, turns
from geometry.profile import COAST, DRIVE, Curve, Profile

QUIETEST = 3e-6  # modules: even exact points are given this much scatter


def fit_profile(period: Floats, teeth: int, noise: float) -> Profile:
    """The profile through one period's points (modules), which scatter by `noise`."""
    noise, pitch = max(noise, QUIETEST), 2 * math.pi / teeth
    merged, counts = merge(period, 8 * noise)
    n = len(merged)
    # Five periods are fitted, so that the middle one joins its neighbours without a seam.
    chain = turned(merged, pitch * np.arange(-2, 3)[:, None]).reshape(-1, 2)
    found = find_corners(chain, noise)
    own = found[(found >= 2 * n) & (found < 3 * n)]
    corners = (own + n * np.arange(-2, 3)[:, None]).ravel()
    pieces = splines(chain, np.tile(counts, 5), np.unique(np.r_[0, corners, 5 * n - 1]), noise)

    s = arc_lengths(chain)
    length = s[3 * n] - s[2 * n]
    # The period starts at a data point; the profile starts in the middle of that space's floor.
    grid = np.linspace(s[2 * n] - length / 4, s[2 * n] + length / 4, 2001)
    radius = radii(_at(pieces, grid))
    floor = grid[radius < radius.min() + 0.01 * np.ptp(radii(merged))]
    start = float(_snap((floor[0] + floor[-1]) / 2, s[corners]))

    grid = np.linspace(start, start + length, 4001)
    points = _at(pieces, grid)
    height = (radii(points) - radii(points).min()) / np.ptp(radii(points))
    inside = s[corners][(s[corners] > start + 1e-6) & (s[corners] < start + length - 1e-6)]
    # The tip is what lies between the outermost corners near the top; a rounded one has no length.
    top = inside[np.interp(inside, grid, height) > 0.9]
    crest = grid[height > 1 - 1e-3]
    tip = (top[0], top[-1]) if len(top) else (crest[0], crest[-1])
    coast_top = _snap(_fillet_top(grid, points, height, 1), inside)
    drive_top = _snap(_fillet_top(grid[::-1], points[::-1], height[::-1], -1), inside)

    curves = []
    for a, b in pairwise(np.unique([start, *inside, coast_top, *tip, drive_top, start + length])):
        middle = (a + b) / 2
        side = COAST if middle < tip[0] else DRIVE if middle > tip[1] else 0
        part: Literal["root", "flank", "tip"] = (
            "tip" if side == 0 else "flank" if coast_top < middle < drive_top else "root"
        )
        spline = next(piece for piece in pieces if piece.x[-1] > middle)
        curves.append(_curve(part, side, spline, a, b))
    return Profile(teeth, tuple(curves))


def _at(pieces: list[CubicSpline], s: Floats) -> Floats:
    points = np.empty((len(s), 2))
    for piece in pieces:
        here = (s >= piece.x[0]) & (s <= piece.x[-1])
        points[here] = piece(s[here])
    return points


def _snap(value: float, corners: Floats) -> float:
    """The value, or a corner so near it that they would enclose a sliver."""
    near = corners[abs(corners - value) < 0.02]
    return float(near[0]) if len(near) else value


def _fillet_top(s: Floats, points: Floats, height: Floats, direction: int) -> float:
    """Going up from the floor: just past where the outline stops turning concave."""
    low = int(np.argmax(height > 0.7))
    turning = direction * np.cumsum(turns(points[:low]))
    end = max(int(np.argmax(turning > turning.max() - np.radians(1))), int(np.argmax(height > 0.1)))
    return float(s[end] + direction * 0.05)


def _curve(
    part: Literal["root", "flank", "tip"], side: int, spline: CubicSpline, a: float, b: float
) -> Curve:
    """Its parameter steps evenly from knot to knot, so the samples are dense where the data are."""
    inner = spline.x[(spline.x > a + 1e-4) & (spline.x < b - 1e-4)]
    knots = np.r_[a, inner[:: len(inner) // 400 + 1], b]
    even = np.linspace(0, 1, len(knots))
    per_knot = max(4, 128 // (len(knots) - 1))
    return Curve(
        part, side, lambda u: spline(np.interp(u, even, knots)), per_knot * (len(knots) - 1) + 1
    )
