"""Assemble element matrices and factorise the result."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csc_array, csr_array
from scipy.sparse.linalg import splu
from threadpoolctl import ThreadpoolController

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


class Factorisation:
    """A stiffness matrix, ready for any number of loads.

    Args:
        matrices: (m, 2 k, 2 k) element matrices; x and y alternate.
        cells: (m, k) node numbers. The last `inner` of each belong to that element alone and are
            eliminated first, so they can take no load.
        held: (n, 2) which displacements are zero.
    """

    def __init__(self, matrices: Floats, cells: Ints, inner: int, held: NDArray[np.bool_]) -> None:
        split = 2 * (cells.shape[1] - inner)
        coupling = matrices[:, split:, :split]
        self._recover = -np.linalg.inv(matrices[:, split:, split:]) @ coupling
        outer = matrices[:, :split, :split] + coupling.transpose(0, 2, 1) @ self._recover
        dofs = (2 * cells[:, :, None] + np.arange(2)).reshape(len(cells), -1)
        self._outer, self._inner = dofs[:, :split], dofs[:, split:]

        free = ~held.ravel()
        self.unknowns = int(free.sum())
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
