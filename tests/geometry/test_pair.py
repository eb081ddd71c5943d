"""Pairs from Arroyo (UANL, 2004) and from Goytisolo and others (Cienfuegos, 2010)."""

import numpy as np
import pytest

from geometry.contact import subsurface_peak, von_mises
from geometry.factors import efficiency
from studies.case import resolve
from toothstress import analyze


def section(**values):
    return resolve(values).pair.section


def test_arroyo_20_240():
    pair = section(teeth=20, mate_teeth=240)
    found = pair.base_pitch / 4, (pair.end - pair.start) / 4, pair.contact_ratio
    assert found == pytest.approx((0.73803, 1.28397, 1.73972), abs=1e-5)


@pytest.mark.parametrize(
    ("teeth", "shifts", "centres", "tips"),
    [
        ((15, 118), (0.66, 1.70), 1162.08, (302.33, 2081.69)),
        ((17, 158), (0.693, 1.833), 1520.84, (338.0, 2764.21)),
    ],
)
def test_goytisolo_shifted_pairs(teeth, shifts, centres, tips):
    m = 25.4 / 1.5
    case = resolve(
        dict(
            teeth=teeth[0],
            mate_teeth=teeth[1],
            shift=shifts[0],
            mate_shift=shifts[1],
            module=m,
            tip_diameter=tips[0],
            mate_tip_diameter=tips[1],
        )
    )
    pair = case.pair.section
    # The first pair's shifts are printed to 0.01; half of that moves the centres by 0.07 mm.
    assert case.parameters["center_distance"] == pytest.approx(centres, abs=0.05)
    assert (pair.clearance, pair.swapped().clearance) == pytest.approx((0.25, 0.25), abs=1e-3)
    if teeth[0] == 15:
        assert np.degrees(pair.working_angle) == pytest.approx(24.42, abs=0.005)
        assert (2 * m * pair.gear.root_radius, 2 * m * pair.mate.root_radius) == pytest.approx(
            (234.02, 2013.37), abs=0.01
        )
    else:
        thickness = [
            m * g.thickness(r) for g in (pair.gear, pair.mate) for r in (g.teeth / 2, g.tip_radius)
        ]
        assert thickness == pytest.approx([35.14, 10.40, 49.19, 13.69], abs=0.02)


@pytest.mark.parametrize(
    ("teeth", "largest"), [(13, 16), (14, 26), (15, 45), (16, 101), (17, 1309)]
)
def test_arroyo_largest_mate_whose_tip_stays_above_the_base_circle(teeth, largest):
    pairs = [section(teeth=teeth, mate_teeth=mate) for mate in (largest, largest + 1)]
    assert [p.mate.drive.roll(p.mate.tip_radius) <= p.line for p in pairs] == [True, False]


def test_a_tight_asymmetric_mesh_has_no_backlash():
    pair = section(teeth=19, mate_teeth=41, shift=0.4, mate_shift=0.3, coast_angle=28)
    radius = pair.working_radius
    both = pair.gear.thickness(radius) + pair.mate.thickness(pair.center_distance - radius)
    assert both == pytest.approx(2 * np.pi * radius / 19)


def test_interference_is_warned_of():
    assert any("Interference" in w for w in analyze(teeth=12, mate_teeth=80).warnings)
    assert not analyze(teeth=25, mate_teeth=50).warnings


def test_mirabet_and_martinez_example():
    found = efficiency.mirabet(0.3691, 0.3045, 48 / 18, np.radians(14.5), 0.0272)
    assert found == pytest.approx(0.993693744, abs=1e-9)


@pytest.mark.parametrize(
    ("friction", "surface", "on_axis", "depth", "anywhere"),
    [
        (0, 0.4, 0.5575, 0.704, 0.5575),
        (0.1, 0.4359, 0.5588, 0.697, 0.565),
        (0.15, 0.477, 0.5606, 0.687, 0.576),
        (0.2, 0.5292, 0.5631, 0.672, 0.590),
    ],
)
def test_goytisolo_subsurface_table(friction, surface, on_axis, depth, anywhere):
    depths = np.linspace(0, 1, 2001)
    axis = von_mises(0 * depths, depths, friction, 0.3)
    assert (axis[0], axis.max()) == pytest.approx((surface, on_axis), abs=1e-4)
    assert depths[axis.argmax()] == pytest.approx(depth, abs=1e-3)
    assert subsurface_peak(friction, 0.3).von_mises == pytest.approx(anywhere, abs=5e-4)


def test_much_thinning_only_adds_backlash():
    assert analyze(teeth=11, mate_teeth=11, thinning=0.5).case.center_distance == 11
