"""ISO 6336, method B: nominal root and contact stress, with the load factors as inputs."""

import math

from geometry.factors import iso
from studies.analyses.rate.drive import Rated, RatedDrive, Stresses


def rate(drive: RatedDrive, warnings: list[str]) -> Rated:
    p, ledger, pair = drive.p, drive.ledger, drive.members[0].pair
    edition = int(p.iso_edition)
    KA = ledger.take("application_factor", "KA", assumed=1.0)
    Kv = drive.dynamic_factor("Kv")
    loading = KA * Kv * drive.misalignment()
    bending = (
        loading
        * ledger.take("load_distribution_factor", "KFβ", assumed=1.0)
        * ledger.take("transverse_load_factor", "KFα", assumed=1.0)
    )
    contact = (
        loading
        * ledger.take("contact_load_distribution_factor", "KHβ", assumed=1.0)
        * ledger.take("contact_transverse_load_factor", "KHα", assumed=1.0)
    )
    Ybeta = ledger.take("helix_factor", "Yβ", iso.helix_factor(pair, edition))
    grade = ledger.lookup("accuracy_grade")
    fine = grade is not None and float(grade) <= 4
    YDT = ledger.take(
        "deep_tooth_factor",
        "YDT",
        iso.deep_tooth_factor(pair) if fine and pair.virtual_contact_ratio > 2.05 else None,
        1.0,
    )

    u, d1 = pair.section.ratio, p.teeth * p.module / pair.cos_helix
    nominal_contact = (
        ledger.take("zone_factor", "ZH", iso.zone_factor(pair))
        * drive.elastic_coefficient("ZE")
        * ledger.take("contact_ratio_factor", "Zε", iso.contact_ratio_factor(pair))
        * ledger.take("contact_helix_factor", "Zβ", 1 / math.sqrt(pair.cos_helix))
        * math.sqrt(p.force * (u + 1) / (d1 * drive.face_width * u))
    )
    members = []
    for member, symbol in zip(drive.members, ("ZB", "ZD"), strict=True):
        own, case, section = member.ledger, member.case, member.pair.section
        radius = case.load_radius
        if (
            not pair.helix_angle
            and section.contact_ratio >= 2
            and case.parameters.load_at == "hpstc"
        ):
            radius = section.radius(section.start + section.base_pitch)  # the standard's own point
        found = iso.bending(member.tooth.made_symmetric(), radius, edition)
        warnings += [f"ISO, {member.name}: {note}" for note in found.notes]
        f_eps = iso.load_sharing_factor(member.pair, edition)
        YF = own.take("form_factor", "YF", found.unit_stress and found.factors["YF"] * f_eps)
        YS = own.take("notch_factor", "YS", found.factors.get("YS"))
        YB, fe_YB = member.rim_factor("YB")
        if member.tooth.ring and case.model.body.rim < 1.75:
            warnings.append(
                f"ISO, {member.name}: YB does not cover a ring's rim under 1.75 modules."
            )
        # A wider gear is helped by at most one module of extra face at each end.
        b = min(case.parameters.face_width, drive.face_width + 2 * case.module)
        plain = p.force / (b * case.module) * Ybeta * YDT
        single = own.take("single_pair_factor", symbol, iso.single_pair_factor(member.pair))
        stresses = Stresses(
            nominal=plain * YF * YS * YB,
            loading=bending,
            fe_loading=bending,
            contact=single * nominal_contact * math.sqrt(contact),
            bending_strength=own.optional("bending_allowable", "σFP", inherit=True),
            contact_strength=own.optional("contact_allowable", "σHP", inherit=True),
        )
        scale = plain * f_eps * fe_YB
        members.append(member.rated(member.with_fe(stresses, scale, KA * Kv, radius)))
    return Rated(members, nominal_contact, p.force * Kv)
