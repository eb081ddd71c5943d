"""What every standard needs to know of a drive: its two members, its load and its speed."""

import math
from dataclasses import dataclass, field, replace

from fea.body import make_body
from geometry.contact import contact_modulus
from geometry.cutter import generate
from geometry.errors import InputError, at_most
from geometry.factors import agma
from geometry.gear import Gear
from geometry.helical import HelicalPair
from studies.analysis import symmetric
from studies.case import Case, filled, mate_of, resolve, resolve_load
from studies.cautions import Checked, checked_stress
from studies.inputs.spec import Values
from studies.rating.ledger import Ledger


@dataclass(frozen=True, eq=False)
class Member:
    """The pinion or the gear. For a bevel gear, `case` is its virtual spur gear.

    Attributes:
        name: "pinion" or "gear".
        turns: its turns for each of the pinion's.
        solves: what the finite elements were asked for, kept for their errors and warnings.
    """

    name: str
    case: Case
    ledger: Ledger
    turns: float
    solves: list[Checked] = field(default_factory=list)

    @property
    def pair(self) -> HelicalPair:
        """Seen from this member, whose tooth is made symmetric as the standards assume."""
        assert self.case.pair is not None
        return replace(self.case.pair, gear=symmetric(self.case.pair.gear))

    @property
    def tooth(self) -> Gear:
        assert self.case.tooth is not None
        return self.case.tooth

    def fe_unit_stress(self, radius: float | None = None, teeth: float | None = None) -> float:
        """The elastic root stress over Ft/(b m); a standard may name its own virtual
        tooth and load.
        """
        case, model = self.case, self.case.model
        if teeth is not None:
            profile = generate(replace(self.tooth, teeth=teeth))
            count, rim = self.ledger.given.get("segment_teeth"), self.ledger.lookup("rim")
            body = make_body(
                profile, count, None if rim is None else float(rim), model.body.support
            )
            model = replace(model, profile=profile, body=body)
        self.solves.append(
            checked_stress(replace(case, model=model, load_radius=radius or case.load_radius))
        )
        return self.solves[-1].peaks.tension.stress

    def rim_factor(self, symbol: str) -> tuple[float, float]:
        """The standard's factor, and what is left of it beside FE, which models a given
        rim itself.
        """
        depth = self.tooth.tip_radius - self.tooth.root_radius
        rim = self.ledger.lookup("rim")
        value = self.ledger.take(
            "rim_factor", symbol, None if rim is None else agma.rim_factor(float(rim) / depth), 1.0
        )
        return value, value if rim is None else 1.0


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

    p: Values
    ledger: Ledger
    members: tuple[Member, Member]
    force: float
    diameter: float
    cone: Values | None

    @property
    def face_width(self) -> float:
        """The width in contact."""
        return float(min(self.p["face_width"], self.p["mate_face_width"]))

    @property
    def smaller_diameter(self) -> float:
        return float(self.diameter * min(1, self.p["mate_teeth"] / self.p["teeth"]))

    @property
    def velocity(self) -> float | None:
        """At the pitch line, in m/s."""
        return (
            None
            if self.p["speed"] is None
            else float(self.p["speed"] * math.pi * self.diameter / 60000)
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

    def elastic_coefficient(self, symbol: str) -> float:
        materials = (
            member.case.parameters[name] for member in self.members for name in ("young", "poisson")
        )
        spur = math.sqrt(contact_modulus(*materials) / math.pi)
        return self.ledger.take(
            "elastic_coefficient", symbol, spur * math.sqrt(1.5) if self.cone else spur
        )


def make_members(given: Values) -> tuple[tuple[Member, Member], Values, Values | None]:
    """Both members, the case's resolved parameters, and the cone geometry of a bevel pair."""
    cone = None
    if given.get("gear_type") == "bevel":
        case, p, cone = _bevel(given)
    else:
        case = resolve(given)
        p = dict(case.parameters)
    mate = mate_of(case, given)
    # The overlap ratio belongs to the width that both gears share.
    shared = min(c.parameters["face_width"] for c in (case, mate)) / case.module
    case, mate = (
        replace(c, pair=c.pair and replace(c.pair, face_width=shared)) for c in (case, mate)
    )
    p |= {f"mate_{name}": mate.parameters[name] for name in ("young", "poisson", "face_width")}
    p["rim"] = given.get("rim")
    pinion = Member("pinion", case, Ledger(given), 1.0)
    gear = Member("gear", mate, Ledger(given, "mate_"), p["teeth"] / p["mate_teeth"])
    return (pinion, gear), p, cone


def _bevel(given: Values) -> tuple[Case, Values, Values]:
    """Tredgold's virtual spur pair at the large end, with Gleason's long and short addenda."""
    for name in ("helix_angle", "tip_diameter", "mate_tip_diameter", "center_distance"):
        if given.get(name):
            raise InputError(
                f"{name} {given[name]:g} does not apply to a straight bevel pair; leave it out"
            )
    if not isinstance(given.get("load_at", ""), str):
        raise InputError(f"load_at {given['load_at']:g}: a bevel pair takes tip, hpstc or pitch")
    p = filled(given)
    teeth, module, shaft = (
        (p["teeth"], p["mate_teeth"]),
        p["module"],
        math.radians(given.get("shaft_angle", 90)),
    )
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
    if p["face_width"] > distance / 2:
        raise InputError(
            f"face_width {p['face_width']:g} is over half the cone distance; use at most "
            f"{at_most(distance / 2)} mm"
        )
    virtual = [z / math.cos(angle) for z, angle in zip(teeth, cones, strict=True)]
    shift = math.copysign(0.46 * (1 - min(virtual) / max(virtual)), virtual[1] - virtual[0])
    shift = given.get("shift", shift)
    resolve_load(given, p, teeth[0] * module / 2, 1 / math.cos(math.radians(p["pressure_angle"])))
    spur = {
        name: value
        for name, value in given.items()
        if name not in ("normal_force", "torque", "power")
    }
    proportions = {"shift": shift, "mate_shift": -shift}
    if "rack" not in given:
        proportions["dedendum"] = 1.188 + 0.0508 / module
    case = resolve(
        proportions | spur | {"teeth": virtual[0], "mate_teeth": virtual[1], "force": p["force"]}
    )
    real = {
        name: p[name]
        for name in (
            "teeth",
            "mate_teeth",
            "torque",
            "power",
            "tip_diameter",
            "mate_tip_diameter",
            "center_distance",
        )
    }
    p = case.parameters | real
    cone = {
        "cone_distance": distance,
        "whole_depth": (p["addendum"] + p["dedendum"]) * module,
        "cone_angle": math.degrees(cones[0]),
        "mate_cone_angle": math.degrees(cones[1]),
        "virtual_teeth": virtual[0],
        "mate_virtual_teeth": virtual[1],
        "addendum": (p["addendum"] + p["shift"]) * module,
        "mate_addendum": (p["addendum"] + p["mate_shift"]) * module,
    }
    return case, p, cone
