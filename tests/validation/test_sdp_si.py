"""Interference in rings, from SDP/SI's Elements of Metric Gear Technology."""

import math

import pytest
from support import data

from geometry.interference import InRing
from toothstress import analyze

ROWS = data("ring_interference")


@pytest.mark.parametrize("row", [row for row in ROWS if row["case"] == "pair"])
def test_pairs_of_small_difference(row):
    # The book's path runs from tip to tip, so the pinion is cut deep enough not to end it sooner.
    deep = dict(dedendum=1.6, cutter_radius=0.1, mate_dedendum=1.25, accuracy="draft")
    result = analyze(teeth=row["z1"], mate_teeth=row["z2"], mate_shift=row["x2"], **deep)
    found = (
        result.geometry.working_angle,
        result.case.center_distance,
        result.geometry.contact_ratio,
    )
    assert found == pytest.approx((row["alpha_w"], row["a"], row["eps_a"]), abs=6e-4)
    for kind in ("involute", "trochoid", "trimming"):
        assert any(text.startswith(kind.title()) for text in result.warnings) == row[kind]


@pytest.mark.parametrize("row", [row for row in ROWS if row["case"] == "cutter"])
def test_the_smallest_ring_that_a_cutter_does_not_trim(row):
    def kinds(teeth):
        angles = (math.radians(20),) * 2
        return InRing(
            row["z1"], row["ra1"], teeth, teeth / 2 - 1, (teeth - row["z1"]) / 2, angles
        ).interference

    assert kinds(-row["z2"]) == ["involute"] * int(row["involute"])
    assert row["z2"] == -34 or "trimming" in kinds(-row["z2"] - 1)
