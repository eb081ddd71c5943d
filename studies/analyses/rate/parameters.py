"""The parameters of a load rating. A factor that is given replaces the computed or assumed one."""

from dataclasses import dataclass
from typing import Any

from studies.analyses.cycle.parameters import LeadParameters, ProfileParameters
from studies.case.parameters import EditionParameters, MateModelParameters, PairParameters
from studies.case.spec import ABOVE_ZERO, Parameters, parameter

TREATMENTS = ("through-hardened", "carburized", "nitrided")


def _factor(symbol: str, *words: str) -> Any:
    return parameter(symbol, 1e-3, 1e3, words=words)


def _stress(meaning: str) -> Any:
    return parameter(meaning, ABOVE_ZERO, unit="MPa")


@dataclass(frozen=True, kw_only=True)
class DriveParameters(Parameters):
    """The drive. The gear of `teeth` is the pinion and its mate is the gear."""

    standard: str = parameter("the rating method", default="agma", words=("agma", "iso", "gost"))
    gear_type: str = parameter(
        "bevel means straight bevel", default="cylindrical", words=("cylindrical", "bevel")
    )
    shaft_angle: float = parameter("of a bevel pair", 10, 170, "deg", 90.0)
    loaded_face: float | None = parameter(
        "share of the face that misalignment leaves in contact; 1 is assumed", 0.01, 1
    )
    quality: float | None = parameter("AGMA quality number Qv; 7 is assumed", 3, 12)
    accuracy_grade: float | None = parameter(
        "AGMA Av (17 - Qv) or ISO grade, instead of quality", 0, 14
    )
    enclosure: str = parameter(
        "AGMA mesh alignment class",
        default="commercial",
        words=("open", "commercial", "precision", "extra-precision"),
    )
    crowned: bool = parameter("the leads are crowned", default=False, kind="switch")
    adjusted: bool = parameter(
        "the mesh is adjusted at assembly or lapped", default=False, kind="switch"
    )
    pinion_offset: float = parameter("from mid-span, over the bearing span", 0, 1, default=0.0)
    idler: str | None = parameter("the member that is bent both ways", words=("pinion", "gear"))
    life_cycles: float | None = parameter("wanted of the pinion; 1e7 is assumed", 1)
    life_hours: float | None = parameter(
        "instead of life_cycles; needs speed", ABOVE_ZERO, unit="h"
    )
    reliability: float | None = parameter(
        "chance of surviving that life; 0.99 is assumed", 0.9, 0.9999
    )
    service: str = parameter(
        "which AGMA bending life curve", default="general", words=("general", "critical")
    )
    spectrum: list[list[float]] | None = parameter(
        "pinion torques and their shares of the cycles", unit="N m", kind="pairs"
    )
    spectrum_exponent: float = parameter("p of the equivalent torque", 1, 100, default=3.0)


@dataclass(frozen=True, kw_only=True)
class StrengthParameters(Parameters):
    """The materials. The mate's are by default the pinion's."""

    hardness: float | None = parameter("Brinell; gives AGMA grade 2 allowables", 100, 700, "HB")
    mate_hardness: float | None = parameter("Brinell", 100, 700, "HB")
    treatment: str = parameter(
        "sets the low-cycle life curve", default=TREATMENTS[0], words=TREATMENTS
    )
    mate_treatment: str | None = parameter("of the mate", words=TREATMENTS)
    bending_allowable: float | None = _stress("AGMA allowable, or ISO permissible root stress")
    mate_bending_allowable: float | None = _stress("of the mate")
    contact_allowable: float | None = _stress("AGMA allowable, or ISO permissible contact stress")
    mate_contact_allowable: float | None = _stress("of the mate")
    tensile_strength: float | None = _stress("GOST: ultimate strength")
    mate_tensile_strength: float | None = _stress("of the mate")


@dataclass(frozen=True, kw_only=True)
class FactorParameters(Parameters):
    """Factors to override. One with a mate_ twin is the pinion's alone."""

    application_factor: float | None = _factor("Ko, KA")
    dynamic_factor: float | str | None = _factor(
        "Kv, kd; it multiplies", "barth-milled", "barth-generated"
    )
    load_distribution_factor: float | None = _factor("KH, KFbeta, kc")
    contact_load_distribution_factor: float | None = _factor("KH for contact, KHbeta")
    transverse_load_factor: float | None = _factor("ISO KFalpha")
    contact_transverse_load_factor: float | None = _factor("ISO KHalpha")
    size_factor: float | str | None = _factor(
        "AGMA Ks; also the mate's unless that is given", "shigley"
    )
    mate_size_factor: float | str | None = _factor("AGMA Ks", "shigley")
    contact_size_factor: float | None = _factor("AGMA Ks for contact")
    surface_factor: float | None = _factor("AGMA Cf")
    rim_factor: float | None = _factor("KB, YB")
    mate_rim_factor: float | None = _factor("KB, YB")
    idler_factor: float | None = _factor("AGMA KI")
    mate_idler_factor: float | None = _factor("AGMA KI")
    geometry_factor: float | None = _factor("AGMA J")
    mate_geometry_factor: float | None = _factor("AGMA J")
    pitting_factor: float | None = _factor("AGMA I")
    lewis_factor: float | None = _factor("Lewis Y")
    mate_lewis_factor: float | None = _factor("Lewis Y")
    elastic_coefficient: float | None = parameter("ZE, Cp", ABOVE_ZERO, unit="MPa**0.5")
    bending_life_factor: float | None = _factor("AGMA YN")
    mate_bending_life_factor: float | None = _factor("AGMA YN")
    contact_life_factor: float | None = _factor("AGMA ZN")
    mate_contact_life_factor: float | None = _factor("AGMA ZN")
    hardness_ratio_factor: float | None = _factor("AGMA CH, of the larger gear")
    reliability_factor: float | None = _factor("AGMA KR")
    temperature_factor: float | None = _factor("AGMA KT")
    form_factor: float | None = _factor("ISO YF, GOST y")
    mate_form_factor: float | None = _factor("ISO YF, GOST y")
    notch_factor: float | None = _factor("ISO YS, GOST k")
    mate_notch_factor: float | None = _factor("ISO YS, GOST k")
    helix_factor: float | None = _factor("ISO Ybeta")
    deep_tooth_factor: float | None = _factor("ISO YDT")
    zone_factor: float | None = _factor("ISO ZH")
    contact_ratio_factor: float | None = _factor("ISO Zeps")
    contact_helix_factor: float | None = _factor("ISO Zbeta")
    single_pair_factor: float | None = _factor("ISO ZB")
    mate_single_pair_factor: float | None = _factor("ISO ZD")


@dataclass(frozen=True, kw_only=True)
class RateParameters(
    FactorParameters,
    StrengthParameters,
    EditionParameters,
    LeadParameters,
    ProfileParameters,
    DriveParameters,
    MateModelParameters,
    PairParameters,
):
    """A pair to be rated."""
