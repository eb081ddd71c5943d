"""Goytisolo and others (2010). They divide by their dynamic factor; we multiply."""

import numpy as np
import pytest
from support import ROOT, case_of

from geometry.contact import subsurface_peak, von_mises
from toothstress import rate


@pytest.mark.parametrize(
    ("teeth", "shifts", "centres", "tips"),
    [
        ((15, 118), (0.66, 1.70), 1162.08, (302.33, 2081.69)),
        ((17, 158), (0.693, 1.833), 1520.84, (338.0, 2764.21)),
    ],
)
def test_goytisolo_shifted_pairs(teeth, shifts, centres, tips):
    m = 25.4 / 1.5
    case = case_of(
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


@pytest.mark.parametrize(
    ("case", "expected"),
    [
        (
            dict(
                teeth=17,
                mate_teeth=158,
                power=53.13,
                speed=213.14,
                face_width=266.7,
                mate_face_width=254,
                load_distribution_factor=1.82,
                dynamic_factor=1 / 0.708,
                geometry_factor=0.298,
                mate_geometry_factor=0.44,
                pitting_factor=0.145,
            ),
            (16537.8, 53.71, 42.01, 495.63),
        ),
        (
            dict(
                teeth=15,
                mate_teeth=118,
                pressure_angle=14.5,
                power=28.33,
                speed=175.59,
                face_width=178,
                mate_face_width=152.4,
                load_distribution_factor=1.7,
                dynamic_factor=1 / 0.739,
                geometry_factor=0.217,
                mate_geometry_factor=0.194,
                pitting_factor=0.108,
            ),
            (12131.5, 72.54, 104.25, 639.49),
        ),
    ],
)
def test_goytisolo_rod_mills(case, expected):
    result = rate(
        **case,
        diametral_pitch=1.5,
        application_factor=1.7,
        size_factor=1,
        mate_size_factor=1.1,
        contact_size_factor=1.1,
        elastic_coefficient=181,
    )
    found = (
        result.tangential_force,
        result.pinion.root_stress,
        result.gear.root_stress,
        result.contact_stress,
    )
    assert found == pytest.approx(expected, rel=5e-4)  # the book rounds the module to 16.93


def test_goytisolo_cement_mill():
    file = ROOT / "examples/cement_mill.toml"
    aligned = rate(file)
    assert (aligned.tangential_force, aligned.line_load) == pytest.approx((234900, 872), rel=1e-3)
    changes = {"form_factor": 0.47}, {}, {"load_distribution_factor": 5.5}
    assert [rate(file, **change).pinion.bending_safety for change in changes] == pytest.approx(
        [3.85, 3.69, 1.0], abs=0.006
    )
    assert rate(file, loaded_face=0.25).pinion.fe_root_stress == pytest.approx(
        4 * aligned.pinion.fe_root_stress
    )


def test_goytisolo_winch_spectrum():
    torques = 108920, 163380, 168825, 174271, 217839, 236900, 272299, 408448, 653519
    shares = 0.094, 0.190, 0.048, 0.048, 0.238, 0.048, 0.238, 0.048, 0.048
    result = rate(
        teeth=20,
        mate_teeth=50,
        module=30,
        face_width=300,
        spectrum=list(zip(torques, shares, strict=True)),
    )
    assert result.equivalent_torque == pytest.approx(296275, abs=1) == result.case.torque
