"""Public KISSsoft reports."""

import math

import pytest
from support import case_of, data

from toothstress import analyze, rate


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


def thinning(row, x, xE):
    return 2 * math.tan(math.radians(20)) * (row[x] - row[xE])


@pytest.mark.parametrize(
    ("row", "lengthened"), list(zip(data("ring_pairs")[:2], (1.3134, 1.2517), strict=True))
)
def test_a_planet_in_a_ring(row, lengthened):
    case = dict(
        teeth=row["z2"], shift=row["x2"], tip_diameter=row["dFa2"], cutter_teeth=row["z0"],
        cutter_radius=row["rho0"], mate_teeth=row["z1"], mate_shift=row["x1"],
        mate_tip_diameter=row["dFa1"], mate_cutter_radius=0.38, module=row["mn"],
        center_distance=row["a"], face_width=row["b"], force=row["Ft"],
    )  # fmt: skip
    pair, m = case_of(case).pair.section, row["mn"]
    angle = math.degrees(pair.working_angle)
    assert (angle, pair.contact_ratio) == pytest.approx((row["alpha_wt"], row["eps_a"]), abs=6e-4)
    radii = [
        r for side in (pair.swapped(), pair) for r in (side.radius(side.start), side.hpstc_radius)
    ]
    printed = [row[name] for name in ("dNf1", "dH1", "dNf2", "dH2")]
    assert [2 * m * abs(r) for r in radii] == pytest.approx(printed, abs=0.02)  # x has 4 decimals
    cut = analyze(**case, dedendum=lengthened).geometry
    assert (cut.root_diameter, cut.form_diameter) == pytest.approx(
        (row["df2"], row["dFf2"]), abs=0.01
    )

    iso = analyze(**case, iso_edition=2006).iso
    found = iso.alpha_Fen, m * iso.sFn, m * iso.hFe, m * iso.rhoF, iso.YF, iso.YS
    names = "alpha_Fen", "sFn", "hFe", "rhoF", "YF", "YS"
    assert found == pytest.approx([row[name] for name in names], abs=0.011)
    rated = rate(**case, standard="iso", iso_edition=2006)
    stresses = rated.pinion.nominal_root_stress, rated.nominal_contact_stress
    assert stresses == pytest.approx((row["sigF0"], row["sigH0"]), rel=5e-4)
    assert rated.factors["zone_factor"].value == pytest.approx(row["ZH"], abs=0.005)
    assert rated.gear.factors["single_pair_factor"].value == pytest.approx(row["ZB"], abs=0.005)


def test_a_pair_that_is_hobbed_and_then_ground():
    pinion, wheel = data("protuberance")[:2]

    def made(row, prefix):
        own = dict(
            teeth=row["z"], shift=row["xE"], tip_diameter=row["da"], dedendum=row["h0"],
            cutter_radius=row["rho0"], protuberance=f"{row['pr']} mm",
            protuberance_angle=row["alpha_pr"] or None,
            grinding_stock=(row["xEV"] - row["xE"]) * math.sin(math.radians(20)),
            grinding_depth=None if row["pr"] else 1.071,
        )  # fmt: skip
        return {prefix + name: value for name, value in own.items()}

    for row, other in ((pinion, wheel), (wheel, pinion)):
        case = made(row, "") | made(other, "mate_") | dict(module=2.5, center_distance=row["a"])
        result = analyze(**case, face_width=row["b"], force=row["Ft"])
        shape, iso = result.geometry, result.iso
        found = (
            shape.root_diameter,
            shape.form_diameter,
            2.5 * iso.sFn,
            2.5 * iso.hFe,
            2.5 * iso.rhoF,
        )
        assert found == pytest.approx(
            [row[k] for k in ("df", "dFf", "sFn", "hFe", "rhoF")], abs=0.002
        )
        factors = shape.contact_ratio, iso.YF, iso.YS
        assert factors == pytest.approx((row["eps_a"], row["YF"], row["YS"]), abs=0.001)
        assert iso.stress == pytest.approx(row["sigF0"], rel=5e-4)
        assert ("notch" in (iso.note or "")) == (not row["pr"])


@pytest.mark.parametrize("row", data("inspection"), ids=lambda row: f"{row['case']} {row['z']:g}")
def test_inspection_dimensions(row):
    """Also the rows from FVA-Workbench, STplus and SDP/SI."""
    gear = dict(
        teeth=row["z"], module=row["mn"], helix_angle=row["beta"], shift=row["x"], accuracy="draft"
    )
    gear |= dict(
        tip_diameter=row["da"] or None, span_teeth=row["k"] if row["case"] == "stplus" else None
    )
    found = analyze(**gear, ball_diameter=row["DM"] or None, solver="tuned").geometry
    measures = dict(
        k="span_teeth", Wk="span", MdK="ball_distance", MdR="pin_distance", sc="chordal_thickness"
    )
    for name, key in (measures | {"hc": "chordal_height"}).items():
        if row[name] != "":
            assert found[key] == pytest.approx(row[name], abs=0.005 if name == "hc" else 0.002), (
                name
            )
    if row["Wk_cut"]:
        shift = case_of(gear | dict(span=row["Wk_cut"])).gear.generating_shift
        # The span is printed to 0.001 mm, which on a small module is more than 1e-4 of shift.
        printed = 0.0005 / (2 * row["mn"] * math.sin(math.radians(20)))
        assert shift == pytest.approx(row["xE"], abs=max(1e-4, min(printed, 3e-4)))
