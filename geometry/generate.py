"""The exact profile of a gear: its root, involutes and tip, joined end to end."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache
from typing import Literal

import numpy as np

from geometry.flank import Flank
from geometry.gear import Gear
from geometry.limits import check, check_neck
from geometry.plane import Floats, from_polar, turned
from geometry.profile import COAST, DRIVE, Curve, Profile
from geometry.tools import Piece, involute_piece
from geometry.tools.rack import pointed_tip

Part = Literal["root", "flank", "tip"]


@lru_cache(maxsize=64)
def generate(gear: Gear) -> Profile:
    """The profile that the gear's tool cuts.

    Raises:
        InputError: the tool cannot exist, or it leaves no usable tooth.
    """
    check(gear)
    drive, coast = gear.drive, gear.coast
    drive_start = coast_start = 0.0
    floor: Callable[[Floats], Floats] | None = None
    if gear.root_land < -1e-9:
        drive_start, coast_start, floor = pointed_tip(drive.fillet, coast.fillet)
    elif gear.root_land > 1e-7:
        end = 2 * math.pi / gear.teeth - coast.fillet.floor_angle
        floor = _arc(gear.root_radius, drive.fillet.floor_angle, end)

    (coast_edge, left), (drive_edge, right) = _tip_edge(gear, coast), _tip_edge(gear, drive)
    curves = [
        *_side(coast, COAST, coast_start, coast_edge),
        Curve("tip", 0, _arc(gear.tip_radius, -left, right), 3),
        *_side(drive, DRIVE, drive_start, drive_edge),
    ]
    if floor is not None:
        back = -2 * math.pi / gear.teeth
        curves.insert(0, Curve("root", COAST, lambda u: turned(floor((1 + u) / 2), back), 5))
        curves.append(Curve("root", DRIVE, lambda u: floor(u / 2), 5))
    profile = Profile(gear.teeth, tuple(curves))
    check_neck(gear, profile)
    return profile


def _arc(radius: float, start: float, end: float) -> Callable[[Floats], Floats]:
    return lambda u: from_polar(radius, start + u * (end - start))


def _side(flank: Flank, side: int, start: float, edge: list[Piece]) -> list[Curve]:
    """The root, the involute and the tip's edge of one side, in clockwise order."""

    def curve(part: Part, piece: Piece) -> Curve:
        mirror = np.array([side, 1.0])

        def at(u: Floats) -> Floats:
            return piece.points(1 - u if side == DRIVE else u) * mirror

        return Curve(part, 0 if part == "tip" else side, at, piece.samples)

    first, *others = flank.fillet.pieces
    root = replace(first, start=start), *others
    upward = [
        *(curve("root", p) for p in root if math.dist(p.point(p.start), p.point(p.end)) > 1e-7),
        curve("flank", involute_piece(flank, flank.form_radius, flank.top_radius)),
        *(curve("tip", piece) for piece in edge),
    ]
    return upward[::-1] if side == DRIVE else upward


def _tip_edge(gear: Gear, flank: Flank) -> tuple[list[Piece], float]:
    """The chamfer or rounding above a flank, if any, and the polar angle at which it ends."""
    tip, rho = gear.tip_radius, gear.tip_rounding
    if rho:
        angle = flank.half_angle(tip - rho) - rho / flank.base_radius
        centre, normal = (
            from_polar(tip - rho, angle),
            math.pi / 2 - flank.load_line(flank.top_radius)[0],
        )
        return [Piece(lambda a: centre + from_polar(rho, a), normal, angle, 17)], angle
    if gear.tip_chamfer:
        # It takes as much off the tip land as off the flank, unless the land is too narrow.
        angle = flank.half_angle(tip) - min(gear.tip_chamfer, 0.4 * gear.thickness(tip)) / tip
        low = from_polar(flank.top_radius, flank.half_angle(flank.top_radius))
        rise = from_polar(tip, angle) - low
        return [Piece(lambda u: low + u[:, None] * rise, 0.0, 1.0, 3)], angle
    return [], flank.half_angle(tip)
