"""Root stresses that were model-computed with a separate solver, and with CalculiX."""

import pytest

from studies.validation import checks
from studies.validation.evidence import published
from toothstress import converge


@pytest.mark.parametrize("row", published("fe_root_stress"))
def test_independent_fe_solver(row):
    tension, compression, calculix = checks.reference_errors(row)
    assert max(abs(tension), abs(calculix)) < 0.0025 and abs(compression) < 0.005


def test_converge_extrapolates_to_the_independent_value():
    result = converge(teeth=21)
    assert result.limit == pytest.approx(4.3718, rel=5e-4)  # fe_root_stress.csv, good to 0.05 %
    assert all(abs(mesh.error) < mesh.error_estimate for mesh in result.meshes)
    assert [body.segment_teeth for body in result.bodies] == [3, 5, "all"]


@pytest.mark.parametrize("row", published("cutter_root_stress"))
def test_rings_shapers_and_protuberance(row):
    result = checks.cutter_result(row)
    assert result.fe.stress == pytest.approx(row["tension"], rel=0.0025)
    assert result.fe.stress == pytest.approx(row["calculix_tension"], rel=0.0025)
    assert result.fe.compressive_stress == pytest.approx(row["compression"], rel=0.005)
    diameters = result.geometry.root_diameter, result.geometry.form_diameter
    assert diameters == pytest.approx((row["root_diameter"], row["form_diameter"]), abs=6e-5)
