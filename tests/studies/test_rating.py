"""Worked examples. Arroyo, Goytisolo and Fresneda divide by their dynamic factor; we multiply."""

import math

import pytest
from support import ROOT, data, example

from toothstress import InputError, analyze, rate

PSI = 6.894757e-3
DRIVE = dict(teeth=21, mate_teeth=50, module=3, face_width=30, torque=300, speed=1000, hardness=300)


def factor(result, name):
    return result.factors[name].value


def test_agma_2101_annex_b():
    v, wheel = example("agma2101_example")
    result = rate(
        teeth=15,
        mate_teeth=63,
        module=4.5,
        helix_angle=11,
        face_width=76.2,
        center_distance=182.88,
        speed=1450,
        torque=1494,
        shift=0.5,
        mate_shift=0.45,
        life_hours=10000,
        accuracy_grade=6,
        crowned=True,
        enclosure="precision",
        pinion_offset=v["S1"] / v["S"],
        pitting_factor=0.231,
        geometry_factor=0.505,
        mate_geometry_factor=0.521,
        elastic_coefficient=190,
    )
    found = (
        result.tangential_force,
        result.pitch_line_speed,
        factor(result, "dynamic_factor"),
        factor(result, "load_distribution_factor"),
        factor(result.pinion, "bending_life_factor"),
        factor(result.gear, "bending_life_factor"),
        result.pinion.root_stress,
        result.gear.root_stress,
        result.contact_stress,
    )
    assert found == pytest.approx(
        (
            v["Ft"],
            v["vt"],
            v["Kv"],
            v["KH"],
            v["YN"],
            wheel["YN"],
            v["sigF"],
            wheel["sigF"],
            v["sigH"],
        ),
        rel=2e-4,
    )


def test_shigley_14_4():
    v, wheel = example("shigley_ex14_4")
    result = rate(
        teeth=17,
        mate_teeth=52,
        diametral_pitch=10,
        face_width="1.5 in",
        speed=1800,
        power="4 hp",
        quality=6,
        life_cycles=1e8,
        geometry_factor=0.3,
        mate_geometry_factor=0.4,
        size_factor="shigley",
        lewis_factor=0.303,
        mate_lewis_factor=0.412,
        elastic_coefficient="2300 psi**0.5",
        pitting_factor=0.121,
    )
    assert factor(result, "dynamic_factor") == pytest.approx(v["Kv"], abs=1e-3)
    for member, book in ((result.pinion, v), (result.gear, wheel)):
        assert (
            factor(member, "size_factor"),
            factor(member, "bending_life_factor"),
        ) == pytest.approx((book["Ks"], book["YN"]), abs=1e-3)
        assert (member.root_stress / PSI, member.contact_stress / PSI) == pytest.approx(
            (book["sigF"], book["sigH"]), rel=2e-3
        )


def test_iso_tr_6336_30_example_1():
    v, wheel = example("iso_tr6336_30_example1")
    case = dict(
        standard="iso",
        teeth=17,
        mate_teeth=103,
        module=8,
        helix_angle=15.8,
        shift=0.145,
        center_distance=500,
        face_width=100,
        rack="iso-d",
        tip_diameter=v["da"],
        mate_tip_diameter=wheel["da"],
        torque=9000,
        thinning=2 * math.tan(math.radians(20)) * (v["x"] - v["xE"]),
    )
    result = rate(**case)
    found = (
        result.pinion.nominal_root_stress,
        result.gear.nominal_root_stress,
        result.nominal_contact_stress,
    )
    assert found == pytest.approx((v["sigF0"], wheel["sigF0"], v["sigH0"]), rel=2e-3)
    assert factor(result, "zone_factor") == pytest.approx(v["ZH"], rel=1e-5)


@pytest.mark.parametrize("row", data("iso6336_kisssoft"))
def test_kisssoft_reports(row):
    result = rate(
        standard="iso",
        iso_edition=2006,
        rack="iso-a",
        module=row["mn"],
        helix_angle=row["beta"],
        center_distance=row["a"],
        face_width=row["b"],
        force=row["Ft"],
        teeth=row["z"],
        shift=row["x"],
        tip_diameter=row["da"],
        mate_teeth=row["z_mate"],
        mate_shift=row["x_mate"],
        mate_tip_diameter=row["da_mate"],
    )
    assert (result.pinion.nominal_root_stress, result.nominal_contact_stress) == pytest.approx(
        (row["sigF0"], row["sigH0"]), rel=2e-3
    )
    assert factor(result.pinion, "single_pair_factor") == pytest.approx(row["Z_BD"], abs=0.006)


def test_arroyo_reducer():
    result = rate(
        teeth=14,
        mate_teeth=14,
        diametral_pitch=2,
        face_width="6 in",
        force="10599.83 lbf",
        load_distribution_factor=1.6,
        dynamic_factor=1 / 0.856067,
        geometry_factor=0.35,
        mate_geometry_factor=0.45,
        pitting_factor=0.101939,
        elastic_coefficient="2290.6 psi**0.5",
        hardness=480,
        life_cycles=6693487,
    )
    pinion, gear = result.pinion, result.gear
    stresses = (
        pinion.root_stress,
        gear.root_stress,
        result.contact_stress,
        pinion.bending_strength,
        pinion.contact_strength,
    )
    assert [s / PSI for s in stresses] == pytest.approx(
        [18867.8, 14675.0, 155815.6, 62239, 203595], rel=1e-4
    )
    assert (
        pinion.bending_safety,
        gear.bending_safety,
        pinion.contact_load_safety,
    ) == pytest.approx((3.30, 4.24, 1.71), abs=0.005)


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


def test_fresneda_bevel_gears_within_a_slide_rule():
    tractor = rate(ROOT / "examples/tractor_bevel.toml")
    cone = tractor.bevel
    found = (
        cone.cone_angle,
        cone.addendum / 25.4,
        cone.mate_addendum / 25.4,
        cone.virtual_teeth,
        cone.mate_virtual_teeth,
    )
    assert found == pytest.approx((10.71, 0.2407, 0.0927, 14.25, 398), rel=1e-3)
    differential = rate(
        gear_type="bevel",
        teeth=16,
        mate_teeth=16,
        diametral_pitch=5,
        face_width="1.06 in",
        force="1250 lbf",
        application_factor=1.5,
        size_factor=0.68,
        contact_size_factor=1,
        load_distribution_factor=1.15,
        contact_load_distribution_factor=1.2,
        geometry_factor=0.2,
        pitting_factor=0.059,
        elastic_coefficient="2800 psi**0.5",
        lewis_factor=0.296,
    )
    for result, psi in ((tractor, (23100, 27600, 274000)), (differential, (37600, 34800, 297000))):
        stresses = result.pinion.lewis_stress, result.pinion.root_stress, result.contact_stress
        assert [s / PSI for s in stresses] == pytest.approx(psi, rel=0.01)
        assert any("virtual spur" in note for note in result.notes)


def test_at_its_own_life_a_gear_has_safety_one():
    for mode, load in (("bending", 250), ("contact", 120)):
        case = DRIVE | {"torque": load}
        pinion = rate(**case).pinion
        assert pinion[f"{mode}_life_hours"] == pytest.approx(pinion[f"{mode}_life_cycles"] / 60000)
        assert rate(**case, life_cycles=pinion[f"{mode}_life_cycles"]).pinion[
            f"{mode}_safety"
        ] == pytest.approx(1)


def test_miners_sum_adds_the_steps():
    damage = [rate(**DRIVE | {"torque": torque}).pinion.bending_damage for torque in (200, 260)]
    mixed = rate(**DRIVE | {"torque": None}, spectrum="200:3 260:1").pinion
    assert mixed.bending_damage == pytest.approx(0.75 * damage[0] + 0.25 * damage[1])


def test_barth_idler_rim_and_hardness_ratio_follow_their_formulas():
    result = rate(
        **DRIVE,
        mate_hardness=200,
        dynamic_factor="barth-milled",
        idler="gear",
        rim=1.8,
        reliability=0.999,
    )
    assert result.dynamic_load / result.tangential_force == pytest.approx(
        (600 + math.pi * 63 * 1000 / 304.8) / 600
    )
    assert (
        factor(result.pinion, "idler_factor"),
        factor(result.gear, "idler_factor"),
        factor(result, "reliability_factor"),
    ) == pytest.approx((1, 1.42, 1.25))
    assert factor(result.pinion, "rim_factor") == pytest.approx(1.6 * math.log(2.242 / 0.8))
    assert factor(result, "hardness_ratio_factor") == pytest.approx(
        1 + (0.00898 * 1.5 - 0.00829) * (50 / 21 - 1)
    )


@pytest.mark.parametrize("standard", ["agma", "iso", "gost"])
def test_the_fe_stress_beside_each_standard_is_that_of_analyze(standard):
    case = dict(
        teeth=21, mate_teeth=50, module=3, face_width=30, torque=300, asymmetry=1.3, shift=0.3
    )
    result, static = rate(**case, standard=standard), analyze(**case)
    assert result.pinion.fe_nominal_root_stress == pytest.approx(static.fe.stress)
    assert result.pinion.nominal_root_stress == pytest.approx(
        static["iso" if standard == "iso" else "agma"].stress
    )
    assert any("only the FE stress is valid" in note for note in result.notes)


def test_each_factor_says_where_it_came_from_and_unused_inputs_are_named():
    result = rate(**DRIVE, application_factor=1.25, zone_factor=2.4)
    sources = [
        result.factors[name].source
        for name in ("application_factor", "dynamic_factor", "surface_factor")
    ]
    assert sources == ["given", "computed", "assumed"]
    assert "zone_factor had no effect on this rating." in result.warnings
    with pytest.raises(InputError, match="mate_teeth"):
        rate(teeth=20)
