"""The result of one static analysis."""

from studies.record import Outcome, Record
from studies.tables import Display, Table, UnitSystem, number, percent

METHODS = {
    "cardenas": "Cárdenas",
    "agma": "AGMA 908",
    "iso": "ISO 6336",
    "lewis": "Lewis",
    "calibrated": "Calibrated",
}


class Geometry(Record):
    """The tooth's measures in mm. Those that need a mate or a generated tooth may be None."""

    reference_diameter: float
    tip_diameter: float
    root_diameter: float
    form_diameter: float | None
    tip_thickness: float
    undercut: bool | None
    load_radius: float
    load_angle: float
    contact_ratio: float | None
    working_angle: float | None
    hpstc_radius: float | None


class FiniteElement(Record):
    """The elastic solution: stresses in MPa, places in mm, `error_estimate` as a fraction."""

    stress: float
    compressive_stress: float
    J: float
    error_estimate: float
    converged: bool
    unknowns: int
    x: float
    y: float
    radius: float
    tangent_angle: float
    tooth: int
    compressive_x: float
    compressive_y: float
    rim_stress: float | None
    rim_x: float | None
    rim_y: float | None
    note: str | None


class Method(Record):
    """A closed form: `stress` in MPa, `J` = Ft/(b m stress), `deviation` = stress/fe.stress - 1.

    They are None where the method gives no answer. Its own factors stand under their symbols.
    """

    stress: float | None
    J: float | None
    deviation: float | None
    note: str | None


class Result(Outcome):
    """What `analyze` returns. A method is None if it does not apply to an imported outline."""

    geometry: Geometry
    fe: FiniteElement
    cardenas: Method | None
    agma: Method | None
    iso: Method | None
    lewis: Method | None
    calibrated: Method | None

    def tables(self, units: UnitSystem = "si") -> list[Table]:
        show, fe, geometry = Display(units), self.fe, self.geometry
        load = f"Ft {show(self.case.force, 'N')} at radius {show(geometry.load_radius, 'mm', 5)}"
        if isinstance(self.case.load_at, str):
            load += f" ({self.case.load_at})"
        place = "the loaded tooth" if fe.tooth == 0 else f"tooth {fe.tooth:+d} from the loaded one"
        converged = fe.get("converged", True)
        mark = "" if converged else " (not converged)"
        error = f"{100 * fe.error_estimate:.2f} %" if converged else "not converged"
        facts = [
            ("Load", load),
            (
                "Tip, root diameter",
                f"{show(geometry.tip_diameter, 'mm', 5)}, {show(geometry.root_diameter, 'mm', 5)}",
            ),
            (
                "Peak tension",
                f"{show(fe.stress, 'MPa')}{mark} on {place}, radius {show(fe.radius, 'mm', 5)}, "
                f"tangent {fe.tangent_angle:.0f}°",
            ),
            ("Peak compression", show(fe.compressive_stress, "MPa") + mark),
            ("Mesh error estimate", f"{error} with {fe.unknowns} unknowns"),
        ]
        if fe.get("rim_stress") is not None:
            facts.insert(-1, ("Tension inside the rim", show(fe.rim_stress, "MPa")))
        if geometry.contact_ratio is not None:
            facts.insert(2, ("Contact ratio", f"{geometry.contact_ratio:.3f}"))
        rows = [(f"Finite elements{mark}", show.value(fe.stress, "MPa"), number(fe.J), "")]
        notes = [f"Finite elements: {fe.note}"] if fe.note else []
        for key, name in METHODS.items():
            if (method := self[key]) is not None:
                rows.append(
                    (
                        name,
                        show.value(method.stress, "MPa"),
                        number(method.J),
                        percent(method.deviation),
                    )
                )
                notes += [f"{name}: {method.note}"] if method.note else []
        header = "Method", f"Stress ({show.unit('MPa')})", "J", "Deviation from FE"
        return [
            Table(describe(self.case, show), ("", ""), facts),
            Table("Root stress", header, rows, notes),
        ]


def describe(case: Record, show: Display) -> str:
    """A case in one line."""
    teeth = f"{case.teeth:g}" + (f"/{case.mate_teeth:g}" if case.mate_teeth else "")
    size = (
        f"module {case.module:.4g} mm"
        if show.system == "si"
        else f"diametral pitch {case.diametral_pitch:.4g}"
    )
    if case.pressure_angle is None:
        flanks = "imported outline"
    elif case.coast_angle == case.pressure_angle:
        flanks = f"{case.pressure_angle:g}°"
    else:
        flanks = f"{case.pressure_angle:g}° drive, {case.coast_angle:.4g}° coast"
    helix = f", helix {case.helix_angle:g}°" if case.helix_angle else ""
    return f"{teeth} teeth, {size}, {flanks}{helix}, face {show(case.face_width, 'mm', 3)}"
