"""All that a live page shows of one result, in plain values that a browser can draw."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.path import Path

from fea.output.field import FIELD_LABELS
from geometry.plane import Floats
from studies.analyses.analyze.result import METHODS, Result
from studies.analyses.declaration import FigureOptions
from studies.analyses.fields import fillet_stress
from studies.figures import LOOKS, contour
from studies.tables import number, percent

_GRID = 400  # steps of a picture's coordinates to the module
_AXES = Figure().subplots()  # never drawn: it only finds the bands


def view(result: Result, options: FigureOptions) -> dict[str, Any]:
    """Shapes are SVG paths, with the foot of the frame at y = 0. One call at a time."""
    scene = contour.scene_of(result, options)
    origin = np.array([0, scene.frame[2]])

    def placed(points: Floats) -> Any:
        return np.rint((points - origin) / scene.module * [_GRID, -_GRID]).astype(int).tolist()

    def path(*lines: Floats) -> str:
        return "".join("M" + " ".join(f"{x} {y}" for x, y in placed(line)) for line in lines)

    bands = contour.fill(_AXES, scene.surface, scene.frame)
    bands.remove()
    loops = (
        np.split(np.asarray(p.vertices), np.flatnonzero(p.codes == Path.MOVETO)[1:])
        for p in bands.get_paths()
    )
    (left, top), (right, bottom) = placed(np.array([scene.frame[::3], scene.frame[1:3]]))
    along = {name: np.array(values) for name, values in fillet_stress(result).items()}
    methods = {"fe": "Finite elements", **METHODS}
    return {
        "title": result.tables()[0].title,
        "stress": number(result.fe.stress),
        "error": f"± {100 * result.fe.error_estimate:.2f} %"
        if result.fe.converged
        else "not converged",
        "box": [left, top, right - left, bottom - top],
        "bands": [path(*(loop for loop in band if len(loop))) for band in loops],
        "scale": vars(scene.scale) | {"label": f"{FIELD_LABELS[options.field]} (MPa)"},
        "outline": path(*scene.field.boundary()),
        "load": placed(scene.load_point - np.outer([1.2, 0], scene.module * scene.load_direction)),
        "peaks": placed(np.array([place for _, place in scene.peaks])),
        "constructions": [
            {"path": path(*lines), "colour": LOOKS[key]["color"]}
            for key, lines in scene.constructions.items()
        ],
        "fillets": [
            np.c_[along["distance"], sign * along["stress"]][along["side"] == side].tolist()
            for side, sign in (("drive", 1), ("coast", -1))
        ],
        "methods": [
            {
                "name": name,
                "colour": LOOKS[key]["color"],
                "value": method.stress,
                "cells": [
                    number(method.stress),
                    number(method.J),
                    percent(method.deviation) if key != "fe" else "",
                ],
                "note": method.note,
            }
            for key, name in methods.items()
            if (method := result[key])
        ],
        "warnings": result.warnings,
    }
