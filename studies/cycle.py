"""The pair in mesh: load sharing, root and contact stress, stiffness and efficiency."""

import math
from typing import Unpack

import numpy as np

from fea import engagement
from fea.adapt import SCALES
from fea.engagement import Contacts, Drive
from fea.influence import Influence
from fea.linear import one_thread
from fea.root_stress import root_stress
from fea.solve import Solution, flank_load
from geometry.contact import hertz, subsurface_peak
from geometry.errors import InputError, at_most
from geometry.factors import efficiency, iso
from geometry.plane import Floats
from studies.case import Case, mate_of, needs_mate, resolve
from studies.cautions import body_warnings, mesh_warnings, of_mate
from studies.inputs.files import FilePath, read_case
from studies.inputs.parameters import CycleParameters
from studies.inputs.spec import Values, specs, with_defaults
from studies.record import Outcome, Record, outcome
from studies.result import describe
from studies.tables import Display, Table, UnitSystem, number
from studies.unused import unused

CYCLE = specs(CycleParameters)


class CycleResult(Outcome):
    """What `cycle` returns. Stresses are in MPa, stiffnesses in N/(mm µm); see docs/cycle.md."""

    contact_ratio: float
    peak_root_stress: float
    mate_peak_root_stress: float
    error_estimate: float
    mate_error_estimate: float
    root_stress_range: float
    mate_root_stress_range: float
    pitch_contact_pressure: float
    peak_contact_pressure: float
    single_pair_stiffness: float
    mesh_stiffness: float
    iso_single_pair_stiffness: float
    transmission_error_range: float
    efficiency: Record
    subsurface: Record
    positions: list[Record]

    def tables(self, units: UnitSystem = "si") -> list[Table]:
        show, below, stiff = Display(units), self.subsurface, "N/(mm µm)"
        names = {
            "peak_root_stress": "Peak tension",
            "peak_root_compression": "Peak compression",
            "root_stress_range": "Range over the cycle",
        }
        roots = [
            (label, *(show.value(self[own + key], "MPa") for own in ("", "mate_")))
            for key, label in names.items()
        ]
        if "error_estimate" in self:
            errors = (f"{100 * self[own + 'error_estimate']:.2f} %" for own in ("", "mate_"))
            roots.append(("Mesh error estimate", *errors))
        facts = [
            (
                "Torque",
                f"{show(self.case.torque, 'N m')} on the {self.case.role}, friction "
                f"{self.case.friction:g}",
            ),
            ("Contact ratio", f"{self.contact_ratio:.3f}"),
            (
                "Single-pair stiffness",
                f"{show(self.single_pair_stiffness, stiff)} (ISO 6336-1 theory, steel: "
                f"{show.value(self.iso_single_pair_stiffness, stiff)})",
            ),
            ("Mean mesh stiffness", show(self.mesh_stiffness, stiff)),
            ("Transmission error", f"{show(self.transmission_error_range, 'µm', 3)} peak to peak"),
            (
                "Contact pressure",
                f"{show(self.pitch_contact_pressure, 'MPa')} at the pitch point, "
                f"{show(self.peak_contact_pressure, 'MPa')} at most",
            ),
            (
                "Below the flank",
                f"von Mises {show(below.von_mises, 'MPa')} at depth {show(below.depth, 'mm', 3)}",
            ),
        ]
        if below.yield_margin is not None:
            facts.append(("Yield over von Mises", number(below.yield_margin, 3)))
        methods = {
            "fe": "Computed load sharing",
            "mirabet": "Mirabet and Martínez",
            "ohlendorf": "Ohlendorf",
        }
        return [
            Table(describe(self.case, show), ("", ""), facts),
            Table(f"Root stress ({show.unit('MPa')})", ("", "Gear", "Mate"), roots),
            Table(
                "Efficiency",
                ("", ""),
                [(name, number(self.efficiency[key], 5)) for key, name in methods.items()],
            ),
        ]


def cycle(file: FilePath | None = None, /, **parameters: Unpack[CycleParameters]) -> CycleResult:
    """Roll a spur pair through its mesh, sharing the load among the teeth in contact.

    Args:
        file: a TOML case file; the keywords override it.
        **parameters: as for `analyze`, with `mate_teeth` required, and those of docs/cycle.md.

    Returns:
        Peaks and means, and in `positions` a row for each roll angle; mm, N, MPa and µm.
    """
    return CycleResult(evaluate(read_case(file, parameters, CYCLE)))


def make_drive(values: Values) -> tuple[Drive, Case, Values, list[str]]:
    """Both gears factorised, with the gear's case, the resolved parameters and any warnings."""
    needs_mate(values, "cycle")
    if values.get("helix_angle"):
        raise InputError(
            f"helix_angle {values['helix_angle']:g}: the cycle is for spur gears; use 0"
        )
    given, values = values, values | {"load_at": "tip"}
    helical = resolve(values).pair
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
    count, warnings = values.get("segment_teeth", 2 * reach + 3), []
    if count != "all" and count < 2 * reach + 1:
        count = 2 * reach + 1
        warnings.append(
            f"segment_teeth was raised to {count}, so that every loaded tooth has neighbours."
        )
    values |= {"segment_teeth": count}
    case = resolve(values)
    mate = mate_of(case, values)
    p = with_defaults(values | case.parameters, CYCLE)
    p |= {f"mate_{name}": mate.parameters[name] for name in ("young", "poisson", "rim")}
    p |= {
        "segment_teeth": count,
        "load_at": None,
        "mate_tip_relief": values.get("mate_tip_relief", p["tip_relief"]),
    }
    shared = pair.end - pair.start - math.floor(pair.contact_ratio) * pair.base_pitch
    p["tip_relief_length"] = p["tip_relief_length"] or max(shared, 0.05) * case.module
    for name in ("tip_relief", "mate_tip_relief"):
        if p[name] > 0.1 * case.module:
            raise InputError(
                f"{name} {p[name]:g} mm is too deep; use at most {at_most(0.1 * case.module)} mm "
                '(micrometres are written "20 µm")'
            )

    scale = 0.85 * SCALES[p["accuracy"]]
    gear, other = (
        Influence(c.model, g.drive.base_radius, scale)
        for c, g in ((case, pair.gear), (mate, pair.mate))
    )
    drive = Drive(
        pair=pair,
        members=(gear, other),
        young=(p["young"], p["mate_young"]),
        module=case.module,
        line_load=p["normal_force"] / p["face_width"],
        friction=p["friction"] if p["role"] == "driver" else -p["friction"],
        relief=(p["tip_relief"], p["mate_tip_relief"]),
        relief_length=p["tip_relief_length"] / case.module,
    )
    idle = {"load_at": "the cycle visits every point"}
    if not (p["tip_relief"] or p["mate_tip_relief"]):
        idle["tip_relief_length"] = "there is no tip relief"
    warnings += [*case.warnings, *of_mate(mate.warnings), *case.pair_warnings]
    return drive, case, p, warnings + unused(given, case, idle, CYCLE)


def evaluate(values: Values) -> Values:
    """The data of a `CycleResult`, from checked values."""
    with one_thread():
        drive, case, p, warnings = make_drive(values)
        pair = drive.pair
        rolls = engagement.positions(pair, p["positions"])
        contacts = engagement.contacts_at(pair, rolls)
        loads, error = engagement.share(drive, contacts)
        mesh_stiffness, single_stiffness = engagement.stiffness(drive, contacts, loads)
        roots, peaks = _roots(drive, contacts, loads)
        peaks |= _errors(drive, p["accuracy"], warnings)
    load = loads[:, contacts.followed]
    share = load / loads.sum(1)
    half_width, pressure = hertz(load, drive.relative_radius(rolls), drive.contact_modulus)
    sliding = (rolls - pair.pitch_roll) * (1 + 1 / pair.ratio) * drive.module
    base_radius = pair.gear.drive.base_radius
    columns = {
        "roll_angle": np.degrees(rolls / base_radius),
        "radius": np.hypot(rolls, base_radius) * drive.module,
        "pairs": (loads > 0).sum(1),
        "load_share": share,
        "normal_force": load * p["face_width"],
        **roots,
        "mesh_stiffness": mesh_stiffness,
        "transmission_error": 1000 * error,
        "contact_pressure": pressure,
        "half_width": half_width,
        "sliding_per_radian": sliding,
        "sliding_speed": sliding * p["speed"] * math.pi / 30000
        if p["speed"]
        else np.full(len(rolls), None),
    }
    rows = [
        dict(zip(columns, row, strict=True))
        for row in zip(*(c.tolist() for c in columns.values()), strict=True)
    ]

    def per_pitch(values: Floats) -> float:
        """One pair's whole path adds up to what all the pairs do in one pitch."""
        return float(np.trapezoid(values, rolls)) / pair.base_pitch

    worst = int(pressure.argmax())
    below = subsurface_peak(p["friction"], p["poisson"])
    von_mises = below.von_mises * float(pressure[worst])
    loss = per_pitch(p["friction"] * load * abs(sliding)) / (
        drive.line_load * base_radius * drive.module
    )
    assert case.pair is not None
    on_path = pair.start <= pair.pitch_roll <= pair.end
    if min(rolls[worst], pair.line - rolls[worst]) < 0.1 * min(
        pair.pitch_roll, pair.line - pair.pitch_roll
    ):
        warnings.append(
            "The peak contact pressure is close to a base circle, where Hertz's theory "
            "overstates it."
        )
    return outcome(
        "cycle",
        p,
        warnings,
        contact_ratio=pair.contact_ratio,
        **peaks,
        pitch_contact_pressure=float(np.interp(pair.pitch_roll, rolls, pressure))
        if on_path
        else None,
        peak_contact_pressure=float(pressure[worst]),
        single_pair_stiffness=float(single_stiffness.max()),
        mesh_stiffness=per_pitch(share * mesh_stiffness),
        iso_single_pair_stiffness=iso.theoretical_stiffness(case.pair) * iso.rack_factor(pair.gear),
        transmission_error_range=1000 * float(np.ptp(error)),
        efficiency=_efficiencies(drive, loss),
        subsurface={
            "von_mises": von_mises,
            "depth": below.depth * float(half_width[worst]),
            "half_width": float(half_width[worst]),
            "roll_angle": rows[worst]["roll_angle"],
            "yield_margin": p["yield_strength"] and p["yield_strength"] / von_mises,
        },
        positions=rows,
    )


def _roots(drive: Drive, contacts: Contacts, loads: Floats) -> tuple[dict[str, Floats], Values]:
    """Each gear's root stresses at every position, and their extremes over the cycle."""
    columns, peaks = {}, {}
    for member, own in enumerate(("", "mate_")):
        on_drive = drive.members[member].root_places()[1]
        # The teeth before and after show what a root feels while its own tooth is not loaded.
        history = [
            engagement.root_stress(drive, contacts, loads, member, tooth) for tooth in (0, -1, 1)
        ]
        columns[f"{own}root_stress"] = np.nanmax(history[0][:, on_drive], axis=1)
        columns[f"{own}root_compression"] = np.nanmin(history[0][:, ~on_drive], axis=1)
        every = np.vstack(history)
        highest, lowest = np.maximum(np.nanmax(every, 0), 0), np.minimum(np.nanmin(every, 0), 0)
        peaks[f"{own}peak_root_stress"] = float(highest.max())
        peaks[f"{own}peak_root_compression"] = float(lowest.min())
        peaks[f"{own}root_stress_range"] = float((highest - lowest)[on_drive].max())
    return columns, peaks


def _errors(drive: Drive, accuracy: str, warnings: list[str]) -> Values:
    """Each gear's mesh error, gauged under the whole load at its HPSTC."""
    errors = {}
    for own, member, pair in zip(
        ("", "mate_"), drive.members, (drive.pair, drive.pair.swapped()), strict=True
    ):
        load = flank_load(member.model.profile, pair.hpstc_radius)
        peaks = root_stress(Solution(member.mesh, load, member.system))
        errors[f"{own}error_estimate"] = peaks.tension.error_estimate
        found = [*body_warnings(member.model, peaks), *mesh_warnings(peaks, accuracy)]
        warnings += of_mate(found) if own else found
    return errors


def _efficiencies(drive: Drive, loss: float) -> Values:
    """`loss` is the friction's power over the gear's own."""
    driver = drive.pair if drive.friction >= 0 else drive.pair.swapped()
    arcs = [
        length / driver.gear.drive.base_radius
        for length in (driver.pitch_roll - driver.start, driver.end - driver.pitch_roll)
    ]
    mu, both_sides = abs(drive.friction), min(arcs) >= 0
    usable = both_sides and mu * math.tan(driver.working_angle) < 1
    return {
        "mirabet": efficiency.mirabet(arcs[0], arcs[1], driver.ratio, driver.working_angle, mu)
        if usable
        else None,
        "ohlendorf": efficiency.ohlendorf(arcs[0], arcs[1], driver.ratio, driver.gear.teeth, mu)
        if both_sides
        else None,
        "fe": 1 - loss if drive.friction >= 0 else 1 / (1 + loss),
    }
