"""The mesh cycle against `analyze`, Hertz and the closed forms."""

import numpy as np
import pytest

from toothstress import InputError, analyze, cycle

PAIR = dict(teeth=25, mate_teeth=50, module=2, face_width=20, torque=75)


DEEP = dict(teeth=60, mate_teeth=60, pressure_angle=14.5, module=2, face_width=20, torque=200)


@pytest.fixture(scope="module")
def plain():
    return cycle(**PAIR)


def test_single_contact_meets_analyze(plain):
    assert plain.peak_root_stress == pytest.approx(
        analyze(**PAIR, segment_teeth=7).fe.stress, rel=0.0025
    )
    mate = analyze(**PAIR | dict(teeth=50, mate_teeth=25, torque=150), segment_teeth=7)
    assert plain.mate_peak_root_stress == pytest.approx(mate.fe.stress, rel=0.0025)
    assert plain.root_stress_range > plain.peak_root_stress


def test_the_pitch_point_pressure_is_hertz(plain):
    angle = np.radians(20)
    load, radius = 75000 / (25 * np.cos(angle)) / 20, 25 * 50 / 75 * np.sin(angle)
    assert plain.pitch_contact_pressure == pytest.approx(
        np.sqrt(load * 206000 / (2 * 0.91) / (np.pi * radius))
    )


def test_stiffness_does_not_depend_on_the_mesh_and_lies_near_iso(plain):
    fine = cycle(**PAIR, accuracy="fine")
    assert (plain.single_pair_stiffness, plain.mesh_stiffness) == pytest.approx(
        (fine.single_pair_stiffness, fine.mesh_stiffness), rel=0.01
    )
    # ISO 6336-1 gives 16.64 here, for plane strain; it has no twist of the body.
    assert plain.iso_single_pair_stiffness == pytest.approx(16.64, abs=0.01)
    assert cycle(**PAIR, plane="strain").single_pair_stiffness == pytest.approx(16.64, rel=0.1)


def test_exchanging_the_gears_mirrors_the_cycle():
    one = cycle(**PAIR, mate_young=100000)
    other = cycle(
        **PAIR | dict(teeth=50, mate_teeth=25, torque=150), young=100000, mate_young=206000
    )
    assert (one.peak_root_stress, one.mesh_stiffness) == pytest.approx(
        (other.mate_peak_root_stress, other.mesh_stiffness)
    )


@pytest.mark.parametrize(("angle", "expected"), [(14.5, 0.99194), (20, 0.99329), (25, 0.99409)])
def test_efficiency_three_ways(angle, expected):
    found = cycle(
        teeth=30, mate_teeth=60, pressure_angle=angle, friction=0.05, force=100, cutter_radius=0.3
    ).efficiency
    assert found.mirabet == pytest.approx(
        expected, abs=1e-5
    )  # their formula, recomputed independently
    # Stiffer pairs near the pitch point take more of the load than Ohlendorf's equal shares.
    assert found.fe > found.ohlendorf


def test_with_one_pair_at_a_time_the_three_efficiencies_agree():
    result = cycle(**PAIR, addendum=0.565, friction=0.01)
    assert 1 < result.contact_ratio < 1.01
    losses = [1 - value for value in result.efficiency.values()]
    assert losses == pytest.approx([losses[0]] * 3, rel=0.02)


def test_high_contact_ratio_never_has_one_pair():
    assert {row.pairs for row in cycle(**DEEP).positions} == {2, 3}


def test_long_tip_relief_unloads_the_tips_and_evens_the_error(plain):
    # Half of a linear relief's depth makes up the step from one pair's deflection to two pairs'.
    relieved = cycle(**PAIR, tip_relief=f"{2 * plain.transmission_error_range} µm")
    assert cycle(**PAIR, tip_relief="20 µm").positions[0].load_share == 0
    assert relieved.transmission_error_range < 0.2 * plain.transmission_error_range


def test_yield_margin_and_sliding_speed():
    result = cycle(**PAIR, yield_strength=1000, speed=600)
    assert result.subsurface.yield_margin == pytest.approx(
        1000 / (0.5575 * result.peak_contact_pressure), rel=1e-3
    )
    tip = np.sqrt(27**2 - (25 * np.cos(np.radians(20))) ** 2) - 25 * np.sin(np.radians(20))
    assert result.positions[-1].sliding_speed == pytest.approx(tip * 1.5 * 20 * np.pi / 1000)


def test_a_contact_ratio_below_one_is_refused():
    with pytest.raises(InputError, match="below 1"):
        cycle(teeth=25, mate_teeth=50, addendum=0.5)
