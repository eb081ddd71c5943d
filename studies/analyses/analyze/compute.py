"""Solve one tooth, and set the closed forms beside it."""

import importlib
import math
from collections.abc import Iterator
from pathlib import Path
from typing import Unpack

from fea.output.field import write_field
from geometry.factors import Bending, LoadedTooth
from geometry.helical import transverse
from geometry.inspection import Inspection
from geometry.profile import COAST, DRIVE
from studies.analyses.analyze.result import METHODS, FiniteElement, Geometry, Method, Result
from studies.analyses.cautions import checked_stress, thin_rim
from studies.analyses.fields import case_of, field_of, fillet_stress, smooth_solution
from studies.analyses.keywords import CaseKeywords
from studies.case.parameters import CaseParameters
from studies.case.resolve import AnyCase, Case, resolve
from studies.case.unused import at_one_point, unused
from studies.files.case_file import read_case
from studies.files.output import replacing, write_csv
from studies.files.text import FilePath

VIRTUAL = "An approximation: solved on the virtual spur tooth, with the whole load on one tooth."
NOT_CONVERGED = "Not converged: at a sharp root corner this number only reflects the mesh."


def analyze(file: FilePath | None = None, /, **parameters: Unpack[CaseKeywords]) -> Result:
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
    return compute(read_case(file, parameters, CaseParameters))


def compute(asked: CaseParameters) -> Result:
    case = resolve(asked, "skfem")
    found, module, helix = checked_stress(case), case.module, case.parameters.helix_angle
    tension, compression, rim = found.peaks.tension, found.peaks.compression, found.peaks.rim
    cos_helix = math.cos(math.radians(helix))  # J refers to the transverse module, as AGMA's does

    def method(form: Bending) -> Method:
        unit = form.unit_stress
        shared = {
            "stress": unit and unit * case.stress_unit,
            "J": unit and cos_helix / unit,
            "deviation": unit / tension.stress - 1 if unit and found.converged else None,
        }
        return Method.from_dict({**shared, **form.factors, "note": " ".join(form.notes) or None})

    geometry, idle = _geometry(case), at_one_point(case)
    if geometry.span is None and not asked.span:
        idle["span_teeth"] = (
            "no span over that many teeth rests on two involutes with a common normal"
        )
    if geometry.ball_distance is None:
        idle["ball_diameter"] = "such a ball does not rest on both involutes"
    if not helix and not (case.gear and case.gear.cutter_teeth):
        idle["iso_edition"] = "the editions agree on this tooth"
    return Result(
        case=case.parameters,
        geometry=geometry,
        fe=FiniteElement(
            stress=tension.stress * case.stress_unit,
            compressive_stress=compression.stress * case.stress_unit,
            J=cos_helix / tension.stress,
            error_estimate=tension.error_estimate,
            converged=found.converged,
            unknowns=found.unknowns,
            x=tension.x * module,
            y=tension.y * module,
            radius=case.real_radius(case.model.profile.sign * math.hypot(tension.x, tension.y)),
            tangent_angle=tension.tangent_angle,
            tooth=tension.tooth,
            compressive_x=compression.x * module,
            compressive_y=compression.y * module,
            rim_stress=rim.stress * case.stress_unit if rim else None,
            rim_x=rim.x * module if rim else None,
            rim_y=rim.y * module if rim else None,
            note=VIRTUAL if helix else None if found.converged else NOT_CONVERGED,
        ),
        **{name: form and method(form) for name, form in closed_forms(case)},  # type: ignore[arg-type]
        warnings=[
            *case.warnings,
            *case.pair_warnings,
            *found.warnings,
            *unused(asked, case, idle),
        ],
    )


def closed_forms(case: AnyCase) -> Iterator[tuple[str, Bending | None]]:
    """Each method's name, and its stress over Ft/(b mn) if it knows this kind of tooth."""
    load, helical = case.load, bool(case.parameters.helix_angle)
    tooth = LoadedTooth(
        case.model.profile,
        case.tooth,
        case.pair,
        helical,
        int(case.parameters.get("iso_edition", 2019)),
        case.load_radius,
        load.point,
        load.normal,
    )
    on_rim = case.model.body.support == "far" or thin_rim(case.model)
    for name in METHODS:
        form = importlib.import_module(f"geometry.factors.{name}").applied_to(tooth)
        form = form and form.noted("Friction is left out.", case.friction)
        yield name, form and form.noted("For a solid blank: no rim factor is applied.", on_rim)


def _geometry(case: Case[CaseParameters]) -> Geometry:
    profile, p, pair, real = case.model.profile, case.parameters, case.pair, case.real_radius
    transverse_module = p.module / math.cos(math.radians(p.helix_angle))
    section = case.gear and transverse(case.gear, p.helix_angle)
    land = profile.span("flank", DRIVE)[0] - profile.span("flank", COAST)[1]
    land = case.tooth.thickness(case.tooth.tip_radius) if case.tooth else land
    gauge = Inspection(case.gear, p.helix_angle) if case.gear else None
    teeth = ball = None
    if gauge:
        teeth = p.span_teeth or gauge.span_teeth
        teeth = teeth if gauge.span_touches(teeth) else None
        ball = p.ball_diameter or float(f"{gauge.ball_diameter * p.module:.3g}")
    balls, pins = (
        gauge.ball_distance(ball / p.module, pins) if gauge and ball else None
        for pins in (False, True)
    )
    return Geometry(
        reference_diameter=abs(p.teeth) * transverse_module,
        tip_diameter=p.tip_diameter or 2 * real(profile.tip_radius),
        root_diameter=2 * abs(section.root_radius) * transverse_module
        if section and not section.hobbed
        else 2 * real(profile.root_radius),
        form_diameter=2 * abs(section.drive.form_radius) * transverse_module if section else None,
        tip_thickness=p.module * land,
        undercut=section.undercut if section else None,
        load_radius=real(case.load_radius),
        load_angle=math.degrees(math.atan2(*-case.load.normal[::-1])),
        contact_ratio=pair.section.contact_ratio if pair else None,
        working_angle=math.degrees(pair.section.working_angle) if pair else None,
        hpstc_radius=real(pair.hpstc_radius) if pair else None,
        span=gauge.span(teeth) * p.module if gauge and teeth else None,
        span_teeth=teeth,
        ball_distance=balls and balls * p.module,
        pin_distance=pins and pins * p.module,
        ball_diameter=ball,
        chordal_thickness=gauge.chord[0] * p.module if gauge else None,
        chordal_height=gauge.chord[1] * p.module if gauge else None,
    )


def write_numbers(result: Result, home: Path) -> Iterator[Path]:
    case, along = case_of(result), fillet_stress(result)
    with replacing(home / "mesh.vtu") as scratch:
        write_field(scratch, field_of(case, smooth_solution(case)))
    yield home / "mesh.vtu"
    yield write_csv(home / "fillet.csv", list(along), zip(*along.values(), strict=True))
