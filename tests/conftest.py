import shlex
from dataclasses import dataclass

import matplotlib
import pytest
from hypothesis import HealthCheck, Phase, settings

from toothstress.cli import main

matplotlib.use("agg")
settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    max_examples=30,
    database=None,
    phases=(Phase.explicit, Phase.generate),  # shrinking a case that must be solved takes minutes
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@dataclass
class Run:
    status: int
    out: str
    err: str


@pytest.fixture
def cli(capfd, tmp_path, monkeypatch):
    """Runs a command line in an empty folder."""
    monkeypatch.chdir(tmp_path)

    def run(line):
        try:
            status = main(shlex.split(line))
        except SystemExit as leaving:  # as after --help
            status = leaving.code
        return Run(status, *capfd.readouterr())

    return run
