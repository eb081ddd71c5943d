"""From parameters in mm to a gear and its pair in modules.

Each function writes what it resolves into `p`, the case's full parameters.
"""

import math
from dataclasses import replace

from geometry.cutter import check, cutter_fits
from geometry.errors import InputError, at_least, at_most
from geometry.gear import Gear, largest_cutter_radius
from geometry.helical import HelicalPair, transverse, virtual_spur
from geometry.pair import tight_center_distance
from studies.inputs.parameters import RACKS, MateParameters
from studies.inputs.spec import Values, specs


def significant(value: float) -> float:
    """Drop the rounding left by a division by the module, so that equal teeth share a solve."""
    return round(value, 10)


def agree(given: Values, name: str, other: str, implied: float) -> float:
    """The value of `name`, which `other` implies. Giving both is fine if they say the same."""
    if name in given and not math.isclose(given[name], implied, rel_tol=1e-9):
        raise InputError(
            f"{name} {given[name]:g} and {other} {given[other]:g} disagree; give only one"
        )
    return float(given.get(name, implied))


def resolve_gear(given: Values, p: Values, warnings: list[str]) -> Gear:
    if p["rack"]:
        preset = zip(
            ("pressure_angle", "addendum", "dedendum", "cutter_radius"),
            RACKS[p["rack"]],
            strict=True,
        )
        p.update({name: value for name, value in preset if name not in given})
    drive = p["pressure_angle"]
    if "coast_angle" in given:
        p["asymmetry"] = agree(given, "asymmetry", "coast_angle", given["coast_angle"] / drive)
    coast = p["coast_angle"] = given.get("coast_angle", significant(p["asymmetry"] * drive))
    if not 5 <= coast <= 60:
        raise InputError(
            f"asymmetry {p['asymmetry']:g} gives a coast angle of {coast:g}°; with pressure_angle "
            f"{drive:g} it must be from {at_least(5 / drive)} to {at_most(60 / drive)}"
        )

    radius, coast_radius = p["cutter_radius"], p["coast_cutter_radius"]
    given_coast = None if isinstance(coast_radius, str) else coast_radius
    if coast_radius is None:
        coast_radius = radius
    if radius == "max":
        other = None if coast_radius == "max" else coast_radius
        radius = max(largest_cutter_radius(drive, coast, p["dedendum"], other), 0.0)
    if coast_radius == "max" and p["cutter_radius"] == "max":
        coast_radius = radius
    elif coast_radius == "max":
        coast_radius = max(largest_cutter_radius(coast, drive, p["dedendum"], radius), 0.0)
    p["cutter_radius"], p["coast_cutter_radius"] = radius, coast_radius

    gear = Gear(
        p["teeth"],
        drive,
        coast,
        p["shift"],
        p["thinning"],
        p["addendum"],
        p["dedendum"],
        radius,
        coast_radius,
    )
    largest = largest_cutter_radius(drive, coast, gear.dedendum, given_coast)
    if "cutter_radius" not in given and not cutter_fits(gear) and largest >= 0:
        warnings.append(
            f"The default cutter_radius, {radius:g}, does not fit this rack, so the largest that "
            f"does was taken: {largest:.4g}."
        )
        own = largest if given_coast is None else given_coast
        gear = replace(gear, cutter_radius=largest, coast_cutter_radius=own)
        p["cutter_radius"], p["coast_cutter_radius"] = largest, own
    gear = _with_tip(gear, p, "tip_diameter")
    if gear.drive.undercut or gear.coast.undercut:
        section = transverse(gear, p["helix_angle"])
        sides = [name for name in ("drive", "coast") if getattr(section, name).undercut]
        if sides:
            flanks = "both flanks are" if len(sides) == 2 else f"the {sides[0]} flank is"
            warnings.append(
                f"Undercut: {flanks} cut into by the cutter; more shift would avoid it."
            )
    return gear


def _with_tip(gear: Gear, p: Values, name: str) -> Gear:
    """The gear with the tip diameter `p[name]`, checked; that is filled in if it was not given."""
    line = gear.teeth / 2 / math.cos(math.radians(p["helix_angle"])) + gear.shift
    if p[name] is not None:
        gear = replace(gear, addendum=significant(p[name] / 2 / p["module"] - line))
    else:
        p[name] = 2 * (line + gear.addendum) * p["module"]
    tooth = virtual_spur(gear, p["helix_angle"])
    check(tooth, p["module"], line - gear.shift - tooth.teeth / 2)
    return gear


def resolve_pair(given: Values, p: Values, gear: Gear, warnings: list[str]) -> HelicalPair | None:
    pair = None
    if p["mate_teeth"] is not None:
        pair = _pair(p, gear)
        warnings += _mesh_warnings(p, pair)
    elif extra := [name for name in specs(MateParameters) if given.get(name)]:
        raise InputError(f"{extra[0]} {given[extra[0]]:g} needs mate_teeth")
    p["addendum"] = gear.addendum
    return pair


def _pair(p: Values, gear: Gear) -> HelicalPair:
    module, helix = p["module"], p["helix_angle"]
    mate = replace(gear, teeth=p["mate_teeth"], shift=p["mate_shift"], addendum=p["addendum"])
    try:
        mate = _with_tip(mate, p, "mate_tip_diameter")
    except InputError as error:
        raise InputError(f"the mate (mate_teeth, mate_shift, mate_tip_diameter): {error}") from None
    cos = math.cos(math.radians(helix))

    def tight(shifts: float) -> float:
        return (
            tight_center_distance(transverse(gear, helix), mate.teeth, shifts * cos) / cos * module
        )

    given_distance = p["center_distance"]
    if given_distance is None:
        p["center_distance"] = tight(gear.shift + mate.shift)
    distance = p["center_distance"]
    # Drawings round the centre distance and the shifts, so a few thousandths of overlap pass.
    closest = tight(gear.generating_shift + mate.generating_shift)
    bases = tight(-math.inf)  # where the base circles touch
    if given_distance is None and distance <= bases:
        raise InputError(
            f"shift {gear.shift:g} and mate_shift {mate.shift:g} are so low that the base circles "
            "would overlap; raise one of them, or give center_distance"
        )
    if distance < closest - 0.01 * module or distance <= bases:
        raise InputError(
            f"center_distance {distance:g} jams the teeth; use at least "
            f"{at_least(max(closest, bases))} mm, or less shift"
        )
    face = p["face_width"] / module
    pair = HelicalPair(gear, mate, significant(distance / module), helix, face)
    if pair.section.contact_ratio <= 0:
        raise InputError(
            f"at center_distance {distance:g} the involutes never touch; the tight mesh is at "
            f"{at_least(closest)} mm, and more teeth or addendum lengthen the contact"
        )
    return pair


def _mesh_warnings(p: Values, pair: HelicalPair) -> list[str]:
    warnings, ratio = [], pair.section.contact_ratio
    for section, tip, other in (
        (pair.section, "the mate's", "this gear's"),
        (pair.section.swapped(), "this gear's", "the mate's"),
    ):
        if section.clearance < -1e-9:
            depth = -section.clearance * p["module"] / pair.cos_helix
            warnings.append(
                f"Interference: {tip} tip runs {depth:.3g} mm into {other} root circle."
            )
        elif section.reaches_fillet:
            undercut = section.gear.drive.undercut
            effect = (
                "undercut clears it, and shortens"
                if undercut
                else "it may strike the fillet, and that ends"
            )
            warnings.append(
                f"Interference: {tip} tip passes below {other} form circle; {effect} the path "
                "of contact."
            )
    if ratio < 1 and not pair.helix_angle:
        warnings.append(
            f"The contact ratio is {ratio:.3f}, below 1: contact is lost between teeth."
        )
    elif ratio >= 2 and p["load_at"] in (None, "hpstc") and not pair.helix_angle:
        warnings.append(
            f"The contact ratio is {ratio:.2f}, so there is no single-pair zone. The whole "
            "load was "
            f"put at the highest point where only {int(ratio)} pairs touch, which overstates the "
            "stress; the cycle analysis shares it."
        )
    return warnings
