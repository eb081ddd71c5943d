"""An input deck for CalculiX and Abaqus, and a way to run CalculiX on it."""

import os
import subprocess
from collections.abc import Iterator, Mapping
from pathlib import Path

import numpy as np

from fea.errors import SolveError
from fea.meshing.mesh import Mesh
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
        "DRIVE_ROOT": root_nodes(mesh, DRIVE),
        "COAST_ROOT": root_nodes(mesh, COAST),
        "LOADED": loaded,
    }
    ending = closing_cards(young, material.poisson, f"\n{thickness:.12g}", loaded, forces)
    return "\n".join([*lines, *node_sets(sets), *ending])


def root_nodes(mesh: Mesh, side: int) -> Ints:
    start, end = mesh.profile.span("root", side)
    middles = (mesh.places[1:] + mesh.places[:-1]) / 2
    return np.unique(
        mesh.grid.edges[mesh.grid.boundaries["teeth"]][(start < middles) & (middles < end)]
    )


def node_sets(sets: Mapping[str, Ints]) -> Iterator[str]:
    for name, nodes in sets.items():
        yield f"*NSET, NSET={name}"
        yield from (", ".join(map(str, nodes[i : i + 10] + 1)) for i in range(0, len(nodes), 10))


def closing_cards(
    young: float, poisson: float, section: str, loaded: Ints, forces: Floats
) -> list[str]:
    """The material, and one static step with `forces` on the `loaded` nodes."""
    return [
        f"*MATERIAL, NAME=GEAR\n*ELASTIC\n{young:.12g}, {poisson:g}",
        f"*SOLID SECTION, ELSET=EALL, MATERIAL=GEAR{section}",
        f"*STEP\n*STATIC\n*BOUNDARY\nHELD, 1, {forces.shape[1]}\n*CLOAD",
        *(
            f"{node + 1}, {axis}, {part:.12g}"
            for node, force in zip(loaded, forces, strict=True)
            for axis, part in enumerate(force, 1)
        ),
        "*NODE FILE\nU\n*EL FILE\nS\n*END STEP\n",
    ]


def run_calculix(path: Path) -> tuple[Ints, Floats]:
    """Run `ccx` on one core. Returns node numbers and the largest principal stress at each."""
    single = os.environ | {"OMP_NUM_THREADS": "1"}
    run = subprocess.run(
        ["ccx", path.stem], cwd=path.parent, env=single, capture_output=True, text=True, check=False
    )
    if run.returncode or "*ERROR" in run.stdout:
        raise SolveError(f"CalculiX failed: {run.stdout[-500:]}")
    block = path.with_suffix(".frd").read_text().split("STRESS")[-1].split("\n -3")[0]
    rows = [line for line in block.splitlines() if line.startswith(" -1")]
    stress = np.array([[float(row[i : i + 12]) for i in range(13, 85, 12)] for row in rows])
    tensors = stress[:, [[0, 3, 5], [3, 1, 4], [5, 4, 2]]]
    return np.array([int(row[3:13]) for row in rows]), np.linalg.eigvalsh(tensors)[:, -1]


def calculix_root_stress(path: Path) -> float:
    """CalculiX's peak tension, in MPa, on the DRIVE_ROOT set of a deck written by `deck`."""
    listed = path.read_text().split("NSET=DRIVE_ROOT")[1].split("*")[0].replace(",", " ").split()
    numbers, stress = run_calculix(path)
    return float(stress[np.isin(numbers, np.array(listed, int))].max())
