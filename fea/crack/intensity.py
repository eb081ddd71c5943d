"""Stress intensity factors by the interaction integral, for Young's modulus 1."""

import math

import numpy as np

from fea.meshing import elements
from fea.meshing.elements import QUADRATURE, CurvedMesh
from fea.plane.elasticity import Material
from geometry.plane import Floats, cross, radii


def _near_tip(t: Floats, kappa: float) -> Floats:
    """(mode, component, ...): 2 G times the displacement for K = 1, over sqrt(r / 2 pi)."""
    cos, half_cos, half_sin = np.cos(t), np.cos(t / 2), np.sin(t / 2)
    return np.array(
        [
            [(kappa - cos) * half_cos, (kappa - cos) * half_sin],
            [(kappa + 2 + cos) * half_sin, -(kappa - 2 + cos) * half_cos],
        ]
    )


def intensities(grid: CurvedMesh, material: Material, u: Floats) -> tuple[float, float]:
    """KI and KII at the tip of the boundary "crack", whose faces carry no load.

    The axis x1 points ahead of the tip, and x2 to its left.
    """
    faces = grid.edges[grid.boundaries["crack"]]
    behind, tip = grid.nodes[faces[len(faces) // 2 - 1, [0, -1]]]
    ahead = (tip - behind) / radii(tip - behind)
    axes = np.array([ahead, [-ahead[1], ahead[0]]]).T
    nodes = (grid.nodes - tip) @ axes
    # The weight ends short of every boundary but the crack's last straight piece.
    others = np.unique(grid.edges)
    straight = np.isin(others, faces) & (
        abs(cross(ahead, grid.nodes[others] - tip)) <= 1e-4 * radii(nodes[others])
    )
    reach = 0.7 * radii(nodes[others[~straight]]).min()
    q = np.clip(2 - 2 * radii(nodes) / reach, 0, 1)
    cells = grid.cells[np.ptp(q[grid.cells], axis=1) > 0]
    ring = CurvedMesh(nodes, cells, grid.edges, grid.boundaries)
    slopes, det = elements.gradients(ring, "quadrature")

    x, y = nodes[cells].transpose(2, 0, 1) @ elements.shapes(QUADRATURE[0])[0]
    r, t, (lam, mu) = np.hypot(x, y), np.arctan2(y, x), material.lame
    kappa = (lam + 3 * mu) / (lam + mu)
    f, slope = _near_tip(t, kappa), _near_tip(t + 1e-30j, kappa).imag / 1e-30
    dv = np.stack([np.cos(t) * f / 2 - np.sin(t) * slope, np.sin(t) * f / 2 + np.cos(t) * slope], 2)
    dv /= 2 * mu * np.sqrt(2 * math.pi * r)
    du = np.einsum("mni,mnjq->ijmq", u[cells] @ axes, slopes)
    dq = np.einsum("mn,mnjq->jmq", q[cells], slopes) * det * QUADRATURE[1]

    def stress(d: Floats) -> Floats:
        return lam * np.multiply.outer(np.eye(2), d[0, 0] + d[1, 1]) + mu * (d + d.swapaxes(0, 1))

    def integral(dv: Floats) -> float:
        flux = np.einsum("ijmq,imq->jmq", stress(du), dv[:, 0]) + np.einsum(
            "ijmq,imq->jmq", stress(dv), du[:, 0]
        )
        flux[0] -= (stress(du) * dv).sum((0, 1))
        return float((flux * dq).sum()) * material.surface_modulus / 2

    return integral(dv[0]), integral(dv[1])


def kink(KI: float, KII: float) -> float:
    """The direction of the maximum tangential stress (Erdogan and Sih), anticlockwise."""
    return 2 * math.atan2(-2 * KII, KI + math.sqrt(KI**2 + 8 * KII**2))


def equivalent(KI: float, KII: float) -> float:
    """The KI that gives the same tangential stress."""
    t = kink(KI, KII)
    return math.cos(t / 2) * (KI * math.cos(t / 2) ** 2 - 1.5 * KII * math.sin(t))
