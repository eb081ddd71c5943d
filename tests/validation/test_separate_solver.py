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
