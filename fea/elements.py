"""Curved quartic triangles: scikit-fem's elements on a mesh whose boundary nodes we place."""

from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
import skfem
from skfem.assembly import Dofs
from skfem.mapping import Mapping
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
        topology: the straight triangles behind them.
        dofs: scikit-fem's numbering of the nodes.
    """

    nodes: Floats
    cells: Ints
    edges: Ints
    topology: skfem.MeshTri
    dofs: Dofs

    def quadratic_cells(self) -> Ints:
        """(4 m, 6): the same nodes as anticlockwise six-node triangles."""
        cells = self.cells[:, QUADRATIC_PARTS].reshape(-1, 6)
        return np.where(
            (_areas(self.nodes, cells) < 0)[:, None], cells[:, [0, 2, 1, 5, 4, 3]], cells
        )


def _areas(nodes: Floats, cells: Ints) -> Floats:
    a, b, c = nodes[cells[:, :3].T]
    return cross(b - a, c - a) / 2


class _Topology(skfem.MeshTri):  # type: ignore[misc]
    """Finds the same edges as its parent, ten times faster, by sorting numbers instead of pairs."""

    @staticmethod
    def build_entities(t: Ints, indices: Any, sort: bool = True) -> tuple[Ints, Ints]:
        ends, count = np.hstack([t[side] for side in indices]).astype(np.int64), int(t.max()) + 1
        keys, numbers = np.unique(ends.min(0) * count + ends.max(0), return_inverse=True)
        return np.array(np.divmod(keys, count)), numbers.reshape(len(indices), -1)


def curve(vertices: Floats, triangles: Ints, ends: Ints, boundary: Floats) -> CurvedMesh:
    """Raise straight triangles to quartic ones.

    The edges between the vertices `ends` (k, 2) take the five points each of `boundary` (k, 5, 2).
    """
    topology = _Topology(np.ascontiguousarray(vertices.T), np.ascontiguousarray(triangles.T))
    dofs = Dofs(topology, ELEMENT)
    cells = dofs.element_dofs.T.astype(np.int64)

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
    nodes = np.empty((dofs.N, 2))
    nodes[cells] = element_nodes
    return CurvedMesh(nodes, cells, edges, topology, dofs)


class _CurvedMapping(Mapping):  # type: ignore[misc]
    """The isoparametric map at one set of points, worked out for all elements at once."""

    def __init__(self, mesh: CurvedMesh, where: str) -> None:
        values, gradients = _tabulated(where)
        xy = mesh.nodes[mesh.cells].transpose(2, 0, 1)
        self._points = xy @ values
        (a, c), (b, d) = xy @ gradients[:, 0], xy @ gradients[:, 1]
        self._det = a * d - b * c
        self._inverse = np.array([[d, -b], [-c, a]]) / self._det
        # scikit-fem integrates |det J|, which would hide a fold.
        ratio = self._det / (2 * _areas(mesh.nodes, mesh.cells))[:, None]
        if not ratio.min() > 0.05:
            raise FoldedElementError("a curved element is folded")

    def F(self, X: Floats, tind: Any = None) -> Floats:
        return self._points

    def invDF(self, X: Floats, tind: Any = None) -> Floats:
        return self._inverse

    def detDF(self, X: Floats, tind: Any = None) -> Floats:
        return self._det


class _TabulatedP4(skfem.ElementTriP4):  # type: ignore[misc]
    """The quartic element with its polynomials evaluated once, not for every mesh."""

    def __init__(self, where: str) -> None:
        self._values, self._gradients = _tabulated(where)

    def lbasis(self, X: Floats, i: int) -> tuple[Floats, Floats]:
        return self._values[i], self._gradients[i]


def basis(mesh: CurvedMesh, where: str = "quadrature") -> skfem.Basis:
    """The scalar basis, at the "quadrature" points or at the elements' own "nodes".

    Raises:
        FoldedElementError: an element is folded there.
    """
    points = QUADRATURE if where == "quadrature" else (LOCAL_NODES.T, np.ones(len(LOCAL_NODES)))
    return skfem.Basis(
        mesh.topology,
        _TabulatedP4(where),
        mapping=_CurvedMapping(mesh, where),
        quadrature=points,
        dofs=mesh.dofs,
        disable_doflocs=True,
    )


def check_folds(mesh: CurvedMesh) -> None:
    """Folds start at an element's corners, which no quadrature point sees."""
    _CurvedMapping(mesh, "nodes")
