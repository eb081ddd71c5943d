"""The helical gears of FVA-Workbench's wind turbine."""

import math

import pytest
from support import case_of, data

from geometry.helical import transverse


def diameters(gear, row):
    section, module = transverse(gear, row["beta"]), row["mn"] / math.cos(math.radians(row["beta"]))
    return 2 * module * abs(section.root_radius), 2 * module * abs(section.drive.form_radius)


@pytest.mark.parametrize("row", data("protuberance")[2:])
def test_hobs_with_protuberance(row):
    case = dict(
        teeth=row["z"], module=row["mn"], helix_angle=row["beta"], shift=row["xE"],
        tip_diameter=row["da"], protuberance=row["pr"] / row["mn"],
        protuberance_angle=row["alpha_pr"],
    )  # fmt: skip
    assert diameters(case_of(case).gear, row) == pytest.approx((row["df"], row["dFf"]), abs=0.002)


def test_the_ring_and_its_planet():
    row, planet = data("ring_pairs")[2], data("protuberance")[3]
    per_shift = 2 * math.tan(math.radians(20))
    case = dict(
        teeth=row["z2"], shift=row["x2"], thinning=per_shift * (row["x2"] - row["xE2"]),
        tip_diameter=row["dFa2"], cutter_teeth=row["z0"], dedendum=row["h0"], module=row["mn"],
        helix_angle=row["beta"], center_distance=row["a"], mate_teeth=row["z1"],
        mate_shift=row["x1"],
        mate_thinning=per_shift * (row["x1"] - planet["xE"]), mate_tip_diameter=row["dFa1"],
        mate_dedendum=1.25, mate_protuberance=planet["pr"] / row["mn"],
    )  # fmt: skip
    pair = case_of(case).pair
    assert diameters(pair.gear, row) == pytest.approx((row["df2"], row["dFf2"]), abs=0.002)
    assert pair.section.contact_ratio == pytest.approx(row["eps_a"], abs=2e-5)
