"""From a case's parameters to the tooth, the mate, the body and the load that they describe."""

import math
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from fea.adapt import Model
from fea.body import make_body
from fea.elasticity import Material
from fea.solve import flank_load
from geometry.cutter import generate
from geometry.errors import InputError, at_least, at_most
from geometry.gear import Gear
from geometry.helical import HelicalPair, virtual_spur
from geometry.profile import Profile
from studies.gears import agree, resolve_gear, resolve_pair, significant
from studies.inputs.parameters import LOADS, CaseParameters, GearParameters, MateParameters
from studies.inputs.spec import Values, specs, with_defaults

if TYPE_CHECKING:
    from studies.inputs.outline.importing import Imported

CASE = specs(CaseParameters)


@dataclass(frozen=True, eq=False)
class Case:
    """A case that is known to be valid. Lengths are in modules, but for `parameters`.

    Attributes:
        parameters: every parameter, resolved, in its own unit.
        gear: the gear as given; None for an imported outline.
        tooth: the spur gear that is solved: `gear`, or its virtual spur gear if it is helical.
        pair: with the mate, if there is one.
        model: what the finite elements solve.
        load_radius: on `tooth`.
        friction: share of the normal force along the flank, positive toward the tip.
        warnings: about this gear.
        pair_warnings: about the mesh, which the mate's case would only repeat.
        imported: the outline as it was read, if there is one.
    """

    parameters: Values
    gear: Gear | None
    tooth: Gear | None
    pair: HelicalPair | None
    model: Model
    load_radius: float
    friction: float
    warnings: tuple[str, ...]
    pair_warnings: tuple[str, ...]
    imported: "Imported | None"

    @property
    def module(self) -> float:
        return float(self.parameters["module"])

    def real_radius(self, radius: float) -> float:
        """A radius of the solved tooth in mm on the gear itself, which differs if that
        is helical.
        """
        reference = self.parameters["teeth"] / math.cos(
            math.radians(self.parameters["helix_angle"])
        )
        return (radius + (reference - self.model.profile.teeth) / 2) * self.module

    @property
    def stress_unit(self) -> float:
        """Ft/(b m) in MPa: what a unit stress is multiplied by."""
        return float(self.parameters["force"] / (self.parameters["face_width"] * self.module))

    @property
    def displacement_unit(self) -> float:
        """Ft/(b E) in mm."""
        return self.stress_unit * self.module / float(self.parameters["young"])


def filled(given: Values) -> Values:
    """Every parameter of a case, as given or by default, with the module settled."""
    if "teeth" not in given and "outline" not in given:
        raise InputError("teeth is required: a whole number from 5 to 10000")
    p = with_defaults(given, CASE)
    if "diametral_pitch" in given:
        p["module"] = agree(given, "module", "diametral_pitch", 25.4 / given["diametral_pitch"])
    return p


def needs_mate(given: Values, what: str) -> None:
    if "mate_teeth" not in given:
        raise InputError(f"{what} needs mate_teeth: the number of teeth of the other gear")


def resolve(given: Values) -> Case:
    """The case of checked values (see `clean`); those of other analyses are passed over.

    Raises:
        InputError: the values contradict each other, or describe no tooth.
    """
    p = filled(given)
    warnings: list[str] = []
    pair_warnings: list[str] = []
    gear = tooth = pair = imported = None
    if p["outline"] is None:
        gear = resolve_gear(given, p, warnings)
        pair = resolve_pair(given, p, gear, pair_warnings)
        tooth = virtual_spur(gear, p["helix_angle"])
        profile = generate(tooth)
    else:
        imported = _import(given, p, warnings)
        profile = imported.fit.profile
    p["diametral_pitch"] = given.get("diametral_pitch", 25.4 / p["module"])

    body = make_body(profile, p["segment_teeth"], p["rim"], p["support"])
    p["segment_teeth"], p["rim"] = "all" if body.whole(profile) else body.segment_teeth, body.rim
    reference = p["teeth"] / 2 / math.cos(math.radians(p["helix_angle"]))
    pitch = profile.teeth / 2
    if pair is not None:
        pitch += pair.section.working_radius / pair.cos_helix - reference
    radius = _load_radius(p, profile, pair, pitch, profile.teeth / 2 - reference, warnings)
    if tooth is None:
        lever = flank_load(profile, radius).normal_force
        if not 0 < lever < 5:
            raise InputError(
                f"load_at {p['load_at']}: the flank's normal at radius {radius * p['module']:.4g} "
                "mm hardly turns the gear; give a radius on the working flank"
            )
    else:
        lever = 1 / (math.cos(tooth.drive.angle) * math.cos(math.radians(p["helix_angle"])))
    resolve_load(given, p, reference * p["module"], lever)
    # Friction on the driver points away from the pitch point, and on the driven gear toward it.
    above = 0 if abs(radius - pitch) < 1e-9 else math.copysign(1, radius - pitch)
    friction = p["friction"] * above * (1 if p["role"] == "driver" else -1)
    model = Model(profile, body, Material(p["poisson"], p["plane"]))
    return Case(
        p,
        gear,
        tooth,
        pair,
        model,
        radius,
        friction,
        tuple(warnings),
        tuple(pair_warnings),
        imported,
    )


def _import(given: Values, p: Values, warnings: list[str]) -> "Imported":
    from studies.inputs.outline.choice import Wanted
    from studies.inputs.outline.importing import import_outline

    kept = "teeth", "module", "diametral_pitch", "face_width"
    unused = [name for name in specs(GearParameters) | specs(MateParameters) if name not in kept]
    if ignored := [
        name for name in unused if name in given and (given[name] or CASE[name].default)
    ]:
        warnings.append(f"The outline decides the tooth, so {', '.join(ignored)} had no effect.")
    p.update(dict.fromkeys(unused), helix_angle=0.0, outline=str(Path(p["outline"]).absolute()))
    wanted = Wanted(
        teeth=p["teeth"],
        module=p["module"] if given.keys() & {"module", "diametral_pitch"} else None,
        unit=p["outline_unit"],
        center=p["outline_center"] and tuple(p["outline_center"]),
        layer=p["outline_layer"],
        sheet=p["sheet"],
        mirrored=p["outline_flank"] == "left",
        smoothing=p["smoothing"],
        root_fillet=p["root_fillet"],
    )
    imported = import_outline(Path(p["outline"]), wanted)
    p["teeth"], p["module"] = imported.choice.gear.teeth, imported.module
    warnings += imported.warnings
    if p["rim"] is None and imported.rim is not None:
        p["rim"] = imported.rim
        warnings.append(
            f"The drawing has a bore or openings {imported.rim * imported.module:.4g} mm below the "
            f"root circle, so rim is {imported.rim:.4g} modules; give rim if that edge is none."
        )
    return imported


def _load_radius(
    p: Values,
    profile: Profile,
    pair: HelicalPair | None,
    pitch: float,
    offset: float,
    warnings: list[str],
) -> float:
    """The load's radius on the solved tooth, which stands `offset` above a helical gear's own."""
    low, high = profile.flank_radii
    at = p["load_at"] = p["load_at"] or ("tip" if pair is None else "hpstc")
    if at == "tip":
        radius = high
    elif at == "pitch":
        radius = pitch
    elif at != "hpstc":
        radius = at / p["module"] + offset
    elif pair is not None:
        radius = pair.hpstc_radius
    else:
        raise InputError(
            'load_at hpstc needs a generated tooth and mate_teeth; or use "tip", "pitch" or '
            "a radius"
        )
    slack = 1e-4  # a radius copied from a printed table may be rounded the wrong way
    if not low - slack <= radius <= high + slack:
        start, end = ((limit - offset) * p["module"] for limit in (low, high))
        given = f"load_at {at if isinstance(at, str) else f'{at:g}'}"
        flank = f"flank, which runs from radius {at_least(start)} to {at_most(end)} mm"
        if not high < radius <= profile.tip_radius + slack:
            raise InputError(f"{given} is off the {flank}")
        warnings.append(
            f"{given} is on the tip's chamfer, rounding or corner. The load was put at the top of "
            f"the working {flank}."
        )
    return significant(min(max(radius, low), high))


def resolve_load(given: Values, p: Values, radius: float, normal_per_force: float) -> None:
    """Fill in all the ways to state the load. `radius` is the reference circle's, in mm."""
    if "power" in given and p["speed"] is None:
        raise InputError(f"power {given['power']:g} needs speed (rpm); or give torque or force")
    per_force: dict[str, Any] = {
        "force": 1.0,
        "normal_force": normal_per_force,
        "torque": radius / 1000,
    }
    per_force["power"] = p["speed"] and per_force["torque"] * p["speed"] * math.pi / 30000
    forces = {name: given[name] / per_force[name] for name in LOADS if name in given}
    force = next(iter(forces.values()), p["force"])
    if not all(math.isclose(other, force, rel_tol=1e-9) for other in forces.values()):
        loads = " and ".join(f"{name} {given[name]:g}" for name in forces)
        raise InputError(f"{loads} are two loads; give only one of {', '.join(LOADS)}")
    for name in LOADS:
        p[name] = given.get(name, per_force[name] and force * per_force[name])


def mate_of(case: Case, given: Values) -> Case:
    """The same drive, seen from the mate. `given` may hold its own material and rim."""
    p = case.parameters
    own = {name: p[name] for name in CASE if p[name] is not None}
    for name in ("diametral_pitch", "normal_force", "torque", "power", "rim", "segment_teeth"):
        own.pop(name, None)
    for name in ("teeth", "shift", "tip_diameter"):
        own[name], own[f"mate_{name}"] = p[f"mate_{name}"], p[name]
    for name in ("young", "poisson", "rim", "face_width"):
        if f"mate_{name}" in given:
            own[name] = given[f"mate_{name}"]
    if p["speed"]:
        own["speed"] = p["speed"] * p["teeth"] / p["mate_teeth"]
    own["role"] = "driven" if p["role"] == "driver" else "driver"
    if not isinstance(p["load_at"], str):
        own["load_at"] = "hpstc"
    if "segment_teeth" in given:
        own["segment_teeth"] = given["segment_teeth"]
    try:
        return resolve(own)
    except InputError as error:
        raise InputError(f"the mate: {error}") from None
