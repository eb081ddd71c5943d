"""Cut a gear with its rack: the generated profile, or the reason why there is none."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache
from typing import Literal

import numpy as np

from geometry.errors import InputError, at_least, at_most
from geometry.flank import Flank
from geometry.gear import Gear
from geometry.plane import Floats, from_polar, radii, turned
from geometry.profile import COAST, DRIVE, Curve, Profile
from geometry.tools.rack import arcs_fit, largest_cutter_radius, pointed_tip

THINNEST_TIP = 0.005
THINNEST_NECK = 0.1
SHORTEST_FLANK = 0.1
TIGHTEST_FILLET = 1e-4


@lru_cache(maxsize=64)
def generate(gear: Gear) -> Profile:
    """The profile that the rack cuts.

    Raises:
        InputError: the cutter cannot exist, or it leaves no usable tooth.
    """
    check(gear)
    drive, coast = gear.drive, gear.coast
    overlap = -(drive.fillet.flat + coast.fillet.flat)
    floor: Callable[[Floats], Floats] | None
    if overlap > 1e-9:
        drive_start, coast_start, floor = pointed_tip(drive.fillet, coast.fillet)
    else:
        drive_start = coast_start = 0.0
        floor = _root_land(gear) if overlap < -1e-7 else None

    tip_start, tip_end = -coast.half_angle(gear.tip_radius), drive.half_angle(gear.tip_radius)
    curves = [
        *_side(coast, COAST, coast_start, gear.tip_radius),
        Curve("tip", 0, lambda u: _arc(gear.tip_radius, tip_start, tip_end, u), 3),
        *_side(drive, DRIVE, drive_start, gear.tip_radius),
    ]
    if floor is not None:
        back = -2 * math.pi / gear.teeth
        curves.insert(0, Curve("root", COAST, lambda u: turned(floor((1 + u) / 2), back), 5))
        curves.append(Curve("root", DRIVE, lambda u: floor(u / 2), 5))
    profile = Profile(gear.teeth, tuple(curves))
    _check_neck(gear, profile)
    return profile


def _arc(radius: float, start: float, end: float, u: Floats) -> Floats:
    return from_polar(radius, start + u * (end - start))


def _side(flank: Flank, side: int, start: float, tip_radius: float) -> list[Curve]:
    """The fillet and the involute of one side, in clockwise order."""

    def curve(part: Literal["root", "flank"], up: Callable[[Floats], Floats], n: int) -> Curve:
        mirror = np.array([side, 1.0])
        return Curve(part, side, lambda u: up(1 - u if side == DRIVE else u) * mirror, n)

    sweep = flank.form_parameter - start
    upward = [
        curve("root", lambda u: flank.fillet.points(start + u * sweep), 129),
        curve("flank", lambda u: flank.involute_points(flank.form_radius, tip_radius, u), 33),
    ]
    return upward[::-1] if side == DRIVE else upward


def _root_land(gear: Gear) -> Callable[[Floats], Floats]:
    """The floor of the space on the drive side, from the drive fillet to the next coast fillet."""
    start = 2 / gear.teeth * (math.pi / 2 - gear.drive.fillet.flat)
    end = 2 / gear.teeth * (math.pi / 2 + gear.coast.fillet.flat)
    return lambda u: _arc(gear.root_radius, start, end, u)


def check(gear: Gear, module: float = 1.0, offset: float = 0.0) -> None:
    """Refuse a gear whose cutter or flanks cannot exist.

    `module` (mm) and `offset` (from a virtual gear's radii to the real one's) word the errors.
    """

    def diameter(radius: float) -> float:
        return 2 * (radius + offset) * module

    _check_cutter(gear)
    if gear.root_radius < 0.5:
        raise InputError(
            f"shift {gear.shift:g} with dedendum {gear.dedendum:g} cuts into the centre of a gear "
            f"with {gear.teeth:g} teeth; use a shift of at least "
            f"{at_least(gear.shift + 0.5 - gear.root_radius)}, or more teeth"
        )
    for flank in (gear.drive, gear.coast):
        _check_fillet(gear, flank)
    form = max(gear.drive.form_radius, gear.coast.form_radius)
    pointed = (
        gear.radius_at_thickness(THINNEST_TIP)
        if gear.thickness(max(gear.tip_radius, form)) < THINNEST_TIP
        else math.inf
    )
    if pointed is None or gear.thickness(form + SHORTEST_FLANK) < THINNEST_TIP:
        raise InputError(
            f"shift {gear.shift:g} and thinning {gear.thinning:g} leave no involute on a gear with "
            f"{gear.teeth:g} teeth: the flanks meet at the fillets; bring both nearer to 0"
        )
    if pointed < gear.tip_radius:
        raise InputError(
            f"tip_diameter {diameter(gear.tip_radius):g} mm (shift {gear.shift:g}, addendum "
            f"{gear.addendum:g}) gives a pointed tip: the flanks meet at "
            f"{diameter(gear.radius_at_thickness(0.0) or pointed):.3f} mm; the largest tip "
            "diameter is "
            f"{at_most(diameter(pointed))} mm"
        )
    if gear.tip_radius < form + SHORTEST_FLANK:
        raise InputError(
            f"tip_diameter {diameter(gear.tip_radius):g} mm (shift {gear.shift:g}, addendum "
            f"{gear.addendum:g}) leaves no involute above the fillet; use a tip diameter of at "
            f"least {at_least(diameter(form + SHORTEST_FLANK))} mm, or more shift or teeth"
        )


def _check_cutter(gear: Gear) -> None:
    angles = gear.pressure_angle, gear.coast_angle
    rack = f"{angles[0]:g}°" if angles[0] == angles[1] else f"{angles[0]:g}°/{angles[1]:g}°"
    deepest = math.pi / 2 / gear.tangents
    if gear.dedendum > deepest:
        raise InputError(
            f"dedendum {gear.dedendum:g} is too deep for a {rack} rack: the cutter comes to a "
            f"point; the largest dedendum is {at_most(deepest)} with cutter_radius 0, or use a "
            "smaller pressure_angle or coast_angle"
        )
    if not cutter_fits(gear):
        largest = largest_cutter_radius(*angles, gear.dedendum)
        nearest = round(largest, 3)
        works = cutter_fits(replace(gear, cutter_radius=nearest, coast_cutter_radius=nearest))
        given = f"cutter_radius {gear.cutter_radius:g}"
        if gear.coast_cutter_radius != gear.cutter_radius:
            given += f" with coast_cutter_radius {gear.coast_cutter_radius:g}"
        raise InputError(
            f"{given} does not fit a {rack} rack with dedendum {gear.dedendum:g}; the largest for "
            f'both flanks is {nearest if works else at_most(largest)}, which "max" gives exactly'
        )


def cutter_fits(gear: Gear) -> bool:
    return arcs_fit(gear.drive.fillet, gear.coast.fillet)


def _check_fillet(gear: Gear, flank: Flank) -> None:
    if flank.fillet.radius(0.0) < TIGHTEST_FILLET and flank.teeth > 2 * flank.fillet.arc_height:
        raise InputError(
            f"cutter_radius {flank.fillet.cutter_radius:g} with shift {gear.shift:g} and dedendum "
            f"{gear.dedendum:g} cuts a sharp root corner, which has no finite stress; "
            "use a cutter radius of 0.001 or more"
        )
    # Once the arc's centre is far above the rolling line, the trochoid turns back on itself.
    if 2 * flank.fillet.arc_height >= flank.teeth * math.sin(flank.angle) ** 2:
        ends = flank.fillet.points(np.linspace(0, flank.fillet.end, 65))
        if flank.fillet.undercut or (np.diff(radii(ends)) <= 0).any():
            raise InputError(
                f"shift {gear.shift:g} lifts the cutter's arc off a gear with {gear.teeth:g} "
                f"teeth; use a shift of at most {at_most(gear.shift - flank.fillet.arc_height)}"
            )


def _check_neck(gear: Gear, profile: Profile) -> None:
    """Undercut from both sides can cut the tooth off."""
    if not (gear.drive.fillet.undercut or gear.coast.fillet.undercut):
        return
    points = profile.samples.points
    drive = points[profile.rows("root", DRIVE)][::-1]
    coast = points[: profile.rows("flank", COAST).stop]
    radius = radii(drive)
    other = np.interp(radius, radii(coast), np.arctan2(coast[:, 0], coast[:, 1]))
    if (radius * (np.arctan2(drive[:, 0], drive[:, 1]) - other)).min() < THINNEST_NECK:
        raise InputError(
            f"shift {gear.shift:g} with {gear.teeth:g} teeth undercuts the tooth until it is cut "
            "off; use more shift, more teeth, a larger pressure_angle or a smaller dedendum"
        )
