"""One static case: the finite-element root stress, with the closed forms beside it."""

import math
from dataclasses import replace
from functools import lru_cache
from typing import Unpack

import numpy as np

from fea.adapt import LEVELS, converged
from fea.root_stress import LOAD_ZONE, RootStress
from fea.sizing import sharp_corners
from fea.solve import flank_load
from geometry.errors import InputError
from geometry.factors import Bending, agma, calibrated, cardenas, iso, lewis
from geometry.gear import Gear
from geometry.helical import transverse
from geometry.profile import COAST, DRIVE
from studies.case import CASE, Case, resolve
from studies.inputs.files import FilePath, read_case
from studies.inputs.parameters import CaseParameters
from studies.inputs.spec import Values, clean
from studies.record import outcome
from studies.result import METHODS, Result

VIRTUAL = "An approximation: solved on the virtual spur tooth, with the whole load on one tooth."


def analyze(file: FilePath | None = None, /, **parameters: Unpack[CaseParameters]) -> Result:
    """Compute a tooth's root stress by finite elements and by each closed form.

    Args:
        file: a TOML case file or a stored result.json; the keywords override it.
        **parameters: see docs/parameters.md. Only `teeth` is required. Bare numbers are mm, N,
            MPa, degrees, N m, kW and rpm; a text such as "1.5 in" may give another unit.

    Returns:
        Stresses in MPa and lengths in mm.

    Raises:
        InputError: the parameters describe no tooth; the message says what would work.
        SolveError: meshing or solving failed.
    """
    return Result(evaluate(clean(read_case(file, parameters, CASE), CASE)))


def peaks_of(case: Case) -> tuple[RootStress, int, list[str]]:
    """The case's unit root stress at its accuracy, the unknowns, and what to warn of."""
    accuracy, profile = case.parameters["accuracy"], case.model.profile
    peaks, _, unknowns = converged(case.model, case.load_radius, case.friction, accuracy)
    tension, warnings = peaks.tension, []
    if tension.stress <= 0:
        raise InputError(
            f"load_at {case.parameters['load_at']} puts no root of this body in tension; use a "
            "higher load_at, more segment_teeth or a thicker rim"
        )
    if len(corners := sharp_corners(profile)):
        x, y = profile.points(corners[-1:])[0] * case.module
        warnings.append(
            f"The outline has a sharp concave corner, at ({x:.3f}, {y:.3f}) mm with the tooth "
            "upright. A sharp root corner has no converged stress: it rises as the mesh is refined."
        )
    if case.model.body.support == "far":
        warnings.append("The rim's free inner surface is not searched, and may carry more tension.")
    if tension.error_estimate > LEVELS[accuracy]:
        warnings.append(
            f"The mesh error estimate, {100 * tension.error_estimate:.2g} %, is still above the "
            f"{100 * LEVELS[accuracy]:g} % of accuracy {accuracy}."
        )
    if abs(tension.place - flank_load(profile, case.load_radius).place) < 1.01 * LOAD_ZONE:
        warnings.append(
            f"The peak is at the edge of the zone left out around the load ({LOAD_ZONE} "
            "module), so "
            "it reflects the contact more than the root."
        )
    return peaks, unknowns, warnings


def evaluate(values: Values) -> Values:
    """The data of a `Result`, from checked values."""
    case = resolve(values)
    peaks, unknowns, warnings = peaks_of(case)
    tension, compression, module = peaks.tension, peaks.compression, case.module
    helix = case.parameters["helix_angle"]
    # J is referred to the transverse module, as AGMA's is.
    cos_helix = math.cos(math.radians(helix))
    fe = {
        "stress": tension.stress * case.stress_unit,
        "compressive_stress": compression.stress * case.stress_unit,
        "J": cos_helix / tension.stress,
        "error_estimate": tension.error_estimate,
        "unknowns": unknowns,
        "x": tension.x * module,
        "y": tension.y * module,
        "radius": case.real_radius(math.hypot(tension.x, tension.y)),
        "tangent_angle": tension.tangent_angle,
        "tooth": tension.tooth,
        "compressive_x": compression.x * module,
        "compressive_y": compression.y * module,
        "note": VIRTUAL if helix else None,
    }

    def method(found: Bending) -> Values:
        unit = found.unit_stress
        shared = {
            "stress": unit and unit * case.stress_unit,
            "J": unit and cos_helix / unit,
            "deviation": unit and unit / tension.stress - 1,
        }
        return shared | found.factors | {"note": " ".join(found.notes) or None}

    methods = dict.fromkeys(METHODS) | {
        name: method(found) for name, found in closed_forms(case).items()
    }
    return outcome(
        "analyze",
        case.parameters,
        [*case.warnings, *warnings],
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
    if body.support == "far" or body.rim < min(
        1.2 * (profile.tip_radius - profile.root_radius), 0.7 * profile.root_radius
    ):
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
