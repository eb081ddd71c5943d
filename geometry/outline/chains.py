"""Join a drawing's curves end to end."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from geometry.plane import Floats, Ints, arc_lengths, radii, turns

# Shares of the drawing's size: ends that are one point, and the widest gap that rounding leaves.
_SAME, _NEAR = 1e-8, 5e-5


@dataclass(frozen=True, eq=False)
class Chain:
    """Points (n, 2) in order, and the layer that they are on. A closed chain repeats its first."""

    points: Floats
    layer: str = ""

    @property
    def closed(self) -> bool:
        return len(self.points) > 3 and bool((self.points[0] == self.points[-1]).all())


def join(curves: Sequence[Chain]) -> list[Chain]:
    """The longest chains that the curves make. Curves of one layer are joined first."""
    size = float(np.ptp(np.vstack([curve.points for curve in curves]), axis=0).max())
    layers = defaultdict(list)
    for curve in _distinct(curves, size):
        layers[curve.layer].append(curve)
    chains = [chain for own in layers.values() for chain in _join(own, size)]
    return _join(chains, size) if len(layers) > 1 else chains


def _distinct(curves: Sequence[Chain], size: float) -> list[Chain]:
    """Drawings often hold a curve twice, one exactly over the other."""
    shapes = (curve.points for curve in curves)
    marks = np.array([np.r_[p[0] + p[-1], p.mean(0), arc_lengths(p)[-1]] for p in shapes])
    first = np.unique(np.round(marks / (10 * _SAME * size)), axis=0, return_index=True)[1]
    return [curves[i] for i in np.sort(first) if marks[i, -1] > 2 * _SAME * size]


def _nodes(curves: Sequence[Chain], size: float) -> Ints:
    """A number for each end (2 k), the same for ends that meet."""
    ends = np.array([curve.points[end] for curve in curves for end in (0, -1)])
    cells, cell = np.unique(np.round(ends / (_SAME * size)), axis=0, return_inverse=True)
    pairs = KDTree(cells).query_pairs(1.5, output_type="ndarray").T
    links = coo_array((np.ones(pairs.shape[1]), tuple(pairs)), (len(cells),) * 2)
    nodes: Ints = connected_components(links, directed=False)[1][cell.ravel()]

    free = np.flatnonzero(np.bincount(nodes)[nodes] == 1)
    if len(free) > 1:
        lengths = np.repeat([arc_lengths(curve.points)[-1] for curve in curves], 2)[free]
        gaps, near = (found[:, 1] for found in KDTree(ends[free]).query(ends[free], 2))
        own = np.arange(len(free))
        mutual = (near[near] == own) & (own < near)
        mutual &= (gaps < _NEAR * size) & (gaps < np.maximum(lengths, lengths[near]) / 2)
        nodes[free[near[mutual]]] = nodes[free[mutual]]
    return nodes


def _join(curves: Sequence[Chain], size: float) -> list[Chain]:
    """Where three or more curves meet, loose plain ones are set aside and the outside is kept."""
    done = [curve for curve in curves if curve.closed]
    curves = [curve for curve in curves if not curve.closed]
    while curves:
        nodes = _nodes(curves, size)
        meeting = defaultdict(list)
        for end, node in enumerate(nodes.tolist()):
            meeting[node].append(end)
        runs = list(_runs(nodes.tolist(), meeting))
        forked = []
        for run in runs:
            start, stop = nodes[run[0]], nodes[run[-1] ^ 1]
            if start == stop or len(meeting[start]) == len(meeting[stop]) == 1:
                done.append(_chain(curves, run, closed=start == stop))
            else:
                forked.append(run)
        if len(forked) < len(curves):
            curves = [_chain(curves, run, closed=False) for run in forked]
            continue
        spurs = [
            min(loose, key=lambda end: abs(turns(curves[end // 2].points)).sum()) // 2
            for ends in meeting.values()
            if len(ends) > 2 and (loose := [e for e in ends if len(meeting[nodes[e ^ 1]]) == 1])
        ]
        if spurs:
            done += [curves[i] for i in spurs]
        else:
            outside = _outside(curves, nodes, meeting)
            done.append(_chain(curves, outside, closed=True))
            spurs = [end // 2 for end in outside]
        taken = set(spurs)
        curves = [curve for i, curve in enumerate(curves) if i not in taken]
    return done


def _runs(nodes: list[int], meeting: dict[int, list[int]]) -> Iterator[list[int]]:
    """Curves that follow each other without a fork, each named by the end that it is entered at."""
    seen = set()
    for end in sorted(range(len(nodes)), key=lambda end: len(meeting[nodes[end]]) == 2):
        run: list[int] = []
        while end // 2 not in seen:
            seen.add(end // 2)
            run.append(end)
            there = meeting[nodes[end ^ 1]]
            if len(there) == 2:
                end = sum(there) - (end ^ 1)
        if run:
            yield run


def _outside(curves: Sequence[Chain], nodes: Ints, meeting: dict[int, list[int]]) -> list[int]:
    """The outer boundary of the leftmost network, followed by always turning furthest left."""

    def heading(end: int) -> float:
        points = _entered(curves, end)
        return float(np.arctan2(*(points[1] - points[0])[::-1]))

    def face(end: int) -> list[int]:
        walk = [end]
        while True:
            back = walk[-1] ^ 1
            onward = (other for other in meeting[nodes[back]] if other != back)
            end = min(
                onward, key=lambda e: (heading(back) - heading(e)) % (2 * np.pi), default=back
            )
            if end in walk:
                return walk
            walk.append(end)

    left = min(range(len(curves)), key=lambda i: curves[i].points[:, 0].min())
    sides = face(2 * left), face(2 * left + 1)
    return max(sides, key=lambda walk: area(_chain(curves, walk, closed=True).points))


def area(loop: Floats) -> float:
    """The area inside a closed chain."""
    x, y = (loop - loop[0]).T
    return abs(float(x[:-1] @ y[1:] - y[:-1] @ x[1:])) / 2


def _entered(curves: Sequence[Chain], end: int) -> Floats:
    return curves[end // 2].points[:: -1 if end % 2 else 1]


def _chain(curves: Sequence[Chain], run: Sequence[int], closed: bool) -> Chain:
    parts = [_entered(curves, end) for end in run]
    points = np.vstack([parts[0][:1], *(part[1:] for part in parts)])
    if closed:
        points[-1] = points[0]
    longest = max(run, key=lambda end: radii(np.ptp(curves[end // 2].points, axis=0)))
    return Chain(points, curves[longest // 2].layer)
