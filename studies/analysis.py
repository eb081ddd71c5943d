"""One static case: the finite-element root stress, with the closed forms beside it."""

import math
from dataclasses import replace
from functools import lru_cache
from typing import Unpack

import numpy as np

from fea.solve import flank_load
from geometry.factors import Bending, agma, calibrated, cardenas, iso, lewis
from geometry.gear import Gear
from geometry.helical import transverse
from geometry.profile import COAST, DRIVE
from studies.case import CASE, Case, resolve
from studies.cautions import checked_stress, thin_rim
from studies.inputs.files import FilePath, read_case
from studies.inputs.parameters import CaseParameters
from studies.inputs.spec import Values
from studies.record import outcome
from studies.result import METHODS, Result
from studies.unused import at_one_point, unused

VIRTUAL = "An approximation: solved on the virtual spur tooth, with the whole load on one tooth."
NOT_CONVERGED = "Not converged: at a sharp root corner this number only reflects the mesh."


def analyze(file: FilePath | None = None, /, **parameters: Unpack[CaseParameters]) -> Result:
    """Compute a tooth's root stress by finite elements and by each closed form.

    Args:
        file: a TOML case file or a stored result.json; the keywords override it.
        **parameters: see docs/parameters.md; `teeth` or `outline` is required. Bare numbers are
            mm, N, MPa, degrees, N m, kW and rpm; a text such as "1.5 in" gives another unit.

    Returns:
        Stresses in MPa and lengths in mm.

    Raises:
        InputError: the parameters describe no tooth; the message says what would work.
        SolveError: meshing or solving failed.
    """
    return Result(evaluate(read_case(file, parameters, CASE)))


def evaluate(values: Values) -> Values:
    """The data of a `Result`, from checked values."""
    case = resolve(values)
    found = checked_stress(case)
    tension, compression, rim = found.peaks.tension, found.peaks.compression, found.peaks.rim
    module, converged = case.module, found.converged
    helix = case.parameters["helix_angle"]
    # J is referred to the transverse module, as AGMA's is.
    cos_helix = math.cos(math.radians(helix))
    fe = {
        "stress": tension.stress * case.stress_unit,
        "compressive_stress": compression.stress * case.stress_unit,
        "J": cos_helix / tension.stress,
        "error_estimate": tension.error_estimate,
        "converged": converged,
        "unknowns": found.unknowns,
        "x": tension.x * module,
        "y": tension.y * module,
        "radius": case.real_radius(math.hypot(tension.x, tension.y)),
        "tangent_angle": tension.tangent_angle,
        "tooth": tension.tooth,
        "compressive_x": compression.x * module,
        "compressive_y": compression.y * module,
        "rim_stress": rim and rim.stress * case.stress_unit,
        "rim_x": rim and rim.x * module,
        "rim_y": rim and rim.y * module,
        "note": VIRTUAL if helix else None if converged else NOT_CONVERGED,
    }

    def method(found: Bending) -> Values:
        unit = found.unit_stress
        shared = {
            "stress": unit and unit * case.stress_unit,
            "J": unit and cos_helix / unit,
            "deviation": unit / tension.stress - 1 if unit and converged else None,
        }
        return shared | found.factors | {"note": " ".join(found.notes) or None}

    methods = dict.fromkeys(METHODS) | {
        name: method(found) for name, found in closed_forms(case).items()
    }
    return outcome(
        "analyze",
        case.parameters,
        [
            *case.warnings,
            *case.pair_warnings,
            *found.warnings,
            *unused(values, case, at_one_point(values, case)),
        ],
        geometry=_geometry(case),
        fe=fe,
        **methods,
    )


def symmetric(gear: Gear) -> Gear:
    """The symmetric tooth of the drive flank, which is all that the standards can rate."""
    return replace(gear, coast_angle=gear.pressure_angle, coast_cutter_radius=gear.cutter_radius)


@lru_cache(maxsize=16)
def _spur_forms(tooth: Gear, radius: float) -> dict[str, Bending]:
    standard = symmetric(tooth)
    return {
        "cardenas": cardenas.bending(tooth, radius),
        "agma": agma.bending(standard, radius),
        "iso": iso.bending(standard, radius),
        "calibrated": calibrated.bending(tooth, radius),
    }


def closed_forms(case: Case) -> dict[str, Bending]:
    """Each method that applies, as a stress over Ft/(b mn)."""
    profile, body, p = case.model.profile, case.model.body, case.parameters
    load = flank_load(profile, case.load_radius)
    forms = {"lewis": lewis.bending(profile, load.point, load.normal)}
    if case.tooth is not None:
        forms |= _spur_forms(case.tooth, case.load_radius)

    def note(text: str, *names: str) -> None:
        for name in names or forms:
            forms[name] = replace(forms[name], notes=(*forms[name].notes, text))

    if p["helix_angle"]:
        forms |= _helical_forms(case, forms["iso"])
        note(
            "For the virtual spur tooth.",
            *(n for n in forms if case.pair is None or n not in ("agma", "iso")),
        )
    if case.tooth is not None and not case.tooth.symmetric:
        note(
            "For the symmetric tooth of the drive flank: the standard has no asymmetric teeth.",
            "agma",
            "iso",
        )
    if case.friction:
        note("Friction is left out.")
    if body.support == "far" or thin_rim(case.model):
        note("For a solid blank: no rim factor is applied.")
    return forms


def _helical_forms(case: Case, spur: Bending) -> dict[str, Bending]:
    """Both standards in full, which takes the mate."""
    if case.pair is None:
        return {}
    pair = replace(case.pair, gear=symmetric(case.pair.gear))
    found = agma.helical_bending(pair).bending
    unit = found.unit_stress and found.unit_stress * pair.cos_helix
    forms = {
        "agma": Bending(
            unit, found.factors, (*found.notes, "Helical, at the standard's own load point.")
        )
    }
    if spur.unit_stress is not None:
        f_eps, Ybeta = iso.load_sharing_factor(pair, 2019), iso.helix_factor(pair, 2019)
        factors = spur.factors | {"YF": spur.factors["YF"] * f_eps, "Ybeta": Ybeta}
        forms["iso"] = Bending(
            spur.unit_stress * f_eps * Ybeta,
            factors,
            (*spur.notes, "Helical, by the 2019 edition."),
        )
    return forms


def _geometry(case: Case) -> Values:
    profile, module, p = case.model.profile, case.module, case.parameters
    transverse_module = module / math.cos(math.radians(p["helix_angle"]))
    real = case.real_radius
    section = case.gear and transverse(case.gear, p["helix_angle"])
    pair = case.pair
    normal = flank_load(profile, case.load_radius).normal
    return {
        "reference_diameter": p["teeth"] * transverse_module,
        "tip_diameter": p["tip_diameter"] or 2 * real(profile.tip_radius),
        "root_diameter": 2 * real(profile.root_radius),
        "form_diameter": section and 2 * section.drive.form_radius * transverse_module,
        "tip_thickness": module
        * (
            case.tooth.thickness(case.tooth.tip_radius)
            if case.tooth
            else profile.span("flank", DRIVE)[0] - profile.span("flank", COAST)[1]
        ),
        "undercut": section and (section.drive.undercut or section.coast.undercut),
        "load_radius": real(case.load_radius),
        "load_angle": math.degrees(np.arctan2(-normal[1], -normal[0])),
        "contact_ratio": pair and pair.section.contact_ratio,
        "working_angle": pair and math.degrees(pair.section.working_angle),
        "hpstc_radius": pair and real(pair.hpstc_radius),
    }
