"""The tip-load table of DIN 3990."""

import numpy as np

from studies.validation import checks
from studies.validation.evidence import published


def test_din_3990_tip_load_table():
    errors = abs(np.array([checks.din_errors(row) for row in published("din3990_YFa_YSa")]))
    assert errors[:, 0].max() < 0.02 and errors[:, 1].max() < 0.01
