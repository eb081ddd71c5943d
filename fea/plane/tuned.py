"""The same equations as form.py, several times faster: for studies and other repeated solves."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csc_array, csr_array
from scipy.sparse.linalg import splu
from threadpoolctl import ThreadpoolController

from fea.meshing.elements import ELEMENT, QUADRATURE, CurvedMesh, gradients
from geometry.plane import Floats, Ints

_lock = threading.RLock()


@cache
def _controller() -> ThreadpoolController:
    return ThreadpoolController()


@contextmanager
def one_thread() -> Iterator[None]:
    """Matrices this small are faster on one thread, and the last digits then never vary."""
    with _lock, _controller().limit(limits=1, user_api="blas"):
        yield


def element_matrices(grid: CurvedMesh, lam: float, mu: float) -> Floats:
    """(m, 30, 30) for the 15 nodes of each element; x and y alternate."""
    slopes, det = gradients(grid, "quadrature")
    weighted = (slopes * np.sqrt(det * QUADRATURE[1])[:, None, None]).reshape(
        len(det), -1, det.shape[1]
    )
    # All four scalar blocks, the integrals of d_a phi_i d_b phi_j, come from one product.
    blocks = weighted @ weighted.transpose(0, 2, 1).copy()
    xx, xy, yx, yy = (blocks[:, a::2, b::2] for a in (0, 1) for b in (0, 1))
    matrices = np.empty_like(blocks)
    matrices[:, 0::2, 0::2] = (lam + 2 * mu) * xx + mu * yy
    matrices[:, 0::2, 1::2] = lam * xy + mu * yx
    matrices[:, 1::2, 0::2] = lam * yx + mu * xy
    matrices[:, 1::2, 1::2] = (lam + 2 * mu) * yy + mu * xx
    return matrices


class TunedSolver:
    """Like `SkfemSolver`, but each element's inner nodes are eliminated first and take no load."""

    def __init__(self, grid: CurvedMesh, lam: float, mu: float, held: NDArray[np.bool_]) -> None:
        cells = grid.cells
        matrices = self.matrices = element_matrices(grid, lam, mu)
        split = 2 * (cells.shape[1] - ELEMENT.interior_dofs)
        coupling = matrices[:, split:, :split]
        self._recover = -np.linalg.inv(matrices[:, split:, split:]) @ coupling
        outer = matrices[:, :split, :split] + coupling.transpose(0, 2, 1) @ self._recover
        dofs = (2 * cells[:, :, None] + np.arange(2)).reshape(len(cells), -1)
        self._outer, self._inner = dofs[:, :split], dofs[:, split:]

        free = ~held.ravel()
        free[self._inner] = False
        self._free = np.flatnonzero(free)
        self._lu = splu(
            _assemble(outer, self._outer, free),
            permc_spec="MMD_AT_PLUS_A",
            diag_pivot_thresh=0,
            relax=1,
            panel_size=4,
            options={"SymmetricMode": True, "Equil": False},
        )

    def solve(self, forces: Floats) -> Floats:
        """Displacements (n, 2) for nodal forces (n, 2), or (n, 2, loads) for several."""
        right = forces.reshape(2 * len(forces), -1)
        u = np.zeros_like(right)
        u[self._free] = self._lu.solve(right[self._free])
        u[self._inner] = self._recover @ u[self._outer]
        return u.reshape(forces.shape)


def _assemble(matrices: Floats, dofs: Ints, free: NDArray[np.bool_]) -> csc_array:
    """Sum the free rows and columns by a sparse product, which needs no sorting of entries."""
    width, size = dofs.shape[1], int(free.sum())
    kept = free[dofs]
    number = np.where(kept, np.cumsum(free)[dofs] - 1, 0).astype(np.int32)
    starts = np.arange(dofs.size + 1, dtype=np.int32)
    values = (matrices * kept[:, None]).ravel()
    rows = csr_array(
        (values, np.repeat(number, width, 0).ravel(), width * starts), (dofs.size, size)
    )
    gather = csc_array((kept.ravel().astype(float), number.ravel(), starts), (size, dofs.size))
    return (gather.tocsr() @ rows).tocsc()
