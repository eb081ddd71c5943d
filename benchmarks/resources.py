"""Wall time and peak memory of whole commands. Needs Linux."""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import toothstress


def measure(name, arguments, repeats=1):
    """The best time; and the memory of the largest process, workers included."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        command = [sys.executable, "-m", "toothstress", *arguments.split()]
        process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        _, status, usage = os.wait4(process.pid, 0)
        assert status == 0, arguments
        times.append(time.perf_counter() - start)
    print(f"{name:42} {min(times):7.2f} s {usage.ru_maxrss / 1024:6.0f} MB", flush=True)


def main(folder):
    measure("--help", "--help", 5)
    measure("analyze, no figures", "analyze --teeth 21 --asymmetry 1.3", 5)
    measure("analyze, with its files", f"analyze --teeth 21 --asymmetry 1.3 --out {folder}/one", 3)
    measure("analyze, 5000 teeth", "analyze --teeth 5000", 3)
    measure("cycle, no figures", "cycle --teeth 25 --mate-teeth 50 --friction 0.05", 3)
    measure("optimize, with its files", f"optimize --teeth 30 --mate-teeth 43 --out {folder}/opt")
    times = []
    for teeth in range(23, 28):
        start = time.perf_counter()
        toothstress.cycle(
            teeth=teeth, mate_teeth=50, module=2, face_width=20, torque=75, friction=0.05
        )
        times.append(time.perf_counter() - start)
    print(f"{'cycle() of 100 positions, once imported':42} {sorted(times)[2]:7.2f} s")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
