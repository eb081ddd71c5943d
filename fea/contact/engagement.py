"""How the pairs of teeth in contact share a torque, as two gears roll through the mesh."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from fea.contact.influence import PATCH, Influence
from fea.errors import SolveError
from geometry.contact import contact_modulus, hertz
from geometry.errors import InputError
from geometry.pair import Pair
from geometry.plane import Floats, Ints


@dataclass(frozen=True, eq=False)
class Drive:
    """Two gears in mesh. Tuples hold the gear's value, then the mate's.

    Attributes:
        pair: the geometry, in modules.
        members: each gear's finite-element response.
        young: MPa.
        module: mm.
        line_load: the gear's torque over its base radius and the face width, in N/mm.
        friction: the coefficient; negative if the gear is driven.
        relief: depth at each tip, in mm.
        relief_length: along the line of action, in modules.
    """

    pair: Pair
    members: tuple[Influence, Influence]
    young: tuple[float, float]
    module: float
    line_load: float
    friction: float
    relief: tuple[float, float]
    relief_length: float

    @property
    def contact_modulus(self) -> float:
        gear, mate = (member.model.material.poisson for member in self.members)
        return contact_modulus(self.young[0], gear, self.young[1], mate)

    def relative_radius(self, roll: Floats) -> Floats:
        """Of the two flanks' curvature, in mm."""
        return np.maximum(roll * (1 - roll / self.pair.line), 1e-9) * self.module

    def sliding_friction(self, roll: Floats) -> Floats:
        """Friction toward the tip, the same on both teeth: it reverses at the pitch point."""
        return self.friction * np.sign(roll - self.pair.pitch_roll)

    def member_roll(self, member: int, roll: Floats) -> Floats:
        return self.pair.line - roll if member else roll


@dataclass(frozen=True, eq=False)
class Contacts:
    """The pairs of teeth at each position. Arrays are (positions, pairs).

    Attributes:
        teeth: (pairs,) each pair's tooth on the gear; 0 is the one that is followed.
        roll: of each pair, in modules, clipped to the path.
        on_path: whether it is within the path of contact.
    """

    teeth: Ints
    roll: Floats
    on_path: NDArray[np.bool_]

    @property
    def followed(self) -> int:
        return len(self.teeth) // 2


def positions(pair: Pair, count: int) -> Floats:
    """Evenly spaced rolls along the path, and one on each side of every jump in the load."""
    events = np.array([pair.start, pair.end, pair.pitch_roll])
    reach = math.ceil(pair.contact_ratio)
    jumps = (events + pair.base_pitch * np.arange(-reach, reach + 1)[:, None]).ravel()
    jumps = jumps[(jumps > pair.start + 1e-6) & (jumps < pair.end - 1e-6)]
    return np.unique(np.r_[np.linspace(pair.start, pair.end, count), jumps - 1e-7, jumps + 1e-7])


def contacts_at(pair: Pair, rolls: Floats) -> Contacts:
    reach = math.ceil(pair.contact_ratio) - 1
    teeth = np.arange(-reach, reach + 1)
    roll = rolls[:, None] + pair.base_pitch * teeth
    on_path = (roll >= pair.start - 1e-9) & (roll <= pair.end + 1e-9)
    return Contacts(teeth, np.clip(roll, pair.start, pair.end), on_path)


def compliance(drive: Drive, contacts: Contacts, with_friction: bool) -> Floats:
    """(positions, pairs, pairs): both gears' approach at one pair in mm, per N/mm on another."""
    count = len(contacts.teeth)
    matrix = np.zeros((len(contacts.roll), count, count))
    friction = drive.sliding_friction(contacts.roll) * with_friction
    for index, (member, young) in enumerate(zip(drive.members, drive.young, strict=True)):
        roll = drive.member_roll(index, contacts.roll)
        for i, j in np.ndindex(count, count):
            both = contacts.on_path[:, i] & contacts.on_path[:, j]
            if not both.any():
                continue
            if i == j:
                part = member.own_compliance(roll[both, j], friction[both, j])
            else:
                tooth = (j - i) if index else (i - j)
                part = member.cross_compliance(
                    roll[both, j], friction[both, j], tooth, roll[both, i]
                )
            matrix[both, i, j] += part / young
    return matrix


def local_compliance(drive: Drive, roll: Floats, loads: Floats) -> Floats:
    """What the real Hertz width adds to the patch's compliance, in mm per N/mm.

    Under Hertz pressure of half width a, a half plane sinks at the centre by
    2 w (1/2 - ln(a/2))/(pi E'), and on average by 2 w (1/4 - ln(a/2))/(pi E').
    """
    loads = np.maximum(loads, 1e-9 * drive.line_load)
    half_width = hertz(loads, drive.relative_radius(roll), drive.contact_modulus)[0] / drive.module
    if half_width.max() > 0.5:
        raise InputError(
            "force, torque or power is so large that the contact would be "
            f"{2 * half_width.max():.2g} "
            "modules wide, far past Hertz's theory; check the load, face_width and young"
        )
    softness = sum(
        1 / (young * m.model.material.surface_modulus)
        for m, young in zip(drive.members, drive.young, strict=True)
    )
    return 2 / math.pi * softness * (np.log(PATCH / half_width) + 0.25)


def torque_arms(drive: Drive, roll: Floats) -> Floats:
    """Each normal force's moment about the gear's axis, friction included, over the base radius."""
    return 1 + drive.sliding_friction(roll) * roll / drive.pair.gear.drive.base_radius


def share(drive: Drive, contacts: Contacts) -> tuple[Floats, Floats]:
    """The line loads (positions, pairs) in N/mm, and the transmission error (positions,) in mm.

    Every touching pair closes by the same approach, none pulls, and together they hold the torque.
    """
    pair, roll = drive.pair, contacts.roll
    arms = torque_arms(drive, roll)
    mate_arms = 1 + drive.sliding_friction(roll) * (pair.line - roll) / pair.mate.drive.base_radius
    if min(arms.min(), mate_arms.min()) < 0.1:
        raise InputError(f"friction {abs(drive.friction):g} locks this mesh; use a smaller one")
    tips = (
        pair.gear.drive.roll(pair.gear.drive.top_radius),
        pair.mate_tip_roll,
    )
    gaps = sum(
        depth * np.maximum(1 - abs(roll - tip) / drive.relief_length, 0)
        for depth, tip in zip(drive.relief, tips, strict=True)
    )
    # Scaled so that loads are shares and the matrix is of order one.
    unit = drive.line_load / drive.young[0]
    body = compliance(drive, contacts, with_friction=True) * drive.young[0]
    count = len(contacts.teeth)
    diagonal = np.arange(count)
    active = contacts.on_path.copy()
    shares = active / active.sum(1, keepdims=True)
    for _ in range(200):
        matrix = body.copy()
        matrix[:, diagonal, diagonal] += drive.young[0] * local_compliance(
            drive, roll, shares * drive.line_load
        )
        system = np.zeros((len(roll), count + 1, count + 1))
        system[:, :count, :count] = np.where(active[:, :, None], matrix, np.eye(count))
        system[:, :count, count] = -1.0 * active
        system[:, count, :count] = arms
        right = np.column_stack([-gaps / unit * active, np.ones(len(roll))])
        solved = np.linalg.solve(system, right[..., None])[..., 0]
        found, approach = solved[:, :count], solved[:, count]
        overlap = approach[:, None] - gaps / unit - np.einsum("pij,pj->pi", matrix, found)
        touching = contacts.on_path & np.where(active, found > 0, overlap > 1e-9)
        if (touching == active).all() and abs(found - shares).max() < 1e-10:
            return np.where(active, found, 0.0) * drive.line_load, approach * unit
        active, shares = touching, np.maximum(found, 0)
    raise SolveError("the load sharing did not settle")


def stiffness(drive: Drive, contacts: Contacts, loads: Floats) -> tuple[Floats, Floats]:
    """Of the whole mesh, and of the followed pair alone under the full load, in N/(mm µm).

    Both are secant values from the elastic energy without friction, so relief does not soften them.
    """
    matrix, own = compliance(drive, contacts, with_friction=False), contacts.followed
    energy = np.einsum("pi,pij,pj->p", loads, matrix, loads)
    energy += (loads**2 * local_compliance(drive, contacts.roll, loads)).sum(1)
    full = np.full(len(loads), drive.line_load)
    alone = matrix[:, own, own] + local_compliance(drive, contacts.roll[:, own], full)
    return loads.sum(1) ** 2 / energy / 1000, 1 / alone / 1000


def root_history(
    drive: Drive, contacts: Contacts, loads: Floats, member: int, tooth: int = 0
) -> Floats:
    """(positions, places) in MPa, on one member's `tooth`, counted from the followed one."""
    influence, friction = drive.members[member], drive.sliding_friction(contacts.roll)
    roll = drive.member_roll(member, contacts.roll)
    total = np.zeros((len(loads), len(influence.root_places()[0])))
    for k, loaded in enumerate(contacts.teeth.tolist()):
        if (rows := loads[:, k] > 0).any():
            offset = tooth - (-loaded if member else loaded)
            total[rows] += loads[rows, k, None] * influence.stress_along_roots(
                roll[rows, k], friction[rows, k], offset
            )
    return total / drive.module
