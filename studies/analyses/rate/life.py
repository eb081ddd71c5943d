"""AGMA 2001's stress-cycle curves, and Miner's sum over a load spectrum."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from studies.analyses.rate.result import CURVES_END

_HIGH_CYCLE = {"general": (1.3558, 0.0178), "critical": (1.6831, 0.0323)}
_LOW_CYCLE = {"carburized": (6.1514, 0.1192), "nitrided": (3.517, 0.0817)}
_BY_HARDNESS = {160: (2.3194, 0.0538), 250: (4.9404, 0.1045), 400: (9.4518, 0.148)}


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


def life(curve: Curve, needed: float, steps: Sequence[tuple[float, float]]) -> tuple[float, bool]:
    """Cycles until Miner's sum is 1, and whether that is only a lower bound.

    Each step is (stress over the rated stress, share), and `needed` is the life factor that the
    rated stress uses up. A step that lasts beyond the curve's end is taken to last to its end.
    """
    lives = [curve.cycles(needed * level) for level, _ in steps]
    if min(lives) == 0:
        return 0.0, False
    damage = sum(share / cycles for (_, share), cycles in zip(steps, lives, strict=True))
    return 1 / damage, max(lives) == CURVES_END
