"""Problems with known answers, through the mesher, elements and solver that the teeth use."""

from collections.abc import Callable

import numpy as np

from fea.meshing.boundaries import Boundary
from fea.meshing.elements import EDGE_STEPS, edge_shapes
from fea.meshing.mesh import mesh_loops
from fea.plane.elasticity import Elasticity, Material
from geometry.plane import Floats, Ints, radii

Traction = Callable[[Floats, Floats], Floats]  # of points and outward unit normals, both (p, 2)


def traction_forces(system: Elasticity, edges: Ints, traction: Traction) -> Floats:
    """Nodal forces for a traction on boundary edges that run anticlockwise around the body."""
    xi, weights = np.polynomial.legendre.leggauss(8)
    values, slopes = edge_shapes((1 + xi) / 2)
    nodes = system.mesh.edges[edges]
    points, tangents = values @ system.mesh.nodes[nodes], slopes @ system.mesh.nodes[nodes]
    normals = tangents[..., ::-1] * [1, -1] / radii(tangents)[..., None]
    pulls = traction(points.reshape(-1, 2), normals.reshape(-1, 2)).reshape(points.shape)
    forces = np.zeros_like(system.mesh.nodes)
    np.add.at(forces, nodes, values.T @ (pulls * (radii(tangents) * weights / 2)[..., None]))
    return forces


def quarter_ring(
    inner: tuple[float, float], outer: tuple[float, float], count: int, bias: float = 1.0
) -> tuple[Elasticity, Ints, Ints]:
    """The quarter between two ellipses (their half axes), held by symmetry on both axes.

    Each side has `count` edges; `bias` above 1 shortens those near the inner ellipse's x axis.
    Returns it with its outer and inner edges, which run anticlockwise around it.
    """
    u = (np.arange(count)[:, None] + EDGE_STEPS) / count

    def arc(axes: tuple[float, float], turn: Floats) -> Floats:
        return np.stack(
            [axes[0] * np.cos(np.pi / 2 * turn), axes[1] * np.sin(np.pi / 2 * turn)], -1
        )

    def spoke(axis: int, along: Floats) -> Floats:
        return (inner[axis] * (outer[axis] / inner[axis]) ** along)[..., None] * np.eye(2)[axis]

    def biased(along: Floats) -> Floats:
        return along if bias == 1 else np.asarray((bias**along - 1) / (bias - 1))

    loop = [
        Boundary("x axis", spoke(0, biased(u))),
        Boundary("outer", arc(outer, u)),
        Boundary("y axis", spoke(1, 1 - u)),
        Boundary("inner", arc(inner, biased(1 - u))),
    ]
    grid = mesh_loops([loop], growth=1.5 / count, largest=1.6 * max(outer) / count)
    named, held = grid.boundaries, np.zeros(grid.nodes.shape, bool)
    held[grid.edges[named["x axis"]], 1] = held[grid.edges[named["y axis"]], 0] = True
    return Elasticity(grid, Material(), held, "skfem"), named["outer"], named["inner"]


def patch_error() -> float:
    """Pulled evenly all round, a curved body has that same stress everywhere."""
    system, outer, inner = quarter_ring((2, 1), (3.25, 2.75), 4)
    u = system.solve(
        traction_forces(system, np.r_[outer, inner], lambda _, normal: normal * [3, -1])
    )
    return float(abs(system.nodal_stress(u) - [3, -1, 0]).max() / 3)


def le1_stress() -> float:
    """NAFEMS LE1, the elliptic membrane: sigma yy at the inner end of the x axis, in MPa."""
    system, outer, inner = quarter_ring((2, 1), (3.25, 2.75), 16, bias=8)
    u = system.solve(traction_forces(system, outer, lambda _, normal: 10 * normal))
    return float(system.surface_stress(u, inner[-1:], np.ones(1))[0])


def kirsch(count: int = 16) -> tuple[float, float]:
    """A unit hole under unit tension along x: the peak stress, and the worst error around it."""

    def exact(points: Floats, normals: Floats) -> Floats:
        k, p = 1 / radii(points) ** 2, np.arctan2(points[:, 1], points[:, 0])
        rr = (1 - k) / 2 + (1 - 4 * k + 3 * k**2) / 2 * np.cos(2 * p)
        rp = -(1 + 2 * k - 3 * k**2) / 2 * np.sin(2 * p)
        return np.asarray(rr[:, None] * normals + rp[:, None] * normals[:, ::-1] * [-1, 1])

    system, outer, inner = quarter_ring((1, 1), (4, 4), count)
    u = system.solve(traction_forces(system, outer, exact))
    edges, xi = np.repeat(inner, len(EDGE_STEPS)), np.tile(EDGE_STEPS, count)
    x, y = system.mesh.nodes[system.mesh.edges[inner]].reshape(-1, 2).T
    stress = system.surface_stress(u, edges, xi)
    return float(stress.max()), float(
        abs(stress - (1 - 2 * np.cos(2 * np.arctan2(y, x)))).max() / 3
    )


def convergence_order() -> float:
    """The slope of Kirsch's error against the element size. Theory gives 4 for quartic elements."""
    counts = (6, 9, 12, 18, 24, 32)
    return -float(np.polyfit(np.log(counts), np.log([kirsch(count)[1] for count in counts]), 1)[0])
