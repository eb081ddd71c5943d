"""Shigley's Mechanical Engineering Design."""

import pytest
from support import data, example

from toothstress import analyze, rate


def test_lewis_against_shigley():
    for row in data("lewis_Y"):
        found = analyze(teeth=min(row["z"], 10000), accuracy="draft").lewis.Y
        assert found == pytest.approx(row["Y"], abs=0.03)


PSI = 6.894757e-3


def factor(result, name):
    return result.factors[name].value


def test_shigley_14_4():
    v, wheel = example("shigley_ex14_4")
    result = rate(
        teeth=17,
        mate_teeth=52,
        diametral_pitch=10,
        face_width="1.5 in",
        speed=1800,
        power="4 hp",
        quality=6,
        life_cycles=1e8,
        geometry_factor=0.3,
        mate_geometry_factor=0.4,
        size_factor="shigley",
        lewis_factor=0.303,
        mate_lewis_factor=0.412,
        elastic_coefficient="2300 psi**0.5",
        pitting_factor=0.121,
    )
    assert factor(result, "dynamic_factor") == pytest.approx(v["Kv"], abs=1e-3)
    for member, book in ((result.pinion, v), (result.gear, wheel)):
        assert (
            factor(member, "size_factor"),
            factor(member, "bending_life_factor"),
        ) == pytest.approx((book["Ks"], book["YN"]), abs=1e-3)
        assert (member.root_stress / PSI, member.contact_stress / PSI) == pytest.approx(
            (book["sigF"], book["sigH"]), rel=2e-3
        )
