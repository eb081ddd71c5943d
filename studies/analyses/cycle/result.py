"""The result of a mesh cycle."""

from dataclasses import dataclass

from studies.analyses.cycle.parameters import CycleParameters
from studies.record import Outcome, Record
from studies.tables import Display, Table, UnitSystem, number


@dataclass(frozen=True, kw_only=True)
class Position(Record):
    """One roll angle (degrees) of the pair that is followed, in mm, N, MPa, µm and m/s."""

    roll_angle: float
    radius: float
    pairs: int
    load_share: float
    normal_force: float
    root_stress: float
    root_compression: float
    mate_root_stress: float
    mate_root_compression: float
    mesh_stiffness: float
    transmission_error: float
    contact_pressure: float
    half_width: float
    sliding_per_radian: float
    sliding_speed: float | None


@dataclass(frozen=True, kw_only=True)
class Efficiency(Record):
    """By two closed forms, where they apply, and with the computed load sharing."""

    mirabet: float | None
    ohlendorf: float | None
    fe: float


@dataclass(frozen=True, kw_only=True)
class BelowFlank(Record):
    """The highest von Mises stress (MPa) where the contact pressure peaks; lengths in mm."""

    von_mises: float
    depth: float
    half_width: float
    roll_angle: float
    yield_margin: float | None


@dataclass(frozen=True, kw_only=True)
class CycleResult(Outcome):
    """What `cycle` returns. Stresses are in MPa, stiffnesses in N/(mm µm); see docs/cycle.md."""

    analysis: str = "cycle"
    case: CycleParameters
    contact_ratio: float
    peak_root_stress: float
    peak_root_compression: float
    root_stress_range: float
    mate_peak_root_stress: float
    mate_peak_root_compression: float
    mate_root_stress_range: float
    error_estimate: float
    mate_error_estimate: float
    pitch_contact_pressure: float | None
    peak_contact_pressure: float
    single_pair_stiffness: float
    mesh_stiffness: float
    iso_single_pair_stiffness: float
    transmission_error_range: float
    efficiency: Efficiency
    subsurface: BelowFlank
    positions: list[Position]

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
            Table(self.case.describe(show), ("", ""), facts),
            Table(f"Root stress ({show.unit('MPa')})", ("", "Gear", "Mate"), roots),
            Table(
                "Efficiency",
                ("", ""),
                [(name, number(self.efficiency[key], 5)) for key, name in methods.items()],
            ),
        ]
