"""The patch test, NAFEMS LE1 and Kirsch's hole."""

import pytest

from studies.validation import exact


def test_patch():
    assert exact.patch_error() < 1e-9


def test_nafems_le1():
    assert exact.le1_stress() == pytest.approx(92.7, rel=1e-3)


def test_kirsch():
    assert exact.kirsch()[0] == pytest.approx(3, rel=5e-4)


def test_stress_converges_at_the_fourth_order():
    assert exact.convergence_order() == pytest.approx(4, abs=0.5)
