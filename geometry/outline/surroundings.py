"""What is drawn around a gear's teeth: its bore or spokes, or the outside of a ring."""

from collections.abc import Sequence

import numpy as np

from geometry.outline.chains import Chain
from geometry.outline.teeth import Toothed
from geometry.plane import Floats, cross, from_polar, polar_angles, radii

_RAYS = 97


def edges_around(gear: Toothed, loops: Sequence[Chain], margin: float) -> tuple[float, float]:
    """The radii of the nearest edges inside and outside the teeth, under most of them.

    They are 0 and infinity where there is none. A keyway or a few holes do not count, and nor does
    anything within `margin` of the teeth, such as a drawn root circle.
    """
    low, high = gear.band
    angles = polar_angles(gear.points - gear.centre)
    rays = from_polar(1.0, np.linspace(angles.min(), angles.max(), _RAYS + 2)[1:-1])
    inner, outer = np.zeros(_RAYS), np.full(_RAYS, np.inf)
    for loop in loops:
        points = loop.points[:: len(loop.points) // 20_000 + 1] - gear.centre
        reach = _crossings(np.vstack([points, loop.points[-1:] - gear.centre]), rays)
        below = np.where(reach < low - margin, reach, 0).max(1)
        # A sector is often closed by a chord, only to make it a shape; that is no bore.
        if not gear.lies_on(loop) or np.ptp(np.quantile(below, [0.1, 0.9])) < 0.001 * below.max():
            inner = np.maximum(inner, below)
        outer = np.minimum(outer, np.where(reach > high + margin, reach, np.inf).min(1))
    return float(np.median(inner)), float(np.median(outer))


def _crossings(points: Floats, rays: Floats) -> Floats:
    """(rays, sides): how far out each ray crosses each side of a loop; 0 if it does not."""
    side = cross(rays[:, None], points)
    crossing = (side[:, :-1] > 0) != (side[:, 1:] > 0)
    slant = np.where(crossing, np.diff(side), np.inf)
    return np.maximum(cross(points[:-1], points[1:]) / slant, 0)


def circle_radius(loop: Chain, centre: Floats) -> float | None:
    """The radius of a loop that is a circle about the centre."""
    radius = radii(loop.points - centre)
    is_round = len(radius) > 8 and np.ptp(radius) < 0.02 * radius.mean()
    return float(radius.mean()) if is_round else None
