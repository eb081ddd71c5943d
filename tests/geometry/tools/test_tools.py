"""Each tool, rolled through its positions, touches its profile and never enters it.

The tools are drawn here from their definitions, with none of the code that cuts with them.
"""

import numpy as np
import pytest
from scipy.optimize import brentq
from support import rotate

from geometry.helical import transverse
from toothstress import analyze, make_gear, make_profile

A = np.radians(20)


def space(profile, count=50):
    """Points of the space on the drive side, from one tip's corner to the next."""
    start, end = profile.span("flank", 1)[0], profile.length + profile.span("flank", -1)[1]
    return profile.points(np.linspace(start, end, count))[:, None]


def closest(gap, count, width):
    """The least of gap(positions) for each point, sought ever more finely."""
    at = np.zeros((count, 1))
    for _ in range(4):
        trials = at + np.linspace(-width, width, 1201)
        gaps = gap(trials)
        at, width = np.take_along_axis(trials, gaps.argmin(1)[:, None], 1), width / 200
    return gaps.min(1)


def hob_gaps(points, teeth, shift, depth, radius, protuberance=0.0, edge=A, cos=1.0):
    """`cos` of the helix angle takes a transverse point into the hob's normal plane."""
    flat = np.pi / 4 - depth * np.tan(A) + (protuberance - radius * (1 - np.sin(A))) / np.cos(A)

    def gap(travel):
        seen = rotate(points, travel / (teeth / 2))
        u, y = abs(seen[..., 0] + travel - np.pi / 2), (seen[..., 1] - teeth / 2) / cos - shift
        w, v = u - flat, y + depth - radius
        beside = w * np.cos(edge) - v * np.sin(edge) - radius
        in_corner = (w > 0) & (w * np.sin(edge) + v * np.cos(edge) < 0)
        nose = np.where(in_corner, np.hypot(w, v) - radius, np.maximum(beside, -v - radius))
        flank = (u - np.pi / 4 - y * np.tan(A)) * np.cos(A)
        return np.minimum(nose, np.maximum(flank, -v)) if protuberance else nose

    return closest(gap, len(points), 9.0)


@pytest.mark.parametrize(
    ("teeth", "shift", "helix"), [(12, 0.3, 0), (30, 0, 0), (200, -0.2, 0), (25, 0.1, 30)]
)
@pytest.mark.parametrize("protuberance", [0, 0.02, 0.08])
def test_a_hob_with_protuberance(teeth, shift, helix, protuberance):
    gear = make_gear(
        teeth=teeth, shift=shift, dedendum=1.4, cutter_radius=0.35, protuberance=protuberance
    )
    points, edge = (
        space(make_profile(transverse(gear, helix))),
        np.radians(10) if protuberance else A,
    )
    gaps = hob_gaps(points, teeth, shift, 1.4, 0.35, protuberance, edge, np.cos(np.radians(helix)))
    assert abs(gaps).max() < 1e-7


@pytest.mark.parametrize(
    ("teeth", "protuberance", "depth"),
    [(12, 0, 1.07), (40, 0, 1.2), (40, 0.03, 1.07), (90, 0, 0.9)],
)
def test_a_hob_and_then_a_grinding_wheel(teeth, protuberance, depth):
    made = dict(dedendum=1.45, protuberance=protuberance, grinding_stock=0.06, grinding_depth=depth)
    points = space(make_profile(make_gear(teeth=teeth, shift=0.2, **made)), 120)
    edge = np.radians(10) if protuberance else A
    hobbed = hob_gaps(points, teeth, 0.2 + 0.06 / np.sin(A), 1.45, 0.25, protuberance, edge)
    ground = hob_gaps(points, teeth, 0.2, depth, 0.1)
    assert abs(np.minimum(hobbed, ground)).max() < 1e-7


@pytest.mark.parametrize(
    ("teeth", "shift", "cutter", "cutter_shift", "coast"),
    [
        (25, 0, 30, 0, 20),
        (10, 0, 40, 0.1, 20),
        (50, 0.3, 19, -0.1, 24),
        (-70, 0, 30, 0, 20),
        (-80, -0.4, 30, 0.1, 24),
    ],
)
def test_a_shaper(teeth, shift, cutter, cutter_shift, coast):
    rho, angles = 0.12, np.radians([20, coast])
    gear = make_gear(
        teeth=teeth,
        shift=shift,
        cutter_teeth=cutter,
        cutter_shift=cutter_shift,
        coast_angle=coast,
        cutter_radius=rho,
    )
    points, total = space(make_profile(gear)), teeth + cutter

    def half_angle(z, x, a, radius):
        own = np.arccos(np.minimum(abs(z) / 2 * np.cos(a) / abs(radius), 1))
        return (np.pi / 2 + 2 * x * np.tan(a)) / z + np.tan(a) - a - np.tan(own) + own

    def thickness(z, x, distance):
        return sum(z * half_angle(z, x, a, distance * z / total) for a in angles)

    # Without backlash, the two teeth fill the pitch on their rolling circles.
    distance = brentq(
        lambda d: thickness(teeth, shift, d) + thickness(cutter, cutter_shift, d) - 2 * np.pi,
        total / 2 - 0.9,
        total / 2 + 0.9,
    )
    drive = [
        z * half_angle(z, x, A, distance * z / total)
        for z, x in ((teeth, shift), (cutter, cutter_shift))
    ]
    centre = cutter / 2 + cutter_shift + 1.25 - rho

    def gap(travel):
        seen = [0, distance] - rotate(points, (sum(drive) + travel) / teeth)
        own = rotate(seen, travel / cutter)
        radius, sides = np.hypot(own[..., 0], own[..., 1]), []
        for sign, a in zip((1, -1), angles, strict=True):
            base, angle = cutter / 2 * np.cos(a), sign * np.arctan2(own[..., 0], own[..., 1])
            flank = base * (angle - half_angle(cutter, cutter_shift, a, radius))
            past = angle - half_angle(cutter, cutter_shift, a, centre) + rho / base
            w, v, lean = (
                radius * np.sin(past),
                radius * np.cos(past) - centre,
                np.arccos(base / centre),
            )
            in_corner = (w > 0) & (v * np.cos(lean) - w * np.sin(lean) > 0)
            sides.append(
                np.where(in_corner, np.hypot(w, v) - rho, np.maximum(flank, radius - centre - rho))
            )
        return np.maximum(*sides)

    assert abs(closest(gap, len(points), 12.0)).max() < 1e-7


@pytest.mark.parametrize("teeth", [12, 25, 46, -60])
def test_a_circular_fillet_is_an_arc_between_the_root_circle_and_the_flank(teeth):
    profile = make_profile(make_gear(teeth=teeth, root_fillet=0.3))
    arc = [curve for curve in profile.curves if curve.samples > 100][-1].at(np.linspace(0, 1, 9))
    centre = arc[-1] * (1 + 0.3 / profile.root_radius)
    assert np.hypot(*(arc - centre).T) == pytest.approx(0.3) and profile.kinks.max() < 1e-3
    assert profile.root_radius == pytest.approx(teeth / 2 - 1.25)


def test_a_very_large_shaper_or_ring_tends_to_the_rack():
    def stress(**gear):
        return analyze(**gear, accuracy="fine", solver="tuned").fe.stress

    assert stress(teeth=25, cutter_teeth=10000) == pytest.approx(stress(teeth=25), rel=0.001)
    assert stress(teeth=-10000, cutter_teeth=3000) == pytest.approx(stress(teeth=10000), rel=0.005)


@pytest.mark.parametrize("teeth", [21, -60])
def test_a_chamfer_or_rounding_lowers_the_load_and_shortens_the_path(teeth):
    plain = analyze(teeth=teeth, mate_teeth=30, load_at="tip")
    cut = analyze(teeth=teeth, mate_teeth=30, load_at="tip", tip_chamfer=0.1)
    top = abs(teeth / 2 + 0.9)
    assert cut.geometry.load_radius == pytest.approx(top)
    assert cut.fe.stress == pytest.approx(analyze(teeth=teeth, load_at=top).fe.stress, rel=0.005)
    shorter = analyze(teeth=teeth, mate_teeth=30, addendum=0.9).geometry.contact_ratio
    assert cut.geometry.contact_ratio == pytest.approx(shorter) != plain.geometry.contact_ratio
    rounded = make_profile(make_gear(teeth=teeth, tip_rounding=0.15))
    assert abs(rounded.kinks).max() < 1e-3 and rounded.tip_radius == pytest.approx(teeth / 2 + 1)
