"""The curves of an SVG drawing."""

import io
import math
import re
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import numpy as np
import svgelements

from geometry.errors import InputError
from geometry.outline.chains import Chain
from geometry.plane import Floats
from studies.files.outline.drawing import MOST_CURVES, Drawing, collect, too_many
from studies.files.text import read_text

_MM = {"mm": 1.0, "cm": 10.0, "in": 25.4, "pt": 25.4 / 72, "pc": 25.4 / 6, "q": 0.25}
PIXELS = "pixels, at 96 to the inch"
_LABEL = "{http://www.inkscape.org/namespaces/inkscape}label"
_UNDRAWN = ("symbol", "mask", "marker")
_STEPS = np.linspace(0, 1, 25)


def read_svg(path: Path) -> Drawing:
    """Coordinates are the drawing's own, with y negated so that it looks as it does on screen."""
    text = re.sub(r"^\s*<\?xml[^>]*>", "", read_text(path))  # it may name another encoding
    try:
        root = ElementTree.fromstring(text)
        if _size(root) > MOST_CURVES:
            raise too_many(path)
        unit, scale = _take_viewport(root)
        _hide_templates(root)
        plain = io.BytesIO(ElementTree.tostring(root))
        curves, guides = collect(path, _curves(svgelements.SVG.parse(plain, reify=False), ""))
    except (InputError, MemoryError):
        raise
    except Exception as error:  # a damaged drawing can raise nearly anything
        raise InputError(f"outline {path} is not a readable SVG drawing ({error})") from None
    return Drawing(curves, guides, unit, scale)


def _size(root: ElementTree.Element) -> int:
    """The number of elements, once each <use> is replaced by what it names."""
    named = {f"#{element.get('id')}": element for element in root.iter() if element.get("id")}

    @cache
    def size(element: ElementTree.Element) -> int:
        links = [value for key, value in element.items() if key.endswith("href")]
        used = [named[link] for link in links if link in named and element.tag.endswith("use")]
        return 1 + sum(map(size, [*element, *used]))

    return size(root)


def _hide_templates(root: ElementTree.Element) -> None:
    """svgelements would draw symbols, masks and markers where they are defined."""
    for parent in list(root.iter()):
        for index, element in enumerate(parent):
            if element.tag.endswith(_UNDRAWN):
                parent[index] = ElementTree.Element("defs")
                parent[index].append(element)


def _take_viewport(root: ElementTree.Element) -> tuple[str, float]:
    """Remove the page from the drawing. Returns the name of the drawing's unit, and its mm."""
    box = [float(part) for part in root.attrib.pop("viewBox", "").replace(",", " ").split()]
    scales = []
    for name, size in zip(("width", "height"), box[2:] or (0, 0), strict=True):
        match = re.fullmatch(r"([\d.e+-]+) *([a-z]*)", root.attrib.pop(name, "").strip().lower())
        if match and size > 0 and match[2] in (*_MM, "px", ""):
            scales.append((float(match[1]) * _MM.get(match[2], 25.4 / 96) / size, match[2]))
    if len(scales) == 2 and "none" in root.get("preserveAspectRatio", ""):
        stretch = f"scale(1 {scales[1][0] / scales[0][0]!r}) "
        root.set("transform", stretch + root.get("transform", ""))
        del scales[1]
    scale, stated = min(scales, default=(25.4 / 96, ""))
    return stated if stated in _MM else PIXELS, scale


def _curves(group: Any, layer: str) -> Iterator[tuple[Chain, bool]]:
    """Each path's parts, and whether they are dashed. A layer is an outermost named group."""
    for element in group:
        if isinstance(element, svgelements.Group | svgelements.Use):
            yield from _curves(element, layer or element.values.get(_LABEL) or element.id or "")
        elif isinstance(element, svgelements.Shape):
            style = element.values
            if style.get("visibility") in ("hidden", "collapse") or style.get("opacity") == "0":
                continue
            m, dashed = (
                element.transform,
                style.get("stroke-dasharray", "none") not in ("none", "0"),
            )
            for points in _subpaths(element.segments(transformed=False)):
                placed = points @ [[m.a, -m.b], [m.c, -m.d]] + [m.e, -m.f]
                yield Chain(placed, layer or element.id or ""), dashed


def _subpaths(segments: Any) -> Iterator[Floats]:
    points: list[Any] = []
    for segment in segments:
        if isinstance(segment, svgelements.Move) or not points:
            yield np.array(points, float).reshape(-1, 2)
            points = [tuple(segment.end)]
        elif isinstance(segment, svgelements.Linear):
            points.append(tuple(segment.end))
        else:
            steps = _STEPS
            if isinstance(segment, svgelements.Arc):
                steps = np.linspace(0, 1, max(math.ceil(math.degrees(abs(segment.sweep))), 4) + 1)
            points += [*map(tuple, segment.npoint(steps[1:-1])), tuple(segment.end)]
    yield np.array(points, float).reshape(-1, 2)
