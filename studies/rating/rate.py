"""Rate a drive by one standard, with the same rating on the FE stress beside it."""

import math
from typing import Unpack

from geometry.errors import InputError
from studies.analysis import peaks_of
from studies.case import needs_mate
from studies.inputs.files import FilePath, read_case
from studies.inputs.parameters import LOADS
from studies.inputs.rating import (
    DriveParameters,
    FactorParameters,
    RateParameters,
    StrengthParameters,
)
from studies.inputs.spec import Values, clean, specs, with_defaults
from studies.rating import agma, gost, iso, life
from studies.rating.drive import RatedDrive, make_members
from studies.rating.ledger import Ledger
from studies.rating.result import RatingResult
from studies.record import outcome

RATE = specs(RateParameters)
_STANDARDS = {"agma": agma.rate, "iso": iso.rate, "gost": gost.rate}
_ALWAYS_USED = {"standard", "gear_type", "mate_face_width", "spectrum", "spectrum_exponent"}
CALIBRATION = (
    "Each standard's allowables were calibrated with its own stress formula. A safety factor "
    "on the "
    "FE stress shows what the elastic stress would imply; it is not a rating by that standard."
)


def rate(file: FilePath | None = None, /, **parameters: Unpack[RateParameters]) -> RatingResult:
    """Rate a spur, helical or straight bevel pair by AGMA 2001, ISO 6336 or GOST.

    Args:
        file: a TOML case file; the keywords override it.
        **parameters: as for `analyze`, with `mate_teeth` required, and those of docs/rating.md.

    Returns:
        Stresses in MPa, safety factors, lives in cycles and hours, and every factor
        with its source.
    """
    return RatingResult(evaluate(clean(read_case(file, parameters, RATE), RATE)))


def evaluate(given: Values) -> Values:
    """The data of a `RatingResult`, from checked values."""
    needs_mate(given, "rate")
    for one, other in (("life_cycles", "life_hours"), ("accuracy_grade", "quality")):
        if one in given and other in given:
            raise InputError(
                f"{one} {given[one]:g} and {other} {given[other]:g} say the same thing; give "
                "only one"
            )
    settings, equivalent = with_defaults(given, RATE), None
    if settings["gear_type"] == "bevel" and settings["standard"] != "agma":
        raise InputError(
            f"standard {settings['standard']} does not rate bevel gears here; use agma"
        )
    if "spectrum" in given:
        equivalent = life.equivalent_torque(given["spectrum"], settings["spectrum_exponent"])
        if not given.keys() & set(LOADS):
            given = given | {"torque": equivalent}

    used = _ALWAYS_USED | ({"shaft_angle"} if settings["gear_type"] == "bevel" else set())
    members, resolved, cone = make_members(given, used)
    p = with_defaults(given | resolved, RATE)
    pair, case = members[0].pair, members[0].case
    diameter = (
        p["teeth"] * p["module"]
        if cone
        else 2 * pair.section.working_radius * p["module"] / pair.cos_helix
    )
    drive = RatedDrive(
        p, Ledger(given, used), members, 2000 * p["torque"] / diameter, diameter, cone
    )
    warnings = [*case.warnings, *peaks_of(case)[2]]
    if equivalent and not math.isclose(equivalent, p["torque"]):
        warnings.append(
            "Stresses and safety factors are for the load given; lives and damage are for "
            "the spectrum."
        )
    rated = _STANDARDS[p["standard"]](drive, warnings)

    for member in members:
        out = rated[member.name]
        for name, strength, stress in (
            ("bending_safety", "bending_strength", "root_stress"),
            ("fe_bending_safety", "bending_strength", "fe_root_stress"),
            ("contact_safety", "contact_strength", "contact_stress"),
        ):
            out[name] = out[strength] and out[stress] and out[strength] / out[stress]
        out["contact_load_safety"] = out["contact_safety"] and out["contact_safety"] ** 2
        out["factors"] = member.ledger.entries
    if rated["pinion"]["bending_safety"] is None:
        needed = {
            "agma": "hardness or bending_allowable",
            "iso": "bending_allowable",
            "gost": "tensile_strength",
        }
        warnings.append(
            f"No strength is known, so there is no safety factor; give {needed[p['standard']]}."
        )
    own = specs(DriveParameters) | specs(StrengthParameters) | specs(FactorParameters)
    if unused := [
        name
        for name in own
        if given.get(name, own[name].default) != own[name].default and name not in used
    ]:
        warnings.append(f"{', '.join(unused)} had no effect on this rating.")

    notes = [CALIBRATION]
    if not members[0].tooth.symmetric:
        notes.append(
            "The tooth is asymmetric, so only the FE stress is valid; the standard's is for "
            "the symmetric tooth of the drive flank."
        )
    if cone or p["helix_angle"]:
        notes.append("The FE stress is an approximation, from the virtual spur tooth.")
    return outcome(
        "rate",
        p,
        warnings,
        tangential_force=drive.force if p["standard"] == "agma" else p["force"],
        pitch_line_speed=drive.velocity,
        equivalent_torque=equivalent,
        contact_ratio=pair.section.contact_ratio,
        overlap_ratio=pair.overlap_ratio,
        contact_stress=rated["pinion"]["contact_stress"]
        and max(rated[m.name]["contact_stress"] for m in members),
        **rated,
        bevel=cone,
        factors=drive.ledger.entries,
        notes=notes,
    )
