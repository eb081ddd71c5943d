"""From parameters in mm to a gear and its pair in modules.

Each step returns what it made, with the parameters that it resolved on the way.
"""

import math
from dataclasses import replace
from typing import TypeVar

from geometry.errors import InputError, at_least, at_most
from geometry.gear import Gear
from geometry.generate import check, cutter_fits
from geometry.helical import HelicalPair, transverse, virtual_spur
from geometry.pair import tight_center_distance
from geometry.tools.rack import largest_cutter_radius
from studies.case.parameters import RACKS, GearParameters, MateParameters, PairParameters

G = TypeVar("G", bound=GearParameters)
P = TypeVar("P", bound=PairParameters)


def significant(value: float) -> float:
    """Drop the rounding left by a division by the module, so that equal teeth share a solve."""
    return round(value, 10)


def _agreed(p: GearParameters, name: str, other: str, implied: float) -> float:
    """The value of `name`, which `other` implies. Giving both is fine if they say the same."""
    if name in p.given and not math.isclose(p[name], implied, rel_tol=1e-9):
        raise InputError(f"{name} {p[name]:g} and {other} {p[other]:g} disagree; give only one")
    return float(p[name]) if name in p.given else implied


def sized(p: G) -> G:
    """With both the module and the diametral pitch."""
    if not p.given & {"teeth", "outline"}:
        raise InputError("teeth is required: a whole number from 5 to 10000")
    if "diametral_pitch" not in p.given:
        return replace(p, diametral_pitch=25.4 / p.module)
    return replace(p, module=_agreed(p, "module", "diametral_pitch", 25.4 / p.diametral_pitch))


def _with_angles(p: G) -> G:
    if p.rack:
        names = "pressure_angle", "addendum", "dedendum", "cutter_radius"
        preset = zip(names, RACKS[p.rack], strict=True)
        p = replace(p, **{name: value for name, value in preset if name not in p.given})  # type: ignore[arg-type]
    drive = p.pressure_angle
    if "coast_angle" in p.given:
        return replace(p, asymmetry=_agreed(p, "asymmetry", "coast_angle", p.coast_angle / drive))
    coast = significant(p.asymmetry * drive)
    if not 5 <= coast <= 60:
        raise InputError(
            f"asymmetry {p.asymmetry:g} gives a coast angle of {coast:g}°; with pressure_angle "
            f"{drive:g} it must be from {at_least(5 / drive)} to {at_most(60 / drive)}"
        )
    return replace(p, coast_angle=coast)


def _cut(p: GearParameters, radius: float | str) -> Gear:
    """The gear that a cutter of this tip radius leaves; "max" is the largest that fits."""
    drive, coast, other = p.pressure_angle, p.coast_angle, p["coast_cutter_radius"]
    if isinstance(radius, str):
        beside = None if other == "max" else other
        radius = max(largest_cutter_radius(drive, coast, p.dedendum, beside), 0.0)
        other = beside
    if other == "max":
        other = max(largest_cutter_radius(coast, drive, p.dedendum, radius), 0.0)
    shape = p.shift, p.thinning, p.addendum, p.dedendum
    return Gear(p.teeth, drive, coast, *shape, radius, radius if other is None else other)


def resolve_gear(p: G) -> tuple[Gear, G, list[str]]:
    """The gear, the parameters with all that it settles but `addendum`, and warnings."""
    p, warnings = _with_angles(p), []
    gear = _cut(p, p.cutter_radius)
    if "cutter_radius" not in p.given and not cutter_fits(gear) and cutter_fits(_cut(p, "max")):
        gear = _cut(p, "max")
        warnings.append(
            f"The default cutter_radius, {p.cutter_radius:g}, does not fit this rack, so the "
            f"largest that does was taken: {gear.cutter_radius:.4g}."
        )
    gear, tip = _with_tip(gear, p, p.tip_diameter)
    section = transverse(gear, p.helix_angle)
    sides = [n for n in ("drive", "coast") if getattr(section, n).fillet.undercut]
    if sides and (gear.drive.fillet.undercut or gear.coast.fillet.undercut):
        flanks = "both flanks are" if len(sides) == 2 else f"the {sides[0]} flank is"
        warnings.append(f"Undercut: {flanks} cut into by the cutter; more shift would avoid it.")
    radius, coast = gear.cutter_radius, gear.coast_cutter_radius
    return (
        gear,
        replace(p, cutter_radius=radius, coast_cutter_radius=coast, tip_diameter=tip),
        warnings,
    )


def _with_tip(gear: Gear, p: GearParameters, diameter: float | None) -> tuple[Gear, float]:
    """The checked gear with this tip diameter (mm), or else its own; and that diameter."""
    line = gear.teeth / 2 / math.cos(math.radians(p.helix_angle)) + gear.shift
    if diameter is not None:
        gear = replace(gear, addendum=significant(diameter / 2 / p.module - line))
    tooth = virtual_spur(gear, p.helix_angle)
    check(tooth, p.module, line - gear.shift - tooth.teeth / 2)
    return gear, diameter or 2 * (line + gear.addendum) * p.module


def resolve_pair(p: P, gear: Gear) -> tuple[HelicalPair | None, P]:
    """The pair, if there is a mate, and the parameters with all that it settles."""
    if p.mate_teeth is None:
        if extra := [name for name in MateParameters.specs() if p[name]]:
            raise InputError(f"{extra[0]} {p[extra[0]]:g} needs mate_teeth")
        return None, replace(p, addendum=gear.addendum)
    module, helix = p.module, p.helix_angle
    mate = replace(gear, teeth=p.mate_teeth, shift=p.mate_shift, addendum=p.addendum)
    try:
        mate, tip = _with_tip(mate, p, p.mate_tip_diameter)
    except InputError as error:
        raise InputError(f"the mate (mate_teeth, mate_shift, mate_tip_diameter): {error}") from None
    cos = math.cos(math.radians(helix))

    def tight(shifts: float) -> float:
        return (
            tight_center_distance(transverse(gear, helix), mate.teeth, shifts * cos) / cos * module
        )

    distance = p.center_distance or tight(gear.shift + mate.shift)
    # Drawings round the centre distance and the shifts, so a few thousandths of overlap pass.
    closest = tight(gear.generating_shift + mate.generating_shift)
    bases = tight(-math.inf)  # where the base circles touch
    if p.center_distance is None and distance <= bases:
        raise InputError(
            f"shift {gear.shift:g} and mate_shift {mate.shift:g} are so low that the base circles "
            "would overlap; raise one of them, or give center_distance"
        )
    if distance < closest - 0.01 * module or distance <= bases:
        raise InputError(
            f"center_distance {distance:g} jams the teeth; use at least "
            f"{at_least(max(closest, bases))} mm, or less shift"
        )
    face = p.face_width / module
    pair = HelicalPair(gear, mate, significant(distance / module), helix, face)
    if pair.section.contact_ratio <= 0:
        raise InputError(
            f"at center_distance {distance:g} the involutes never touch; the tight mesh is at "
            f"{at_least(closest)} mm, and more teeth or addendum lengthen the contact"
        )
    return pair, replace(p, addendum=gear.addendum, mate_tip_diameter=tip, center_distance=distance)


def pair_warnings(p: PairParameters, pair: HelicalPair) -> list[str]:
    warnings, ratio = [], pair.section.contact_ratio
    for section, tip, other in (
        (pair.section, "the mate's", "this gear's"),
        (pair.section.swapped(), "this gear's", "the mate's"),
    ):
        if section.clearance < -1e-9:
            depth = -section.clearance * p.module / pair.cos_helix
            warnings.append(
                f"Interference: {tip} tip runs {depth:.3g} mm into {other} root circle."
            )
        elif section.reaches_fillet:
            undercut = section.gear.drive.fillet.undercut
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
    elif ratio >= 2 and p.load_at in (None, "hpstc") and not pair.helix_angle:
        warnings.append(
            f"The contact ratio is {ratio:.2f}, so there is no single-pair zone. The whole "
            "load was "
            f"put at the highest point where only {int(ratio)} pairs touch, which overstates the "
            "stress; the cycle analysis shares it."
        )
    return warnings
