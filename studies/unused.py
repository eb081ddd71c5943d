"""Nothing that is given is silently unused: the parameters that a case leaves without effect."""

import math
from collections.abc import Iterable, Mapping

from studies.case import CASE, Case
from studies.inputs.parameters import MateParameters, OutlineParameters
from studies.inputs.spec import Spec, Values, specs

_RACK = {"pressure_angle", "addendum", "dedendum", "cutter_radius"}
STATIC = {"young": "it scales the displacements, not the stresses"}


def unused(
    given: Values, case: Case, more: Mapping[str, str], known: Mapping[str, Spec] = CASE
) -> list[str]:
    """A warning for each reason why something that was given did nothing.

    `more` maps the parameters that this analysis in particular has no use for to the reason.
    """
    reasons = dict(more)
    if case.imported is None:
        reasons |= dict.fromkeys(specs(OutlineParameters), "there is no outline")
        if given.keys() >= _RACK:
            reasons["rack"] = "each of its values was given too"
        tips = {"tip_diameter", "mate_tip_diameter"} if case.pair else {"tip_diameter"}
        if given.keys() >= tips and not math.isclose(
            given.get("addendum", math.nan), case.parameters["addendum"], abs_tol=1e-9
        ):
            reasons["addendum"] = "tip_diameter overrides it"
    if not case.parameters["friction"]:
        reasons["role"] = "there is no friction"
    groups: dict[str, list[str]] = {}
    for name, reason in reasons.items():
        if name in given and given[name] != known[name].default:
            groups.setdefault(reason, []).append(name)
    return [f"{', '.join(names)} had no effect: {reason}." for reason, names in groups.items()]


def at_one_point(given: Values, case: Case) -> dict[str, str]:
    """What has no effect on the stress under a load at one point."""
    reasons = dict(STATIC)
    if "power" not in given:
        reasons["speed"] = "only a power needs it"
    if case.parameters["friction"] and not case.friction:
        reasons |= dict.fromkeys(("friction", "role"), "nothing slides at the pitch point")
    return reasons


def mate_beside(case: Case) -> dict[str, str]:
    """The mate's parameters, unless the load's place depends on them."""
    at = case.parameters["load_at"]
    names: Iterable[str] = () if at == "hpstc" else specs(MateParameters)
    if at == "pitch" or case.friction:
        names = {"mate_tip_diameter"} & set(names)
    return dict.fromkeys(names, "load_at is not hpstc")
