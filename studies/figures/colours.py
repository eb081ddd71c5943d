"""The colour scale of a contour."""

import textwrap
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.cm import ScalarMappable
from matplotlib.colors import ListedColormap, Normalize, to_hex

from fea.output.field import FIELD_LABELS
from fea.output.render import Scale
from studies.analyses.declaration import FigureOptions

BANDS, FRINGES, _PER_FRINGE = 16, 8, 7


def scale_of(options: FigureOptions, tension: float, compression: float) -> Scale:
    """By default up to the root's peak, so that the spike under the load is off the scale.

    The peaks are in MPa, both positive.
    """
    field, both = options.field, max(tension, compression)
    peak = {"principal": tension, "compression": compression}.get(field, both)
    low, high = options.limits or (-peak if field == "signed" else 0.0, peak)
    if field == "fringes":  # the light that passes a circular polariscope, with a dark field
        count = (options.levels or FRINGES) * _PER_FRINGE
        shades = np.sin(np.pi * (np.arange(count) + 0.5) / _PER_FRINGE) ** 2
    else:
        count = options.levels or BANDS + (field == "signed")
        shades = np.linspace(0, 1, count)
        if field == "signed" and low < 0 < high:  # zero keeps the middle colour
            shades = np.interp(
                low + (np.arange(count) + 0.5) / count * (high - low), (low, 0, high), (0, 0.5, 1)
            )
    usual = {"signed": "RdBu_r", "fringes": "gray"}.get(field, "viridis")
    colours = colormaps.get_cmap(options.colormap or usual)(shades)
    return Scale(low, high, tuple(map(to_hex, colours)))


def colour_bar(scale: Scale, field: str, size: str | None = None) -> dict[str, Any]:
    """The arguments of Matplotlib's `colorbar`."""
    mappable = ScalarMappable(Normalize(scale.low, scale.high), ListedColormap(scale.colours))
    extend = "both" if scale.low else "max"
    label = textwrap.fill(f"{FIELD_LABELS[field]} (MPa)", 20 if size == "single" else 50)
    return {"mappable": mappable, "label": label, "extend": extend}
