"""The closed forms, one file each.

Each has a `bending` function that returns a `Bending`: the stress for Ft = 1 at the reference
circle, unit face width and unit module, which is 1/J.
"""

from dataclasses import dataclass, field


@dataclass(frozen=True)
class Bending:
    """One method's answer. `unit_stress` is None where the method has none, and `notes` say why."""

    unit_stress: float | None
    factors: dict[str, float] = field(default_factory=dict)
    notes: tuple[str, ...] = ()


LOAD_TOO_LOW = Bending(None, notes=("The load is too low on the tooth to bend the section.",))
# Below this ratio of lever arm to section thickness, shear and the load's own field take over.
SHORTEST_LEVER = 0.25


def lever_notes(lever: float, thickness: float) -> tuple[str, ...]:
    """A note if the tooth below the load is too stubby to be a beam."""
    note = (
        f"The lever arm is only {lever / thickness:.2g} of the section's thickness, too short for "
        "a beam formula, which may be far off."
    )
    return (note,) if lever < SHORTEST_LEVER * thickness else ()
