"""What a crack adds to the compliance between loads on a gear's teeth."""

import numpy as np

from fea.crack.mesh import Crack, mesh_cracked
from fea.meshing.elements import edge_shapes
from fea.meshing.sizing import Refinement
from fea.plane.solution import Model
from geometry.plane import Floats, Ints, turned


class CrackCompliance:
    """Forces that shut the crack make the gear sound again, so their work is what it adds.

    The two gears thus share one mesh, and a point load's own deflection cancels exactly.
    """

    def __init__(self, model: Model, crack: Crack, scale: float) -> None:
        self._mesh = mesh = mesh_cracked(model.body, crack, Refinement(scale))
        faces = mesh.grid.edges[mesh.grid.boundaries["crack"]][:, :-1].ravel()
        inward = faces[: len(faces) // 2]
        outward = mesh.grid.edges[mesh.grid.boundaries["crack"]][::-1, :0:-1].ravel()[: len(inward)]
        pairs = np.zeros((len(mesh.grid.nodes), 2, 2 * len(inward)))
        pairs[inward] = np.eye(2 * len(inward)).reshape(len(inward), 2, -1)
        pairs[outward] = -pairs[inward]
        # By reciprocity, these are also the crack's openings under a unit force at each node.
        self._openings = model.factorise(mesh).solve(pairs)
        flexibility = np.tensordot(pairs, self._openings, ((0, 1), (0, 1)))
        self._shutting = np.linalg.inv(flexibility)
        self._apart = turned(crack.heading, np.pi / 2)

    def openings(self, s: Floats, teeth: Ints, forces: Floats) -> Floats:
        """(p, k) for `forces` (p, 2) at the places `s` of those teeth, each in its own frame."""
        profile = self._mesh.profile
        edges, xi = self._mesh.locate(s + teeth * profile.length)
        at_nodes = self._openings[self._mesh.grid.edges[edges]]
        along = turned(forces, teeth * profile.pitch_angle)
        found = np.einsum("pi,piak,pa->pk", edge_shapes(xi)[0], at_nodes, along)
        return found * (abs(teeth) < self._mesh.body.segment_teeth // 2)[:, None]

    def added(self, felt: Floats, pushed: Floats) -> Floats:
        """E times the added approach (..., i, j), from `openings` (..., i, k), (..., j, k)."""
        return felt @ self._shutting @ pushed.swapaxes(-1, -2)

    def at_mouth(self, openings: Floats) -> Floats:
        """How far the mouth opens; negative if the load shuts it."""
        return openings[..., :2] @ self._apart
