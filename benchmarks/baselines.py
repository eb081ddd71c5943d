"""What a researcher would write without toothstress: gmsh, then CalculiX or plain scikit-fem.

Both take the exact profile's points from toothstress, model the same three-tooth body, load the
tip, and return the peak principal stress on the drive fillet over Ft/(b m).
"""

from pathlib import Path

import gmsh
import numpy as np
import skfem
from skfem.helpers import sym_grad
from skfem.models.elasticity import linear_elasticity, linear_stress

from fea.meshing.body import make_body
from fea.output.deck import run_calculix
from fea.plane.elasticity import Material
from fea.plane.solution import flank_load
from geometry.plane import turned
from geometry.profile import COAST, DRIVE


def mesh(profile, size):
    """Returns the nodes, the six-node cells, and the held, fillet and loaded nodes."""
    if not gmsh.isInitialized():
        gmsh.initialize(readConfigFiles=False, interruptible=False)
    gmsh.option.setNumber("General.Terminal", 0)
    gmsh.model.add("baseline")
    occ = gmsh.model.occ

    def point(xy):
        return occ.addPoint(*xy, 0)

    left = turned(profile.points(np.zeros(1))[0], -profile.pitch_angle)
    first = last = point(left)
    outline, fillets, loaded = [], {}, None
    for tooth in (-1, 0, 1):
        for index, curve in enumerate(profile.curves):
            count = 3 if curve.samples < 10 else 16
            xy = profile.points(
                tooth * profile.length + np.linspace(*profile.joints[index : index + 2], count)
            )
            tags = [last, *map(point, xy[1:])]
            outline.append(occ.addSpline(tags))
            last = tags[-1]
            if tooth == 0 and curve.part == "root" and count > 3:
                fillets[curve.side] = outline[-1]
            if tooth == 0 and curve.part == "tip":
                loaded = last
    inward = 1 - make_body(profile).rim / profile.root_radius
    bore = [point(inward * xy[-1]), point([0, 0]), point(inward * left)]
    held = [occ.addLine(last, bore[0]), occ.addCircleArc(*bore), occ.addLine(bore[2], first)]
    surface = occ.addPlaneSurface([occ.addCurveLoop(outline + held)])
    occ.synchronize()

    field = gmsh.model.mesh.field
    distance, threshold = field.add("Distance"), field.add("Threshold")
    field.setNumbers(distance, "CurvesList", [fillets[DRIVE], fillets[COAST]])
    field.setNumber(distance, "Sampling", 30)
    settings = {"InField": distance, "SizeMin": size, "SizeMax": 1.5, "DistMin": size, "DistMax": 3}
    for name, value in settings.items():
        field.setNumber(threshold, name, value)
    field.setAsBackgroundMesh(threshold)
    gmsh.option.setNumber("Mesh.MeshSizeExtendFromBoundary", 0)
    gmsh.option.setNumber("Mesh.MeshSizeFromCurvature", 10)  # or the neighbours' fillets fold
    gmsh.option.setNumber("Mesh.LcIntegrationPrecision", 1e-3)  # the default triples the time
    gmsh.model.mesh.generate(2)
    gmsh.model.mesh.setOrder(2)

    tags, xyz, _ = gmsh.model.mesh.getNodes(2, surface, includeBoundary=True)
    tags, unique = np.unique(tags, return_index=True)

    def nodes_on(dim, entities):
        found = [gmsh.model.mesh.getNodes(dim, tag, includeBoundary=True)[0] for tag in entities]
        return np.searchsorted(tags, np.unique(np.concatenate(found)))

    cells = np.searchsorted(tags, gmsh.model.mesh.getElementsByType(9)[1]).reshape(-1, 6)[
        :, [0, 2, 1, 5, 4, 3]
    ]
    sets = nodes_on(1, held), nodes_on(1, [fillets[DRIVE]]), nodes_on(0, [loaded])[0]
    gmsh.model.remove()
    return xyz.reshape(-1, 3)[unique, :2], cells, *sets


def _principal(xx, yy, xy):
    return (xx + yy) / 2 + np.hypot((xx - yy) / 2, xy)


def calculix(profile, size, folder: Path):
    nodes, cells, held, fillet, loaded = mesh(profile, size)
    thickness = 0.01  # CalculiX expands plane elements to one layer of solids, so keep it thin
    force = thickness * flank_load(profile, profile.tip_radius).force
    lines = [
        "*NODE",
        *(f"{i},{x:.10g},{y:.10g}" for i, (x, y) in enumerate(nodes.tolist(), 1)),
        "*ELEMENT,TYPE=CPS6,ELSET=ALL",
        *(",".join(map(str, [i, *cell])) for i, cell in enumerate((cells + 1).tolist(), 1)),
        "*NSET,NSET=FILLET",
        *map(str, fillet + 1),
        "*MATERIAL,NAME=STEEL\n*ELASTIC\n206000,0.3",
        f"*SOLID SECTION,ELSET=ALL,MATERIAL=STEEL\n{thickness}\n*STEP\n*STATIC\n*BOUNDARY",
        *(f"{i},1,2" for i in held + 1),
        f"*CLOAD\n{loaded + 1},1,{force[0]:.10g}\n{loaded + 1},2,{force[1]:.10g}",
        "*EL FILE,NSET=FILLET\nS\n*END STEP\n",
    ]
    deck = folder / "tooth.inp"
    deck.write_text("\n".join(lines))
    numbers, stress = run_calculix(deck)
    return stress[np.isin(numbers, fillet + 1)].max()


def scikit_fem(profile, size):
    nodes, cells, held, fillet, loaded = mesh(profile, size)
    grid = skfem.MeshTri2(np.ascontiguousarray(nodes.T), np.ascontiguousarray(cells.T))
    basis = skfem.Basis(grid, skfem.ElementVector(skfem.ElementTriP2()))
    scalar = basis.with_element(skfem.ElementTriP2())
    renumbered = np.empty(len(nodes), int)
    renumbered[cells] = scalar.element_dofs.T
    lame = Material().lame
    forces = basis.zeros()
    forces[2 * renumbered[loaded] + np.arange(2)] = flank_load(profile, profile.tip_radius).force
    fixed = np.r_[2 * renumbered[held], 2 * renumbered[held] + 1]
    u = skfem.solve(*skfem.condense(linear_elasticity(*lame).assemble(basis), forces, D=fixed))
    sigma = linear_stress(*lame)(sym_grad(basis.interpolate(u)))
    parts = (scalar.project(sigma[i, j])[renumbered[fillet]] for i, j in ((0, 0), (1, 1), (0, 1)))
    return _principal(*parts).max()
