"""Exported outlines and meshes read back."""

import re
from xml.etree import ElementTree

import ezdxf
import gmsh
import meshio
import numpy as np
import pytest
from support import rotate

from toothstress import analyze, export, make_gear, make_profile

GEAR = dict(teeth=19, module=3)


LOAD = dict(load_at=30, normal_force=1000)


def pitch_points(per_curve=25, **shape):
    """One pitch in mm, with `per_curve` points on each fillet and flank, and 4 on each land."""
    curves = make_profile(make_gear(teeth=19, **shape)).curves
    parts = [c.at(np.linspace(0, 1, per_curve if c.samples > 9 else 4))[:-1] for c in curves]
    return 3 * np.vstack([*parts, curves[-1].at(np.ones(1))])


def whole(points):
    return rotate(points[:-1], -2 * np.pi / 19 * np.arange(19)[:, None]).reshape(-1, 2)


def expected(**shape):
    return analyze(**GEAR, **LOAD, **shape).fe.stress


@pytest.mark.parametrize("part", ["gear", "tooth"])
@pytest.mark.parametrize("suffix", ["csv", "dxf"])
def test_exported_outlines_import_again(tmp_path, suffix, part):
    path = export(out=tmp_path / f"g.{suffix}", part=part, asymmetry=1.3, rim=4, **GEAR)
    assert analyze(outline=path, **GEAR, **LOAD).fe.stress == pytest.approx(
        expected(asymmetry=1.3, rim=4 if suffix == "dxf" else None), rel=0.005
    )
    assert suffix == "csv" or ezdxf.readfile(path).modelspace()[0].closed


def area(points):
    x, y = points.T
    return abs(x @ np.roll(y, 1) - y @ np.roll(x, 1)) / 2


@pytest.mark.parametrize(("part", "share"), [("gear", 1), ("tooth", 1 / 19)])
def test_step_and_svg_hold_the_gears_area(tmp_path, capfd, part, share):
    exact = share * (area(whole(pitch_points(300))) - np.pi * (3 * 4.25) ** 2)
    path = export(out=tmp_path / "g.step", part=part, face_width=10, rim=4, **GEAR)
    assert capfd.readouterr().out == ""
    gmsh.model.add("read back")
    (solid,) = gmsh.model.occ.importShapes(str(path))
    assert gmsh.model.occ.getMass(*solid) == pytest.approx(10 * exact, rel=1e-3)
    gmsh.model.remove()
    drawn = (
        ElementTree.parse(export(out=tmp_path / "g.svg", part=part, rim=4, **GEAR))
        .getroot()[0]
        .get("d")
    )
    areas = [
        area(np.array(re.findall(r"(\S+),(\S+)", loop), float)) for loop in drawn.split("Z")[:-1]
    ]
    assert areas[0] - sum(areas[1:]) == pytest.approx(exact, rel=1e-3)


@pytest.mark.parametrize("suffix", ["vtu", "vtk", "msh", "stl", "obj", "ply", "off", "mesh", "bdf"])
@pytest.mark.filterwarnings("ignore:overflow")  # meshio's own check for a binary STL
def test_meshes_read_back(tmp_path, suffix):
    mesh = meshio.read(export(out=tmp_path / f"g.{suffix}", **GEAR, **LOAD))
    radius = np.hypot(*mesh.points[:, :2].T)
    assert radius.max() == pytest.approx(31.5, rel=1e-5) and len(mesh.cells[0]) > 500
    if suffix in ("vtu", "vtk", "msh"):
        assert mesh.point_data["max_principal"][radius < 27].max() == pytest.approx(
            expected(), rel=0.005
        )
