"""The closed forms against their published tables; each tolerance is the table's own precision."""

import math
import re

import numpy as np
import pytest
from support import ROOT, data, example

from geometry.factors import agma, cardenas, iso
from studies.case import resolve
from studies.validation import calibration, checks
from studies.validation.evidence import published
from toothstress import analyze, make_gear


def test_cardenas_tables_1_and_2():
    errors = abs(
        np.array([checks.cardenas_errors(row) for row in published("cardenas_tables_1_2")])
    )
    assert len(errors) == 114
    assert errors[:, 0].max() < 2e-4 and errors[:, 1].max() < 2e-3


def test_cardenas_against_an_independent_recomputation():
    for row in published("fe_root_stress")[:25]:
        gear = make_gear(
            **{
                k: row[k]
                for k in (
                    "teeth",
                    "pressure_angle",
                    "coast_angle",
                    "shift",
                    "dedendum",
                    "cutter_radius",
                )
            }
        )
        assert 1 / cardenas.bending(gear, gear.tip_radius).unit_stress == pytest.approx(
            row["cardenas_J"], rel=5e-4
        )


def test_agma_908_J_tables_spur_and_helical():
    errors = [checks.agma_error(row) for row in published("agma908_J") if not row["misprint"]]
    assert len(errors) == 712 and np.abs(errors).max() < 0.01


def test_agma_908_I_tables():
    for row in data("agma908_I_helical") + data("agma908_IJ_points"):
        helix, shift = row["psi_deg"], row.get("x1", 0)
        values = dict(
            teeth=row["z1"],
            mate_teeth=row["z2"],
            pressure_angle=row["phi_n_deg"],
            helix_angle=helix,
            shift=shift,
            mate_shift=-shift,
            thinning=0.024,
        )
        values |= dict(dedendum=row.get("h_a0", 1.25), cutter_radius=row.get("rho_a0", 0.25))
        case = resolve(values | {"face_width": 2 * math.pi / math.sin(math.radians(helix or 90))})
        assert agma.pitting_factor(case.pair) == pytest.approx(row["I"], abs=1e-3), row


def test_din_3990_tip_load_table():
    errors = abs(np.array([checks.din_errors(row) for row in published("din3990_YFa_YSa")]))
    assert errors[:, 0].max() < 0.02 and errors[:, 1].max() < 0.01


@pytest.mark.parametrize("order", [1, -1])
def test_fzg_type_c_by_gearpie(order):
    own, mate = example("fzg_type_c")[::order]
    result = analyze(
        teeth=own["z"],
        shift=own["x"],
        tip_diameter=own["da"],
        module=4.5,
        center_distance=91.5,
        cutter_radius=0.375,
        mate_teeth=mate["z"],
        mate_shift=mate["x"],
        mate_tip_diameter=mate["da"],
        face_width=14,
        force=own["Ft"],
    )
    found = result.iso.YF, result.iso.YS, result.iso.stress
    assert found == pytest.approx((own["YF"], own["YS"], own["sigF0"]), rel=2e-3)


def test_iso_tr_6336_30_stiffness():
    pair = resolve(dict(teeth=17, mate_teeth=103, shift=0.145, helix_angle=15.8)).pair
    assert iso.theoretical_stiffness(pair) == pytest.approx(17.85584, rel=1e-4)


def test_lewis_against_shigley():
    for row in data("lewis_Y"):
        found = analyze(teeth=min(row["z"], 10000), accuracy="draft").lewis.Y
        assert found == pytest.approx(row["Y"], abs=0.03)


def test_the_calibrated_form_holds_on_other_teeth():
    errors = calibration.solved_sample(64, seed=99, jobs=1).calibrated_deviation.abs()
    assert errors.median() < 0.01 and errors.max() < 0.05


def test_methods_note_where_they_are_out_of_range():
    result = analyze(teeth=300, asymmetry=1.2, load_at="pitch", cutter_radius=0.05)
    assert "teeth" in result.calibrated.note and "cutter_radius" in result.calibrated.note
    assert "symmetric" in result.agma.note and "qs" in result.iso.note
    assert "extension" in result.cardenas.note
    assert analyze(teeth=30, asymmetry=1.2).calibrated.note is None


def test_the_calibrated_form_typed_in_from_the_manual():
    z, x, d, rho0, R = 27, 0.2, 1.3, 0.2, 14.3

    def section(a):
        E = math.pi / 4 - d * math.tan(a) - rho0 * (1 - math.sin(a)) / math.cos(a)
        G, theta = rho0 - d + x, math.pi / 6
        for _ in range(50):
            theta = 2 * G / z * math.tan(theta) - 2 / z * (math.pi / 2 - E) + math.pi / 3
        K = G / math.cos(theta) - rho0
        rho = rho0 + 2 * G**2 / (math.cos(theta) * (z * math.cos(theta) ** 2 - 2 * G))
        X = z / 2 * math.sin(math.pi / 3 - theta) + math.sqrt(3) / 2 * K
        return X, z / 2 * math.cos(math.pi / 3 - theta) + K / 2, rho, rho0 + 2 * G**2 / (z - 2 * G)

    a = math.radians(20)
    (Xd, Y, rho, least), Xc, rb = section(a), section(math.radians(27))[0], z / 2 * math.cos(a)
    phi = math.sqrt(R**2 / rb**2 - 1) - (math.pi / 2 + 2 * x * math.tan(a)) / z - math.tan(a) + a
    S, h = Xd + Xc, rb / math.cos(phi) - Y + (Xd - Xc) * math.tan(phi) / 2
    logs = dict(zip("qlrs", map(math.log, (S / rho, S / h, rho / least, S)), strict=True))
    v = logs | {"1": 1, "e": (Xc - Xd) / S, "p": math.tan(phi), "w": 10 / z, "a": a}
    page = (ROOT / "results/README.md").read_text(encoding="utf-8")
    terms = re.findall(r"^\| ([1a-z](?: [a-z])*) \| (\S+) \|$", page, re.MULTILINE)
    K = math.exp(sum(float(c) * math.prod(v[n] for n in term.split()) for term, c in terms))
    found = analyze(teeth=z, shift=x, dedendum=d, cutter_radius=rho0, coast_angle=27, load_at=R)
    assert found.calibrated.stress == pytest.approx(K * 6 * h * math.cos(phi) / S**2 / math.cos(a))
