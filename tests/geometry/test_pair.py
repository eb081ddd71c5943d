"""Two gears in mesh."""

import numpy as np
import pytest
from support import case_of

from toothstress import analyze


def section(**values):
    return case_of(values).pair.section


def test_a_tight_asymmetric_mesh_has_no_backlash():
    pair = section(teeth=19, mate_teeth=41, shift=0.4, mate_shift=0.3, coast_angle=28)
    radius = pair.working_radius
    both = pair.gear.thickness(radius) + pair.mate.thickness(pair.center_distance - radius)
    assert both == pytest.approx(2 * np.pi * radius / 19)


def test_interference_is_warned_of():
    assert any("Interference" in w for w in analyze(teeth=12, mate_teeth=80).warnings)
    assert not analyze(teeth=25, mate_teeth=50).warnings


def test_much_thinning_only_adds_backlash():
    assert analyze(teeth=11, mate_teeth=11, thinning=0.5).case.center_distance == 11
