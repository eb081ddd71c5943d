"""Plane elasticity as a scikit-fem form, which scikit-fem assembles, constrains and solves."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import skfem
from numpy.typing import NDArray
from scipy.sparse.linalg import splu
from skfem.helpers import ddot, div, grad, sym_grad

from fea.meshing.elements import ELEMENT, QUADRATURE, CurvedMesh
from geometry.plane import Floats, Ints


@skfem.BilinearForm  # type: ignore[untyped-decorator]
def elasticity(u: Any, v: Any, w: Any) -> Any:
    """σ(u) : ∇v, by Hooke's law with the Lamé constants `lam` and `mu`."""
    return w.lam * div(u) * div(v) + 2 * w.mu * ddot(sym_grad(u), grad(v))


@dataclass(repr=False)
class QuarticMesh(skfem.MeshTri):  # type: ignore[misc]
    """Triangles that are mapped by the quartic element itself."""

    elem: type = skfem.ElementTriP4
    affine: bool = False


def vector_basis(grid: CurvedMesh, nodes: Floats) -> tuple[skfem.CellBasis, Ints]:
    """The basis of displacements over the given `nodes`, and its number (n, 2) for each of ours."""
    corners = np.ascontiguousarray(grid.cells[:, :3].T)
    straight = skfem.MeshTri(np.ascontiguousarray(nodes[: corners.max() + 1].T), corners)
    places = np.empty((2, len(nodes)))
    places[:, skfem.assembly.Dofs(straight, ELEMENT).element_dofs] = nodes[grid.cells].T
    element = skfem.ElementVector(ELEMENT)
    basis = skfem.Basis(QuarticMesh(places, corners), element, quadrature=QUADRATURE)
    dofs = np.empty(nodes.shape, np.int64)
    dofs[grid.cells] = basis.element_dofs.T.reshape(*grid.cells.shape, 2)
    return basis, dofs


class SkfemSolver:
    """The stiffness of a mesh with the displacements `held` (n, 2), factorised once."""

    def __init__(self, grid: CurvedMesh, lam: float, mu: float, held: NDArray[np.bool_]) -> None:
        basis, self._dofs = vector_basis(grid, grid.nodes)
        parts = elasticity.elemental(basis, lam=lam, mu=mu)
        self.matrices: Floats = parts.tolocal()
        self._stiffness, self._held = parts.tocsr(), self._dofs[held]
        free = skfem.condense(self._stiffness, D=self._held, expand=False)
        self._lu = splu(free.tocsc(), "MMD_AT_PLUS_A", 0, options={"SymmetricMode": True})

    def solve(self, forces: Floats) -> Floats:
        """Displacements (n, 2) for nodal forces (n, 2), or (n, 2, loads) for several."""
        if forces.ndim == 3:
            return np.dstack([self.solve(load) for load in forces.transpose(2, 0, 1)])
        load = np.empty(forces.size)
        load[self._dofs] = forces
        system = skfem.condense(self._stiffness, load, D=self._held)
        return skfem.solve(*system, solver=lambda _, free: self._lu.solve(free))[self._dofs]
