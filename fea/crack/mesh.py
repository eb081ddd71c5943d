"""The mesh of a body with a crack: a slit of no width, whose two faces have their own nodes."""

import contextlib
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np

from fea.errors import SolveError
from fea.meshing.body import Body
from fea.meshing.boundaries import Boundary, edge_steps, loops_of
from fea.meshing.mesh import Mesh, mesh_loops
from fea.meshing.sizing import Refinement, divide, outline_vertices, sharp_corners
from geometry.plane import Floats, arc_lengths, cross, from_polar, polar_angles, radii, turned
from geometry.profile import Profile

# At scale 1: the tip's element over the last straight piece, and the growth of sizes from there.
TIP_SHARE, GROWTH = 0.01, 0.75


@dataclass(frozen=True, eq=False)
class Crack:
    """Straight pieces between the `points` (k, 2), from the place `mouth` to the tip."""

    mouth: float
    points: Floats

    @classmethod
    def straight(cls, profile: Profile, mouth: float, length: float, angle: float) -> "Crack":
        """`angle` is anticlockwise from the inward normal, in radians."""
        corners = sharp_corners(profile)
        mouth = next((float(s) for s in corners if abs(s - mouth) < 0.02), mouth)
        before, point, after = profile.points(mouth + np.array([-1e-5, 0, 1e-5]))
        heading = turned((after - before) / radii(after - before), np.pi / 2 - angle)
        return cls(mouth, np.array([point, point + length * heading]))

    @property
    def tip(self) -> Floats:
        return self.points[-1]

    @cached_property
    def length(self) -> float:
        return float(arc_lengths(self.points)[-1])

    @property
    def heading(self) -> Floats:
        last = self.points[-1] - self.points[-2]
        return last / radii(last)

    def extended(self, step: float, kink: float) -> "Crack":
        ahead = self.tip + step * turned(self.heading, -kink)
        return Crack(self.mouth, np.vstack([self.points, ahead]))


@lru_cache(maxsize=2)
def surfaces(body: Body) -> dict[str, Floats]:
    """Dense points along the "teeth", the "rim" and the "cuts". The teeth's third column is `s`."""
    profile, numbers = body.profile, body.tooth_numbers()
    s = np.arange(numbers.start * profile.length, numbers.stop * profile.length, 0.01)
    teeth = profile.points(s)
    ends = polar_angles(profile.sign * teeth)[[0, -1]]
    rim = from_polar(body.rim_radius, np.linspace(ends[0], ends[1], len(s) // 2))
    cuts = np.linspace(teeth[[0, -1]], rim[[0, -1]], 400).reshape(-1, 2)
    return {"teeth": np.c_[teeth, s], "rim": rim} | ({} if body.whole else {"cuts": cuts})


def crack_faces(points: Floats, scale: float, largest: float, first: float = np.inf) -> Boundary:
    """In to the tip and out again, for a loop that has the metal on its right.

    Edges grow up to `largest`, from the tip's size and from `first` at the mouth.
    """
    along = arc_lengths(points)
    tip, growth = TIP_SHARE * scale**2 * (along[-1] - along[-2]), GROWTH * scale
    # The size is linear between the ends and the places where any two of its three limits meet.
    from_mouth, from_tip = (largest - first) / growth, along[-1] - (largest - tip) / growth
    s = np.unique(
        np.clip([0, from_mouth, (from_mouth + from_tip) / 2, from_tip, along[-1]], 0, along[-1])
    )
    size = np.minimum(np.minimum(tip + growth * (along[-1] - s), first + growth * s), largest)
    steps = edge_steps(divide(s, size, along))
    inward = np.stack([np.interp(steps, along, axis) for axis in points.T], -1)
    edges = np.concatenate([inward, inward[::-1, ::-1]])
    chords = edges[:, -1] - edges[:, 0]
    lengths = radii(chords)
    before = np.r_[first / 10, lengths[:-1]]
    opening = turned(chords, np.pi / 2) * (0.04 * np.minimum(before / lengths, 1))[:, None]
    opening[len(inward)] = 0
    return Boundary("crack", edges, opening)


def _crosses(faces: Boundary, loop: list[Boundary]) -> bool:
    """Whether the opened faces cut their loop. Given such a polygon, gmsh may never return."""
    ring = np.concatenate([part.edges[:, 0] + part.opening for part in loop])
    first, count = len(loop[0].edges), len(faces.edges)
    a, b = ring[first - 1 : first + count, None], ring[first : first + count + 1, None]
    c, d = ring, np.roll(ring, -1, 0)
    parted = cross(b - a, c - a) * cross(b - a, d - a) < 0
    return bool((parted & (cross(d - c, a - c) * cross(d - c, b - c) < 0)).any())


def _graded(corners: Floats, faces: Boundary) -> bool:
    """Where sizes grow fast, gmsh may join the tip to far vertices by needles, which spoil K."""
    sides = radii(corners - np.roll(corners, 1, 1)).max(1)
    smallest = radii(faces.edges[:, -1] - faces.edges[:, 0]).min()
    return bool((sides < 4 * (radii(corners).min(1) + smallest)).all())


def mesh_cracked(body: Body, crack: Crack, refinement: Refinement) -> Mesh:
    """With the boundary "crack" between two edges of the "teeth"."""
    profile, teeth = body.profile, surfaces(body)["teeth"]
    distance = radii(teeth[:, :2] - crack.tip)
    far = abs(teeth[:, 2] - crack.mouth) > 0.5
    nearest = np.flatnonzero(far)[distance[far].argmin()]
    at_mouth = min(crack.length / 2, 0.15)
    spots = (
        (crack.mouth, crack.mouth, at_mouth),
        (*teeth[[nearest, nearest], 2], distance[nearest] / 2),
    )
    refinement = replace(refinement, spots=(*refinement.spots, *spots))
    for _ in range(8):
        places, sizes = outline_vertices(body, refinement)
        corner = (
            abs(places[:, None] % profile.length - sharp_corners(profile)).min(1, initial=1) < 1e-9
        )
        apart = abs(places - crack.mouth)
        kept = np.where(corner, apart > 1e-9, apart > 0.4 * sizes)
        # Beside a tight fillet's short edges, a long first edge of the crack folds an element.
        first = 4 * float(np.interp(crack.mouth, places, sizes))
        index = int(np.searchsorted(places[kept], crack.mouth))
        sizes = np.insert(sizes[kept], index, at_mouth * refinement.scale)
        places = np.insert(places[kept], index, crack.mouth)
        largest = max(at_mouth, crack.length / 5) * refinement.scale
        faces = crack_faces(crack.points, refinement.scale, largest, first)
        loops = loops_of(body, refinement, places, sizes, (crack.tip, 0.01))
        loop = next(loop for loop in loops if loop[0].name == "teeth")
        before, after = np.split(loop[0].edges, [index])
        loop[:1] = Boundary("teeth", before), faces, Boundary("teeth", after)
        if not _crosses(faces, loop):
            with contextlib.suppress(SolveError):
                origin = np.array([0.0, profile.teeth / 2])
                grid = mesh_loops(loops, GROWTH * refinement.scale, refinement.largest, origin)
                if _graded(grid.nodes[grid.cells[:, :3]] + origin - crack.tip, faces):
                    return Mesh(body, grid, places)
        refinement = replace(refinement, scale=0.8 * refinement.scale)
    raise SolveError(f"the crack of {crack.length:.3g} modules could not be meshed")
