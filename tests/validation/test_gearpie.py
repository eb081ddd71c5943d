"""The FZG type C gears, as GEARpie rates them."""

import pytest
from support import example

from toothstress import analyze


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
