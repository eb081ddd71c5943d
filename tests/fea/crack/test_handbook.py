"""Stress intensity on the handbooks' bodies."""

import math

import numpy as np
import pytest
from support import data

from fea.crack.intensity import equivalent, intensities, kink
from fea.crack.mesh import GROWTH, crack_faces
from fea.meshing.boundaries import Boundary, edge_steps
from fea.meshing.mesh import mesh_loops
from fea.meshing.sizing import divide
from fea.plane.elasticity import Elasticity, Material

BOOLE = np.array([7, 32, 12, 32, 7]) / 90


def line(name, start, end, first, last):
    start, end = np.array(start, float), np.array(end, float)
    s = np.array([0, math.dist(start, end)])
    steps = edge_steps(divide(s, np.array([first, last], float), s)) / s[1]
    return Boundary(name, start + steps[..., None] * (end - start))


def plate(width, half, fine, coarse):
    """Clockwise, from the middle of the left edge round to it again."""
    return [
        line("side", (0, 0), (0, half), fine, coarse),
        line("top", (0, half), (width, half), coarse, coarse),
        line("side", (width, half), (width, 0), coarse, min(coarse, width / 6)),
        line("side", (width, 0), (width, -half), min(coarse, width / 6), coarse),
        line("foot", (width, -half), (0, -half), coarse, coarse),
        line("side", (0, -half), (0, 0), coarse, fine),
    ]


def solve(loops, largest, traction, poisson=0.3, clamped=False):
    """The foot slides unless it is clamped, and one node of it stops the body drifting."""
    grid, material = mesh_loops(loops, GROWTH, largest), Material(poisson, "strain")
    held, forces = np.zeros(grid.nodes.shape, bool), np.zeros(grid.nodes.shape)
    foot = grid.edges[grid.boundaries["foot"]]
    held[foot, 1], held[foot if clamped else foot[0, 0], 0] = True, True
    for nodes in grid.edges[grid.boundaries["top"]]:
        length = math.dist(*grid.nodes[nodes[[0, -1]]])
        forces[nodes] += length * BOOLE[:, None] * [traction(x) for x in grid.nodes[nodes, 0]]
    return intensities(grid, material, Elasticity(grid, material, held).solve(forces))


def factors(case, size, angle):
    tip = size * np.array([math.cos(angle), math.sin(angle)])
    faces, norm = crack_faces(np.array([[0, 0], tip]), 1.0, size / 4), math.sqrt(math.pi * size)
    if case == "shear_plate":
        return solve([[*plate(7, 8, 0.8, 0.8), faces]], 1, lambda x: (1, 0), 0.25, clamped=True)
    if case == "hole":
        angles = edge_steps(
            divide(
                np.array([0, np.pi, 2 * np.pi]),
                np.array([size / 4, 0.4, size / 4]),
                np.array([0, 2 * np.pi]),
            )
        )
        hole = Boundary("hole", np.stack([np.cos(angles) + 299, np.sin(angles)], -1))
        faces = crack_faces(np.array([[300, 0], [300 + size, 0]]), 1.0, size / 4)
        loops, largest = [plate(600, 300, 100, 100), [hole, faces]], 100
    elif case == "half_plane":
        loops, largest = [[*plate(500, 1000, 0.2, 200), faces]], 200
    else:
        loops, largest = [[*plate(1, 3, size / 4, 0.4), faces]], 0.4
    found = solve(loops, largest, lambda x: (0, 1 - 2 * x if case == "strip_bending" else 1))
    return np.divide(found, norm)


@pytest.mark.parametrize("row", data("crack_handbook"), ids=lambda r: f"{r['case']}-{r['KI']}")
def test_against_the_handbook(row):
    KI, KII = factors(row["case"], row["size"], math.radians(row["angle_deg"]))
    fitted = 0.01 if row["case"].startswith("strip") else 0.005
    assert (KI, abs(KII)) == pytest.approx((row["KI"], row["KII"]), abs=fitted * row["KI"])
    assert (KI, abs(KII)) == pytest.approx((row["fe_KI"], row["fe_KII"]), abs=0.005 * row["KI"])


def test_the_kink_of_erdogan_and_sih():
    assert math.degrees(kink(0, 1)) == pytest.approx(-70.53, abs=0.01)
    assert equivalent(0, 1) == pytest.approx(2 / math.sqrt(3)) and equivalent(3, 0) == 3
