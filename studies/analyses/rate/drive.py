"""What every standard needs to know of a drive: its two members, its load and its speed."""

import json
import math
import sys
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Any

from fea.meshing.body import make_body
from geometry.contact import contact_modulus
from geometry.errors import InputError, at_most
from geometry.factors import agma, iso
from geometry.gear import Gear
from geometry.generate import generate
from geometry.helical import HelicalPair
from studies.analyses.cautions import Checked, checked_stress
from studies.analyses.cycle.parameters import CycleParameters, LeadParameters
from studies.analyses.cycle.result import CycleResult
from studies.analyses.rate.ledger import Ledger
from studies.analyses.rate.parameters import RateParameters
from studies.analyses.rate.result import Cone, RatedMember
from studies.case.gears import sized
from studies.case.oil import OilParameters
from studies.case.resolve import AnyCase, Case, mate_of, needs_mate, resolve, with_loads
from studies.record import ABSENT, Named


@dataclass(frozen=True, kw_only=True)
class Stresses:
    """What a standard finds for one member, in MPa. `loading` turns nominal into rated stress."""

    nominal: float | None
    fe_nominal: float | None = None
    loading: float
    fe_loading: float
    contact: float | None = None
    bending_strength: float | None = None
    contact_strength: float | None = None
    lewis: float | None = ABSENT

    @property
    def root(self) -> float | None:
        return self.nominal and self.nominal * self.loading

    @property
    def fe_root(self) -> float | None:
        return self.fe_nominal and self.fe_nominal * self.fe_loading

    def rated(self, ledger: Ledger, error: float | None = None, **lives: Any) -> RatedMember:
        bending, contact = self.bending_strength, self.contact_strength
        contact_safety = contact and self.contact and contact / self.contact
        return RatedMember(
            nominal_root_stress=self.nominal,
            root_stress=self.root,
            fe_nominal_root_stress=self.fe_nominal,
            fe_root_stress=self.fe_root,
            lewis_stress=self.lewis,
            contact_stress=self.contact,
            bending_strength=bending,
            contact_strength=contact,
            bending_safety=bending and self.root and bending / self.root,
            fe_bending_safety=bending and self.fe_root and bending / self.fe_root,
            contact_safety=contact_safety,
            contact_load_safety=contact_safety and contact_safety**2,
            fe_error_estimate=error,
            factors=Named.from_dict(ledger.entries),
            **lives,
        )


@dataclass(frozen=True)
class Rated:
    """What a standard finds for the pair.

    `loading` is the product of all the factors that multiply the flanks' load.
    """

    members: Sequence[RatedMember]
    nominal_contact: float | None
    dynamic_load: float
    line_load: float | None = ABSENT
    loading: float = 1.0
    steps: Mapping[str, float] = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class Member:
    """The pinion or the gear. For a bevel gear, `case` is its virtual spur gear.

    Attributes:
        name: "pinion" or "gear".
        turns: its turns for each of the pinion's; a rack's teeth are loaded as often as those.
        cycle: with `model` solid, the pair's mesh cycle, which then gives the FE stress.
        solves: what the finite elements were asked for, kept for their errors and warnings.
    """

    name: str
    case: AnyCase
    ledger: Ledger
    turns: float
    cycle: CycleResult | None = None
    solves: list[Checked] = field(default_factory=list)

    @property
    def pair(self) -> HelicalPair:
        """Seen from this member, whose tooth is made symmetric as the standards assume."""
        assert self.case.pair is not None
        return self.case.pair.made_symmetric()

    @property
    def loadings(self) -> float:
        """Of one tooth, for each of the pinion's turns."""
        return float(self.turns * self.ledger.asked[self.ledger.prefix + "contacts"])

    @property
    def tooth(self) -> Gear:
        assert self.case.tooth is not None
        return self.case.tooth

    def fe_unit_stress(self, radius: float | None = None, virtual: Gear | None = None) -> float:
        """The elastic root stress over Ft/(b m); a standard may name its own tooth and load."""
        case, model = self.case, self.case.model
        if virtual is not None:
            profile = generate(self.tooth.enlarged(virtual.teeth / self.tooth.teeth))
            count, rim = self.ledger.asked.segment_teeth, self.ledger.lookup("rim")
            body = make_body(
                profile, count, None if rim is None else float(rim), model.body.support
            )
            model = replace(model, body=body)
        self.solves.append(
            checked_stress(replace(case, model=model, load_radius=radius or case.load_radius))
        )
        return self.solves[-1].peaks.tension.stress

    def with_fe(
        self,
        found: Stresses,
        scale: float | None,
        outside: float,
        radius: float | None = None,
        virtual: Gear | None = None,
    ) -> Stresses:
        """With the FE stress: `scale` times the plane model's, or the solid pair's.

        The solid holds how the load is shared and spread, so only the factors `outside` apply.
        """
        if self.cycle is None:
            return replace(found, fe_nominal=scale and scale * self.fe_unit_stress(radius, virtual))
        stress = self.cycle[self.ledger.prefix + "peak_root_stress"]
        return replace(found, fe_nominal=stress, fe_loading=outside)

    def rim_factor(self, symbol: str) -> tuple[float, float]:
        """The standard's factor, and the one for FE, which models a given rim itself."""
        depth = self.tooth.tip_radius - self.tooth.root_radius
        rim = self.ledger.lookup("rim")
        computed = None
        if rim is not None:
            ring = self.tooth.ring
            computed = (
                iso.ring_rim_factor(float(rim)) if ring else agma.rim_factor(float(rim) / depth)
            )
        value = self.ledger.take("rim_factor", symbol, computed, 1.0)
        return value, value if rim is None else 1.0

    def rated(self, found: Stresses, **lives: Any) -> RatedMember:
        """The member's result, once the standard has taken all its factors."""
        errors = [solve.peaks.tension.error_estimate for solve in self.solves]
        errors += [self.cycle[self.ledger.prefix + "error_estimate"]] if self.cycle else []
        return found.rated(self.ledger, max(errors, default=None), **lives)


@dataclass(frozen=True, eq=False)
class RatedDrive:
    """Lengths are in mm.

    Attributes:
        p: every parameter, resolved.
        ledger: of the factors that both members share.
        force: tangential at the working pitch circle, in N.
        diameter: the pinion's working pitch diameter.
        cone: a bevel pair's geometry, else None.
    """

    p: RateParameters
    ledger: Ledger
    members: tuple[Member, Member]
    force: float
    diameter: float
    cone: Cone | None

    @property
    def face_width(self) -> float:
        """The width in contact."""
        return float(min(self.p.face_width, self.p.mate_face_width))

    @property
    def smaller_diameter(self) -> float:
        return float(self.diameter * min(1, 1 / self.members[1].turns))

    @property
    def velocity(self) -> float | None:
        """At the pitch line, in m/s."""
        return (
            None if self.p.speed is None else float(self.p.speed * math.pi * self.diameter / 60000)
        )

    def dynamic_factor(self, symbol: str, computed: float | None = None) -> float:
        """Barth's if it is asked for by name."""
        method = self.ledger.lookup("dynamic_factor")
        if isinstance(method, str):
            if self.velocity is None:
                raise InputError(f"dynamic_factor {method} needs speed (rpm)")
            computed = 1 + self.velocity * 60 / 0.3048 / (600 if method == "barth-milled" else 1200)
        return self.ledger.take("dynamic_factor", symbol, computed, 1.0)

    def misalignment(self) -> float:
        """Load on part of the face is that much more intense."""
        return 1 / self.ledger.take("loaded_face", "share", assumed=1.0)

    @property
    def reference_speed(self) -> float | None:
        """At the reference circle, in m/s."""
        diameter = abs(self.p.teeth) * self.p.module / self.members[0].pair.cos_helix
        return self.p.speed and self.p.speed * math.pi * diameter / 60000

    @property
    def contact_modulus(self) -> float:
        return contact_modulus(
            *(m.case.parameters[name] for m in self.members for name in ("young", "poisson"))
        )

    def elastic_coefficient(self, symbol: str) -> float:
        spur = math.sqrt(self.contact_modulus / math.pi)
        return self.ledger.take(
            "elastic_coefficient", symbol, spur * math.sqrt(1.5) if self.cone else spur
        )


def tooth_forces(drive: RatedDrive) -> tuple[float, float]:
    """Radial and axial on the pinion in N, at the working circle or a bevel gear's mid-face."""
    p = drive.p
    if drive.cone is None:
        angle = drive.members[0].pair.section.working_angle
        return drive.force * math.tan(angle), p.force * math.tan(math.radians(p.helix_angle))
    cone = math.radians(drive.cone.cone_angle)
    mean = drive.diameter - drive.face_width * math.sin(cone)
    apart = 2000 * p.torque / mean * math.tan(math.radians(p.pressure_angle))
    return apart * math.cos(cone), apart * math.sin(cone)


def make_drive(asked: RateParameters) -> RatedDrive:
    """Both members, resolved, with the load between them."""
    cone = None
    if asked.model is None and asked.given & LeadParameters.specs().keys():
        asked = asked.restated(model="solid")
    if asked.gear_type == "bevel":
        case, p, cone = _bevel(asked)
    else:
        p = (case := resolve(asked)).parameters
    mate = mate_of(case, asked)
    other = mate.parameters
    p = replace(p, mate_young=other.young, mate_poisson=other.poisson, rim=asked.rim)
    p = replace(p, mate_face_width=other.face_width)
    # The overlap ratio belongs to the width that both gears share.
    shared = min(p.face_width, other.face_width) / p.module
    own, mate = (
        replace(c, pair=c.pair and replace(c.pair, face_width=shared)) for c in (case, mate)
    )
    cycle = _solid_cycle(asked) if p.model == "solid" else None
    pinion = Member("pinion", own, Ledger(asked), 1.0, cycle)
    turns = 1.0 if p.mate_teeth == "rack" else abs(p.teeth / needs_mate(p, "rate"))
    gear = Member("gear", mate, Ledger(asked, "mate_"), turns, cycle)
    working = 2 * pinion.pair.section.working_radius / pinion.pair.cos_helix
    diameter = abs(p.teeth if cone else working) * p.module
    return RatedDrive(p, Ledger(asked), (pinion, gear), 2000 * p.torque / diameter, diameter, cone)


def _solid_cycle(asked: RateParameters) -> CycleResult:
    if asked.gear_type == "bevel":
        raise InputError('model solid: a bevel pair has no solid model; use model "plane"')
    shared = asked.given & CycleParameters.specs().keys() - {"load_at", *OilParameters.specs()}
    return _cycle(json.dumps({name: asked[name] for name in sorted(shared)}))


@lru_cache(maxsize=1)
def _cycle(values: str) -> CycleResult:
    from studies.analyses.cycle.compute import compute  # slow to import

    return compute(CycleParameters.checked(json.loads(values)), progress=sys.stderr.isatty())


def _bevel(asked: RateParameters) -> tuple[Case[RateParameters], RateParameters, Cone]:
    """Tredgold's virtual spur pair at the large end, with Gleason's long and short addenda."""
    for name in ("helix_angle", "tip_diameter", "mate_tip_diameter", "center_distance"):
        if asked[name]:
            raise InputError(
                f"{name} {asked[name]:g} does not apply to a straight bevel pair; leave it out"
            )
    if isinstance(asked.load_at, float):
        raise InputError(f"load_at {asked.load_at:g}: a bevel pair takes tip, hpstc or pitch")
    p = sized(asked)
    teeth, module, shaft = (p.teeth, needs_mate(p, "rate")), p.module, math.radians(p.shaft_angle)
    if min(teeth) < 0 or p.mate_teeth == "rack":
        raise InputError("a bevel pair needs positive numbers for teeth and mate_teeth")
    if asked.span or asked.mate_span or asked.cutter_teeth or asked.mate_cutter_teeth:
        raise InputError("span and cutter_teeth do not apply to a bevel pair; leave them out")
    first = math.atan2(math.sin(shaft), teeth[1] / teeth[0] + math.cos(shaft))
    cones = first, shaft - first
    if min(math.cos(angle) - z / 10000 for angle, z in zip(cones, teeth, strict=True)) < 0:
        raise InputError(
            f"shaft_angle {math.degrees(shaft):g} with {teeth[0]}/{teeth[1]} teeth gives a "
            "pitch cone of "
            f"{math.degrees(max(cones)):.1f}°, a crown or internal gear; use a smaller angle "
            "or ratio"
        )
    distance = teeth[0] * module / (2 * math.sin(first))
    if p.face_width > distance / 2:
        raise InputError(
            f"face_width {p.face_width:g} is over half the cone distance; use at most "
            f"{at_most(distance / 2)} mm"
        )
    virtual = [z / math.cos(angle) for z, angle in zip(teeth, cones, strict=True)]
    shift = math.copysign(0.46 * (1 - min(virtual) / max(virtual)), virtual[1] - virtual[0])
    shift = p.shift if "shift" in p.given else shift
    p = with_loads(p, teeth[0] * module / 2, 1 / math.cos(math.radians(p.pressure_angle)))
    case = resolve(
        asked.restated(
            **dict.fromkeys(("normal_force", "torque", "power")),
            teeth=virtual[0],
            mate_teeth=virtual[1],
            force=p.force,
            shift=shift,
            mate_shift=p.mate_shift if "mate_shift" in p.given else -shift,
            **{} if p.given & {"rack", "dedendum"} else {"dedendum": 1.188 + 0.0508 / module},
        )
    )
    real = "teeth", "mate_teeth", "torque", "power", "tip_diameter", "mate_tip_diameter"
    p = replace(case.parameters, **{name: p[name] for name in (*real, "center_distance")})
    cone = Cone(
        cone_distance=distance,
        whole_depth=(p.addendum + p.dedendum) * module,
        cone_angle=math.degrees(cones[0]),
        mate_cone_angle=math.degrees(cones[1]),
        virtual_teeth=virtual[0],
        mate_virtual_teeth=virtual[1],
        addendum=(p.addendum + p.shift) * module,
        mate_addendum=(p.addendum + p.mate_shift) * module,
    )
    return case, p, cone
