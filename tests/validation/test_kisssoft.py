"""Public KISSsoft reports."""

import pytest
from support import data

from toothstress import rate


def factor(result, name):
    return result.factors[name].value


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
