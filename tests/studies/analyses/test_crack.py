"""Cracks in teeth: their stress intensity, path, life and compliance."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.integrate import simpson
from support import case_of, data

import toothstress
from fea.crack.compliance import CrackCompliance
from fea.crack.growth import tip_of
from fea.crack.mesh import Crack, _crosses, crack_faces
from fea.meshing.boundaries import Boundary
from geometry.profile import DRIVE
from studies.analyses.crack.life import charpy_toughness
from toothstress import InputError, crack

TOOTH = dict(teeth=25, cutter_radius=0.38, segment_teeth=5, rim=3, mate_teeth=50)
MOUTH = math.hypot(1.0081, 11.4049)
# Barsom's ferritic-pearlitic steel, on the tooth of crack_tooth.csv.
WORKED = TOOTH | dict(
    module=2, face_width=20, torque=75, crack_at=2 * MOUTH, crack_length=0.2, crack_growth=2.8,
    paris_coefficient=6.9e-12, paris_exponent=3, accuracy="draft",
)  # fmt: skip


@pytest.mark.parametrize("row", data("crack_intensity"), ids=lambda row: str(row["KI"]))
def test_intensity_against_a_separate_solver(row):
    found = crack(**{name: row[name] for name in list(row)[:7]}, crack_growth=0).initial
    assert (found.KI, abs(found.KII)) == pytest.approx(
        (row["KI"], row["KII"]), abs=0.005 * row["KI"]
    )
    assert found.error_estimate < 0.005


def test_a_straight_crack_and_the_rise_of_compliance_as_the_integral_of_K_squared():
    case, rows = case_of(TOOTH), [row for row in data("crack_tooth") if row["crack"] == "straight"]
    profile, load = case.model.profile, case.load
    s = np.linspace(*profile.span("root", DRIVE), 5000)
    mouth = s[abs(np.hypot(*profile.points(s).T) - MOUTH).argmin()]
    found = []
    for row in rows:
        shape = Crack.straight(profile, mouth, row["a"], 0)
        tip, added = tip_of(case.model, shape, load, 1), CrackCompliance(case.model, shape, 1)
        opening = added.openings(np.array([load.place]), np.array([0]), load.normal[None])
        K, dC = (
            np.array([tip.KI, tip.KII]) / load.normal_force,
            added.added(opening, opening).item(),
        )
        assert pytest.approx([row["KI"], row["KII"]], abs=0.01 * row["KI"]) == K
        assert dC == pytest.approx(row["dC"], rel=0.01)
        found.append((row["a"], 2 * K @ K, dC))
    a, release, compliance = np.array(found[1:]).T
    assert compliance[-1] - compliance[0] == pytest.approx(simpson(release, x=a), rel=0.002)


def test_the_grown_crack_and_its_life():
    result, halved = crack(**WORKED, speed=1000), crack(**WORKED, crack_step=0.025)
    path = {key: np.array([step[key] for step in result.path]) for key in result.path[0]}
    unit = result.case.normal_force / 20 / math.sqrt(2)
    for row in (row for row in data("crack_tooth") if row["crack"] == "grown"):
        x, y, KI = (np.interp(2 * row["a"], path["length"], path[key]) for key in ("x", "y", "KI"))
        assert math.dist((x / 2, y / 2), (row["tip_x"], row["tip_y"])) < 0.03
        assert KI / unit == pytest.approx(row["KI"], rel=0.03)
    assert result.life_cycles == pytest.approx(1.34e6, rel=0.02)  # the same separate solver
    assert halved.life_cycles == pytest.approx(result.life_cycles, rel=0.02)
    assert result.life_hours == result.life_cycles / 60000 and result.outcome is None


@pytest.mark.parametrize(
    ("row", "tangent"),
    [(row, t) for row in data("crack_rim") for t in (40, 60) if row[f"fe_{t}deg"]],
    ids=lambda value: str(value["backup_ratio"] if isinstance(value, dict) else value),
)
def test_what_broke_for_lewicki_and_ballarini(row, tangent):
    gear = dict(
        teeth=28, mate_teeth=28, dedendum=1.35, cutter_radius=0.3, rim=2.35 * row["backup_ratio"]
    )
    gear |= dict(segment_teeth=5) if row["backup_ratio"] > 3 else dict(support="far")
    profile = case_of(gear).model.profile
    points = profile.points(np.linspace(*profile.span("root", DRIVE), 2000))
    angles = np.degrees(np.arctan2(*(np.diff(points, axis=0) * [1, -1]).T))
    at = np.hypot(*points[abs(angles - tangent).argmin()])
    found = crack(**gear, crack_at=at, crack_length=0.08, crack_step=0.12, accuracy="draft")
    assert found.outcome == row["tested"] and found.life_cycles is None


def test_threshold_toughness_spectrum_and_units(tmp_path):
    short = WORKED | dict(crack_growth=0.3, crack_step=0.1)
    plain = crack(**short)
    inches = 6.9e-12 / 0.0254 * 1.098843**3
    same = crack(**short | dict(paris_coefficient=inches, paris_units="in"))
    assert same.life_cycles == pytest.approx(plain.life_cycles, rel=1e-5)
    mixed = short | dict(spectrum="75:1 37.5:3")
    assert crack(**mixed).life_cycles == pytest.approx(plain.life_cycles / (1 / 4 + 3 / 4 / 8))
    assert crack(**mixed, threshold=3.5).life_cycles == pytest.approx(4 * plain.life_cycles)
    still = crack(**short, threshold="269 MPa sqrt(mm)")
    assert (still.outcome, still.life_cycles, len(still.path)) == ("arrested", None, 1)

    broken = crack(**short | dict(crack_growth=None), toughness=4.8)
    assert pytest.approx(4.8 * 1000**0.5) == broken.path[-1].K and broken.outcome == "tooth"
    assert 0.2 < broken.critical_length < 0.5 and 0 < broken.life_cycles < plain.life_cycles
    assert crack(**short, toughness=2).life_cycles == 0
    assert charpy_toughness(62.8, 588) == pytest.approx(147.4, abs=0.05)  # Goytisolo, case 16
    assert {"path.png", "growth.png", "path.csv"} < {
        p.name for p in toothstress.save(broken, tmp_path)
    }
    assert toothstress.load(tmp_path) == broken == crack(tmp_path / "result.json")


@settings(max_examples=10)
@given(st.sampled_from([12, 30, 400, -45, -120]), st.floats(0.8, 1.3), st.floats(0, 0.3))
def test_a_shallow_crack_is_koiters_edge_crack(teeth, asymmetry, shift):
    gear = dict(
        teeth=teeth, asymmetry=asymmetry, shift=math.copysign(shift, teeth), cutter_radius=0.15
    )
    result = crack(**gear, crack_length=0.001, crack_growth=0)
    edge = 1.1215 * result.root_stress * math.sqrt(math.pi * 0.001)
    assert 0.98 < result.initial.KI / edge < 1.003  # the stress falls below the surface


@pytest.mark.parametrize(
    "case",
    [
        dict(teeth=93, root_fillet=0.037, crack_length=0.23, crack_angle=-10),
        dict(teeth=30, cutter_radius=0, shift=0.788, crack_length=0.654, accuracy="draft"),
        dict(teeth=68, root_fillet=0.0415, crack_length=0.853, crack_angle=62.6),
        dict(teeth=1326, root_fillet=0.043, crack_length=0.79, crack_angle=-65),
    ],
    ids=str,
)
def test_a_long_crack_from_a_tight_fillet_converges(case):
    found, fine = (
        crack(**case | more, crack_growth=0).initial for more in ({}, dict(accuracy="fine"))
    )
    assert math.dist((found.KI, found.KII), (fine.KI, fine.KII)) < 0.002 * fine.KI


def test_faces_that_cut_the_outline_are_kept_from_gmsh():
    faces = crack_faces(np.array([[0, 0], [0, -1]]), 1, 0.25)

    def polygon(*corners):
        return Boundary("teeth", np.linspace(corners[:-1], corners[1:], 5, axis=1))

    rest = polygon((0, 0), (2, 0), (2, -2), (-2, -2), (-2, 0))
    assert not _crosses(faces, [polygon((-2, 0), (0, 0)), faces, rest])
    assert _crosses(faces, [polygon((-2, 0), (-1, -0.5), (1, -0.5), (0, 0)), faces, rest])


def test_an_imported_tooth_and_a_study(tmp_path):
    drawn = toothstress.export(out=tmp_path / "gear.dxf", teeth=25)
    case = dict(teeth=25, crack_growth=0, crack_at=11.4)
    table = toothstress.study(
        case=case,
        sweep=dict(crack_length=[0.1, 0.5]),
        analysis="crack",
        jobs=1,
        out=tmp_path / "run",
    )
    imported = crack(**case, outline=drawn, module=1, crack_length=0.5).initial.KI
    assert imported == pytest.approx(table.initial_KI[1], rel=0.005)


@pytest.mark.parametrize(
    ("more", "words"),
    [
        (dict(crack_length=None), "needs crack_length"),
        (dict(crack_length=2.5, crack_angle=-40), "outside the metal"),
        (dict(crack_at=5), "outside the metal"),
        (dict(crack_at=11.4, crack_side="coast"), "does not open"),
        (dict(paris_exponent=3), "both"),
        (dict(charpy=30), "needs yield_strength"),
        (dict(toughness=2620), "0.1 to 400"),
    ],
    ids=str,
)
def test_refusals(more, words):
    with pytest.raises(InputError, match=words):
        crack(**dict(teeth=25, crack_length=0.2) | more)


def test_a_cracked_tooth_over_one_turn(tmp_path):
    pair = TOOTH | dict(face_width=10, force=1500, crack_at=MOUTH, crack_length=0.5, positions=300)
    result = toothstress.cycle(**pair)
    turn = {key: np.array(values) for key, values in result.cracked.turn.items()}
    added = 1 / turn["mesh_stiffness"] - 1 / turn["sound_mesh_stiffness"]
    # Alone at its HPSTC, the tooth adds the dC of crack_tooth.csv.
    assert added.max() * 206 == pytest.approx(1.9256, rel=0.02)
    assert turn["angle"][added.argmax()] == pytest.approx(360 / 25, abs=0.2)
    assert added.min() > -1e-9 and (added[(turn["angle"] > 90) & (turn["angle"] < 270)] == 0).all()
    assert turn["sound_mesh_stiffness"].mean() == pytest.approx(result.mesh_stiffness, rel=0.005)
    assert {"turn.csv", "turn.png"} < {path.name for path in toothstress.save(result, tmp_path)}
