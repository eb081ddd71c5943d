"""Round an outline's sharp roots, as a ball rolled through them would. Lengths are in modules."""

import math
from itertools import pairwise

import numpy as np
from scipy.spatial import KDTree

from geometry.plane import Floats, cross, radii, turned
from geometry.profile import DRIVE, Profile

_STEP, _THINNING = 0.001, 8


def round_roots(profile: Profile, radius: float) -> Floats | None:
    """One period's points, with an arc of `radius` wherever the root is tighter than that.

    Returns None if it is nowhere tighter.
    """
    start = profile.span("flank", DRIVE)[0]
    joints = np.r_[profile.joints[:-1], profile.joints + profile.length]
    joints = joints[(joints >= start) & (joints <= start + profile.length + 1e-9)]
    pieces = [
        np.linspace(a, b, _THINNING * math.ceil((b - a) / _STEP / _THINNING), endpoint=False)
        for a, b in pairwise(joints)
    ]
    s = np.concatenate([*pieces, joints[-1:]])
    points = profile.points(s)
    along = np.diff(points, axis=0)
    along /= radii(along)[:, None]
    normals = np.column_stack([-along[:, 1], along[:, 0]])
    centres = (points[1:] + points[:-1]) / 2 + radius * normals
    blocked = KDTree(points).query(centres)[0] < radius - 5e-6
    blocked &= s[:-1] < profile.length + profile.span("flank", -DRIVE)[1]
    blocked[[0, -1]] = False
    if not blocked.any():
        return None

    parts, done = [], 0
    kept = np.arange(len(points)) % _THINNING == 0
    for before, last in np.flatnonzero(np.diff(blocked)).reshape(-1, 2):
        after = last + 1
        # The ball's centre is where its paths along the two sides meet.
        skew = float(cross(along[before], along[after]))
        ahead = cross(centres[after] - centres[before], along[after]) / (skew or 1e-300)
        centre = centres[before] + np.clip(ahead, -2 * _STEP, 2 * _STEP) * along[before]
        sweep = math.atan2(skew, along[before] @ along[after]) % (2 * math.pi)
        if sweep > 1.5 * math.pi:
            continue
        count = max(math.ceil(sweep * max(radius / (_THINNING * _STEP), 40)), 2)
        own = slice(done, max(before - 3, done))
        parts += [
            points[own][kept[own]],
            centre + turned(-radius * normals[before], -np.linspace(0, sweep, count)),
        ]
        done = after + 4
    rounded = np.vstack([*parts, points[done:-1][kept[done:-1]]])
    depth = profile.levels(rounded)
    floor = np.flatnonzero(depth < depth.min() + 0.01 * np.ptp(depth))
    middle = floor[len(floor) // 2]
    return np.vstack([turned(rounded[middle:], -profile.pitch_angle), rounded[:middle]])
