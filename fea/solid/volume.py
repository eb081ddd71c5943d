"""A solved prism's displacement and stress at every node of some of its sections."""

import numpy as np
from scipy.sparse import coo_array

from fea.meshing import elements
from fea.solid.prism import Prism
from geometry.plane import Floats


def at_nodes(prism: Prism, amplitudes: Floats, z: Floats) -> tuple[Floats, Floats]:
    """Displacements (q, n, 3) and stress tensors (q, n, 3, 3), in each section's own frame."""
    section, grid = prism.section, prism.section.mesh.grid
    count, k, nu = len(grid.nodes), section.twist, section.poisson
    w, along = (
        (prism.fields @ (amplitudes @ shapes)).reshape(count, -1) for shapes in prism.face.shapes(z)
    )
    rows, columns = np.broadcast_arrays(grid.cells[:, None], grid.cells[:, :, None])
    shared = np.bincount(grid.cells.ravel())[:, None]
    dx, dy = (
        coo_array((slope.ravel(), (rows.ravel(), columns.ravel()))).tocsr() @ w / shared
        for slope in elements.gradients(grid, "nodes")[0].transpose(2, 0, 1, 3)
    )
    x, y = section.mesh.nodes.T[..., None]
    gradient = np.stack([dx, dy, along + k * (y * dx - x * dy)], 2).reshape(count, 3, len(z), 3)
    moved, gradient = w.reshape(count, 3, -1).transpose(2, 0, 1), gradient.transpose(2, 0, 1, 3)
    gradient[..., :2, 2] += k * moved[..., 1::-1] * [-1, 1]
    swelling = np.einsum("qnii->qn", gradient)[..., None, None] * np.eye(3)
    strain = (gradient + gradient.swapaxes(2, 3)) / 2
    return moved, (strain + nu / (1 - 2 * nu) * swelling) / (1 + nu)
