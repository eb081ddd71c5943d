"""The result of a load rating."""

from dataclasses import replace

from studies.analyses.rate.parameters import RateParameters
from studies.record import ABSENT, Named, Outcome, Record, record
from studies.tables import Display, Table, UnitSystem, number

CURVES_END = 1e10  # cycles, of AGMA's life curves
_FACTOR_UNITS = {
    "bending_allowable": "MPa",
    "contact_allowable": "MPa",
    "tensile_strength": "MPa",
    "elastic_coefficient": "√MPa",
    "bending_limit": "MPa",
    "contact_limit": "MPa",
    "single_stiffness": "N/(mm µm)",
    "bulk_temperature": "°C",
    "density": "kg/m³",
    "young": "MPa",
    "lead_angle": "°",
}
_IN_MICROMETRES = "_deviation", "_rz"
_BENDING = {
    "nominal_root_stress": ("Nominal root stress", "MPa"),
    "root_stress": ("Root stress", "MPa"),
    "lewis_stress": ("Lewis stress", "MPa"),
    "bending_strength": ("Strength", "MPa"),
    "bending_safety": ("Safety factor", ""),
    "bending_life_cycles": ("Life (cycles)", ""),
    "bending_life_hours": ("Life", "h"),
    "bending_damage": ("Miner's sum", ""),
}
_CONTACT = {
    "contact_stress": ("Contact stress", "MPa"),
    "contact_strength": ("Strength", "MPa"),
    "contact_safety": ("Safety on stress", ""),
    "contact_load_safety": ("Safety on load", ""),
    "contact_life_cycles": ("Life (cycles)", ""),
    "contact_life_hours": ("Life", "h"),
    "contact_damage": ("Miner's sum", ""),
}


@record
class Factor(Record):
    """`source` is "given", "computed" or "assumed"."""

    symbol: str
    value: float
    source: str


@record
class RatedMember(Record):
    """One gear's stresses in MPa. A safety factor is None if no strength is known.

    ISO gives lives only from a material, and GOST none. AGMA has no stress for a ring.
    """

    nominal_root_stress: float | None
    root_stress: float | None
    fe_nominal_root_stress: float | None
    fe_root_stress: float | None
    lewis_stress: float | None = ABSENT
    contact_stress: float | None
    bending_strength: float | None
    contact_strength: float | None
    bending_life_is_bound: bool | None = ABSENT
    bending_life_cycles: float | None = ABSENT
    bending_life_hours: float | None = ABSENT
    bending_damage: float | None = ABSENT
    fe_bending_life_is_bound: bool | None = ABSENT
    fe_bending_life_cycles: float | None = ABSENT
    fe_bending_life_hours: float | None = ABSENT
    fe_bending_damage: float | None = ABSENT
    contact_life_is_bound: bool | None = ABSENT
    contact_life_cycles: float | None = ABSENT
    contact_life_hours: float | None = ABSENT
    contact_damage: float | None = ABSENT
    bending_safety: float | None
    fe_bending_safety: float | None
    contact_safety: float | None
    contact_load_safety: float | None
    fe_error_estimate: float | None
    factors: Named[Factor]


@record
class Cone(Record):
    """A bevel pair at its large end, in mm and degrees."""

    cone_distance: float
    whole_depth: float
    cone_angle: float
    mate_cone_angle: float
    virtual_teeth: float
    mate_virtual_teeth: float
    addendum: float
    mate_addendum: float


@record
class Worm(Record):
    """In mm, N m and m/s."""

    wheel_diameter: float
    wheel_torque: float
    sliding_speed: float | None
    self_locking: bool


@record
class OilPath(Record):
    """Columns along the path of contact: degrees, µm and °C."""

    roll_angle: list[float]
    load_share: list[float]
    film_thickness: list[float]
    film_ratio: list[float]
    contact_temperature: list[float]


@record
class RatedOil(Record):
    """The thinnest film and the hottest contact, in µm and °C, and the mesh's `loss` in kW."""

    loss: float
    film_thickness: float
    film_ratio: float
    permissible_film_ratio: float | None
    micropitting_safety: float | None
    scuffing_friction: float
    mean_flash_temperature: float
    contact_temperature: float
    scuffing_temperature: float | None
    scuffing_safety: float | None
    path: OilPath

    def table(self, show: Display) -> Table:
        rows = [
            (
                "Least film over Ra",
                number(self.film_ratio, 3),
                number(self.permissible_film_ratio, 3),
                number(self.micropitting_safety, 3),
            ),
            (
                "Contact temperature",
                show(self.contact_temperature, "°C"),
                show(self.scuffing_temperature, "°C"),
                number(self.scuffing_safety, 3),
            ),
        ]
        return Table("Micropitting and scuffing", ("", "Found", "Limit", "Safety"), rows)


@record
class RatingResult(Outcome):
    """What `rate` returns, in N, MPa, N m and m/s; see docs/rating.md."""

    analysis: str = "rate"
    case: RateParameters
    tangential_force: float
    radial_force: float | None = ABSENT
    axial_force: float | None = ABSENT
    loss_factor: float | None = ABSENT
    efficiency: float | None = ABSENT
    lead_angle: float | None = ABSENT
    pitch_line_speed: float | None
    equivalent_torque: float | None
    contact_ratio: float | None
    overlap_ratio: float | None
    contact_stress: float | None
    nominal_contact_stress: float | None
    dynamic_load: float
    line_load: float | None = ABSENT
    pinion: RatedMember
    gear: RatedMember
    bevel: Cone | None
    worm: Worm | None = ABSENT
    oil: RatedOil | None = ABSENT
    factors: Named[Factor]
    steps: dict[str, float] = ABSENT
    unchecked: list[str] = ABSENT
    notes: list[str]

    def safeties(self) -> dict[str, float]:
        """Every safety factor that is known, by a name for people."""
        modes = {"bending": "root", "fe_bending": "root with FE", "contact": "flank"}
        found = {
            f"{name.capitalize()} {words}": self[name][f"{mode}_safety"]
            for mode, words in modes.items()
            for name in ("pinion", "gear")
        }
        found |= {
            mode.capitalize(): self.oil[f"{mode}_safety"]
            for mode in ("scuffing", "micropitting")
            if self.oil
        }
        return {name: value for name, value in found.items() if value is not None}

    def tables(self, units: UnitSystem = "si") -> list[Table]:
        show, members = Display(units), (self.pinion, self.gear)
        standard = self.case.standard.upper() + (
            f" {self.case.iso_edition}" if self.case.standard == "iso" else ""
        )
        facts = {
            "Torque": show(self.case.torque, "N m"),
            "Equivalent torque": show(self.equivalent_torque, "N m"),
            "Tangential force": show(self.tangential_force, "N"),
            "Radial force": show(self.radial_force, "N"),
            "Axial force": show(self.axial_force or None, "N"),
            "Dynamic load": show(self.dynamic_load, "N"),
            "Line load": show(self.line_load, "N/mm"),
            "Pitch-line speed": show(self.pitch_line_speed, "m/s"),
            "Contact ratio": number(self.contact_ratio)
            + (f", overlap {self.overlap_ratio:.3f}" if self.overlap_ratio else ""),
            "Nominal contact stress": show(self.nominal_contact_stress, "MPa"),
        }
        if ratio := (self.steps or {}).get("resonance_ratio"):
            facts["Speed over resonance"] = number(ratio, 3)
        if worm := self.worm:
            standard, locks = "Worm", "self-locking" if worm.self_locking else "not self-locking"
            facts["Diameters"] = (
                f"{show(self.case.worm_diameter, 'mm')}, {show(worm.wheel_diameter, 'mm')}"
            )
            facts["Sliding speed"] = show(worm.sliding_speed, "m/s")
            facts["Efficiency"] = f"{number(self.efficiency, 3)}, {locks}"
            facts["Torque on the wheel"] = show(worm.wheel_torque, "N m")
        if cone := self.bevel:
            facts["Cone angles, distance"] = (
                f"{cone.cone_angle:.2f}°, {cone.mate_cone_angle:.2f}°, "
                f"{show(cone.cone_distance, 'mm')}"
            )
            facts["Addenda"] = f"{show(cone.addendum, 'mm')}, {show(cone.mate_addendum, 'mm')}"
            facts["Virtual teeth"] = f"{cone.virtual_teeth:.2f}, {cone.mate_virtual_teeth:.2f}"

        def factor(name: str, entry: Factor | None) -> str:
            if entry is None:
                return "-"
            if name.endswith(_IN_MICROMETRES):
                return f"{show(1000 * entry.value, 'µm', 3)} {entry.source}"
            value = (
                f"{entry.value:g}"
                if name == "steel_grade"
                else show(entry.value, _FACTOR_UNITS.get(name, ""))
            )
            return f"{value} {entry.source}"

        def cell(member: RatedMember, key: str, unit: str) -> str:
            text = show.value(member.get(key), unit, 4 if unit == "MPa" else 3)
            mode, _, rest = key.partition("_life_") if "_life_" in key else key.rpartition("_")
            if rest in ("cycles", "hours", "damage") and member.get(key):
                # Results of the first release hold an extrapolated life instead of a bound.
                past = max(member[f"{mode}_life_cycles"] / CURVES_END, 1)
                if member.get(f"{mode}_life_is_bound") or past > 1:
                    bound = member[key] * past if rest == "damage" else member[key] / past
                    return f"{'<' if rest == 'damage' else '>'} {number(bound, 3)}"
            return text

        def rows(labels: dict[str, tuple[str, str]], prefixes: tuple[str, ...]) -> list[list[str]]:
            return [
                [
                    f"{label} ({show.unit(unit)})" if unit else label,
                    *(
                        cell(m, key if key.endswith("strength") else prefix + key, unit)
                        for m in members
                        for prefix in prefixes
                    ),
                ]
                for key, (label, unit) in labels.items()
                if any(m.get(prefix + key) is not None for m in members for prefix in prefixes)
            ]

        shared = [
            (f"{name} ({entry.symbol})", factor(name, entry))
            for name, entry in self.factors.items()
        ]
        own = [
            (f"{name} ({entry.symbol})", *(factor(name, m.factors.get(name)) for m in members))
            for name, entry in {**self.gear.factors, **self.pinion.factors}.items()
        ]
        errors = [
            "-" if m.fe_error_estimate is None else f"{100 * m.fe_error_estimate:.2f} %"
            for m in members
        ]
        tables = [
            Table(
                f"{standard}: {self.case.describe(show)}",
                ("", ""),
                [fact for fact in facts.items() if fact[1] != "-"],
            ),
            Table("Factors", ("Of the pair", "Value"), shared),
            Table("Factors of each member", ("", "Pinion", "Gear"), own),
            Table(
                "Bending",
                ("", "Pinion", "with FE", "Gear", "with FE"),
                [
                    *rows(_BENDING, ("", "fe_")),
                    *[["Mesh error estimate", "", errors[0], "", errors[1]]] * (not self.worm),
                ],
                self.notes,
            ),
            Table("Contact", ("", "Pinion", "Gear"), rows(_CONTACT, ("",))),
        ]
        tables = [table for table in tables if table.rows] + (
            [self.oil.table(show)] if self.oil else []
        )
        if self.unchecked:
            note = f"Checked against no published number: {'; '.join(self.unchecked)}."
            tables[-1] = replace(tables[-1], notes=[*tables[-1].notes, note])
        return tables
