"""What the closed forms say of their range, and the calibrated form."""

import math
import re

import pytest
from support import ROOT

from studies.validation import calibration
from toothstress import analyze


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
