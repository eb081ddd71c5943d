"""An input deck for CalculiX and Abaqus, and a way to run CalculiX on it."""

import os
import subprocess
from pathlib import Path

import numpy as np

from fea.errors import SolveError
from fea.plane.solution import Solution
from geometry.plane import Floats, Ints
from geometry.profile import COAST, DRIVE

# CalculiX turns plane elements into one layer of solids, which is plane stress only when thin.
SLICE = 0.01


def deck(solution: Solution, module: float, line_load: float, young: float) -> str:
    """The model as six-node triangles, in mm, N and MPa. `line_load` is Ft per mm of face."""
    mesh, material, load = solution.mesh, solution.system.material, solution.load
    thickness = SLICE * module
    outline = mesh.grid.edges[mesh.grid.boundaries["teeth"]]
    middles = (mesh.places[1:] + mesh.places[:-1]) / 2

    def root(side: int) -> Ints:
        start, end = mesh.profile.span("root", side)
        return np.unique(outline[(start < middles) & (middles < end)])

    # Each quartic edge is two quadratic ones; the load goes to the three nodes of its half.
    edge, xi = (value[0] for value in mesh.locate(np.array([load.place])))
    half = int(xi > 0.5)
    t = 2 * xi - half
    shares = np.array([(1 - t) * (1 - 2 * t), 4 * t * (1 - t), t * (2 * t - 1)])
    real = abs(shares) > 1e-6
    loaded = outline[edge, 2 * half : 2 * half + 3][real]
    forces = shares[real, None] * load.force * line_load * thickness

    lines = [
        "*HEADING",
        "Gear tooth from toothstress. Units: mm, N, MPa.",
        f"** A slice {thickness:g} mm thick with its share of the load, Ft = {line_load:g} N "
        "per mm",
        "** of face. Stresses and displacements are those of the whole face width.",
        "*NODE, NSET=NALL",
        *(f"{i}, {x:.12g}, {y:.12g}" for i, (x, y) in enumerate((mesh.nodes * module).tolist(), 1)),
        f"*ELEMENT, TYPE={'CPS6' if material.plane == 'stress' else 'CPE6'}, ELSET=EALL",
        *(
            ", ".join(map(str, [i, *c]))
            for i, c in enumerate((mesh.grid.quadratic_cells() + 1).tolist(), 1)
        ),
    ]
    sets = {
        "HELD": np.flatnonzero(mesh.held[:, 0]),
        "DRIVE_ROOT": root(DRIVE),
        "COAST_ROOT": root(COAST),
        "LOADED": loaded,
    }
    for name, nodes in sets.items():
        lines.append(f"*NSET, NSET={name}")
        lines += [", ".join(map(str, nodes[i : i + 10] + 1)) for i in range(0, len(nodes), 10)]
    lines += [
        f"*MATERIAL, NAME=GEAR\n*ELASTIC\n{young:.12g}, {material.poisson:g}",
        f"*SOLID SECTION, ELSET=EALL, MATERIAL=GEAR\n{thickness:.12g}",
        "*STEP\n*STATIC\n*BOUNDARY\nHELD, 1, 2\n*CLOAD",
        *(
            f"{node + 1}, {axis + 1}, {force[axis]:.12g}"
            for node, force in zip(loaded, forces, strict=True)
            for axis in (0, 1)
        ),
        "*NODE FILE\nU\n*EL FILE\nS\n*END STEP\n",
    ]
    return "\n".join(lines)


def run_calculix(path: Path) -> tuple[Ints, Floats]:
    """Run `ccx` on one core. Returns node numbers and the largest principal stress at each."""
    single = os.environ | {"OMP_NUM_THREADS": "1"}
    run = subprocess.run(
        ["ccx", path.stem], cwd=path.parent, env=single, capture_output=True, text=True, check=False
    )
    if run.returncode or "*ERROR" in run.stdout:
        raise SolveError(f"CalculiX failed: {run.stdout[-500:]}")
    block = path.with_suffix(".frd").read_text().split("STRESS")[1].split("\n -3")[0]
    rows = [line for line in block.splitlines() if line.startswith(" -1")]
    xx, yy, xy = (np.array([float(row[i : i + 12]) for row in rows]) for i in (13, 25, 49))
    return np.array([int(row[3:13]) for row in rows]), (xx + yy) / 2 + np.hypot((xx - yy) / 2, xy)


def calculix_root_stress(path: Path) -> float:
    """CalculiX's peak tension, in MPa, on the DRIVE_ROOT set of a deck written by `deck`."""
    listed = path.read_text().split("NSET=DRIVE_ROOT")[1].split("*")[0].replace(",", " ").split()
    numbers, stress = run_calculix(path)
    return float(stress[np.isin(numbers, np.array(listed, int))].max())
