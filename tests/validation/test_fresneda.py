"""The bevel gears of Fresneda and others (1970)."""

import pytest
from support import ROOT

from toothstress import rate

PSI = 6.894757e-3


def test_fresneda_bevel_gears_within_a_slide_rule():
    tractor = rate(ROOT / "examples/tractor_bevel.toml")
    cone = tractor.bevel
    found = (
        cone.cone_angle,
        cone.addendum / 25.4,
        cone.mate_addendum / 25.4,
        cone.virtual_teeth,
        cone.mate_virtual_teeth,
    )
    assert found == pytest.approx((10.71, 0.2407, 0.0927, 14.25, 398), rel=1e-3)
    differential = rate(
        gear_type="bevel",
        teeth=16,
        mate_teeth=16,
        diametral_pitch=5,
        face_width="1.06 in",
        force="1250 lbf",
        application_factor=1.5,
        size_factor=0.68,
        contact_size_factor=1,
        load_distribution_factor=1.15,
        contact_load_distribution_factor=1.2,
        geometry_factor=0.2,
        pitting_factor=0.059,
        elastic_coefficient="2800 psi**0.5",
        lewis_factor=0.296,
    )
    for result, psi in ((tractor, (23100, 27600, 274000)), (differential, (37600, 34800, 297000))):
        stresses = result.pinion.lewis_stress, result.pinion.root_stress, result.contact_stress
        assert [s / PSI for s in stresses] == pytest.approx(psi, rel=0.01)
        assert any("virtual spur" in note for note in result.notes)
