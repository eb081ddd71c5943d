"""The solid models' time and memory, on one core. Each line is measured in a new process."""

import os
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import toothstress
from fea.meshing.mesh import mesh_body
from fea.meshing.sizing import Refinement
from fea.output.deck import calculix_root_stress
from fea.output.solid_deck import solid_deck
from studies.case.parameters import CaseParameters
from studies.case.resolve import resolve
from studies.case.solid import line_of, section_module

TOOTH = {"model": "solid", "teeth": 25, "helix_angle": 20, "face_width": 10, "load_at": 13.401}
CONVERGED = 0.3839  # tests/data/solid_root_stress.csv
PAIR = {"teeth": 25, "mate_teeth": 50, "helix_angle": 20, "module": 2}


def timed(name, work):
    start = time.perf_counter()
    remark = work()
    memory = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    print(f"{name:42} {time.perf_counter() - start:7.2f} s {memory:6.0f} MB  {remark}", flush=True)


def off(stress):
    return f"{100 * (stress / CONVERGED - 1):+.2f} %"


def tooth():
    toothstress.analyze(teeth=30)  # so that the imports are not counted
    timed("helical tooth", lambda: off(toothstress.analyze(**TOOTH).fe.stress))


def calculix():
    case = resolve(CaseParameters.checked(TOOTH))
    for scale, layer in ((1.35, 1.0), (1.35, 0.5), (1.0, 1.0), (1.0, 0.5)):
        mesh = mesh_body((line := line_of(case)).solid.model.body, Refinement(scale))
        with tempfile.TemporaryDirectory() as scratch:
            path = Path(scratch) / "tooth.inp"
            path.write_text(solid_deck(line, mesh, section_module(case), 0.1, 206000, layer))
            timed(
                f"CalculiX, scale {scale}, layers of {layer}",
                lambda path=path: off(calculix_root_stress(path)),
            )


def pair(width):
    case = PAIR | {"face_width": 2 * width, "torque": 10 * width, "crowning": 0.006}
    for name, gap in (("pair", 0.015), ("  a further misalignment", 0.02), ("  and another", 0.01)):
        timed(
            f"{name}, face of {width} modules",
            lambda gap=gap: (
                f"{toothstress.cycle(**case, misalignment=gap).peak_root_stress:.1f} MPa"
            ),
        )


def spur(width):
    toothstress.analyze(teeth=30)
    timed(
        f"spur tooth, face of {width} modules",
        lambda: toothstress.analyze(model="solid", teeth=25, face_width=width).fe.unknowns,
    )


if __name__ == "__main__":
    if len(sys.argv) > 1:
        globals()[sys.argv[1]](*map(int, sys.argv[2:]))
    else:
        for job in ("tooth", "calculix", "spur 10", "spur 100", "pair 15", "pair 10", "pair 100"):
            command = [sys.executable, __file__, *job.split()]
            subprocess.run(command, env=os.environ | {"OMP_NUM_THREADS": "1"}, check=True)
