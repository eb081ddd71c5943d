"""Rate a drive by one standard, with the same rating on the FE stress beside it."""

import math
from typing import Unpack

from geometry.errors import InputError
from studies.case import Case, needs_mate
from studies.cautions import of_mate
from studies.inputs.files import FilePath, read_case
from studies.inputs.parameters import LOADS
from studies.inputs.rating import (
    DriveParameters,
    FactorParameters,
    RateParameters,
    StrengthParameters,
)
from studies.inputs.spec import Values, specs, with_defaults
from studies.rating import agma, gost, iso, life
from studies.rating.drive import RatedDrive, make_members
from studies.rating.ledger import Ledger
from studies.rating.result import RatingResult
from studies.record import outcome
from studies.unused import at_one_point, unused

RATE = specs(RateParameters)
_STANDARDS = {"agma": agma.rate, "iso": iso.rate, "gost": gost.rate}
# These change no mesh, so whether they matter is found by rating again without them.
_SETTINGS = (
    *specs(DriveParameters), *specs(StrengthParameters), *specs(FactorParameters), "young",
    "mate_young",
)  # fmt: skip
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
    return RatingResult(evaluate(read_case(file, parameters, RATE)))


def evaluate(given: Values) -> Values:
    """The data of a `RatingResult`, from checked values."""
    data, case = _rated(given)
    idle = [name for name in _SETTINGS if name in given and _no_effect(name, given, data)]
    if idle:
        data["warnings"].append(f"{', '.join(idle)} had no effect on this rating.")
    reasons = {k: v for k, v in at_one_point(given, case).items() if k in ("friction", "role")}
    if data["case"]["helix_angle"] and data["case"]["standard"] == "agma":
        reasons |= {"load_at": "AGMA names the load point of a helical gear"}
    data["warnings"] += unused(given, case, reasons, RATE)
    return data


def _no_effect(name: str, given: Values, data: Values) -> bool:
    """Whether the rating is the same without a value, which is not just its default."""
    owner = data["gear" if name.startswith("mate_") else "pinion"]["factors"]
    if given[name] == RATE[name].default or name.removeprefix("mate_") in owner | data["factors"]:
        return False
    try:
        other = _rated({key: value for key, value in given.items() if key != name})[0]
    except InputError:
        return False
    same = all(other.get(key) == data[key] for key in data if key not in ("case", "warnings"))
    return same and other["case"][name] != given[name]


def _rated(given: Values) -> tuple[Values, Case]:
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

    members, resolved, cone = make_members(given)
    p = with_defaults(given | resolved, RATE)
    pair, case = members[0].pair, members[0].case
    diameter = (
        p["teeth"] * p["module"]
        if cone
        else 2 * pair.section.working_radius * p["module"] / pair.cos_helix
    )
    drive = RatedDrive(p, Ledger(given), members, 2000 * p["torque"] / diameter, diameter, cone)
    warnings = [*case.warnings, *of_mate(members[1].case.warnings), *case.pair_warnings]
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
        errors = (solve.peaks.tension.error_estimate for solve in member.solves)
        out["fe_error_estimate"] = max(errors, default=None)
        cautions = [text for solve in member.solves for text in solve.warnings]
        warnings += cautions if member is members[0] else of_mate(cautions)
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

    notes = [CALIBRATION]
    if not members[0].tooth.symmetric:
        notes.append(
            "The tooth is asymmetric, so only the FE stress is valid; the standard's is for "
            "the symmetric tooth of the drive flank."
        )
    if cone or p["helix_angle"]:
        notes.append("The FE stress is an approximation, from the virtual spur tooth.")
    data = outcome(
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
    return data, case
