"""The worked example of AGMA 2101, annex B."""

import pytest
from support import example

from toothstress import rate


def factor(result, name):
    return result.factors[name].value


def test_agma_2101_annex_b():
    v, wheel = example("agma2101_example")
    result = rate(
        teeth=15,
        mate_teeth=63,
        module=4.5,
        helix_angle=11,
        face_width=76.2,
        center_distance=182.88,
        speed=1450,
        torque=1494,
        shift=0.5,
        mate_shift=0.45,
        life_hours=10000,
        accuracy_grade=6,
        crowned=True,
        enclosure="precision",
        pinion_offset=v["S1"] / v["S"],
        pitting_factor=0.231,
        geometry_factor=0.505,
        mate_geometry_factor=0.521,
        elastic_coefficient=190,
    )
    found = (
        result.tangential_force,
        result.pitch_line_speed,
        factor(result, "dynamic_factor"),
        factor(result, "load_distribution_factor"),
        factor(result.pinion, "bending_life_factor"),
        factor(result.gear, "bending_life_factor"),
        result.pinion.root_stress,
        result.gear.root_stress,
        result.contact_stress,
    )
    assert found == pytest.approx(
        (
            v["Ft"],
            v["vt"],
            v["Kv"],
            v["KH"],
            v["YN"],
            wheel["YN"],
            v["sigF"],
            wheel["sigF"],
            v["sigH"],
        ),
        rel=2e-4,
    )
