"""Generated teeth, drawn again the way that people's files hold them."""

import numpy as np
from support import rotate


def along(points):
    return np.r_[0, np.cumsum(np.hypot(*np.diff(points, axis=0).T))]


def with_tip(profile, tip="sharp", size=0.1):
    """Dense points of one pitch with its tip corners cut, and the radius of the flank's top."""
    (coast_end, drive_start), length = profile.span("tip", 0), profile.length
    size = min(size, 0.45 * (drive_start - coast_end))

    def part(start, end):
        joints = profile.joints[(profile.joints > start) & (profile.joints < end)]
        return profile.points(np.union1d(np.linspace(start, end, 4000), joints))

    def corner(s):
        a, b, c = profile.points(np.array([s - size, s, s + size]))
        t = np.linspace(0, 1, 200)[1:-1, None]
        # A parabola that is tangent to the flank and to the land rounds the corner.
        return (1 - t) ** 2 * a + 2 * t * (1 - t) * b + t**2 * c if tip == "round" else t[:0] * a

    if tip == "sharp":
        return part(0, length), profile.tip_radius
    pieces = [
        part(0, coast_end - size),
        corner(coast_end),
        part(coast_end + size, drive_start - size),
        corner(drive_start),
        part(drive_start + size, length),
    ]
    return np.vstack(pieces), float(np.hypot(*pieces[-1][0]))


def repeated(pitch, teeth, drawn=None):
    """Some teeth, or the whole gear without its first point again."""
    drawn = min(drawn or teeth, teeth)
    turns = -2 * np.pi / teeth * (np.arange(drawn + 1) - drawn // 2)
    points = rotate(pitch[:-1], turns[:, None]).reshape(-1, 2)
    return points[: drawn * (len(pitch) - 1) + (drawn < teeth)]


def redrawn(profile, count, uneven=0.0, tip="sharp", size=0.1, drawn=None, seed=0):
    """`count` points a pitch, which miss the corners, and the radius of the flank's top."""
    pitch, top = with_tip(profile, tip, size)
    teeth = round(profile.teeth)
    drawn = min(drawn or teeth, teeth)
    dense = repeated(pitch, teeth, drawn)
    dense = np.vstack([dense, dense[: int(drawn == teeth)]])
    s = along(dense)
    steps = 1 + uneven * np.random.default_rng(seed).uniform(-0.5, 0.5, count * drawn + drawn // 3)
    wanted = np.r_[0, np.cumsum(steps)] / steps.sum() * s[-1]
    return np.column_stack([np.interp(wanted, s, axis) for axis in dense.T]), top
