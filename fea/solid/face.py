"""Polynomial elements across the face width."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.polynomial import legendre

from geometry.plane import Floats

# At scale 1, in modules: the element at a free face, and the longest.
FIRST, LONGEST = 0.2, 2.5


@dataclass(frozen=True)
class Face:
    """Elements of one `order` between `vertices`, which are heights z in modules from mid-face."""

    vertices: tuple[float, ...]
    order: int = 4

    @property
    def width(self) -> float:
        return self.vertices[-1] - self.vertices[0]

    @property
    def size(self) -> int:
        return self.order * (len(self.vertices) - 1) + 1

    def spread(self, fractions: Floats) -> Floats:
        """The heights at the same `fractions` of every element."""
        ends = np.array(self.vertices)
        return (ends[:-1, None] + np.diff(ends)[:, None] * fractions).ravel()

    def gauss(self, count: int) -> tuple[Floats, Floats]:
        """Heights and weights of `count` Gauss points in each element."""
        x, weights = legendre.leggauss(count)
        return self.spread((x + 1) / 2), np.outer(np.diff(self.vertices), weights / 2).ravel()

    def samples(self, count: int) -> Floats:
        """`count` even steps in each element, from face to face."""
        return np.r_[self.spread(np.arange(count) / count), self.vertices[-1]]

    def shapes(self, z: Floats) -> tuple[Floats, Floats]:
        """Every shape function (size, p) and its slope, at the heights `z` (p,)."""
        ends, order = np.array(self.vertices), self.order
        element = np.clip(np.searchsorted(ends, z, "right") - 1, 0, len(ends) - 2)
        half = np.diff(ends)[element] / 2
        x = (z - ends[element]) / half - 1
        nodes = -np.cos(np.pi * np.arange(order + 1) / order)
        coefficients = np.linalg.inv(legendre.legvander(nodes, order))
        where = order * element + np.arange(order + 1)[:, None], np.arange(len(z))
        values, slopes = np.zeros((2, self.size, len(z)))
        values[where] = legendre.legval(x, coefficients)
        slopes[where] = legendre.legval(x, legendre.legder(coefficients)) / half
        return values, slopes

    @cached_property
    def element_matrices(self) -> Floats:
        """(elements, 4, k, k): the integrals of H H, H H', H' H and H' H'."""
        unit = Face((0.0, 1.0), self.order)
        z, weights = unit.gauss(self.order + 1)
        both = unit.shapes(z)
        parts = np.array([(a * weights) @ b.T for a in both for b in both])
        return (
            np.diff(self.vertices)[:, None, None, None] ** np.c_[[1, 0, 0, -1]][..., None] * parts
        )

    @cached_property
    def matrices(self) -> Floats:
        """(4, size, size): the same, summed."""
        total, order = np.zeros((4, self.size, self.size)), self.order
        for index, parts in enumerate(self.element_matrices):
            own = slice(order * index, order * (index + 1) + 1)
            total[:, own, own] += parts
        return total


def _graded(length: float, scale: float) -> Floats:
    """Vertices from 0 to `length`, finest at both ends, with one in the middle."""
    sizes = [FIRST * scale]
    while sum(sizes) < length / 2:
        sizes.append(min(3 * sizes[-1], LONGEST * scale))
    half = np.cumsum([0, *sizes]) / math.fsum(sizes) * length / 2
    return np.r_[half, length - half[-2::-1]]


def make_face(width: float, scale: float, loaded: float | None = None) -> Face:
    """Elements over a face, of which only the middle `loaded` width touches the mate."""
    loaded = width if loaded is None or width - loaded < 0.01 else loaded
    inner = _graded(loaded, scale) - loaded / 2
    outer = (
        loaded / 2 + _graded((width - loaded) / 2, 2 * scale)[1:] if loaded < width else inner[:0]
    )
    return Face(tuple(np.r_[-np.flip(outer), inner, outer].tolist()))
