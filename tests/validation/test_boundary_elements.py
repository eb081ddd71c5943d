"""The boundary-element study of gearcalc."""

import pytest

from studies.validation import checks
from studies.validation.evidence import published


@pytest.mark.parametrize("row", published("bem_root_stress"))
def test_boundary_elements(row):
    assert abs(checks.boundary_element_error(row)) < 0.005
