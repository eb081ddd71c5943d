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
