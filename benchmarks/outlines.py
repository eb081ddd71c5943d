"""How true an imported outline's stress is: seeded teeth, redrawn, against the generated ones.

python benchmarks/outlines.py [COUNT [SEED]]
"""

import math
import sys
import tempfile
from pathlib import Path

import numpy as np

from toothstress import InputError, analyze, make_gear, make_profile

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
from drawings import redrawn
from support import rotate


def trial(rng, path):
    """The outcome, and the error of the stress. Points are 130 to 1300 a pitch, mostly few."""
    gear = {
        "teeth": round(math.exp(rng.uniform(math.log(7), math.log(200)))),
        "pressure_angle": rng.uniform(14, 30),
        "coast_angle": rng.uniform(14, 30),
        "shift": rng.uniform(-0.4, 0.6),
        "cutter_radius": rng.choice([0, 0.1, 0.25, 0.3, 0.38]),
    }
    try:
        profile = make_profile(make_gear(**gear))
    except InputError:
        return trial(rng, path)
    points, top = redrawn(
        profile,
        count=int(130 * 10 ** rng.random() ** 2),
        uneven=rng.choice([0, 0.5, 1]),
        tip=rng.choice(["sharp", "chamfer", "round"]),
        size=rng.uniform(0.01, 0.2),
        drawn=rng.choice([1, 2, 3, 7, 1000]),
    )
    points = rotate(2 * points, rng.uniform(0, 7)) + rng.choice([0, 1]) * rng.uniform(-200, 200, 2)
    np.savetxt(path, points[:: rng.choice([1, -1])], f"%.{rng.choice([4, 6])}f", ",")
    try:
        result = analyze(outline=path, teeth=gear["teeth"], module=2)
    except InputError:
        return "refused", 0.0
    doubted = any("exactly one pitch" not in text for text in result.warnings)
    error = result.fe.stress / analyze(**gear, module=2, load_at=2 * top).fe.stress - 1
    return "warned of" if doubted else "no warning", abs(error)


def main(count=400, seed=12):
    rng = np.random.default_rng(seed)
    with tempfile.TemporaryDirectory() as scratch:
        trials = [trial(rng, Path(scratch) / "points.csv") for _ in range(count)]
    print(f"{count} outlines, seed {seed}")
    for outcome in ("no warning", "warned of", "refused"):
        errors = [error for found, error in trials if found == outcome] or [0]
        number = sum(found == outcome for found, _ in trials)
        print(f"{outcome:10} {number:4}  median {np.median(errors):.2%}  worst {max(errors):.2%}")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
