"""CalculiX, run on our exported decks."""

import shutil

import pytest

from studies.validation import checks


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
