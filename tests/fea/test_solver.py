"""The solver against theory, and against independent solvers on real teeth."""

import shutil
import threading
from dataclasses import replace

import gmsh
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from skfem import Basis, ElementTriP4, ElementVector
from skfem.models.elasticity import linear_elasticity
from support import gears

from fea import elements
from fea.adapt import LEVELS, Model, converged, solve_on
from fea.body import make_body
from fea.elasticity import Elasticity, Material
from fea.segment import mesh_loops
from studies.validation import checks, exact
from studies.validation.evidence import published
from toothstress import analyze, converge, make_gear, make_mesh, make_profile, root_stress, solve


@pytest.fixture(scope="module")
def solution():
    return solve(make_mesh(make_profile(make_gear(teeth=21, asymmetry=1.3))), load_radius=11.0)


def test_patch():
    assert exact.patch_error() < 1e-9


def test_nafems_le1():
    assert exact.le1_stress() == pytest.approx(92.7, rel=1e-3)


def test_kirsch():
    assert exact.kirsch()[0] == pytest.approx(3, rel=5e-4)


def test_stress_converges_at_the_fourth_order():
    assert exact.convergence_order() == pytest.approx(4, abs=0.5)


def test_reactions_balance_the_load(solution):
    held = solution.mesh.held[:, 0]
    reactions, (x, y) = (
        solution.system.nodal_forces(solution.displacement)[held],
        solution.mesh.nodes[held].T,
    )
    assert reactions.sum(0) == pytest.approx(-solution.load.force, abs=1e-9)
    # Ft = 1 at the reference circle. The quartic edge carries the load point to within 1e-5.
    assert (x * reactions[:, 1] - y * reactions[:, 0]).sum() == pytest.approx(-10.5, abs=1e-4)


def test_our_assembly_equals_stock_scikit_fem():
    corners = np.array([[0, 0], [2, 0], [2.5, 1], [0, 1.5], [0, 0]])
    loop = corners[:-1, None] + np.diff(corners, axis=0)[:, None] * elements.EDGE_STEPS[:, None]
    grid, material = mesh_loops([loop], 1.0, 0.7), Material(0.25, "strain")
    held = np.zeros(grid.nodes.shape, bool)
    held[grid.edges[0]] = True
    stock = linear_elasticity(0.4, 0.4).assemble(
        Basis(grid.topology, ElementVector(ElementTriP4()))
    )
    u = np.random.default_rng(0).normal(size=grid.nodes.shape)
    assert Elasticity(grid, material, held).nodal_forces(u).ravel() == pytest.approx(
        stock @ u.ravel()
    )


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


@pytest.mark.parametrize("row", published("fe_root_stress"))
def test_independent_fe_solver(row):
    tension, compression = checks.reference_errors(row)
    assert abs(tension) < 0.0025 and abs(compression) < 0.005


@pytest.mark.parametrize("row", published("bem_root_stress"))
def test_boundary_elements(row):
    assert abs(checks.boundary_element_error(row)) < 0.005


@pytest.mark.skipif(
    not shutil.which("ccx"), reason="CalculiX is not installed (Debian: calculix-ccx)"
)
@pytest.mark.parametrize(
    "case",
    [
        dict(teeth=21, module=2, asymmetry=1.3, face_width=20, torque=60),
        dict(teeth=40, mate_teeth=50, module=8, plane="strain", friction=0.1),
        dict(teeth=40, rim=3, support="far"),
    ],
)
def test_calculix_agrees_on_the_exported_deck(case):
    assert abs(checks.calculix_error(**case)) < 0.003


@given(gears(), st.floats(0, 1), st.sampled_from(["draft", "normal", "normal", "fine"]))
def test_any_tooth_is_within_its_accuracy_of_a_much_finer_solve(gear, height, accuracy):
    profile = make_profile(gear)
    low, high = profile.flank_radii
    model, radius = Model(profile, make_body(profile), Material()), low + height * (high - low)
    peaks, refinement, _ = converged(model, radius, 0.0, accuracy)
    truth = root_stress(
        solve_on(model, replace(refinement, scale=0.4 * min(refinement.scale, 0.8)), radius)
    )
    assert peaks.tension.error_estimate <= LEVELS[accuracy]
    assert peaks.tension.stress == pytest.approx(truth.tension.stress, rel=LEVELS[accuracy])
    assert peaks.compression.stress == pytest.approx(
        truth.compression.stress, rel=2 * LEVELS[accuracy]
    )


def test_converge_extrapolates_to_the_independent_value():
    result = converge(teeth=21)
    assert result.limit == pytest.approx(4.3718, rel=5e-4)  # fe_root_stress.csv, good to 0.05 %
    assert all(abs(mesh.error) < mesh.error_estimate for mesh in result.meshes)
    assert [body.segment_teeth for body in result.bodies] == [3, 5, "all"]


def test_a_tooth_meshed_at_two_real_sizes_scales_as_one_over_the_module(solution):
    mesh, stresses = solution.mesh, {}
    for module in (0.5, 20.0):
        grid = mesh_loops([module * mesh.grid.nodes[mesh.grid.edges]], 0.6, 3 * module)
        sized = replace(mesh, grid=grid)
        loaded = replace(solution, mesh=sized, system=Elasticity(grid, Material(), sized.held))
        stresses[module] = 500 / 10 * root_stress(loaded).tension.stress
        expected = analyze(
            teeth=21, asymmetry=1.3, module=module, face_width=10, force=500, load_at=11 * module
        )
        assert stresses[module] == pytest.approx(expected.fe.stress, rel=0.0025)
    assert stresses[0.5] / stresses[20.0] == pytest.approx(40, rel=0.0025)


def test_on_a_thin_free_rim_the_whole_root_is_searched():
    profile = make_profile(make_gear(teeth=40))
    model = Model(profile, make_body(profile, 7, 0.7, "far"), Material())
    peaks, refinement, _ = converged(model, 20.1, 0.0, "normal")
    # The averaged nodal stresses are a second, separate recovery.
    fine = solve_on(model, replace(refinement, scale=0.5), 20.1)
    nodes = np.unique(fine.mesh.grid.edges[: len(fine.mesh.places) - 1])
    in_roots = nodes[
        (np.hypot(*fine.mesh.nodes[nodes].T) < 19.1) & (abs(fine.mesh.nodes[nodes, 0]) < 9)
    ]
    assert peaks.tension.stress == pytest.approx(fine.stress[in_roots, :2].sum(1).max(), rel=0.01)
    assert peaks.tension.tangent_angle > 45  # down toward the land, from about 35° on a solid gear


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
