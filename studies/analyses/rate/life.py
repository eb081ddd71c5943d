"""AGMA 2001's stress-cycle curves, and Miner's sum on any curve over a load spectrum."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Protocol

import numpy as np

from geometry.errors import InputError
from studies.analyses.rate.result import CURVES_END

if TYPE_CHECKING:
    from studies.analyses.rate.drive import Member, RatedDrive, Stresses

_HIGH_CYCLE = {"general": (1.3558, 0.0178), "critical": (1.6831, 0.0323)}
_LOW_CYCLE = {"carburized": (6.1514, 0.1192), "nitrided": (3.517, 0.0817)}
_BY_HARDNESS = {160: (2.3194, 0.0538), 250: (4.9404, 0.1045), 400: (9.4518, 0.148)}


class LifeCurve(Protocol):
    def cycles(self, factor: float) -> float: ...


@dataclass(frozen=True)
class Curve:
    """A life factor a N^-b: constant below `first` cycles, `low` up to `knee`, then `high`."""

    first: float
    knee: float
    low: tuple[float, float]
    high: tuple[float, float]

    def factor(self, cycles: float) -> float:
        a, b = self.low if cycles < self.knee else self.high
        return a * math.pow(max(cycles, self.first), -b)

    def cycles(self, factor: float) -> float:
        """The life at which the factor falls to this value, from 0 to the curve's end."""
        if factor > self.factor(self.first):
            return 0.0
        if factor < self.factor(CURVES_END):
            return CURVES_END
        a, b = self.low if factor > self.factor(self.knee) else self.high
        return math.pow(a / factor, 1 / b)


CONTACT = Curve(1e4, 1e4, (1.4488, 0.023), (1.4488, 0.023))


def bending_curve(treatment: str, hardness: float | None, service: str) -> Curve:
    """YN. Through-hardened steel is interpolated in hardness; with none given it is the softest."""
    if treatment in _LOW_CYCLE:
        return Curve(1e3, 3e6, _LOW_CYCLE[treatment], _HIGH_CYCLE[service])
    a, b = np.array(list(_BY_HARDNESS.values())).T
    log_a, slope = (float(np.interp(hardness or 0, list(_BY_HARDNESS), v)) for v in (np.log(a), b))
    return Curve(1e3, 3e6, (math.exp(log_a), slope), _HIGH_CYCLE[service])


def normalised(spectrum: Sequence[Sequence[float]]) -> list[tuple[float, float]]:
    """The steps that load the teeth, with shares of a whole of 1."""
    total = sum(share for _, share in spectrum)
    return [(torque, share / total) for torque, share in spectrum if torque * share > 0]


def equivalent_torque(spectrum: Sequence[Sequence[float]], exponent: float) -> float:
    """(sum of share T^p)^(1/p)."""
    steps = normalised(spectrum)
    top = max(torque for torque, _ in steps)
    return top * math.pow(
        sum(share * (torque / top) ** exponent for torque, share in steps), 1 / exponent
    )


def life(
    curve: LifeCurve, needed: float, steps: Sequence[tuple[float, float]]
) -> tuple[float, bool]:
    """Cycles until Miner's sum is 1, and whether that is only a lower bound.

    Each step is (stress over the rated stress, share), and `needed` is the life factor that the
    rated stress uses up. A step that lasts beyond the curve's end is taken to last to its end.
    """
    lives = [curve.cycles(needed * level) for level, _ in steps]
    if min(lives) == 0:
        return 0.0, False
    damage = sum(share / cycles for (_, share), cycles in zip(steps, lives, strict=True))
    return 1 / damage, max(lives) == CURVES_END


def wanted_cycles(drive: "RatedDrive") -> float:
    """Of the pinion."""
    p = drive.p
    if p.life_hours is not None and p.speed is None:
        raise InputError(f"life_hours {p.life_hours} needs speed (rpm); or give life_cycles")
    return drive.ledger.take(
        "life_cycles", "N", p.life_hours and 60 * p.life_hours * (p.speed or 0), 1e7
    )


def lives(
    drive: "RatedDrive",
    member: "Member",
    found: "Stresses",
    cycles: float,
    limits: Mapping[str, tuple[LifeCurve, float | None]],
) -> dict[str, float | None]:
    """A member's lives and damage. A mode's limit is its curve, and the stress that it scales."""
    p, keys = drive.p, dict[str, float | None]()
    steps = [
        (torque / p.torque, share) for torque, share in normalised(p.spectrum or [[p.torque, 1]])
    ]
    per_hour = p.speed and 60 * p.speed * member.loadings
    for mode, stress, power in (
        ("bending", found.root, 1.0),
        ("fe_bending", found.fe_root, 1.0),
        ("contact", found.contact, 0.5),
    ):
        curve, allowed = limits.get(mode.removeprefix("fe_"), (None, None))
        lasts, bound = None, None
        if stress and curve and allowed:
            lasts, bound = life(
                curve, stress / allowed, [(level**power, share) for level, share in steps]
            )
        keys[f"{mode}_life_is_bound"] = bound
        keys[f"{mode}_life_cycles"] = lasts
        keys[f"{mode}_life_hours"] = None if lasts is None or not per_hour else lasts / per_hour
        keys[f"{mode}_damage"] = cycles / lasts if lasts else None
    return keys
