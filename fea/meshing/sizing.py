"""How long the element edges are along a gear's outline."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from fea.meshing.body import Body
from geometry.plane import Floats, radii
from geometry.profile import COAST, DRIVE, Profile

# Sizes at scale 1, in modules, and the turn of one edge, in radians. They were chosen with
# benchmarks/accuracy.py as the coarsest that rarely need a second solve at normal accuracy.
# Coarser neighbours save nothing: their fillets fold, and the body is meshed again.
ROOT_SIZE = 0.3
ROOT_TURN = 0.2
OTHER_TURN = 0.75
LOADED_TOOTH_SIZE = 1.15
LARGEST_SIZE = 5.0
CORNER_SIZE = 0.03
# Increase in size per unit distance from the fine places: along the outline, and into the body.
OUTLINE_GROWTH = 1.0
BODY_GROWTH = 1.2
TIGHT_SIZE, TIGHT_GROWTH = 0.035, 0.7
SHARP_KINK = np.radians(3)
_FAN = 1.5 ** np.arange(8) / 2


@dataclass(frozen=True)
class Refinement:
    """Where a mesh is fine, and how fine.

    Attributes:
        scale: multiplies every size.
        roots: the (tooth, side) of each fillet and half land whose stress must be resolved.
        spots: (start, end, size) of stretches of outline that need edges of at most that size.
    """

    scale: float = 1.0
    roots: frozenset[tuple[int, int]] = frozenset({(0, DRIVE), (0, COAST)})
    spots: tuple[tuple[float, float, float], ...] = ()

    @property
    def growth(self) -> float:
        return BODY_GROWTH * float(self.scale**0.7)

    @property
    def largest(self) -> float:
        return LARGEST_SIZE * self.scale


@lru_cache(maxsize=4)
def _pitch_sizes(profile: Profile) -> tuple[Floats, Floats]:
    """At the profile's samples: the size anywhere, and the size on a root that is resolved."""
    table = profile.samples
    # A curve too short to turn by a degree, however tight, is no notch.
    turning = np.add.reduceat(
        abs(table.curvature) * np.diff(table.s, append=table.s[-1]), table.first[:-1]
    )
    curvature = table.curvature * np.repeat(turning > 0.017, np.diff(table.first))
    radius = 1 / np.maximum(abs(curvature), 1e-3)
    concave = table.curvature > 0
    # An involute's curvature is unbounded at the base circle, but convex and harmless.
    plain = np.maximum(OTHER_TURN * radius, np.where(concave, 0.0, 0.4))
    # An undercut neck needs elements no larger than it is thick.
    drive, top = profile.rows("root", DRIVE), profile.rows("flank", COAST).stop
    across = radii(table.points[drive, None] - table.points[:top:8]).min(1)
    plain[drive] = np.minimum(plain[drive], across)
    resolved = np.minimum(ROOT_SIZE, np.where(concave, ROOT_TURN * radius, plain))
    # The curvature jumps at a fillet's top, and the stress has a kink there.
    resolved[[drive.start, profile.rows("root", COAST).stop - 1]] *= 0.75
    return plain, resolved


@lru_cache(maxsize=4)
def sharp_corners(profile: Profile) -> Floats:
    """`s` of each concave corner: the stress there grows without limit as the mesh is refined."""
    on_tip = np.array([curve.part == "tip" for curve in profile.curves])
    return profile.joints[:-1][(profile.kinks > SHARP_KINK) & ~on_tip & ~np.roll(on_tip, 1)]


def outline_vertices(body: Body, refinement: Refinement) -> tuple[Floats, Floats]:
    """`s` of the mesh's vertices along the modelled teeth, and the size wanted at each."""
    profile = body.profile
    table, numbers, length = profile.samples, body.tooth_numbers(), profile.length
    plain, resolved = _pitch_sizes(profile)
    # Over a thin rim, no element is larger than the depth of material below it.
    depth = profile.levels(table.points) - body.rim_radius
    sizes = np.tile(np.minimum(plain, np.minimum(depth, LARGEST_SIZE)), (len(numbers), 1))
    loaded = sizes[-numbers.start]
    np.minimum(loaded, LOADED_TOOTH_SIZE, out=loaded)
    for tooth, side in refinement.roots:
        rows = profile.rows("root", side)
        part = sizes[tooth - numbers.start, rows]
        np.minimum(part, resolved[rows], out=part)
    for corner in sharp_corners(profile):
        loaded[abs(table.s - corner) < 1e-12] = CORNER_SIZE

    starts = length * np.array(numbers)[:, None]
    s, size = (starts + table.s).ravel(), sizes.ravel()
    if refinement.spots:
        extra = np.concatenate(
            [
                np.r_[a - h * _FAN, np.linspace(a, b, 9), b + h * _FAN]
                for a, b, h in refinement.spots
            ]
        )
        finer = np.union1d(s, np.clip(extra, s[0], s[-1]))
        s, size = finer, np.interp(finer, s, size)
        for start, end, limit in refinement.spots:
            size = np.minimum(
                size, limit + OUTLINE_GROWTH * np.maximum(np.maximum(start - s, s - end), 0)
            )
    size = size * refinement.scale
    slope = OUTLINE_GROWTH / BODY_GROWTH * refinement.growth * s
    size = np.minimum.accumulate(size - slope) + slope
    size = np.minimum.accumulate((size + slope)[::-1])[::-1] - slope
    vertices = divide(s, size, _breaks(profile, starts, s, size))
    return vertices, np.interp(vertices, s, size)


def _breaks(profile: Profile, starts: Floats, s: Floats, size: Floats) -> Floats:
    """The joints that become vertices: all but the smooth ones that would leave a needless edge."""
    joints = np.append(starts + profile.joints[:-1], s[-1])
    corner = np.append(np.tile(abs(profile.kinks) > 1e-3, len(starts)), True)
    keep = np.ones(len(joints), bool)
    if profile.curves[1].part == "root":  # the middle of a root land is no joint of the geometry
        keep[:: len(profile.curves)] = corner[0]
    keep[[0, -1]] = corner[0] = True
    joints, corner = joints[keep], corner[keep]
    sliver = np.diff(joints) < 0.02 * np.interp(joints[:-1], s, size)
    drop = np.append(sliver & ~corner[:-1], False) | np.insert(sliver & corner[:-1], 0, False)
    return joints[corner | ~drop]


def divide(s: Floats, size: Floats, breaks: Floats) -> Floats:
    """Vertices on a line, at the `breaks` and between them; `size` is linear between `s`."""
    distinct = np.concatenate([s[1:] > s[:-1], [True]])
    s, size = s[distinct], size[distinct]
    step = s[1:] - s[:-1]
    slope = (size[1:] - size[:-1]) / step
    slope[abs(slope) < 1e-9] = 1e-9
    # The number of edges is the integral of ds/size, which is a logarithm.
    count = np.concatenate([[0], (np.log1p(slope * step / size[:-1]) / slope).cumsum()])
    i = s[1:-1].searchsorted(breaks)
    marks = count[i] + np.log1p(slope[i] * (breaks - s[i]) / size[i]) / slope[i]
    numbered = np.concatenate([[0], np.ceil(marks[1:] - marks[:-1] - 0.25).clip(1).cumsum()])
    wanted = np.interp(np.arange(numbered[-1] + 1), numbered, marks)
    i = count[1:-1].searchsorted(wanted)
    vertices = s[i] + size[i] * np.expm1(slope[i] * (wanted - count[i])) / slope[i]
    vertices[numbered.astype(int)] = breaks
    return vertices
