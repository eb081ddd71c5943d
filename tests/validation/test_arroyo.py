"""Arroyo Balderas (2004). He divides by his dynamic factor; we multiply."""

import pytest
from support import case_of

from toothstress import rate


def section(**values):
    return case_of(values).pair.section


def test_arroyo_20_240():
    pair = section(teeth=20, mate_teeth=240)
    found = pair.base_pitch / 4, (pair.end - pair.start) / 4, pair.contact_ratio
    assert found == pytest.approx((0.73803, 1.28397, 1.73972), abs=1e-5)


@pytest.mark.parametrize(
    ("teeth", "largest"), [(13, 16), (14, 26), (15, 45), (16, 101), (17, 1309)]
)
def test_arroyo_largest_mate_whose_tip_stays_above_the_base_circle(teeth, largest):
    pairs = [section(teeth=teeth, mate_teeth=mate) for mate in (largest, largest + 1)]
    assert [p.mate.drive.roll(p.mate.tip_radius) <= p.line for p in pairs] == [True, False]


PSI = 6.894757e-3


def test_arroyo_reducer():
    result = rate(
        teeth=14,
        mate_teeth=14,
        diametral_pitch=2,
        face_width="6 in",
        force="10599.83 lbf",
        load_distribution_factor=1.6,
        dynamic_factor=1 / 0.856067,
        geometry_factor=0.35,
        mate_geometry_factor=0.45,
        pitting_factor=0.101939,
        elastic_coefficient="2290.6 psi**0.5",
        hardness=480,
        life_cycles=6693487,
    )
    pinion, gear = result.pinion, result.gear
    stresses = (
        pinion.root_stress,
        gear.root_stress,
        result.contact_stress,
        pinion.bending_strength,
        pinion.contact_strength,
    )
    assert [s / PSI for s in stresses] == pytest.approx(
        [18867.8, 14675.0, 155815.6, 62239, 203595], rel=1e-4
    )
    assert (
        pinion.bending_safety,
        gear.bending_safety,
        pinion.contact_load_safety,
    ) == pytest.approx((3.30, 4.24, 1.71), abs=0.005)
