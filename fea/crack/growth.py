"""A crack's stress intensity under a tooth's load, and the path that it takes."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from fea.crack.intensity import equivalent, intensities, kink
from fea.crack.mesh import Crack, mesh_cracked, surfaces
from fea.meshing.body import Body
from fea.meshing.sizing import Refinement
from fea.plane.solution import Load, Model, Solution
from geometry.plane import cross, radii

SCALES = {"draft": 1.3, "normal": 1.0, "fine": 0.6}
SHORTEST, LIGAMENT = 0.001, 0.1  # modules


@dataclass(frozen=True, eq=False)
class Tip:
    """A crack with its stress intensities, over Ft/(b sqrt(m))."""

    crack: Crack
    KI: float
    KII: float

    @property
    def equivalent(self) -> float:
        return equivalent(self.KI, self.KII)


def solve_cracked(
    model: Model, crack: Crack, load: Load, scale: float, at_load: float = 1.0
) -> Solution:
    """`at_load` is the largest element there; only a picture needs a small one."""
    size = min(max(abs(load.place - crack.mouth) / 2, 0.02), at_load)
    near = load.place, load.place, size
    mesh = mesh_cracked(model.body, crack, Refinement(scale, spots=(near,)))
    return Solution(mesh, load, model.factorise(mesh))


def tip_of(model: Model, crack: Crack, load: Load, scale: float) -> Tip:
    solution = solve_cracked(model, crack, load, scale)
    return Tip(crack, *intensities(solution.mesh.grid, model.material, solution.displacement))


def error_of(model: Model, tip: Tip, load: Load, scale: float) -> float:
    """The mesh error of both factors, over the equivalent one: twice the change on a finer mesh."""
    finer = tip_of(model, tip.crack, load, 0.6 * scale)
    return 2 * float(np.hypot(finer.KI - tip.KI, finer.KII - tip.KII) / abs(finer.equivalent))


def way_out(body: Body, crack: Crack) -> float:
    """The length at which a straight crack would leave the metal."""
    found = [np.inf]
    for points in surfaces(body).values():
        offsets = points[:, :2] - crack.points[0]
        along, aside = offsets @ crack.heading, cross(crack.heading, offsets)
        found += along[(abs(aside) < 0.012) & (along > 0.06)].tolist()
    return min(found)


def ligament(body: Body, crack: Crack) -> tuple[float, str]:
    """The distance to the nearest surface that lies ahead of the tip, and that surface's name."""
    found = []
    for name, points in surfaces(body).items():
        offsets = points[:, :2] - crack.tip
        distance = radii(offsets)
        found.append(
            (float(distance[offsets @ crack.heading > 0.3 * distance].min(initial=np.inf)), name)
        )
    return min(found)


def is_through(body: Body, crack: Crack) -> bool:
    return ligament(body, crack)[0] < min(LIGAMENT, 0.15 * crack.length)


def grown(
    model: Model, tip: Tip, load: Load, scale: float, step: float, most: float
) -> Iterator[Tip]:
    """Each further tip, until the crack is `most` long, closes, or is about to break through."""
    while (
        tip.KI > 0
        and tip.crack.length < most * (1 - 1e-9)
        and not is_through(model.body, tip.crack)
    ):
        crack = tip.crack
        ahead = min(step, crack.length / 2, ligament(model.body, crack)[0] / 3)
        left = most - crack.length
        ahead = left if left < 1.001 * ahead else min(ahead, left / 2)
        tip = tip_of(model, crack.extended(ahead, kink(tip.KI, tip.KII)), load, scale)
        yield tip
