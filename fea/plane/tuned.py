"""The same equations as form.py, several times faster: for studies and other repeated solves."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from functools import cache

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csc_array, csr_array
from scipy.sparse.linalg import splu
from threadpoolctl import ThreadpoolController

from fea.meshing.elements import ELEMENT, QUADRATURE, CurvedMesh, jacobians, shapes
from geometry.plane import Floats, Ints

_lock = threading.RLock()


@cache
def _blas() -> ThreadpoolController:
    return ThreadpoolController().select(user_api="blas")


@contextmanager
def one_thread() -> Iterator[None]:
    """Matrices this small are faster on one thread, and the last digits then never vary."""
    with _lock:
        several = any(library.num_threads != 1 for library in _blas().lib_controllers)
        with _blas().limit(limits=1) if several else nullcontext():
            yield


@cache
def _slope_products() -> Floats:
    """(4 q, 225): the weighted products of two reference slopes, for each pair of nodes."""
    slopes = shapes(QUADRATURE[0])[1]
    return np.einsum("icq,jdq,q->cdqij", slopes, slopes, QUADRATURE[1]).reshape(-1, 225)


def element_matrices(grid: CurvedMesh, lam: float, mu: float) -> Floats:
    """(m, 30, 30) for the 15 nodes of each element; x and y alternate."""
    ((a, c), (b, d)), det = jacobians(grid, "quadrature")
    # Hooke's law is carried to the reference triangle, where one product integrates all elements.
    x, y = np.array([[d, -c], [-b, a]]) / np.sqrt(abs(det))
    xx, xy, yy = x[:, None] * x, x[:, None] * y, y[:, None] * y
    stiff = lam + 2 * mu
    laws = np.array([stiff * xx + mu * yy, lam * xy + mu * xy.swapaxes(0, 1), stiff * yy + mu * xx])
    blocks = laws.transpose(0, 3, 1, 2, 4).reshape(3 * len(det), -1) @ _slope_products()
    along_x, mixed, along_y = blocks.reshape(3, -1, 15, 15)
    matrices = np.empty((len(det), 30, 30))
    matrices[:, 0::2, 0::2], matrices[:, 1::2, 1::2] = along_x, along_y
    matrices[:, 0::2, 1::2], matrices[:, 1::2, 0::2] = mixed, mixed.transpose(0, 2, 1)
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
    total = gather.tocsr() @ rows
    # It is symmetric, so its rows are its columns; and SuperLU takes their entries in any order.
    matrix = csc_array((total.data, total.indices, total.indptr), total.shape)
    matrix.has_canonical_format = True
    return matrix
