"""Crack paths over the rim's thickness, and the life of the cement mill's pinion."""

from typing import Any

from studies.analyses.crack.compute import crack
from studies.analyses.crack.result import CrackResult
from studies.tables import Table, number
from studies.validation.solids import MILL

GEAR: dict[str, Any] = {"teeth": 28, "mate_teeth": 28, "dedendum": 1.35, "cutter_radius": 0.3}
DEPTH, BACKUP_RATIOS = 2.35, (2.0, 1.0, 0.7, 0.5, 0.3)
# Barsom's ferritic-pearlitic steel, and the pinion's Charpy test, as Goytisolo gives them.
STEEL: dict[str, Any] = {
    "paris_coefficient": 6.9e-12,
    "paris_exponent": 3,
    "charpy": 62.8,
    "yield_strength": 588,
}


def paths() -> dict[float, CrackResult]:
    return {
        ratio: crack(**GEAR, rim=DEPTH * ratio, support="far", crack_length=0.08)
        for ratio in BACKUP_RATIOS
    }


def mill() -> Table:
    """With the dynamic factor on the load."""
    case = {name: MILL[name] for name in ("teeth", "mate_teeth", "module", "speed")}
    rows = []
    for label, share in (("The whole face", 1.0), ("A quarter of it", 0.25)):
        load = {
            "face_width": share * MILL["face_width"],
            "power": MILL["dynamic_factor"] * MILL["power"],
        }
        found = [crack(**case, **load, **STEEL, crack_length=depth) for depth in (0.1, 1.0)]
        sizes = number(found[0].root_stress, 3), number(found[0].final_length, 3)
        rows.append((label, *sizes, *(number(each.life_hours, 3) for each in found)))
    header = "Loaded", "Root stress (MPa)", "Breaks at (mm)", "Hours from 0.1 mm", "Hours from 1 mm"
    return Table("", header, rows)
