"""Roll a pair through its mesh."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Unpack

import numpy as np

from fea.contact import engagement
from fea.contact.engagement import Contacts, Drive
from fea.contact.influence import Influence
from fea.plane.adapt import SCALES
from fea.plane.peaks import root_stress
from fea.plane.solution import Solution, flank_load
from fea.plane.tuned import one_thread
from geometry.contact import hertz, subsurface_peak
from geometry.errors import InputError, at_most
from geometry.factors import efficiency, iso
from geometry.plane import Floats
from studies.analyses.cautions import body_warnings, mesh_warnings, of_mate
from studies.analyses.cycle.parameters import CycleParameters
from studies.analyses.cycle.result import BelowFlank, CycleResult, Efficiency, Position
from studies.analyses.keywords import CycleKeywords
from studies.case.resolve import Case, mate_of, needs_mate, resolve
from studies.case.unused import unused
from studies.files.case_file import read_case
from studies.files.output import write_records
from studies.files.text import FilePath


def cycle(file: FilePath | None = None, /, **parameters: Unpack[CycleKeywords]) -> CycleResult:
    """Roll a spur pair through its mesh, sharing the load among the teeth in contact.

    Args:
        file: a TOML case file; the keywords override it.
        **parameters: as for `analyze`, with `mate_teeth` required, and those of docs/cycle.md.

    Returns:
        Peaks and means, and in `positions` a row for each roll angle; mm, N, MPa and µm.
    """
    return compute(read_case(file, parameters, CycleParameters))


def make_drive(asked: CycleParameters) -> tuple[Drive, Case[CycleParameters], list[str]]:
    """Both gears factorised, with the gear's case and any warnings."""
    needs_mate(asked, "cycle")
    if asked.helix_angle:
        raise InputError(f"helix_angle {asked.helix_angle:g}: the cycle is for spur gears; use 0")
    helical = resolve(asked.restated(load_at="tip")).pair
    assert helical is not None
    pair = helical.section
    if pair.contact_ratio < 1:
        raise InputError(
            f"the contact ratio is {pair.contact_ratio:.3f}, below 1, so the teeth lose "
            "contact and "
            "no steady load can pass; use more teeth or addendum, less undercut, or a "
            "smaller center_distance"
        )
    reach = math.ceil(pair.contact_ratio)
    count, warnings = asked.segment_teeth or 2 * reach + 3, []
    if count != "all" and count < 2 * reach + 1:
        count = 2 * reach + 1
        warnings.append(
            f"segment_teeth was raised to {count}, so that every loaded tooth has neighbours."
        )
    stated = asked.restated(load_at="tip", segment_teeth=count)
    case = resolve(stated)
    mate = mate_of(case, stated)
    shared = pair.end - pair.start - math.floor(pair.contact_ratio) * pair.base_pitch
    p = replace(
        case.parameters,
        segment_teeth=count,
        load_at=asked.specs()["load_at"].default,
        mate_young=mate.parameters.young,
        mate_poisson=mate.parameters.poisson,
        mate_rim=mate.parameters.rim,
        mate_tip_relief=asked.mate_tip_relief
        if "mate_tip_relief" in asked.given
        else asked.tip_relief,
        tip_relief_length=asked.tip_relief_length or max(shared, 0.05) * case.module,
    )
    for name in ("tip_relief", "mate_tip_relief"):
        if p[name] > 0.1 * case.module:
            raise InputError(
                f"{name} {p[name]:g} mm is too deep; use at most {at_most(0.1 * case.module)} mm "
                '(micrometres are written "20 µm")'
            )

    scale = 0.85 * SCALES[p.accuracy]
    gear, other = (
        Influence(c.model, g.drive.base_radius, scale)
        for c, g in ((case, pair.gear), (mate, pair.mate))
    )
    drive = Drive(
        pair=pair,
        members=(gear, other),
        young=(p.young, p.mate_young),
        module=case.module,
        line_load=p.normal_force / p.face_width,
        friction=p.friction if p.role == "driver" else -p.friction,
        relief=(p.tip_relief, p.mate_tip_relief),
        relief_length=p.tip_relief_length / case.module,
    )
    idle = {"load_at": "the cycle visits every point"}
    if not (p.tip_relief or p.mate_tip_relief):
        idle["tip_relief_length"] = "there is no tip relief"
    warnings += [*case.warnings, *of_mate(mate.warnings), *case.pair_warnings]
    return drive, replace(case, parameters=p), warnings + unused(asked, case, idle, both=True)


def compute(asked: CycleParameters) -> CycleResult:
    with one_thread():
        drive, case, warnings = make_drive(asked)
        pair, p = drive.pair, case.parameters
        rolls = engagement.positions(pair, p.positions)
        contacts = engagement.contacts_at(pair, rolls)
        loads, error = engagement.share(drive, contacts)
        mesh_stiffness, single_stiffness = engagement.stiffness(drive, contacts, loads)
        gear, mate = (_roots(drive, contacts, loads, member, p.accuracy) for member in (0, 1))
    warnings += [*gear.warnings, *of_mate(mate.warnings)]
    load = loads[:, contacts.followed]
    share = load / loads.sum(1)
    half_width, pressure = hertz(load, drive.relative_radius(rolls), drive.contact_modulus)
    sliding = (rolls - pair.pitch_roll) * (1 + 1 / pair.ratio) * drive.module
    base_radius = abs(pair.gear.drive.base_radius)
    rows = [
        Position(
            roll_angle=math.degrees(abs(roll) / base_radius),
            radius=math.hypot(roll, base_radius) * drive.module,
            pairs=int((loads[i] > 0).sum()),
            load_share=share.item(i),
            normal_force=load.item(i) * p.face_width,
            root_stress=gear.tension.item(i),
            root_compression=gear.compression.item(i),
            mate_root_stress=mate.tension.item(i),
            mate_root_compression=mate.compression.item(i),
            mesh_stiffness=mesh_stiffness.item(i),
            transmission_error=1000 * error.item(i),
            contact_pressure=pressure.item(i),
            half_width=half_width.item(i),
            sliding_per_radian=sliding.item(i),
            sliding_speed=p.speed and sliding.item(i) * p.speed * math.pi / 30000,
        )
        for i, roll in enumerate(rolls.tolist())
    ]

    def per_pitch(values: Floats) -> float:
        """One pair's whole path adds up to what all the pairs do in one pitch."""
        return float(np.trapezoid(values, rolls)) / pair.base_pitch

    worst = int(pressure.argmax())
    below = subsurface_peak(p.friction, p.poisson)
    von_mises = below.von_mises * float(pressure[worst])
    loss = per_pitch(p.friction * load * abs(sliding)) / (
        drive.line_load * base_radius * drive.module
    )
    assert case.pair is not None
    on_path = pair.start <= pair.pitch_roll <= pair.end
    ends = abs(np.array([[rolls[worst]], [pair.pitch_roll]]) - [0, pair.line]).min(1)
    if ends[0] < 0.1 * ends[1]:
        warnings.append(
            "The peak contact pressure is close to a base circle, where Hertz's theory "
            "overstates it."
        )
    return CycleResult(
        case=p,
        warnings=warnings,
        contact_ratio=pair.contact_ratio,
        peak_root_stress=gear.highest,
        peak_root_compression=gear.lowest,
        root_stress_range=gear.range,
        mate_peak_root_stress=mate.highest,
        mate_peak_root_compression=mate.lowest,
        mate_root_stress_range=mate.range,
        error_estimate=gear.error_estimate,
        mate_error_estimate=mate.error_estimate,
        pitch_contact_pressure=float(np.interp(pair.pitch_roll, rolls, pressure))
        if on_path
        else None,
        peak_contact_pressure=float(pressure[worst]),
        single_pair_stiffness=float(single_stiffness.max()),
        mesh_stiffness=per_pitch(share * mesh_stiffness),
        iso_single_pair_stiffness=iso.theoretical_stiffness(case.pair) * iso.rack_factor(pair.gear),
        transmission_error_range=1000 * float(np.ptp(error)),
        efficiency=_efficiencies(drive, loss),
        subsurface=BelowFlank(
            von_mises=von_mises,
            depth=below.depth * rows[worst].half_width,
            half_width=rows[worst].half_width,
            roll_angle=rows[worst].roll_angle,
            yield_margin=p.yield_strength and p.yield_strength / von_mises,
        ),
        positions=rows,
    )


@dataclass(frozen=True, eq=False)
class _Roots:
    """One gear's root stresses (MPa) at every position, and their extremes over the cycle."""

    tension: Floats
    compression: Floats
    highest: float
    lowest: float
    range: float
    error_estimate: float
    warnings: list[str]


def _roots(drive: Drive, contacts: Contacts, loads: Floats, member: int, accuracy: str) -> _Roots:
    influence, pair = drive.members[member], drive.pair.swapped() if member else drive.pair
    on_drive = influence.root_places()[1]
    # The teeth before and after show what a root feels while its own tooth is not loaded.
    history = [engagement.root_history(drive, contacts, loads, member, k) for k in (0, -1, 1)]
    every = np.vstack(history)
    highest, lowest = np.maximum(np.nanmax(every, 0), 0), np.minimum(np.nanmin(every, 0), 0)
    # The mesh's error is gauged under the whole load at the HPSTC.
    load = flank_load(influence.model.profile, pair.hpstc_radius)
    peaks = root_stress(Solution(influence.mesh, load, influence.system))
    return _Roots(
        np.nanmax(history[0][:, on_drive], axis=1),
        np.nanmin(history[0][:, ~on_drive], axis=1),
        float(highest.max()),
        float(lowest.min()),
        float((highest - lowest)[on_drive].max()),
        peaks.tension.error_estimate,
        [*body_warnings(influence.model, peaks), *mesh_warnings(peaks, accuracy)],
    )


def _efficiencies(drive: Drive, loss: float) -> Efficiency:
    """`loss` is the friction's power over the gear's own."""
    driver = drive.pair if drive.friction >= 0 else drive.pair.swapped()
    arcs = [
        length / driver.gear.drive.base_radius
        for length in (driver.pitch_roll - driver.start, driver.end - driver.pitch_roll)
    ]
    mu, both_sides = abs(drive.friction), min(arc * driver.gear.teeth for arc in arcs) >= 0
    usable = both_sides and not driver.internal and mu * math.tan(driver.working_angle) < 1
    shape = arcs[0], arcs[1], driver.ratio
    return Efficiency(
        mirabet=efficiency.mirabet(*shape, driver.working_angle, mu) if usable else None,
        ohlendorf=efficiency.ohlendorf(*shape, driver.gear.teeth, mu) if both_sides else None,
        fe=1 - loss if drive.friction >= 0 else 1 / (1 + loss),
    )


def write_numbers(result: CycleResult, home: Path) -> Iterator[Path]:
    yield write_records(home / "cycle.csv", result.positions)
