"""Points in the plane. Polar angles run clockwise from +y, the axis of the loaded tooth."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]


def paired(x: Floats, y: Floats) -> Floats:
    """Points (..., 2) from coordinates of one shape; `np.stack` takes four times as long."""
    points = np.empty((*x.shape, 2))
    points[..., 0], points[..., 1] = x, y
    return points


def from_polar(radius: ArrayLike, angle: ArrayLike) -> Floats:
    """Points (..., 2) at the given radii and polar angles."""
    return paired(np.multiply(radius, np.sin(angle)), np.multiply(radius, np.cos(angle)))


def radii(points: Floats) -> Floats:
    """Distance of points (..., 2) from the origin, which is also the length of vectors."""
    return np.hypot(points[..., 0], points[..., 1])


def polar_angles(points: Floats) -> Floats:
    """Polar angles, unwrapped along a sequence of points (n, 2)."""
    return np.unwrap(np.arctan2(points[:, 0], points[:, 1]))


def turned(points: Floats, angle: ArrayLike) -> Floats:
    """Points (..., 2) turned clockwise about the origin; `angle` broadcasts over them."""
    cos, sin = np.cos(angle), np.sin(angle)
    x, y = points[..., 0], points[..., 1]
    return paired(x * cos + y * sin, y * cos - x * sin)


def cross(a: Floats, b: Floats) -> Floats:
    """The z component of the cross product of vectors (..., 2)."""
    return a[..., 0] * b[..., 1] - a[..., 1] * b[..., 0]


def turns(points: Floats) -> Floats:
    """The angle by which a polyline (n, 2) turns left at each of its n - 2 inner points."""
    step = points[1:] - points[:-1]
    return np.arctan2(cross(step[:-1], step[1:]), np.einsum("ij,ij->i", step[:-1], step[1:]))


def arc_lengths(points: Floats) -> Floats:
    """Distance along a polyline (n, 2) to each of its points."""
    return np.concatenate([[0.0], radii(points[1:] - points[:-1]).cumsum()])


def distances_to(points: Floats, polyline: Floats) -> Floats:
    """Distance of each point from a polyline: positive on its left, which is outside a gear."""
    start, step = polyline[:-1], np.diff(polyline, axis=0)
    offset = points[:, None] - start
    along = np.einsum("pij,ij->pi", offset, step) / np.maximum((step**2).sum(1), 1e-300)
    gap = radii(offset - np.clip(along, 0, 1)[..., None] * step)
    rows, nearest = np.arange(len(points)), gap.argmin(1)
    return np.copysign(gap[rows, nearest], cross(step[nearest], offset[rows, nearest]))
