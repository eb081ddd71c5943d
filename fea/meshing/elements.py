"""Curved quartic triangles: scikit-fem's element, on a mesh whose boundary nodes we place."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from typing import Literal

import numpy as np
import skfem
from skfem.quadrature import get_quadrature

from fea.errors import SolveError
from geometry.plane import Floats, Ints, cross

ORDER = 4
EDGE_STEPS = np.linspace(0, 1, ORDER + 1)
ELEMENT = skfem.ElementTriP4()
# A quartic triangle's own nodes, on the reference triangle, and its three sides from end to end.
LOCAL_NODES: Floats = ELEMENT.doflocs
LOCAL_SIDES = np.array([[0, 3, 4, 5, 1], [1, 6, 7, 8, 2], [0, 9, 10, 11, 2]])
# The same 15 nodes as four six-node triangles, for programs that stop at second order.
QUADRATIC_PARTS = np.array(
    [[0, 4, 10, 3, 12, 9], [4, 1, 7, 5, 6, 13], [10, 7, 2, 14, 8, 11], [4, 7, 10, 13, 14, 12]]
)
QUADRATURE = get_quadrature(ELEMENT.refdom, 8)

_BARYCENTRIC = np.column_stack([1 - LOCAL_NODES.sum(1), LOCAL_NODES])
_EDGE_COEFFICIENTS = np.linalg.inv(np.vander(EDGE_STEPS, increasing=True))


class FoldedElementError(SolveError):
    """A curved element turns inside out."""


def edge_shapes(xi: Floats) -> tuple[Floats, Floats]:
    """The five shape functions of an edge (n, 5) and their slopes, at `xi` (n,) from 0 to 1."""
    powers = np.vander(xi, ORDER + 1, increasing=True)
    slopes = (powers[:, :-1] * np.arange(1, ORDER + 1)) @ _EDGE_COEFFICIENTS[1:]
    return powers @ _EDGE_COEFFICIENTS, slopes


def shapes(local: Floats) -> tuple[Floats, Floats]:
    """Shape functions (k, q) and their gradients (k, 2, q) at reference points (2, q)."""
    values, gradients = zip(
        *(ELEMENT.lbasis(local, i) for i in range(len(LOCAL_NODES))), strict=True
    )
    return np.array(values), np.array(gradients)


@cache
def _tabulated(where: str) -> tuple[Floats, Floats]:
    return shapes(QUADRATURE[0] if where == "quadrature" else LOCAL_NODES.T)


@cache
def _blending() -> Floats:
    """(3, 15, 3): how each side's three inner nodes, moved off the chord, move all 15 nodes.

    The bulge fades inward as a polynomial, which keeps the element's full order of accuracy.
    """
    blend = np.zeros((3, len(LOCAL_NODES), ORDER - 1))
    for side, (start, end) in enumerate(LOCAL_SIDES[:, [0, -1]]):
        a, b = _BARYCENTRIC[:, start], _BARYCENTRIC[:, end]
        xi = np.clip((1 + b - a) / 2, 0.01, 0.99)
        blend[side] = edge_shapes(xi)[0][:, 1:-1] * (a * b / (xi * (1 - xi)))[:, None]
    return blend


@dataclass(frozen=True, eq=False)
class CurvedMesh:
    """Quartic triangles.

    Attributes:
        nodes: (n, 2) coordinates; the triangles' corners come first.
        cells: (m, 15) node numbers in scikit-fem's order, clockwise or not.
        edges: (k, 5) node numbers of each boundary edge, in the order and direction given.
        boundaries: the rows of `edges` that make up each named boundary.
    """

    nodes: Floats
    cells: Ints
    edges: Ints
    boundaries: Mapping[str, Ints]

    def quadratic_cells(self) -> Ints:
        """(4 m, 6): the same nodes as anticlockwise six-node triangles."""
        cells = self.cells[:, QUADRATIC_PARTS].reshape(-1, 6)
        return np.where(
            (_areas(self.nodes, cells) < 0)[:, None], cells[:, [0, 2, 1, 5, 4, 3]], cells
        )


def _areas(nodes: Floats, cells: Ints) -> Floats:
    a, b, c = nodes[cells[:, :3].T]
    return cross(b - a, c - a) / 2


def _number_nodes(triangles: Ints, count: int) -> Ints:
    """(m, 15). With sorted corners, neighbours run along their common side the same way."""
    corners = np.sort(triangles, axis=1).astype(np.int64)
    ends = corners[:, LOCAL_SIDES[:, [0, -1]]]
    keys, side = np.unique(ends[..., 0] * count + ends[..., 1], return_inverse=True)
    on_sides = count + 3 * side.reshape(-1, 3, 1) + np.arange(3)
    inside = count + 3 * len(keys) + np.arange(corners.size).reshape(-1, 3)
    return np.hstack([corners, on_sides.reshape(-1, 9), inside])


def curve(
    vertices: Floats, triangles: Ints, ends: Ints, boundary: Floats, names: Mapping[str, Ints]
) -> CurvedMesh:
    """Raise straight triangles to quartic ones.

    The edges between the vertices `ends` (k, 2) take the five points each of `boundary` (k, 5, 2).
    """
    cells = _number_nodes(triangles, len(vertices))
    sides = cells[:, LOCAL_SIDES].reshape(-1, ORDER + 1)
    keys = sides[:, 0] * len(vertices) + sides[:, -1]
    wanted = ends.min(1) * len(vertices) + ends.max(1)
    order = np.argsort(keys)
    found = order[np.minimum(np.searchsorted(keys[order], wanted), len(keys) - 1)]
    if (keys[found] != wanted).any():
        raise SolveError("gmsh did not keep the boundary")
    backward = ends[:, 0] > ends[:, 1]
    edges = np.where(backward[:, None], sides[found, ::-1], sides[found])

    element_nodes = _BARYCENTRIC @ vertices[cells[:, :3]]
    cell, side = np.divmod(found, 3)
    exact = np.where(backward[:, None, None], boundary[:, ::-1], boundary)[:, 1:-1]
    bulge = exact - element_nodes[cell[:, None], LOCAL_SIDES[side, 1:-1]]
    np.add.at(element_nodes, cell, _blending()[side] @ bulge)
    nodes = np.empty((cells.max() + 1, 2))
    nodes[cells] = element_nodes
    return CurvedMesh(nodes, cells, edges, names)


def jacobians(mesh: CurvedMesh, where: str) -> tuple[Floats, Floats]:
    """The map's derivatives (2, 2, m, q), by reference and then by real axis, and determinants."""
    reference = _tabulated(where)[1].transpose(1, 0, 2)[:, None]
    (a, c), (b, d) = found = mesh.nodes[mesh.cells].transpose(2, 0, 1) @ reference
    det = a * d - b * c
    # scikit-fem integrates |det J|, which would hide a fold.
    if not (det / (2 * _areas(mesh.nodes, mesh.cells))[:, None]).min() > 0.05:
        raise FoldedElementError("a curved element is folded")
    return found, det


def gradients(mesh: CurvedMesh, where: Literal["quadrature", "nodes"]) -> tuple[Floats, Floats]:
    """Each shape function's gradient (m, 15, 2, q) at each point, and |det J| (m, q) there."""
    found, det = jacobians(mesh, where)
    (a, c), (b, d) = (found / det)[..., None, :]
    along, across = _tabulated(where)[1].transpose(1, 0, 2)
    return np.stack([d * along - c * across, a * across - b * along], 2), abs(det)


def check_folds(mesh: CurvedMesh) -> None:
    """Folds mostly start at an element's corners, which no quadrature point sees."""
    for where in ("nodes", "quadrature"):
        jacobians(mesh, where)
