"""How soon the live page follows a slider, in Chromium. With a path, it saves a picture there."""

import random
import statistics
import sys
import tempfile
from pathlib import Path

sys.path.append(str(Path(__file__).parents[1] / "tests"))
from browser import SLIDE, exploring

RANGES = {
    "teeth": (17, 90),
    "coast_angle": (16, 26),
    "shift": (0, 0.4),
    "cutter_radius": (0.1, 0.3),
    "rim": (2, 5),
    "load": (50, 100),
}

if __name__ == "__main__":
    flags, draws = "--teeth 21 --module 2 --face-width 20 --torque 60", random.Random(0)
    with tempfile.TemporaryDirectory() as scratch, exploring(flags, scratch) as page:
        if sys.argv[1:]:
            page.find_element("id", "pin").click()
            page.execute_async_script(SLIDE, "coast_angle", 28)
            page.save_screenshot(sys.argv[1])
        times = [
            page.execute_async_script(SLIDE, name, draws.uniform(*RANGES[name]))
            for name in list(RANGES) * 20
        ]
    print(
        f"median {statistics.median(times):.0f} ms, nine in ten under "
        f"{statistics.quantiles(times, n=10)[-1]:.0f} ms"
    )
