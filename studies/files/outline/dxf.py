"""The curves of a DXF drawing, as CAD programs and gear generators write it."""

import io
import itertools
import logging
import math
import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import numpy as np
from ezdxf import recover
from ezdxf.filemanagement import readfile
from ezdxf.lldxf.types import tag_type
from ezdxf.lldxf.validator import is_binary_dxf_file
from scipy.interpolate import CubicSpline

from geometry.errors import InputError
from geometry.outline.chains import Chain
from geometry.plane import Floats, arc_lengths, radii
from studies.files.outline.drawing import MOST_CURVES, Drawing, collect, too_many
from studies.files.text import read_bytes, read_text

logging.getLogger("ezdxf").addHandler(logging.NullHandler())

_SURVEY_FOOT = 1_200_000 / 3937
# The name and the mm of each value of $INSUNITS. ezdxf's own table has gaps and few digits.
_UNITS = (
    ("", 1.0), ("inches", 25.4), ("feet", 304.8), ("miles", 1_609_344.0), ("mm", 1.0),
    ("centimetres", 10.0), ("metres", 1e3), ("kilometres", 1e6), ("microinches", 25.4e-6),
    ("mils", 0.0254), ("yards", 914.4), ("ångströms", 1e-7), ("nanometres", 1e-6),
    ("micrometres", 1e-3), ("decimetres", 100.0), ("decametres", 1e4), ("hectometres", 1e5),
    ("gigametres", 1e12), ("astronomical units", 1.495978707e14), ("light years", 9.46073e18),
    ("parsecs", 3.08568e19), ("US survey feet", _SURVEY_FOOT),
    ("US survey inches", _SURVEY_FOOT / 12), ("US survey yards", 3 * _SURVEY_FOOT),
    ("US survey miles", 5280 * _SURVEY_FOOT),
)  # fmt: skip
# ezdxf cannot load these without the subclass markers that many generators leave out.
_SUBCLASSES = {"LWPOLYLINE": "AcDbPolyline", "SPLINE": "AcDbSpline", "ELLIPSE": "AcDbEllipse"}
_COMMON_CODES = {6, 8, 48, 60, 62, 67, 370, 420}
_HANDLE_CODES = {5, 102, 330, 360}
_FRAME_VERTEX = 16
_DEEPEST_BLOCK = 16


def read_dxf(path: Path) -> Drawing:
    """Text, dimensions, hatching, hidden layers and invisible entities are passed over."""
    binary = read_bytes(path) and is_binary_dxf_file(str(path))
    try:
        document = readfile(path) if binary else recover.read(_mended(path))[0]
        curves, guides = collect(path, _Walk(document, path).curves(document.modelspace()))
    except (InputError, MemoryError):
        raise
    except Exception as error:  # a damaged drawing can raise nearly anything
        raise InputError(f"outline {path} is not a readable DXF drawing ({error})") from None
    return Drawing(curves, guides, *_UNITS[document.units if document.units < len(_UNITS) else 0])


def _mended(path: Path) -> io.BytesIO:
    """The text with decimal points and subclass markers.

    ezdxf's recovery cuts a bad number short without a word, so here one is refused.
    """
    lines = [line.strip() for line in read_text(path).strip().split("\n")]
    entities: list[list[tuple[int, str]]] = [[]]
    for row, (code, value) in enumerate(zip(lines[::2], lines[1::2], strict=False)):
        if not re.fullmatch(r"-?\d{1,4}", code):
            raise ValueError(f"line {2 * row + 1} should be a group code, not {code[:20]!r}")
        if tag_type(int(code)) is float:
            value = value.replace(",", ".")
            if int(code) < 60 and not re.fullmatch(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?", value):
                raise ValueError(f"line {2 * row + 2} should be a number, not {value[:20]!r}")
        if int(code) == 0:
            entities.append([])
        entities[-1].append((int(code), value))
        if (int(code), value) == (0, "EOF"):
            break
    else:
        if entities[-1] != [(0, "ENDSEC")]:
            raise ValueError("it ends in the middle of a section")
        entities.append([(0, "EOF")])
    tags = _as_r2007([tag for entity in entities for tag in _marked(entity)])
    return io.BytesIO("".join(f"{code}\n{value}\n" for code, value in tags).encode())


def _as_r2007(tags: list[tuple[int, str]]) -> list[tuple[int, str]]:
    """That version is in UTF-8; from one that names none, ezdxf would strip the markers again."""
    version = [(9, "$ACADVER"), (1, "AC1021")]
    if version[0] in tags:
        at = tags.index(version[0])
        return tags[:at] + version + tags[at + 2 :]
    if (2, "HEADER") in tags:
        at = tags.index((2, "HEADER")) + 1
        return tags[:at] + version + tags[at:]
    return [(0, "SECTION"), (2, "HEADER"), *version, (0, "ENDSEC"), *tags]


def _marked(tags: list[tuple[int, str]]) -> list[tuple[int, str]]:
    subclass = _SUBCLASSES.get(tags[0][1]) if tags else None
    if subclass is None or {(100, "AcDbEntity"), (100, subclass)} <= set(tags):
        return tags
    common = [tag for tag in tags if tag[0] in _COMMON_CODES]
    own = [tag for tag in tags[1:] if tag[0] not in {100, *_COMMON_CODES, *_HANDLE_CODES}]
    return [tags[0], (100, "AcDbEntity"), *common, (100, subclass), *own]


class _Walk:
    """Goes through the entities and into their blocks, keeping to what a viewer would show."""

    def __init__(self, document: Any, path: Path) -> None:
        self._layers = {layer.dxf.name.lower(): layer for layer in document.layers}
        self._path, self._visits = path, itertools.count()

    def curves(
        self, entities: Iterable[Any], inserts: tuple[Any, ...] = (), outer_layer: str = "0"
    ) -> Iterator[tuple[Chain, bool]]:
        """Each curve, and whether it is dashed. `inserts` are the blocks that it lies within."""
        for entity in entities:
            self._visit()
            if not entity.dxf.is_supported("layer") or entity.dxf.invisible:
                continue
            name = outer_layer if entity.dxf.layer == "0" else entity.dxf.layer
            layer = self._layers.get(name.lower())
            is_block = entity.dxftype() == "INSERT"
            # Turning an INSERT's layer off hides only the part of its block that is on layer 0.
            if layer is not None and (layer.is_frozen() or (layer.is_off() and not is_block)):
                continue
            if is_block and entity.block() is not None:
                if len(inserts) == _DEEPEST_BLOCK:
                    raise ValueError(f"its blocks are nested more than {_DEEPEST_BLOCK} deep")
                for insert in entity.multi_insert() if entity.mcount > 1 else [entity]:
                    self._visit()
                    yield from self.curves(entity.block(), (insert, *inserts), name)
            elif (points := _points(entity)) is not None:
                for insert in inserts:
                    matrix = np.array(list(insert.matrix44().rows()))
                    points = points @ matrix[:2, :2] + matrix[3, :2]
                style = entity.dxf.linetype.lower()
                if style == "bylayer" and layer is not None:
                    style = layer.dxf.linetype.lower()
                yield (
                    Chain(points, name),
                    style not in ("bylayer", "byblock", "continuous", "solid"),
                )

    def _visit(self) -> None:
        if next(self._visits) > MOST_CURVES:
            raise too_many(self._path)


def _xy(vertices: Iterable[Any]) -> Floats:
    return np.array([(vertex.x, vertex.y) for vertex in vertices]).reshape(-1, 2)


def _points(entity: Any) -> Floats | None:
    """Points along a curve, a degree or less apart on arcs; None for any other entity."""
    dxf = entity.dxf
    match entity.dxftype():
        case "LINE":
            return _xy([dxf.start, dxf.end])
        case "CIRCLE":
            return _xy(entity.vertices(np.linspace(0, 360, 361)))
        case "ARC":
            sweep = (dxf.end_angle - dxf.start_angle) % 360 or 360 * (
                dxf.end_angle != dxf.start_angle
            )
            angles = dxf.start_angle + np.linspace(0, sweep, max(math.ceil(sweep), 4) + 1)
            return _xy(entity.vertices(angles))
        case "ELLIPSE":
            return _xy(entity.vertices(entity.params(181)))
        case "SPLINE":
            return _spline(entity)
        case "LWPOLYLINE":
            return _in_world(entity, _bulged(entity.get_points("xyb"), entity.closed))
        case "POLYLINE" if entity.is_2d_polyline or entity.is_3d_polyline:
            drawn = (v.dxf for v in entity.vertices if not v.dxf.flags & _FRAME_VERTEX)
            points = _bulged([(*v.location.vec2, v.bulge) for v in drawn], entity.is_closed)
            return _in_world(entity, points) if entity.is_2d_polyline else points
    return None


def _in_world(entity: Any, points: Floats) -> Floats:
    """A mirrored polyline is stored in a coordinate system of its own."""
    axes = entity.ocs()
    return points @ _xy([axes.ux, axes.uy])


def _bulged(vertices: list[tuple[float, float, float]], closed: bool) -> Floats:
    """A polyline's points. A bulge is the tangent of a quarter of the next arc's angle."""
    table = np.array([*vertices, *vertices[:closed]], float).reshape(-1, 3)
    corners, parts, done = table[:, 0] + 1j * table[:, 1], [], 0
    for i in np.flatnonzero(abs(table[:-1, 2]) > 1e-9).tolist():
        sweep = 4 * math.atan(table[i, 2])
        angles = np.linspace(0, sweep, max(math.ceil(math.degrees(abs(sweep))), 4) + 1)[1:-1]
        share = np.expm1(1j * angles) / np.expm1(1j * sweep)
        parts += [corners[done : i + 1], corners[i] + share * (corners[i + 1] - corners[i])]
        done = i + 1
    joined = np.concatenate([*parts, corners[done:]])
    return np.column_stack([joined.real, joined.imag])


def _spline(entity: Any) -> Floats | None:
    if entity.control_point_count() < 2 and entity.fit_point_count() < 2:
        return None
    if entity.closed and not entity.control_point_count():  # ezdxf would leave it open
        through = np.array(entity.fit_points)[:, :2]
        through = np.vstack([through, through[:1]])
        through = through[np.r_[True, radii(np.diff(through, axis=0)) > 0]]
        knots = arc_lengths(through)
        return CubicSpline(knots, through, bc_type="periodic")(_between(knots))
    curve = entity.construction_tool()
    return _xy(curve.points(_between(np.unique(curve.knots()[curve.degree : curve.count + 1]))))


def _between(knots: Floats) -> Floats:
    """Parameters that divide each span of a spline evenly."""
    spans = len(knots) - 1
    count = max(6, 48 // spans)
    return np.interp(np.arange(spans * count + 1) / count, np.arange(len(knots)), knots)
