"""Meshes lie on the profile, and gmsh is shared politely."""

import threading
from dataclasses import replace

import gmsh
import numpy as np
import pytest

from fea.meshing import elements
from fea.meshing.body import make_body
from fea.plane.adapt import converged
from fea.plane.elasticity import Elasticity, Material
from geometry.generate import generate
from toothstress import analyze, make_gear, make_mesh, make_profile, solve


@pytest.fixture(scope="module")
def solution():
    return solve(make_mesh(make_profile(make_gear(teeth=21, asymmetry=1.3))), load_radius=11.0)


def test_equal_teeth_are_equal_stages():
    first = make_profile(make_gear(teeth=33))
    generate.cache_clear()
    second = make_profile(make_gear(teeth=33))
    assert first is not second and first == second and hash(first) == hash(second)
    assert make_body(first) == make_body(second) != make_body(make_profile(make_gear(teeth=34)))


def test_boundary_nodes_lie_on_the_involute(solution):
    gear, (x, y) = (
        make_gear(teeth=21, asymmetry=1.3),
        solution.mesh.nodes[solution.mesh.grid.edges].reshape(-1, 2).T,
    )
    radius, angle = np.hypot(x, y), np.arctan2(x, y)
    flank = (angle > 0) & (angle < 0.15) & (radius > gear.drive.form_radius) & (radius < 11.499)
    pressure, reference = np.arccos(10.5 * np.cos(np.radians(20)) / radius[flank]), np.radians(20)
    expected = np.pi / 42 + np.tan(reference) - reference - np.tan(pressure) + pressure
    assert flank.sum() > 8 and angle[flank] == pytest.approx(expected, abs=1e-12)


def test_a_folded_element_is_never_solved(solution):
    grid = solution.mesh.grid
    nodes = grid.nodes.copy()
    nodes[grid.cells[0, 4]] = nodes[grid.cells[0, 2]]
    with pytest.raises(elements.FoldedElementError):
        Elasticity(replace(grid, nodes=nodes), Material(), solution.mesh.held)


def test_a_callers_gmsh_is_left_alone_and_changes_nothing():
    profile = make_profile(make_gear(teeth=33))
    before = make_mesh(profile).nodes
    gmsh.model.add("mine")
    gmsh.model.geo.addPoint(0, 0, 0)
    gmsh.model.geo.synchronize()
    gmsh.option.setNumber("Mesh.ElementOrder", 2)
    try:
        assert np.array_equal(make_mesh(profile).nodes, before)
        assert (gmsh.model.getCurrent(), gmsh.model.getEntities()) == ("mine", [(0, 1)])
        assert gmsh.option.getNumber("Mesh.ElementOrder") == 2
    finally:
        gmsh.finalize()
    assert np.array_equal(make_mesh(profile).nodes, before)


def test_threads_give_the_same_results():
    found = {}
    threads = [
        threading.Thread(target=lambda z=z: found.update({z: analyze(teeth=z).fe.stress}))
        for z in range(61, 67)
    ]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    converged.cache_clear()
    assert found == {z: analyze(teeth=z).fe.stress for z in range(66, 60, -1)}
