"""Contours for a paper."""

import re
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import pytest
from support import case_of

import toothstress
from fea.output.field import painted
from geometry.plane import distances_to
from studies.analyses.analyze.forms import closed_forms


@pytest.mark.parametrize(
    "tooth", [dict(teeth=21, shift=0.2), dict(teeth=30, asymmetry=1.4), dict(teeth=-70)], ids=str
)
def test_each_construction_touches_the_fillet(tooth):
    case = case_of(tooth)
    outline = case.model.profile.outline()
    for key, form in closed_forms(case):
        if form and form.sketch:
            section, *others = form.sketch.lines()
            # The standards know only the drive side of an asymmetric tooth.
            ends = section[1:] if key in ("agma", "iso") and "asymmetry" in tooth else section
            assert abs(distances_to(ends, outline)).max() < 1e-3, key
            for line in others[-1:] if key != "lewis" else ():
                along = np.diff(line[-4:], axis=0).mean(0)
                near = section[1] + np.outer([-0.01, 0.01], along / np.hypot(*along))
                assert abs(distances_to(near, outline)).max() < 5e-4, key


def test_the_signed_stress_jumps_where_tension_and_compression_are_equal():
    points, lead = np.array([[0.0, 0], [1, 0], [0, 1]]), np.array([1.0, -3, -1])
    principal = np.array([lead / 2 - 5, 0 * lead, lead / 2 + 5])
    cut, triangles, values = painted(points, np.array([[0, 1, 2]]), principal, "signed")
    assert cut[3:5] == pytest.approx(np.array([[0.25, 0], [0, 0.5]]))
    assert (abs(np.sign(values[triangles]).sum(1)) == 3).all() and set(abs(values[3:])) == {5}


def test_the_frame_holds_both_peaks_and_little_of_the_rim():
    result = toothstress.analyze(teeth=40, module=3)
    ax = toothstress.plot_contour(result, field="signed", limits=(-1, 2), levels=6, colormap="PuOr")
    assert ax.get_xlim()[0] < result.fe.compressive_x < result.fe.x < ax.get_xlim()[1]
    assert result.geometry.root_diameter / 2 - ax.get_ylim()[0] < 2 * 3
    assert ax.collections[0].levels == pytest.approx(np.linspace(-1, 2, 7))
    assert np.ptp(toothstress.plot_contour(result, whole_body=True).get_ylim()) > 10 * 3
    plt.close("all")


@pytest.mark.parametrize(
    ("size", "mm", "field"), [("single", 89, "signed"), ("double", 183, "fringes")]
)
def test_a_journals_figure_has_its_width_its_fonts_and_a_small_file(cli, size, mm, field):
    flags = f"--figure-size {size} --field {field} --constructions --mesh-lines --limits -5 5"
    for suffix in ("pdf", "svg"):
        assert cli(f"analyze --teeth 21 {flags} --figure-format {suffix} --out run").status == 0
        assert Path(f"run/contour.{suffix}").stat().st_size < 1e6
    content = Path("run/contour.pdf").read_bytes()
    width = float(re.search(rb"MediaBox \[ 0 0 ([\d.]+)", content)[1])
    assert width / 72 * 25.4 == pytest.approx(mm) and b"FontFile2" in content


@pytest.mark.parametrize("flags", ["--colormap virids", "--limits 3 1", "--levels 1"])
def test_a_bad_option_is_refused_before_the_solve(cli, flags):
    run = cli(f"analyze --teeth 21 --out run {flags}")
    assert (run.status, run.out) == (2, "") and flags.split()[0][2:] in run.err
