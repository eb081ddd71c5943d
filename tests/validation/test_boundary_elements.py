"""The boundary-element study of gearcalc."""

import pytest

from studies.validation import checks
from studies.validation.evidence import published


@pytest.mark.parametrize("row", published("bem_root_stress"))
def test_boundary_elements(row):
    assert abs(checks.boundary_element_error(row)) < 0.005


@pytest.mark.parametrize("row", published("ring_bem_root_stress"))
def test_rings(row):
    result = checks.ring_result(row)
    assert result.fe.stress == pytest.approx(row["peak"], rel=0.005)
    found = result.geometry.root_diameter / 2, result.iso.sFn, result.iso.rhoF
    assert found == pytest.approx((row["root_radius"], row["sFn"], row["rhoF"]), abs=1e-6)
    assert result.iso.stress == pytest.approx(row["iso2019"], abs=6e-5)
