"""Contours through PyVista.

Pictures are made in a child process, because VTK aborts its process if it finds no way to draw.
"""

import contextlib
import os
import pickle
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from fea.child import python_command
from fea.errors import SolveError
from geometry.plane import Floats, Ints

if TYPE_CHECKING:
    import pyvista

RED = "#d62728"
_waiting: list["subprocess.Popen[bytes]"] = []
Window = tuple[float, float, float, float]  # left, right, bottom, top


@dataclass(frozen=True)
class Scale:
    """Even bands of these `colours` from `low` to `high`."""

    low: float
    high: float
    colours: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class Surface:
    """Values (n,) on flat triangles."""

    points: Floats
    triangles: Ints
    values: Floats
    scale: Scale


def _colouring(surface: Surface, title: str | None) -> dict[str, Any]:
    bar = {"show_scalar_bar": title is not None, "scalar_bar_args": {"title": title or ""}}
    scale = surface.scale
    return {"clim": (scale.low, scale.high), "cmap": list(scale.colours), **bar}


def add_surface(plotter: "pyvista.Plotter", surface: Surface, title: str | None = None) -> None:
    """Add the contours, seen face on, with a colour bar if there is a title."""
    import pyvista

    points = np.column_stack([surface.points, np.zeros(len(surface.points))])
    plotter.add_mesh(
        pyvista.PolyData.from_regular_faces(points, surface.triangles.tolist()),
        scalars=surface.values,
        lighting=False,
        **_colouring(surface, title),
    )
    plotter.enable_parallel_projection()
    plotter.view_xy()


@dataclass(frozen=True, eq=False)
class Teeth:
    """A solid's `skin`, with its contact `lines` and the `peak`'s place, in mm.

    What lies deeper than `floor`, a radius that is negative for a ring, is not drawn.
    """

    skin: Surface
    lines: list[Floats]
    peak: Floats
    floor: float
    module: float


def add_teeth(plotter: "pyvista.Plotter", teeth: Teeth, title: str | None = None) -> None:
    """Add the teeth, seen from the loaded side and from face position 0."""
    import pyvista

    skin = pyvista.PolyData.from_regular_faces(teeth.skin.points, teeth.skin.triangles.tolist())
    skin["depth"] = np.sign(teeth.floor) * np.hypot(*teeth.skin.points[:, :2].T) - teeth.floor
    skin["stress"] = teeth.skin.values
    shown = skin.clip_scalar("depth", invert=False)
    plotter.add_mesh(
        shown,
        scalars="stress",
        smooth_shading=True,
        split_sharp_edges=True,
        ambient=0.55,
        diffuse=0.5,
        **_colouring(teeth.skin, title),
    )
    plotter.add_mesh(
        shown.extract_feature_edges(40, non_manifold_edges=False, manifold_edges=False),
        color="black",
        line_width=2,
    )
    for line in teeth.lines:
        if len(line) > 1:
            plotter.add_mesh(
                pyvista.lines_from_points(line).tube(radius=0.04 * teeth.module), color=RED
            )
    plotter.add_mesh(pyvista.Sphere(0.11 * teeth.module, teeth.peak), color="white", ambient=0.5)
    plotter.enable_parallel_projection()
    plotter.view_vector((0.85, 0.9, -0.6), (0, 1, 0))


def render(
    surface: Surface, windows: Sequence[Window], pixels: int = 1400
) -> list[NDArray[np.uint8]]:
    """A picture of each window, `pixels` high.

    Raises:
        SolveError: PyVista cannot draw on this machine.
    """
    return _in_child((surface, windows, pixels))


def render_teeth(teeth: Teeth, pixels: int = 2400) -> NDArray[np.uint8]:
    """Cropped to the teeth. It raises as `render` does."""
    picture = _in_child((teeth, None, pixels))[0]
    rows, columns = np.nonzero(picture.min(2) < 250)
    return picture[rows.min() : rows.max() + 1, columns.min() : columns.max() + 1]


def start_early() -> None:
    """Start the next picture's process now, so that it imports PyVista while the caller works."""
    with contextlib.suppress(OSError):
        _waiting.append(_started())


def _started() -> "subprocess.Popen[bytes]":
    """It reads its job's path from standard input, and ends if that is closed."""
    command, nowhere = python_command("fea.output.render", "_child"), subprocess.DEVNULL
    return subprocess.Popen(command, stdin=subprocess.PIPE, stdout=nowhere, stderr=nowhere)


def _in_child(request: object) -> list[NDArray[np.uint8]]:
    with (
        tempfile.TemporaryDirectory() as scratch,
        _waiting.pop() if _waiting else _started() as child,
    ):
        job = Path(scratch) / "job"
        job.write_bytes(pickle.dumps(request))
        try:
            child.communicate(os.fsencode(job), timeout=120)
        except subprocess.TimeoutExpired:
            child.kill()
        if child.wait():
            raise SolveError(
                "PyVista cannot draw without a screen here (on Debian or Ubuntu: sudo apt-get "
                "install libegl1 libegl-mesa0 libgl1-mesa-dri)"
            )
        # Matplotlib 3.9 does not know an unpickled dtype for the one that it equals.
        return [picture.view(np.uint8) for picture in pickle.loads(job.read_bytes())]


def _child() -> None:
    import pyvista

    # The first window is the slow one, so it too is opened before there is a job.
    pyvista.Plotter(off_screen=True, window_size=[8, 8]).screenshot(return_img=True)
    if not (name := sys.stdin.buffer.read()):
        return
    job = Path(os.fsdecode(name))
    surface, windows, pixels = pickle.loads(job.read_bytes())
    pictures = []
    if isinstance(surface, Teeth):
        plotter = pyvista.Plotter(off_screen=True, window_size=[pixels, pixels])
        plotter.set_background("white")
        plotter.disable_anti_aliasing()
        add_teeth(plotter, surface)
        pictures.append(np.array(plotter.screenshot(return_img=True)))
    for left, right, bottom, top in windows or ():
        # VTK draws in single precision, so each window is brought to the origin at unit height.
        points = (surface.points - [(left + right) / 2, (bottom + top) / 2]) / (top - bottom)
        size = [round(pixels * (right - left) / (top - bottom)), pixels]
        plotter = pyvista.Plotter(off_screen=True, window_size=size)
        plotter.set_background("white")
        plotter.disable_anti_aliasing()
        add_surface(plotter, replace(surface, points=points))
        plotter.camera_position = [(0, 0, 10), (0, 0, 0), (0, 1, 0)]
        plotter.camera.parallel_scale = 0.5
        plotter.camera.clipping_range = (1, 20)
        pictures.append(np.array(plotter.screenshot(return_img=True)))
        plotter.close()
    if any(picture.min() == picture.max() for picture in pictures):
        sys.exit("blank picture")
    job.write_bytes(pickle.dumps(pictures))
    os._exit(0)  # VTK takes long to shut down
