"""ISO 6336-2 and -3: the flank's and the root's strength against the number of cycles, in MPa."""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from studies.analyses.rate.drive import Member, RatedDrive
from studies.analyses.rate.iso_materials import HARDENED, NITRIDED, Material
from studies.analyses.rate.ledger import Remarks
from studies.analyses.rate.result import CURVES_END

# The slip layer in mm. For a soft steel it depends on the yield strength; these are its limits.
_SLIP = {"st": (0.0833, 0.0445), "v": (0.0281, 0.0014), "gg": (0.31,)}
_SLIP |= dict.fromkeys(HARDENED, (0.003,)) | dict.fromkeys(NITRIDED, (0.1005,))


@dataclass(frozen=True)
class Woehler:
    """A strength that is straight on logarithmic axes between `points`, and constant outside."""

    points: list[tuple[float, float]]

    def factor(self, cycles: float) -> float:
        counts, values = np.log(self.points).T
        return float(np.exp(np.interp(math.log(cycles), counts, values)))

    def cycles(self, factor: float) -> float:
        """The life at which the strength has fallen to this value, from 0 to the curve's end."""
        if factor > self.points[0][1]:
            return 0.0
        for (start, high), (end, low) in pairwise(self.points):
            if factor > low:
                return start * math.pow(end / start, math.log(high / factor) / math.log(high / low))
        return CURVES_END


def _curve(
    member: Member,
    mode: str,
    symbol: str,
    life: list[tuple[float, float]],
    cycles: float,
    static: float,
    full: float,
) -> Woehler:
    """`static` and `full` are the strengths at a life factor of 1, first and from the knee."""
    name = f"{mode}_life_factor"
    given, factor = (
        member.ledger.lookup(name),
        member.ledger.take(name, symbol, Woehler(life).factor(cycles)),
    )
    if given is not None:
        return Woehler([(1, factor * full), (CURVES_END, factor * full)])
    first = max(static * life[0][1], full * life[1][1])
    return Woehler([(life[0][0], first), *((count, full * value) for count, value in life[1:])])


def flank_film(drive: RatedDrive, materials: list[Material], remarks: Remarks) -> float:
    """ZL Zv ZR."""
    p, ledger, v, Rz = drive.p, drive.ledger, drive.reference_speed, _flank_rz(drive)
    S = min(max(min(material.contact for material in materials), 850), 1200)
    C = {850: 0.83, 1200: 0.91}.get(round(S), S / 4375 + 0.6357)
    found = {
        ("lubricant_factor", "ZL", "viscosity"): p.viscosity
        and C + 4 * (1 - C) / (1.2 + 134 / p.viscosity) ** 2,
        ("speed_factor", "Zv", "speed"): v and C + 0.02 + 2 * (0.98 - C) / math.sqrt(0.8 + 32 / v),
        ("roughness_factor", "ZR", "roughness"): Rz and math.pow(3 / Rz, 0.32 - 0.0002 * S),
    }
    for (name, symbol, needed), value in found.items():
        remarks.warn(
            f"{symbol} is taken as 1, which may be unsafe; give {needed}.",
            value is None and name not in p.given,
        )
    return math.prod(
        ledger.take(name, symbol, value, 1.0) for (name, symbol, _), value in found.items()
    )


def _flank_rz(drive: RatedDrive) -> float | None:
    """Rz10: the mean roughness in µm, referred to a relative radius of 10 mm."""
    p, pair = drive.p, drive.members[0].pair
    Ra = p.roughness and (p.roughness + (p.mate_roughness or p.roughness)) / 2
    Rz = drive.ledger.optional("flank_rz", "Rz", Ra and 6 * Ra)
    roll = pair.section.pitch_roll
    radius = roll * (1 - roll / pair.section.line) * p.module / pair.cos_helix
    return Rz and 1000 * Rz * math.cbrt(10 / radius)


def work_hardening(drive: RatedDrive, materials: list[Material], remarks: Remarks) -> list[float]:
    """ZW of each member: a hard and smooth flank strengthens a soft one."""
    soft = min((0, 1), key=lambda i: (materials[i].hard, materials[i].brinell or 0, -i))
    own, other, p, found = materials[soft], materials[1 - soft], drive.p, 1.0
    Rz, v = _flank_rz(drive), drive.reference_speed
    if own.group in ("st", "v") and own.brinell:
        if other.hard and Rz and v and p.viscosity:
            RzH = min(max(Rz / math.pow(p.viscosity * v / 1500, 0.33), 3), 16)
            found = (1.2 - (min(max(own.brinell, 130), 470) - 130) / 1700) * math.pow(3 / RzH, 0.15)
        elif not other.hard and other.brinell and other.brinell >= 1.2 * own.brinell:
            u = drive.members[1 - soft].turns / drive.members[soft].turns
            found = 1 + (0.00898 * min(other.brinell / own.brinell, 1.7) - 0.00829) * (
                min(u, 20) - 1
            )
    remarks.unchecked("ZW", found > 1)
    ZW = drive.ledger.take("work_hardening_factor", "ZW", max(found, 1))
    return [ZW if index == soft else 1.0 for index in (0, 1)]


def flank(
    drive: RatedDrive,
    member: Member,
    material: Material,
    film: float,
    cycles: float,
    remarks: Remarks,
) -> Woehler:
    """σHG. `film` is ZL Zv ZR ZW."""
    life = [(1e5, 1.6), (5e7, 1.0)]
    if material.group in (*NITRIDED, "gg"):
        life = [(1e5, 1.1 if material.group == "nvc" else 1.3), (2e6, 1.0)]
    elif drive.p.pitting_allowed:
        life = [(6e5, 1.6), (1e7, 1.3), (1e9, 1.0)]
        remarks.unchecked("ZNT with some pitting")
    life.append((CURVES_END, 1.0 if drive.p.best_care else 0.85))
    return _curve(member, "contact", "ZNT", life, cycles, material.contact, material.contact * film)


def root(
    drive: RatedDrive,
    member: Member,
    material: Material,
    qs: float | None,
    YS: float,
    cycles: float,
    remarks: Remarks,
) -> Woehler:
    """σFG, from the notch parameter and the notch factor."""
    p, own, group = drive.p, member.ledger, material.group
    remarks.unchecked("YδrelT and YRrelT of a soft material, at its least", not material.hard)
    notch = qs and min(
        (1 + math.sqrt(slip * (1 + 2 * qs) / 5)) / (1 + math.sqrt(1.2 * slip))
        for slip in _SLIP[group]
    )
    Rz = drive.ledger.micrometres("root_rz", "Rz of the root", assumed=20.0)
    remarks.warn(f"The root's Rz is {Rz:.3g} µm, and YRrelT is stated up to 40.", Rz > 40)
    a, b, power = (
        (1.674, 0.529, 0.1)
        if group in ("v", *HARDENED)
        else (5.306, 4.203, 0.01)
        if group == "st"
        else (4.299, 3.259, 0.005)
    )
    start, slope, least = (
        (1.05, 0.01, 0.8)
        if material.hard
        else (1.075, 0.015, 0.7)
        if group == "gg"
        else (1.03, 0.006, 0.85)
    )
    YM = own.take("idler_factor", "YM", 0.7 if p.idler == member.name else None, 1.0)
    basic = 2 * material.bending * YM  # YST is 2
    full = (
        basic
        * own.take("notch_sensitivity_factor", "YδrelT", notch, 1.0)
        * own.take("root_surface_factor", "YRrelT", a - b * math.pow(max(Rz, 1) + 1, power))
        * own.take("size_factor", "YX", min(max(start - slope * p.module, least), 1), inherit=True)
    )
    peak = {"nvc": 1.1, "nt": 1.6, "nv": 1.6, "gg": 1.6}.get(group, 2.5)
    static = 0.44 * YS + 0.12 if group in HARDENED else 0.2 * YS + 0.6 if group in NITRIDED else 1.0
    life = [
        (1e4 if group in ("st", "v") else 1e3, peak),
        (3e6, 1.0),
        (CURVES_END, 1.0 if p.best_care else 0.85),
    ]
    remarks.unchecked("the root's strength below 3e6 cycles", cycles < 3e6)
    return _curve(member, "bending", "YNT", life, cycles, basic * static, full)
