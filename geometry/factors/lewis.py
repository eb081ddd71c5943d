"""Lewis's beam of 1892: the tangential force bends the tooth, with no stress concentration."""

import numpy as np

from geometry.factors import LOAD_TOO_LOW, Bending
from geometry.plane import Floats
from geometry.profile import COAST, DRIVE, Profile


def bending(profile: Profile, point: Floats, normal: Floats) -> Bending:
    """Y = s²/(6 h), least over the real outline, with h below where the load line meets x = 0.

    `point` (2,) is on the drive flank and `normal` (2,) is the direction of the load.
    """
    points = profile.samples.points
    drive = points[profile.rows("flank", DRIVE).start :]
    coast = points[: profile.rows("flank", COAST).stop]
    apex = point[1] - point[0] * normal[1] / normal[0]
    drive = drive[drive[:, 1] < min(apex, point[1])]
    if not len(drive):
        return LOAD_TOO_LOW
    s = drive[:, 0] - np.interp(drive[:, 1], np.maximum.accumulate(coast[:, 1]), coast[:, 0])
    inverse = float((6 * (apex - drive[:, 1]) / s**2).max())
    return Bending(inverse, {"Y": 1 / inverse})
