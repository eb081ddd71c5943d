"""The parameters of a load rating. A factor that is given replaces the computed or assumed one."""

from collections.abc import Sequence
from typing import Annotated as A
from typing import TypedDict

from studies.inputs.parameters import MateModelParameters, Number, PairParameters, Word
from studies.inputs.spec import ABOVE_ZERO, Spec

TREATMENTS = ("through-hardened", "carburized", "nitrided")


def _factor(symbol: str, *words: str) -> Spec:
    return Spec(symbol, 1e-3, 1e3, words=words)


def _stress(meaning: str) -> Spec:
    return Spec(meaning, ABOVE_ZERO, unit="MPa")


class DriveParameters(TypedDict, total=False):
    """The drive. The gear of `teeth` is the pinion and its mate is the gear."""

    standard: A[Word, Spec("the rating method", default="agma", words=("agma", "iso", "gost"))]
    iso_edition: A[Number, Spec("of ISO 6336", default="2019", words=("2006", "2019"))]
    gear_type: A[
        Word,
        Spec("bevel means straight bevel", default="cylindrical", words=("cylindrical", "bevel")),
    ]
    shaft_angle: A[Number, Spec("of a bevel pair", 10, 170, "deg", 90.0)]
    mate_face_width: A[Number, Spec("by default as face_width", ABOVE_ZERO, unit="mm")]
    loaded_face: A[
        Number, Spec("share of the face that misalignment leaves in contact; 1 is assumed", 0.01, 1)
    ]
    quality: A[Number, Spec("AGMA quality number Qv; 7 is assumed", 3, 12)]
    accuracy_grade: A[Number, Spec("AGMA Av (17 - Qv) or ISO grade, instead of quality", 0, 14)]
    enclosure: A[
        Word,
        Spec(
            "AGMA mesh alignment class",
            default="commercial",
            words=("open", "commercial", "precision", "extra-precision"),
        ),
    ]
    crowned: A[bool | None, Spec("the leads are crowned", default=False, kind="switch")]
    adjusted: A[
        bool | None,
        Spec("the mesh is adjusted at assembly or lapped", default=False, kind="switch"),
    ]
    pinion_offset: A[Number, Spec("from mid-span, over the bearing span", 0, 1, default=0.0)]
    idler: A[Word, Spec("the member that is bent both ways", words=("pinion", "gear"))]
    life_cycles: A[Number, Spec("wanted of the pinion; 1e7 is assumed", 1)]
    life_hours: A[Number, Spec("instead of life_cycles; needs speed", ABOVE_ZERO, unit="h")]
    reliability: A[Number, Spec("chance of surviving that life; 0.99 is assumed", 0.9, 0.9999)]
    service: A[
        Word,
        Spec("which AGMA bending life curve", default="general", words=("general", "critical")),
    ]
    spectrum: A[
        Sequence[Sequence[float | str]] | str | None,
        Spec("pinion torques and their shares of the cycles", unit="N m", kind="pairs"),
    ]
    spectrum_exponent: A[Number, Spec("p of the equivalent torque", 1, 100, default=3.0)]


class StrengthParameters(TypedDict, total=False):
    """The materials. The mate's are by default the pinion's."""

    hardness: A[Number, Spec("Brinell; gives AGMA grade 2 allowables", 100, 700, "HB")]
    mate_hardness: A[Number, Spec("Brinell", 100, 700, "HB")]
    treatment: A[
        Word, Spec("sets the low-cycle life curve", default=TREATMENTS[0], words=TREATMENTS)
    ]
    mate_treatment: A[Word, Spec("of the mate", words=TREATMENTS)]
    bending_allowable: A[Number, _stress("AGMA allowable, or ISO permissible root stress")]
    mate_bending_allowable: A[Number, _stress("of the mate")]
    contact_allowable: A[Number, _stress("AGMA allowable, or ISO permissible contact stress")]
    mate_contact_allowable: A[Number, _stress("of the mate")]
    tensile_strength: A[Number, _stress("GOST: ultimate strength")]
    mate_tensile_strength: A[Number, _stress("of the mate")]


class FactorParameters(TypedDict, total=False):
    """Factors to override. One with a mate_ twin is the pinion's alone."""

    application_factor: A[Number, _factor("Ko, KA")]
    dynamic_factor: A[Number, _factor("Kv, kd; it multiplies", "barth-milled", "barth-generated")]
    load_distribution_factor: A[Number, _factor("KH, KFbeta, kc")]
    contact_load_distribution_factor: A[Number, _factor("KH for contact, KHbeta")]
    transverse_load_factor: A[Number, _factor("ISO KFalpha")]
    contact_transverse_load_factor: A[Number, _factor("ISO KHalpha")]
    size_factor: A[Number, _factor("AGMA Ks; also the mate's unless that is given", "shigley")]
    mate_size_factor: A[Number, _factor("AGMA Ks", "shigley")]
    contact_size_factor: A[Number, _factor("AGMA Ks for contact")]
    surface_factor: A[Number, _factor("AGMA Cf")]
    rim_factor: A[Number, _factor("KB, YB")]
    mate_rim_factor: A[Number, _factor("KB, YB")]
    idler_factor: A[Number, _factor("AGMA KI")]
    mate_idler_factor: A[Number, _factor("AGMA KI")]
    geometry_factor: A[Number, _factor("AGMA J")]
    mate_geometry_factor: A[Number, _factor("AGMA J")]
    pitting_factor: A[Number, _factor("AGMA I")]
    lewis_factor: A[Number, _factor("Lewis Y")]
    mate_lewis_factor: A[Number, _factor("Lewis Y")]
    elastic_coefficient: A[Number, Spec("ZE, Cp", ABOVE_ZERO, unit="MPa**0.5")]
    bending_life_factor: A[Number, _factor("AGMA YN")]
    mate_bending_life_factor: A[Number, _factor("AGMA YN")]
    contact_life_factor: A[Number, _factor("AGMA ZN")]
    mate_contact_life_factor: A[Number, _factor("AGMA ZN")]
    hardness_ratio_factor: A[Number, _factor("AGMA CH, of the larger gear")]
    reliability_factor: A[Number, _factor("AGMA KR")]
    temperature_factor: A[Number, _factor("AGMA KT")]
    form_factor: A[Number, _factor("ISO YF, GOST y")]
    mate_form_factor: A[Number, _factor("ISO YF, GOST y")]
    notch_factor: A[Number, _factor("ISO YS, GOST k")]
    mate_notch_factor: A[Number, _factor("ISO YS, GOST k")]
    helix_factor: A[Number, _factor("ISO Ybeta")]
    deep_tooth_factor: A[Number, _factor("ISO YDT")]
    zone_factor: A[Number, _factor("ISO ZH")]
    contact_ratio_factor: A[Number, _factor("ISO Zeps")]
    contact_helix_factor: A[Number, _factor("ISO Zbeta")]
    single_pair_factor: A[Number, _factor("ISO ZB")]
    mate_single_pair_factor: A[Number, _factor("ISO ZD")]


class RateParameters(
    PairParameters,
    MateModelParameters,
    DriveParameters,
    StrengthParameters,
    FactorParameters,
    total=False,
):
    """The keywords of `rate`."""
