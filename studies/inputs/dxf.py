"""The outline in a DXF drawing, as points in order."""

import io
import logging
import math
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import numpy as np
from ezdxf import recover, units
from ezdxf.enums import InsertUnits
from ezdxf.filemanagement import readfile
from ezdxf.lldxf.validator import is_binary_dxf_file
from scipy.spatial import KDTree

from geometry.errors import InputError
from geometry.outline.checks import gap_error, place
from geometry.plane import Floats, arc_lengths, polar_angles, radii
from studies.inputs.files import read_text

MOST_ENTITIES = 100_000
logging.getLogger("ezdxf").addHandler(logging.NullHandler())


def read_dxf(path: Path) -> tuple[Floats, float, list[str]]:
    """The points (n, 2) in the drawing's unit, the mm in that unit, and warnings.

    Circles, text, dimensions, hidden layers and loops inside the gear are passed over.
    """
    binary = is_binary_dxf_file(str(path))
    text = "" if binary else "\n".join(line.rstrip() for line in read_text(path).split("\n"))
    try:
        drawing = readfile(path) if binary else recover.read(io.BytesIO(text.encode()))[0]
        hidden = {layer.dxf.name for layer in drawing.layers if layer.is_off() or layer.is_frozen()}
        pieces = []
        for piece in _pieces(drawing.modelspace(), hidden, 0):
            pieces.append(piece)
            if len(pieces) > MOST_ENTITIES:
                break
    except Exception as error:  # a damaged drawing can raise nearly anything
        raise InputError(f"outline {path} is not a readable DXF drawing ({error})") from None
    if len(pieces) > MOST_ENTITIES:
        raise InputError(
            f"outline {path} has more than {MOST_ENTITIES} curves; give one pitch only"
        )
    pieces = [
        piece for piece in pieces if np.isfinite(piece).all() and np.ptp(piece, axis=0).max() > 0
    ]
    if not pieces:
        raise InputError(f"outline {path} holds no lines, arcs, polylines or splines")
    scale = (
        float(units.conversion_factor(InsertUnits(drawing.units), InsertUnits.Millimeters))
        if 0 < drawing.units < 15
        else 1.0
    )
    warnings = []
    if drawing.units == units.M and max(radii(piece).max() for piece in pieces) > 8:
        scale = 1.0  # some programs label every new drawing as metres
        warnings.append(
            "The drawing says metres, which would make the gear over 16 m across; it was "
            "read as mm."
        )
    try:
        return _outline([piece * scale for piece in pieces]) / scale, scale, warnings
    except InputError as error:
        raise InputError(f"outline {path}: {error}") from None


def _pieces(entities: Iterable[Any], hidden: set[str], depth: int) -> Iterator[Floats]:
    for entity in entities:
        kind = entity.dxftype()
        if entity.dxf.get("layer") in hidden or depth > 8:
            continue
        if kind == "LWPOLYLINE" and not entity.has_arc:
            points = [(v.x, v.y) for v in entity.vertices_in_wcs()]
            if points:
                yield np.array(points + points[:1] * entity.closed)
        elif kind in ("LWPOLYLINE", "POLYLINE", "INSERT"):
            yield from _pieces(entity.virtual_entities(), hidden, depth + 1)
        elif kind == "LINE":
            yield np.array([entity.dxf.start.xyz[:2], entity.dxf.end.xyz[:2]])
        elif kind == "ARC":
            sweep = (entity.dxf.end_angle - entity.dxf.start_angle) % 360
            angles = entity.dxf.start_angle + np.linspace(0, sweep, max(math.ceil(sweep), 4) + 1)
            yield np.array([(v.x, v.y) for v in entity.vertices(angles)])
        elif kind == "ELLIPSE":
            yield np.array([(v.x, v.y) for v in entity.vertices(entity.params(91))])
        elif kind == "SPLINE":
            curve = entity.construction_tool()
            knots = np.unique(curve.knots()[curve.degree : curve.count + 1])
            count = max(3, 48 // (len(knots) - 1))
            at = np.interp(
                np.arange((len(knots) - 1) * count + 1) / count, np.arange(len(knots)), knots
            )
            yield np.array([(v.x, v.y) for v in curve.points(at)])


def _outline(pieces: list[Floats]) -> Floats:
    """Join the pieces end to end, and return the chain that has the teeth."""
    size = max(float(radii(piece).max()) for piece in pieces)
    chains = _chains(pieces, 2e-5 * size)
    # Centre lines and frames are short lists of straight lines; circles have one radius.
    shaped = [c for c in chains if len(c) > 5 and np.ptp(radii(c)) > 1e-4 * size]
    if not shaped:
        raise InputError("it holds no toothed outline")
    outer = max(
        shaped,
        key=lambda chain: (
            (radii(chain).max() > 0.8 * max(radii(c).max() for c in shaped))
            * arc_lengths(chain)[-1]
        ),
    )
    if radii(outer[-1] - outer[0]) <= 2e-5 * size:
        return outer
    band = (
        radii(outer).min() - 0.5 * np.ptp(radii(outer)),
        radii(outer).max() + 0.5 * np.ptp(radii(outer)),
    )
    loose = [
        c[end]
        for c in chains
        if c is not outer
        and len(c) > 2
        and band[0] < radii(c).min() < band[1]
        and radii(c[-1] - c[0]) > 2e-5 * size
        for end in (0, -1)
    ]
    pairs = [(a, b) for a in outer[[0, -1]] for b in loose]
    if np.ptp(polar_angles(outer)) > 1.5 * math.pi:
        pairs.append((outer[-1], outer[0]))
    if pairs:
        raise gap_error(*min(pairs, key=lambda pair: radii(pair[1] - pair[0])))
    return outer


def _chains(pieces: list[Floats], tolerance: float) -> list[Floats]:
    ends = np.array([piece[end] for piece in pieces for end in (0, -1)])
    tree = KDTree(ends)
    touching = tree.query_ball_point(ends, tolerance)
    # Drawings often hold a curve twice, one exactly over the other.
    marks = np.array([np.r_[p[0] + p[-1], p.mean(0), radii(p[-1] - p[0])] for p in pieces])
    used = {int(j) for _, j in KDTree(marks).query_pairs(tolerance / 10)}
    chains = []
    for first in range(len(pieces)):
        if first in used:
            continue
        used.add(first)
        sides: list[list[Floats]] = [[], []]
        for end in (0, 1):
            at = 2 * first + end
            while options := [j for j in touching[at] if j // 2 not in used]:
                far = [j for j in options if radii(ends[j] - ends[j ^ 1]) > 2 * tolerance]
                if len(far) > 1 and (sides[end] or end or len(far) > 2):
                    raise InputError(
                        f"three or more curves meet at {place(ends[at])}; delete the stray ones"
                    )
                nearest = min(options, key=lambda j: radii(ends[j] - ends[at]))
                used.add(nearest // 2)
                sides[end].append(pieces[nearest // 2][:: -1 if nearest % 2 else 1][1:])
                at = nearest ^ 1
        chains.append(
            np.vstack([*(part[::-1] for part in reversed(sides[0])), pieces[first], *sides[1]])
        )
    return chains
