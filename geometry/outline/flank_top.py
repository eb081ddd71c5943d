"""Where a drawn flank ends and the tip begins. Lengths are in modules."""

import numpy as np

from geometry.plane import Floats, radii, turns

# No working flank is curved more tightly than this, or flatter than this pressure angle.
TIGHTEST_FLANK = 1.0
FLATTEST_FLANK = np.radians(68)
_EDGE = np.radians(5)  # the turn, beyond a flank's own, that makes an edge
_LONGEST_CHAMFER = 0.45


def flank_top(points: Floats, height: Floats, noise: float) -> int:
    """The last point of the working flank, below any chamfer, rounding or cut-off corner.

    `points` (n, 2) run clockwise from the root over the tip, and `height` (n,) is the distance of
    each from the root circle.
    """
    length = np.maximum(radii(np.diff(points, axis=0)), 1e-12)
    turn = np.r_[0, -turns(points), 0]  # positive where convex
    around = np.r_[length[0], (length[1:] + length[:-1]) / 2, length[-1]]
    shorter = np.r_[length[0], np.minimum(length[1:], length[:-1]), length[-1]]
    edge = _edges(turn - np.minimum(around, 2 * shorter) / TIGHTEST_FLANK)
    steep = np.diff(height) > np.cos(FLATTEST_FLANK) * length

    # Of the smooth, steep stretches, the flank is the one that covers most of the upper tooth.
    stretch = np.cumsum(edge[:-1] | ~steep)
    rise = np.diff(np.maximum(height, 0.4 * height.max()) ** 3) * steep
    chords = np.flatnonzero((stretch == np.bincount(stretch, rise).argmax()) & steep)
    if not len(chords):
        return int(height.argmax())
    bottom, top = int(chords[0]), int(chords[-1]) + 1

    if top - bottom == 2 and length[top - 1] < min(length[bottom] / 2, _LONGEST_CHAMFER):
        return top - 1 if turn[top - 1] > _EDGE else top  # a straight flank and its chamfer
    # A last chord that only just leaves the flank makes no edge, but would tilt the load.
    for last in range(top - 1, max(bottom + 1, top - 3), -1):
        below = slice(max(last - 5, bottom + 1), last)
        usual = max(float(np.median(turn[below] / around[below])), -0.5) * around[last]
        allowed = (
            0.3 * abs(usual) + np.radians(0.2) + 6 * noise / shorter[last - 1 : last + 1].min()
        )
        if turn[last] > usual + allowed and height[top] - height[last] < _LONGEST_CHAMFER:
            top = last
    return top


def _edges(excess: Floats) -> np.ndarray:
    """Which points belong to a run whose `excess` turns add up to an edge."""
    edge = np.zeros(len(excess), bool)
    start, total = 0, 0.0
    for i, value in enumerate(excess.tolist()):
        total = min(total, _EDGE) + value
        if value <= 0 and (total <= 0 or edge[i - 1]):
            start, total = i + 1, 0.0
        elif total > _EDGE:
            edge[start : i + 1] = True
    return edge
