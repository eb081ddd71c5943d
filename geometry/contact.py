"""Hertz line contact in plane strain, and McEwen's stress field below it."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from geometry.plane import Floats


def contact_modulus(young: float, poisson: float, mate_young: float, mate_poisson: float) -> float:
    """E*, in the unit of the two moduli."""
    return 1 / ((1 - poisson**2) / young + (1 - mate_poisson**2) / mate_young)


def hertz(line_load: Floats, radius: Floats, modulus: float) -> tuple[Floats, Floats]:
    """Half width (mm) and peak pressure (MPa), from N/mm, the relative radius (mm) and E* (MPa)."""
    return np.sqrt(4 * line_load * radius / (math.pi * modulus)), np.sqrt(
        line_load * modulus / (math.pi * radius)
    )


def von_mises(x: Floats, depth: Floats, friction: float, poisson: float) -> Floats:
    """Von Mises stress over the peak pressure; `x` and `depth` are in half widths.

    The friction on the surface points toward +x.
    """
    z = depth
    middle = 1 - x**2 + z**2
    root = np.sqrt(middle**2 + 4 * x**2 * z**2)
    m = np.sqrt(np.maximum(root + middle, 0) / 2)
    n = np.sign(x) * np.sqrt(np.maximum(root - middle, 0) / 2)
    total = m**2 + n**2 + 1e-300
    normal_xx = -(m * (1 + (z**2 + n**2) / total) - 2 * z)
    normal_zz = -m * (1 - (z**2 + n**2) / total)
    normal_xz = -n * (m**2 - z**2) / total
    xx = normal_xx + friction * (n * (2 - (z**2 - m**2) / total) - 2 * x)
    zz = normal_zz + friction * normal_xz
    xz = normal_xz + friction * normal_xx
    yy = poisson * (xx + zz)
    return np.asarray(np.sqrt(((xx - yy) ** 2 + (yy - zz) ** 2 + (zz - xx) ** 2) / 2 + 3 * xz**2))


@dataclass(frozen=True)
class Subsurface:
    """The peak von Mises stress over the peak pressure, and its place in half widths."""

    von_mises: float
    x: float
    depth: float


@lru_cache(maxsize=64)
def subsurface_peak(friction: float, poisson: float) -> Subsurface:
    """The highest von Mises stress anywhere; with much friction it is at the surface."""
    from scipy.optimize import minimize

    x, depth = np.meshgrid(np.linspace(-1.2, 1.2, 49), np.linspace(0, 1.2, 25))
    grid = von_mises(x, depth, friction, poisson)
    # The surface and the depths each have a peak of their own, and either may be the higher.
    starts = [
        (x[0, grid[0].argmax()], 0.0),
        (x[8:].flat[grid[8:].argmax()], depth[8:].flat[grid[8:].argmax()]),
    ]
    found = [
        minimize(
            lambda p: -von_mises(p[:1], p[1:], friction, poisson)[0],
            start,
            bounds=[(-2, 2), (0, 2)],
            method="L-BFGS-B",
            tol=1e-12,
        )
        for start in starts
    ]
    best = min(found, key=lambda result: result.fun)
    return Subsurface(-float(best.fun), float(best.x[0]), float(best.x[1]))
