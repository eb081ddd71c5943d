"""Nothing that is given is silently unused: the parameters that a case leaves without effect."""

import math
from collections.abc import Mapping

from studies.case.parameters import MateParameters, OutlineParameters, PairParameters
from studies.case.resolve import AnyCase


def unused(asked: PairParameters, case: AnyCase, more: Mapping[str, str]) -> list[str]:
    """A warning for each reason why something that was `asked` for did nothing.

    `more` maps the parameters that this analysis in particular has no use for to the reason.
    """
    reasons = dict(more)
    if case.gear is not None:
        reasons |= dict.fromkeys(OutlineParameters.specs(), "there is no outline")
        if asked.given >= {"pressure_angle", "addendum", "dedendum", "cutter_radius"}:
            reasons["rack"] = "each of its values was given too"
        tips = {"tip_diameter", "mate_tip_diameter"} if case.pair else {"tip_diameter"}
        if asked.given >= tips and not math.isclose(
            asked.addendum, case.gear.addendum, abs_tol=1e-9
        ):
            reasons["addendum"] = "tip_diameter overrides it"
    if not asked.friction:
        reasons["role"] = "there is no friction"
    groups: dict[str, list[str]] = {}
    for name, reason in reasons.items():
        if name in asked.given and asked[name] != asked.specs()[name].default:
            groups.setdefault(reason, []).append(name)
    return [f"{', '.join(names)} had no effect: {reason}." for reason, names in groups.items()]


def without_sliding(case: AnyCase) -> dict[str, str]:
    at_pitch = case.parameters.friction and not case.friction
    return dict.fromkeys(
        ("friction", "role") if at_pitch else (), "nothing slides at the pitch point"
    )


def at_one_point(case: AnyCase) -> dict[str, str]:
    """What has no effect on the stress under a load at one point."""
    speed = {} if "power" in case.parameters.given else {"speed": "only a power needs it"}
    return (
        {"young": "it scales the displacements, not the stresses"} | speed | without_sliding(case)
    )


def mate_beside(case: AnyCase) -> dict[str, str]:
    """The mate's parameters, unless the load's place depends on them."""
    at = case.parameters.load_at
    names = ["mate_tip_diameter"] if at == "pitch" or case.friction else MateParameters.specs()
    return dict.fromkeys(() if at == "hpstc" else names, "load_at is not hpstc")
