"""Find teeth on a chain wherever it lies: the stretch that a turn about some centre repeats."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.spatial import KDTree

from geometry.outline.chains import Chain
from geometry.plane import Floats, Ints, arc_lengths, cross, radii, turned

FEWEST_TEETH, MOST_TEETH = 5, 10000
_SWING = math.radians(40)  # the least change of direction between a rising and a falling flank


@dataclass(frozen=True, eq=False)
class Toothed:
    """The teeth on a chain.

    Attributes:
        chain: the whole chain.
        points: (n, 2) its toothed stretch.
        centre: (2,) of the gear.
        teeth: of the whole gear, however many are drawn.
        drawn: how many teeth were found alike.
        certain: False if so short a stretch would fit a neighbouring number of teeth as well.
    """

    chain: Chain
    points: Floats
    centre: Floats
    teeth: int
    drawn: int = 1
    certain: bool = True

    @property
    def band(self) -> tuple[float, float]:
        """The least and the greatest radius."""
        radius = radii(self.points - self.centre)
        return float(radius.min()), float(radius.max())

    @property
    def module(self) -> float:
        """Of the circle at mid-depth."""
        return sum(self.band) / self.teeth

    def lies_on(self, chain: Chain) -> bool:
        apart = radii(chain.points - self.points[len(self.points) // 2]).min()
        return bool(apart < 1e-6 * self.module)


def find_teeth(chain: Chain, noise: float, teeth: int | None, centre: Floats) -> Toothed | None:
    """The teeth on a chain that has two or more. `teeth` and `centre` are kept if they fit."""
    points = chain.points[np.r_[True, radii(np.diff(chain.points, axis=0)) > 0]]
    if len(points) < 8:
        return None
    s = arc_lengths(points)
    gap = float(radii(points[-1] - points[0]))
    lap, laps = s[-1] + gap, points
    if gap <= 1.5 * np.diff(s).max():  # a loop may start anywhere, even among a sector's teeth
        laps = np.vstack([points[: None if gap else -1], points])
        s = arc_lengths(laps)
    run = _repeating(laps, s, max(20 * noise, 2e-4 * np.ptp(points, axis=0).max()), lap)
    if run is None:
        return None
    start, stop, period, flanks = run
    fit = _Turn(laps, s, start, stop, period)
    found = fit.best(teeth, centre, decisive=stop - start > 0.5 * lap and laps is not points)
    if found is None:
        return None
    centre, count, certain = found

    radius = radii(laps - centre)
    low, high = np.quantile(radius[(s >= start) & (s <= stop)], [0, 1])
    outside = abs(radius - (low + high) / 2) > 0.55 * (high - low) + 5 * noise
    if outside.any() or stop - start + 3 * period < 0.75 * lap:
        outside |= (s < start - 0.6 * period) | (s > stop + 0.6 * period)
        first = np.flatnonzero(outside & (s < start)).max(initial=-1) + 1
        points = laps[first : np.flatnonzero(outside & (s > stop)).min(initial=len(s))]
    return Toothed(chain, points, centre, count, min((flanks + 1) // 2, count), certain)


def _extremes(direction: Floats) -> Ints:
    """Where the direction turns back by more than `_SWING`: one place on each flank."""
    found, low, high, rising = [], 0, 0, None
    values = direction.tolist()
    for i, value in enumerate(values):
        low, high = i if value < values[low] else low, i if value > values[high] else high
        if rising is not True and value > values[low] + _SWING:
            found.append(low)
            rising, high = True, i
        elif rising is not False and value < values[high] - _SWING:
            found.append(high)
            rising, low = False, i
    return np.array(found[1:], np.int64)  # the first may be merely where the chain starts


def _repeating(
    points: Floats, s: Floats, spacing: float, lap: float
) -> tuple[float, float, float, int] | None:
    """The longest row of like flanks: `s` at its ends, the length of a pitch, and the flanks."""
    kept = np.unique(np.floor(s / spacing), return_index=True)[1]
    if len(kept) < 8:
        return None
    step = np.diff(points[kept], axis=0)
    direction = np.unwrap(np.arctan2(step[:, 1], step[:, 0]))
    flanks = _extremes(direction)
    if len(flanks) < 4:
        return None
    # Each tip and each root is marked by the mean place of its turning, however it is sampled.
    swing = np.diff(direction[flanks])
    marks = np.diff(np.r_[0, np.cumsum(np.diff(direction) * s[kept[1:-1]])][flanks]) / swing
    periods = marks[2:] - marks[:-2]
    alike = abs(swing[2:] / swing[:-2] - 1) < 0.2
    best, start = (0, 0), 0
    for i in range(len(periods)):
        if not alike[i]:
            start = i + 1
            continue
        if abs(periods[i] - periods[start]) > 0.1 * periods[start]:
            start = i
        if i + 1 - start > best[1] - best[0] and marks[i + 2] - marks[start] < lap:
            best = start, i + 1
    if best[0] == best[1]:
        return None
    period = float(np.median(periods[best[0] : best[1]]))
    # A quarter of a pitch beyond the outer marks is on the outer flanks.
    ends = max(marks[best[0]] - period / 4, 0), min(marks[best[1] + 1] + period / 4, s[-1])
    return *ends, period, best[1] - best[0] + 3


class _Turn:
    """Fits the turn that lays each tooth on the next, by closest points."""

    def __init__(self, points: Floats, s: Floats, start: float, stop: float, period: float) -> None:
        def at(places: Floats) -> Floats:
            return np.column_stack([np.interp(places, s, axis) for axis in points.T])

        self._period = period
        even = np.arange(start, stop, max(period / 64, (stop - start) / 200_000))
        dense = np.union1d(even, s[(s > start - period / 4) & (s < stop + period / 4)])
        dense = dense[np.r_[True, np.diff(dense) > 1e-6 * period]]
        self._line = at(dense)
        self._tree = KDTree((self._line[1:] + self._line[:-1]) / 2)
        places = np.linspace(start, max(stop - period, start), 1499)
        self._from, self._to = at(places), at(places + period)
        self._middle = self._from.mean(0)

    def _misses(self, moved: Floats) -> tuple[Floats, Floats]:
        """The distance of each point from the chain, and the chain's direction there."""
        near = self._tree.query(moved)[1]
        along = self._line[near + 1] - self._line[near]
        along /= np.maximum(radii(along), 1e-300)[:, None]
        return cross(along, moved - self._line[near]), along

    def _miss(self, centre: Floats, angle: float) -> float:
        moved = turned(self._from - centre, angle) + centre
        return float(np.quantile(abs(self._misses(moved)[0]), 0.8))

    def _fitted(self, angle: float, free: bool) -> tuple[Floats, float]:
        """The centre and the clockwise angle of the best turn; unless `free`, with this angle."""
        arms, shift = self._from - self._middle, self._to.mean(0)
        for _ in range(12):
            swung = turned(arms, angle)
            miss, along = self._misses(swung + shift)
            slopes = np.column_stack([-along[:, 1], along[:, 0], -(along * swung).sum(1) * free])
            weights = 1 / np.hypot(1, miss / (3 * np.median(abs(miss)) + 1e-9 * self._period))
            change = np.linalg.lstsq(slopes * weights[:, None], -miss * weights, rcond=1e-9)[0]
            shift, angle = shift + change[:2], angle + float(change[2])
        turn = np.exp(-1j * (angle or 1e-12))
        centre = (complex(*shift) - turn * complex(*self._middle)) / (1 - turn)
        return np.array([centre.real, centre.imag]), angle

    def best(
        self, teeth: int | None, centre: Floats, decisive: bool
    ) -> tuple[Floats, int, bool] | None:
        """The centre, the number of teeth, and whether that number is certain."""
        before, after = self._from - self._middle, self._to - self._to.mean(0)
        guess = math.atan2(cross(after, before).sum(), (after * before).sum())
        free_centre, angle = self._fitted(guess, free=True)
        least = self._miss(free_centre, angle)
        counted = round(2 * math.pi / max(abs(angle), 1e-9))
        if least > 0.005 * self._period or not FEWEST_TEETH <= counted <= MOST_TEETH:
            return None

        def fits(centre: Floats, count: int) -> bool:
            pitch = math.copysign(2 * math.pi / count, angle)
            return self._miss(centre, pitch) < 2 * least + 1e-5 * self._period

        def centre_for(count: int) -> Floats:
            return self._fitted(math.copysign(2 * math.pi / count, angle), free=False)[0]

        for count in [teeth] if teeth and not decisive else []:
            for tried in (centre, centre_for(count)):
                if fits(tried, count):
                    return tried, count, True
        if fits(centre, counted):
            return centre, counted, True
        rivals = (fits(centre_for(count), count) for count in (counted - 1, counted + 1))
        return centre_for(counted), counted, decisive or not any(rivals)
