"""AGMA 2001/2101: bending and pitting stress, safety and life, of spur, helical and bevel gears."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from fea.plane.solution import flank_load
from geometry.factors import agma, lewis
from studies.analyses.rate import life
from studies.analyses.rate.drive import Member, Rated, RatedDrive, Stresses
from studies.analyses.rate.ledger import Remarks
from studies.analyses.rate.parameters import RateParameters
from studies.analyses.rate.result import CURVES_END, RatedMember
from studies.record import ABSENT

PSI = 6.894757293168e-3
_ALIGNMENT = {
    "open": (0.247, 6.57e-4, -1.186e-7),
    "commercial": (0.127, 6.22e-4, -1.69e-7),
    "precision": (0.0675, 5.04e-4, -1.44e-7),
    "extra-precision": (0.0380, 4.02e-4, -1.27e-7),
}
# Through-hardened steel of each grade: St and Sc in psi, as polynomials in the Brinell hardness.
_ALLOWABLES = {1: ((-0.152, 167, -274), (327, 26000)), 2: ((-0.126, 174, 6235), (364, 27000))}
_UNCHECKED = "rim_factor", "idler_factor", "reliability_factor", "hardness_ratio_factor"
_RELIABILITY = {0.9: 0.85, 0.99: 1.0, 0.999: 1.25, 0.9999: 1.5}


def dynamic_factor(velocity: float, grade: float) -> float:
    """Kv, from the pitch-line speed in m/s and the accuracy grade Av."""
    B = 0.25 * math.pow(max(grade - 5, 0), 2 / 3)
    A = 50 + 56 * (1 - B)
    return math.pow((A + math.sqrt(196.85 * velocity)) / A, B)


def load_distribution_factor(b: float, d: float, p: RateParameters) -> float:
    """KH by the empirical method, from the face width and the pinion's diameter in mm."""
    f, b = max(b / (10 * d), 0.05), min(b, 1016)  # the fits end at 40 inches
    if b <= 25:
        Kpf = f - 0.025
    elif b <= 432:
        Kpf = f - 0.0375 + 0.000492 * b
    else:
        Kpf = f - 0.1109 + 0.000815 * b - 3.53e-7 * b**2
    a0, a1, a2 = _ALIGNMENT[p.enclosure]
    Kmc, Ke = (0.8 if p[name] else 1.0 for name in ("crowned", "adjusted"))
    Kpm = 1.0 if p.pinion_offset < 0.175 else 1.1
    return 1 + Kmc * (Kpf * Kpm + (a0 + a1 * b + a2 * b**2) * Ke)


def rate(drive: RatedDrive, remarks: Remarks) -> Rated:
    warnings = remarks.warnings
    p, ledger, b, d = drive.p, drive.ledger, drive.face_width, drive.smaller_diameter
    Ko = ledger.take("application_factor", "Ko", assumed=1.0)
    Kv = None
    if drive.velocity is not None and "dynamic_factor" not in p.given:
        quality = ledger.lookup("quality")
        Av = ledger.take(
            "accuracy_grade", "Av", None if quality is None else 17 - float(quality), 10.0
        )
        Kv = dynamic_factor(drive.velocity, Av)
    Kv = drive.dynamic_factor("Kv", Kv)
    KH = ledger.take("load_distribution_factor", "KH", load_distribution_factor(b, d, p))
    if "load_distribution_factor" not in p.given and (b > 2 * d or b > 1016 or drive.cone):
        warnings.append(
            "KH is outside its method's range (parallel axes, face up to twice the pinion's "
            "diameter and 1016 mm); give load_distribution_factor."
        )
    loading = Ko * Kv * drive.misalignment()
    CH = ledger.take("contact_load_distribution_factor", "KH", KH)
    Cf = ledger.take("surface_factor", "Cf", assumed=1.0)
    ZE = drive.elastic_coefficient("Cp")
    virtual = agma.pitting_factor(drive.members[0].pair)
    if drive.cone:  # the virtual pair's I refers to its own, larger diameter
        smaller = min(member.tooth.teeth for member in drive.members) * p.module
        I = ledger.take("pitting_factor", "I", assumed=virtual * smaller / d)  # noqa: E741
    else:
        I = ledger.take("pitting_factor", "I", virtual)  # noqa: E741
    nominal_contact = ZE * math.sqrt(drive.force / (d * b * I))

    stresses = []
    for member in drive.members:
        found = _bending(drive, member, loading * KH, Ko * Kv, warnings)
        Cs = (
            ledger.optional("contact_size_factor", "Cs")
            or member.ledger.entries["size_factor"].value
        )
        stresses.append(replace(found, contact=nominal_contact * math.sqrt(loading * Cs * CH * Cf)))
    members = list(_with_strength(drive, stresses, warnings))
    if drive.cone and not p.given >= {
        "geometry_factor",
        "mate_geometry_factor",
        "pitting_factor",
    }:
        warnings.append(
            "A J or I that is not given is assumed from the virtual spur pair, not from a "
            "bevel standard."
        )
    pair, factors = (
        drive.members[0].pair,
        [ledger.entries, *(m.ledger.entries for m in drive.members)],
    )
    remarks.unchecked("AGMA's J and I at an overlap of 1 or less", 0 < pair.overlap_ratio <= 1)
    for entry in (own[name] for own in factors for name in _UNCHECKED if name in own):
        remarks.unchecked(entry.symbol, entry.source == "computed" and entry.value != 1)
    remarks.unchecked(
        "grade 1 allowables",
        any(own["steel_grade"].value == 1 for own in factors if "steel_grade" in own),
    )
    return Rated(members, nominal_contact, drive.force * Kv, loading=loading * CH)


def _bending(
    drive: RatedDrive, member: Member, loading: float, outside: float, warnings: list[str]
) -> Stresses:
    case, ledger, pair = member.case, member.ledger, member.pair
    if pair.helix_angle:
        helical = agma.helical_bending(pair)
        form = helical.bending
        unit, spur = (
            form.unit_stress,
            agma.bending(helical.virtual, helical.load_radius).unit_stress,
        )
        # The standard's helical corrections stay, and FE replaces its spur tooth.
        corrections = unit / spur if unit and spur else None
        radius, virtual = helical.load_radius, helical.virtual
    else:
        form = agma.bending(member.tooth.made_symmetric(), case.load_radius)
        unit, corrections, radius, virtual = form.unit_stress, 1.0, case.load_radius, None
    if ledger.lookup("geometry_factor") is None:
        warnings += [f"AGMA, {member.name}: {note}" for note in form.notes]
    to_working = drive.force / drive.p.force
    found = unit and to_working / unit
    J = (ledger.optional if member.tooth.ring else ledger.take)(
        "geometry_factor", "J", None if drive.cone else found, found
    )
    b = case.parameters.face_width
    plain = drive.force * pair.cos_helix / (b * case.module)

    Y, lewis_stress, taper = None, ABSENT, 1.0
    shigley = ledger.lookup("size_factor", inherit=True) == "shigley"
    if shigley or drive.cone:
        tip = flank_load(case.model.profile, case.model.profile.flank_radii[1])
        Y = ledger.take(
            "lewis_factor",
            "Y",
            lewis.bending(case.model.profile, tip.point, tip.normal).factors["Y"],
        )
    if drive.cone and Y:
        taper = drive.cone.cone_distance / (drive.cone.cone_distance - b)
        lewis_stress = plain / Y * taper
    size = (
        1.192 * math.pow(b * math.sqrt(Y) * case.module / 25.4**2, 0.0535)
        if shigley and Y
        else None
    )
    Ks = ledger.take("size_factor", "Ks", size, 1.0, inherit=True)
    KB, fe_KB = member.rim_factor("KB")
    KI = ledger.take("idler_factor", "KI", 1.42 if drive.p.idler == member.name else None, 1.0)
    stresses = Stresses(
        nominal=J and plain / J,
        loading=loading * Ks * KB * KI,
        fe_loading=loading * Ks * fe_KB * KI,
        lewis=lewis_stress,
    )
    scale = corrections and plain * corrections / to_working * taper
    return member.with_fe(stresses, scale, outside * Ks * fe_KB * KI, radius, virtual)


def _with_strength(
    drive: RatedDrive, stresses: list[Stresses], warnings: list[str]
) -> Iterator[RatedMember]:
    """Each member's strengths and lives beside its stresses."""
    p, ledger = drive.p, drive.ledger
    wanted = life.wanted_cycles(drive)
    chance = ledger.lookup("reliability")
    nines = [-math.log10(1 - value) for value in (float(chance or 0.99), *_RELIABILITY)]
    KR = float(np.interp(nines[0], nines[1:], list(_RELIABILITY.values())))
    derating = ledger.take("reliability_factor", "KR", KR if chance else None, KR) * ledger.take(
        "temperature_factor", "KT", assumed=1.0
    )

    found = [member.ledger.lookup("hardness", inherit=True) for member in drive.members]
    hardness = [None if value is None else float(value) for value in found]
    turns = drive.members[1].turns
    large = int(turns <= 1)
    small_HB, large_HB = hardness[1 - large], hardness[large]
    CH = None
    if small_HB and large_HB:
        ratio, u = small_HB / large_HB, max(turns, 1 / turns)
        CH = 1 + (0.00898 * min(ratio, 1.7) - 0.00829) * (u - 1) if ratio >= 1.2 else 1.0
    CH = ledger.take("hardness_ratio_factor", "CH", CH, 1.0)

    for index, (member, HB) in enumerate(zip(drive.members, hardness, strict=True)):
        own, out, cycles = member.ledger, stresses[index], wanted * member.loadings
        treatment = str(own.lookup("treatment", inherit=True) or "through-hardened")
        through = HB if treatment == "through-hardened" else None
        curve = life.bending_curve(treatment, HB, p.service)
        St = Sc = None
        if through and not all(
            own.lookup(f"{mode}_allowable", True) for mode in ("bending", "contact")
        ):
            grade = round(own.take("steel_grade", "grade", assumed=2, inherit=True))
            St, Sc = (PSI * float(np.polyval(fit, through)) for fit in _ALLOWABLES[grade])
        bending = own.optional("bending_allowable", "St", St, inherit=True)
        contact = own.optional("contact_allowable", "Sc", Sc, inherit=True)
        if through and through > 450 and own.entries["bending_allowable"].source == "computed":
            warnings.append(
                f"The {member.name}'s {through:g} HB is past through-hardened steel, for "
                "which the allowables were fitted."
            )
        if cycles > CURVES_END and own.lookup("bending_life_factor") is None:
            warnings.append(
                f"The {member.name}'s {cycles:.3g} cycles are past the end of AGMA's life curves, "
                f"{CURVES_END:.0e}, so YN and ZN are extrapolated."
            )
        YN = own.take("bending_life_factor", "YN", curve.factor(cycles))
        ZN = own.take("contact_life_factor", "ZN", life.CONTACT.factor(cycles))
        bending = bending and bending / derating
        contact = contact and contact * (CH if index == large else 1) / derating
        out = replace(
            out,
            bending_strength=bending and bending * YN,
            contact_strength=contact and contact * ZN,
        )
        limits = {"bending": (curve, bending), "contact": (life.CONTACT, contact)}
        yield member.rated(out, **life.lives(drive, member, out, cycles, limits))
