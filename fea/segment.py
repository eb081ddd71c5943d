"""The mesh of a segment of a gear, or of all of it."""

import math
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike, NDArray

from fea import elements
from fea.body import Body
from fea.elements import EDGE_STEPS, CurvedMesh, FoldedElementError
from fea.mesh import triangulate
from fea.sizing import TIGHT_GROWTH, TIGHT_SIZE, Refinement, divide, outline_vertices
from geometry.plane import Floats, Ints, arc_lengths, from_polar, radii
from geometry.profile import Profile


@dataclass(frozen=True, eq=False)
class Mesh:
    """Curved quartic triangles over a gear's body, with boundary nodes on the exact profile.

    Attributes:
        profile: the pitch that the outline repeats.
        body: the teeth, rim and support modelled.
        grid: the elements. Its first boundary edges are the outline's, from left to right. Its
            coordinates are measured from `origin`, to keep their digits on large gears.
        places: `s` of the outline's vertices.
        held_edges: the boundary edges that cannot move.
        bore_edges: the boundary edges of the rim's inner surface, from right to left.
    """

    profile: Profile
    body: Body
    grid: CurvedMesh
    places: Floats
    held_edges: Ints
    bore_edges: Ints

    @property
    def origin(self) -> Floats:
        return np.array([0.0, self.profile.teeth / 2])

    @property
    def nodes(self) -> Floats:
        """(n, 2) coordinates in modules from the gear's centre."""
        return self.grid.nodes + self.origin

    @property
    def held(self) -> NDArray[np.bool_]:
        """(n, 2): which displacements are zero."""
        held = np.zeros(self.grid.nodes.shape, bool)
        held[self.grid.edges[self.held_edges]] = True
        return held

    def locate(self, s: Floats) -> tuple[Ints, Floats]:
        """The boundary edge of each place on the outline, and the fraction of the way along it."""
        edge = np.clip(np.searchsorted(self.places, s, "right") - 1, 0, len(self.places) - 2)
        return edge, (s - self.places[edge]) / (self.places[edge + 1] - self.places[edge])

    def reshaped(self, profile: Profile) -> "Mesh":
        """The same elements with the outline moved to a nearly equal profile: for derivatives."""
        tooth, local = np.divmod(_steps(self.places), self.profile.length)
        parameter = np.interp(local, self.profile.samples.s, self.profile.samples.parameter)
        moved = np.interp(parameter, profile.samples.parameter, profile.samples.s)
        s = tooth * profile.length + moved
        nodes = self.grid.nodes.copy()
        nodes[self.grid.edges[: len(s)].ravel()] = profile.points(s.ravel()) - self.origin
        places = np.r_[s[:, 0], s[-1, -1]]
        return replace(self, profile=profile, grid=replace(self.grid, nodes=nodes), places=places)


def _steps(vertices: Floats) -> Floats:
    """(k, 5): the parameters of each edge's nodes."""
    return vertices[:-1, None] + np.diff(vertices)[:, None] * EDGE_STEPS


def mesh_segment(profile: Profile, body: Body, refinement: Refinement) -> Mesh:
    """Mesh the body, more finely than asked if that is what it takes to avoid a folded element."""
    for _ in range(4):
        mesh = _mesh(profile, body, refinement)
        try:
            elements.check_folds(mesh.grid)
        except FoldedElementError:
            refinement = replace(refinement, scale=0.7 * refinement.scale)
        else:
            return mesh
    raise FoldedElementError("curved elements stay folded on every mesh tried")


def _mesh(profile: Profile, body: Body, refinement: Refinement) -> Mesh:
    places, sizes = outline_vertices(profile, body, refinement)
    outline = profile.points(_steps(places).ravel()).reshape(-1, len(EDGE_STEPS), 2)
    corners = np.vstack([outline[:, 0], outline[-1:, -1]])

    def fractions(points: Floats, largest: float, breaks: ArrayLike = (0, 1)) -> Floats:
        """Node places from 0 to 1 on a line through `points`, for sizes grown from the outline."""
        grown = (sizes + refinement.growth * radii(points[:, None] - corners)).min(1)
        s = arc_lengths(points)
        return _steps(divide(s, np.minimum(grown, largest), np.multiply(breaks, s[-1])) / s[-1])

    bore_radius = profile.root_radius - body.rim
    span = body.segment_teeth * profile.pitch_angle
    right = math.atan2(*corners[-1])
    even = np.linspace(0, 1, 8 * body.segment_teeth + 1)
    on_bore = min(refinement.largest, 0.8 * bore_radius * refinement.scale)
    breaks = [0.0, 1.0]
    if body.whole(profile) and body.support == "far":  # the held third must end at vertices
        breaks += [(right + side * 2 * math.pi / 3) / span % 1 for side in (-1, 1)]
    along = fractions(
        from_polar(bore_radius, right - span * even), on_bore, np.unique(np.round(breaks, 9))
    )
    angles = right - span * along
    bore = from_polar(bore_radius, angles)

    if body.whole(profile):
        loops, before = [outline, bore], len(outline)
        far = np.cos(angles[:, 2]) < -0.5
        held = len(outline) + np.flatnonzero(far | (body.support == "bore"))
    else:

        def cut(start: Floats, end: Floats) -> Floats:
            line = start + np.linspace(0, 1, 33)[:, None] * (end - start)
            return start + fractions(line, refinement.largest)[..., None] * (end - start)

        down, up = cut(corners[-1], bore[0, 0]), cut(bore[-1, -1], corners[0])
        loops, before = [np.concatenate([outline, down, bore, up])], len(outline) + len(down)
        flags = np.repeat([True, body.support == "bore", True], [len(down), len(bore), len(up)])
        held = len(outline) + np.flatnonzero(flags)

    origin = np.array([0.0, profile.teeth / 2])
    # At the usual growth, gmsh joins a very tight fillet to far vertices by needles.
    tight = sizes.min() < TIGHT_SIZE * refinement.scale
    growth = min(refinement.growth, TIGHT_GROWTH) if tight else refinement.growth
    grid = mesh_loops([loop - origin for loop in loops], growth, refinement.largest)
    return Mesh(profile, body, grid, places, held, before + np.arange(len(bore)))


def mesh_loops(loops: list[Floats], growth: float, largest: float) -> CurvedMesh:
    """Mesh a region bounded by closed chains of curved edges, each (k, 5, 2); holes come last."""
    vertices, triangles = triangulate([loop[:, 0] for loop in loops], growth, largest)
    ends, count = [], 0
    for loop in loops:
        numbers = count + np.arange(len(loop))
        ends.append(np.column_stack([numbers, np.roll(numbers, -1)]))
        count += len(loop)
    return elements.curve(vertices, triangles, np.concatenate(ends), np.concatenate(loops))
