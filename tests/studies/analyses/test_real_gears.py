"""Rings, racks and every kind of root work wherever an ordinary gear does."""

import json
import math
import re
from dataclasses import replace

import ezdxf
import gmsh
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import case_of

import toothstress
from fea.plane.adapt import converged, solve_on
from toothstress import InputError, analyze, converge, cycle, export, rate

RING = dict(teeth=-60, module=2, cutter_teeth=25, cutter_radius=0.2, face_width=20, force=2000)
PLANET = RING | dict(mate_teeth=25)
ON_RACK = dict(teeth=25, mate_teeth="rack", module=2, face_width=20, torque=50)


def number(low, high):
    return st.floats(low, high).map(lambda value: round(value, 3))


TOOLS = st.one_of(
    st.fixed_dictionaries(
        {"cutter_teeth": st.integers(8, 120)}, optional={"cutter_shift": number(-0.5, 0.5)}
    ),
    st.fixed_dictionaries({"root_fillet": number(0.02, 0.7) | st.just("max")}),
    st.fixed_dictionaries(
        {}, optional={"protuberance": number(0, 0.15), "grinding_stock": number(0, 0.1)}
    ),
)
TEETH = st.integers(6, 150) | st.integers(-200, -20)


@settings(max_examples=120)
@given(
    TOOLS,
    st.fixed_dictionaries(
        {"teeth": TEETH},
        optional={
            "coast_angle": number(15, 28),
            "shift": number(-0.8, 0.6),
            "dedendum": number(1.1, 1.5),
            "cutter_radius": number(0, 0.3) | st.just("max"),
            "mate_teeth": TEETH | st.just("rack"),
            "helix_angle": number(0, 35),
            "tip_chamfer": number(0, 0.3),
            "rim": number(1, 9),
        },
    ),
)
def test_any_parameters_solve_within_the_estimate_or_are_refused_with_advice(tool, gear):
    try:
        result = analyze(**gear, **tool, solver="tuned")
    except InputError as error:
        assert re.search(
            r"\buse\b|\bgive\b|needs|largest|smallest|leave it out|change|must be", str(error)
        )
        return
    assert json.loads(json.dumps(result.to_dict(), allow_nan=False))["fe"]["converged"]
    assert analyze(**result.case).fe.stress == pytest.approx(result.fe.stress, rel=0.005)
    case = case_of(gear | tool)
    peaks, refinement, _ = converged(case.model, case.load_radius, 0.0, "normal")
    finer = solve_on(
        case.model, replace(refinement, scale=0.45 * refinement.scale), case.load_radius
    )
    error = peaks.tension.stress / toothstress.root_stress(finer).tension.stress - 1
    assert abs(error) <= peaks.tension.error_estimate <= 0.0025


def test_a_ring_is_told_its_cutter_and_which_forms_know_it():
    result = analyze(teeth=-60, mate_teeth=25, mate_shift=0.3, shift=-0.3)
    assert result.warnings == ["No cutter_teeth were given, so a shaper of 25 cuts the ring."]
    assert result.iso.stress > result.fe.stress and result.case.mate_cutter_teeth == "rack"
    for method in (result.agma, result.cardenas, result.calibrated):
        assert method.stress is None and method.note
    assert "real circular fillet" in analyze(teeth=25, root_fillet=0.3).iso.note


def test_the_advice_clears_an_interference():
    for case in (dict(teeth=-40, cutter_teeth=20), dict(teeth=-60, cutter_teeth=25, mate_teeth=54)):
        for text in analyze(**case).warnings:
            if tip := re.search(r"(\w+) interference.*tip_diameter of at least (\S+) mm", text):
                again = analyze(**case, tip_diameter=tip[2]).warnings
                assert not any(f"{tip[1]} interference" in other for other in again)
                break
        else:
            pytest.fail("no advice was given")


def test_a_rack_is_the_limit_of_a_large_mate():
    result, sin = analyze(**ON_RACK), math.sin(math.radians(20))
    base = 12.5 * math.cos(math.radians(20))
    path = math.sqrt(13.5**2 - base**2) - 12.5 * sin + 1 / sin
    assert result.geometry.contact_ratio == pytest.approx(
        path / (2 * math.pi * base / 25), abs=1e-4
    )
    assert (result.case.center_distance, result.case.mate_tip_diameter) == (25, None)
    large = ON_RACK | dict(mate_teeth=10000)
    rack, wheel = (cycle(**case, positions=12) for case in (ON_RACK, large))
    for key in (
        "peak_root_stress",
        "mate_peak_root_stress",
        "mesh_stiffness",
        "peak_contact_pressure",
    ):
        assert rack[key] == pytest.approx(wheel[key], rel=0.005)
    for standard in ("agma", "iso", "gost"):
        rack, wheel = (rate(**case, standard=standard).gear for case in (ON_RACK, large))
        assert (rack.root_stress, rack.fe_root_stress) == pytest.approx(
            (wheel.root_stress, wheel.fe_root_stress), rel=0.005
        )


def test_a_ring_in_the_cycle_meets_analyze_and_hertz_from_either_side():
    result = cycle(**PLANET, positions=30)
    assert result.peak_root_stress == pytest.approx(
        analyze(**PLANET, segment_teeth=7).fe.stress, rel=0.005
    )
    row = max(result.positions, key=lambda row: row.load_share)
    ring = math.radians(row.roll_angle) * 60 * math.cos(math.radians(20))
    radius = 1 / (1 / (ring - 35 * math.sin(math.radians(20))) - 1 / ring)
    load = 100 / math.cos(math.radians(20))
    assert row.contact_pressure == pytest.approx(
        math.sqrt(load * 206000 / 1.82 / (math.pi * radius))
    )
    swapped = dict(teeth=25, mate_teeth=-60, mate_cutter_teeth=25)
    ring_drives, planet_driven = (
        cycle(**case, positions=30, friction=0.05, role=role)
        for case, role in ((PLANET, "driver"), (RING | swapped | dict(cutter_teeth=None), "driven"))
    )
    assert planet_driven.mate_peak_root_stress == pytest.approx(
        ring_drives.peak_root_stress, rel=0.02
    )
    efficiency = ring_drives.efficiency
    assert 1 - efficiency.fe == pytest.approx(1 - planet_driven.efficiency.fe, rel=0.02)
    assert (
        1 - efficiency.fe == pytest.approx(1 - efficiency.ohlendorf, rel=0.15)
        and efficiency.mirabet is None
    )


def test_agma_rates_a_rings_contact_but_leaves_its_root_to_fe():
    result = rate(**PLANET, hardness=300)
    ring = result.pinion
    assert ring.root_stress is None and ring.fe_bending_safety > 0 and "with FE" in repr(result)
    assert ring.fe_nominal_root_stress == pytest.approx(analyze(**PLANET).fe.stress)
    # Both are Hertz's pressure at the pinion's lowest single contact; ISO also has its factor Zε.
    iso = rate(**PLANET, standard="iso")
    hertz = iso.gear.contact_stress / iso.factors["contact_ratio_factor"].value
    assert result.nominal_contact_stress == pytest.approx(hertz)
    assert rate(**PLANET, standard="iso", rim=2).pinion.factors[
        "rim_factor"
    ].value == pytest.approx(1.15 * math.log(8.324 / 2))


def test_a_ring_converges_on_any_body():
    result = converge(**RING | dict(teeth=-46))
    assert result.limit == pytest.approx(analyze(**RING | dict(teeth=-46)).fe.stress, rel=0.0025)
    assert result.bodies[-1].segment_teeth == "all" and abs(result.bodies[0].change) < 0.02
    for count in (7, "all"):
        free = analyze(**RING, rim=2, support="far", segment_teeth=count, solver="tuned").fe
        assert free.rim_stress > 0 and math.hypot(free.rim_x, free.rim_y) == pytest.approx(66.5)


@pytest.mark.parametrize("name", ["g.dxf", "g.svg", "g.csv"])
@pytest.mark.parametrize("part", ["gear", "tooth"])
def test_a_ring_is_exported_and_imported(tmp_path, name, part):
    shape = dict(teeth=-60, module=2, coast_angle=24, cutter_teeth=25, cutter_radius=0.1)
    path = export(out=tmp_path / name, part=part, **shape)
    if part == "gear":  # the tooth nearest +y must be one that stands as ours does
        assert name != "g.dxf" or ezdxf.readfile(path).modelspace()[1].dxf.radius == 78.5
    result = analyze(outline=path, teeth=-60, module=2, load_at=60)
    assert result.fe.stress == pytest.approx(analyze(**shape, load_at=60).fe.stress, rel=0.005)
    assert not result.warnings


def test_a_ring_read_as_external_is_warned_of(tmp_path):
    path = export(out=tmp_path / "g.dxf", teeth=-46, module=2, rim=3)
    assert (
        "give teeth -46" in analyze(outline=path, teeth=46, module=2, accuracy="draft").warnings[0]
    )
    assert analyze(outline=path, teeth=-46, module=2).case.rim == pytest.approx(3, abs=1e-3)


def test_a_rings_step_solid_has_its_volume(tmp_path):
    path = export(out=tmp_path / "g.step", teeth=-40, cutter_teeth=20, rim=3, face_width=5)
    x, y = (
        toothstress.make_profile(toothstress.make_gear(teeth=-40, cutter_teeth=20)).outline(True).T
    )
    area = np.pi * 24.25**2 - abs(x @ np.roll(y, 1) - y @ np.roll(x, 1)) / 2
    gmsh.model.add("read back")
    assert gmsh.model.occ.getMass(*gmsh.model.occ.importShapes(str(path))[0]) == pytest.approx(
        5 * area, rel=1e-3
    )
    gmsh.model.remove()


def test_a_study_sweeps_rings_and_racks():
    table = toothstress.study(sweep={"teeth": [-60, 25], "mate_teeth": [20, "rack"]}, jobs=1)
    assert table.status.tolist() == ["ok", "refused", "ok", "ok"]


def test_optimize_says_plainly_what_it_does_not_serve():
    for case in (PLANET, ON_RACK):
        with pytest.raises(InputError, match="does not serve rings, racks"):
            toothstress.optimize(**case)


def test_the_mate_has_its_own_tool_and_inherits_the_rest():
    pair = case_of(
        dict(
            teeth=25,
            mate_teeth=50,
            cutter_teeth=30,
            thinning=0.05,
            mate_root_fillet="0.3",
            mate_tip_chamfer=0.1,
        )
    ).pair
    assert (pair.mate.cutter_teeth, pair.mate.root_fillet, pair.mate.thinning) == (None, 0.3, 0.05)
    assert (pair.gear.tip_chamfer, pair.mate.tip_chamfer) == (0, 0.1)
    result = rate(teeth=25, mate_teeth=50, mate_cutter_teeth=30, mate_dedendum=1.3)
    alone = analyze(
        teeth=50,
        mate_teeth=25,
        cutter_teeth=30,
        dedendum=1.3,
        mate_cutter_teeth="rack",
        mate_dedendum=1.25,
    )
    assert result.gear.fe_nominal_root_stress == pytest.approx(alone.fe.stress, rel=1e-6)


def test_a_span_shows_how_many_teeth_it_was_measured_over():
    """One more tooth adds one base pitch (ISO 21771), so the thinning is the same."""
    spans = 42.12 - np.array([0, 2.5 * np.pi * np.cos(np.radians(20))])
    six, five = (analyze(teeth=45, module=2.5, shift=0.05, span=span).case for span in spans)
    assert (six.span_teeth, five.span_teeth) == (6, 5)
    assert five.thinning == pytest.approx(six.thinning)
