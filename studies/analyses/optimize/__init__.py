"""The root of least peak tension for a gear and its mate."""

from studies.analyses.declaration import Analysis
from studies.analyses.optimize.result import OptimizationResult, OptimizeParameters

ANALYSIS = Analysis(
    OptimizationResult,
    OptimizeParameters,
    "The root shape of least stress that clears the mate.",
    "--teeth 30 --mate-teeth 43 --out opt",
    writes="result.json, outline.csv, outline.dxf and a figure",
    figures="root",
    without=("helix_angle", "model"),
    progress=True,
)
