"""The generated profile, against a rack that is rolled through its positions."""

import numpy as np
import pytest
from hypothesis import example, given
from support import data, gears, rotate

import toothstress
from geometry.outline.checks import check_crossings
from toothstress import make_gear, make_profile


def distance_to_rack_tooth(x, y, gear):
    """Signed distance to the rack's tooth in the space on +x; y is from the rolling line."""
    xg = gear.shift - gear.thinning / sum(
        np.tan(np.radians([gear.pressure_angle, gear.coast_angle]))
    )
    tip, sides = xg - gear.dedendum, []
    for sign, angle, rho in (
        (1, gear.pressure_angle, gear.cutter_radius),
        (-1, gear.coast_angle, gear.coast_cutter_radius),
    ):
        a = np.radians(angle)
        u = sign * (x - np.pi / 2) + np.pi / 4 + (y - xg) * np.tan(a)  # into the rack from its edge
        flank, floor = -u * np.cos(a), tip - y
        # The rounded corner: shrink the wedge by the radius, then grow it again.
        v = y - tip - rho
        w = (u * np.cos(a) - rho - v * np.sin(a)) / np.cos(a)
        in_corner = (w < 0) & (v * np.cos(a) - w * np.sin(a) < 0)
        sides.append(np.where(in_corner, np.hypot(w, v) - rho, np.maximum(flank, floor)))
    return np.maximum(*sides)


@given(gears())
@example(make_gear(teeth=8, cutter_radius=0.38))
@example(make_gear(teeth=17, cutter_radius=0.38))
@example(make_gear(teeth=35, rack="agma-25"))
@example(make_gear(teeth=20, asymmetry=1.5, cutter_radius=0.4, coast_cutter_radius=0.05))
def test_the_rolling_cutter_touches_the_profile_and_never_enters_it(gear):
    profile, radius = make_profile(gear), gear.teeth / 2
    start, end = profile.span("flank", 1)[0], profile.length + profile.span("flank", -1)[1]
    points = profile.points(np.linspace(start, end, 60))[:, None]
    travel, width = np.zeros((60, 1)), 9.0
    for _ in range(4):  # ever finer around each point's closest position
        trials = travel + np.linspace(-width, width, 1501)
        seen = rotate(points, trials / radius)
        gaps = distance_to_rack_tooth(seen[..., 0] + trials, seen[..., 1] - radius, gear)
        travel, width = np.take_along_axis(trials, gaps.argmin(1)[:, None], 1), width / 300
    assert abs(gaps.min(1)).max() < 1e-7


@given(gears())
def test_the_outline_is_closed_and_never_crosses_itself(gear):
    profile = make_profile(gear)
    ends = [curve.at(np.array([0.0, 1.0])) for curve in profile.curves]
    following = [pair[0] for pair in ends[1:]] + [rotate(ends[0][0], -profile.pitch_angle)]
    assert np.array([pair[1] for pair in ends]) == pytest.approx(np.array(following), abs=1e-6)
    check_crossings(profile.outline(), 0.0)


def test_thickness_at_the_reference_circle_follows_the_rack():
    gear = make_gear(teeth=21, coast_angle=30, shift=0.2, thinning=0.05)
    expected = np.pi / 2 + 0.2 * (np.tan(np.radians(20)) + np.tan(np.radians(30))) - 0.05
    assert gear.thickness(10.5) == pytest.approx(expected)


@pytest.mark.parametrize("row", data("iso53_racks"))
def test_rack_presets_are_those_of_iso_53(row):
    gear = make_gear(teeth=30, rack=f"iso-{row['type']}")
    assert (gear.pressure_angle, gear.addendum, gear.dedendum, gear.cutter_radius) == (
        row["alpha_deg"],
        row["h_aP"],
        row["h_fP"],
        row["rho_fP"],
    )


def test_the_largest_tip_diameter_named_is_accepted():
    with pytest.raises(toothstress.InputError, match="pointed") as refusal:
        make_gear(teeth=10, shift=0.9, module=3)
    largest = float(str(refusal.value).split()[-2])
    gear = make_gear(teeth=10, shift=0.9, module=3, tip_diameter=largest)
    assert 0 < gear.thickness(gear.tip_radius) < 0.01
