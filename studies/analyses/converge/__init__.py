"""The evidence that a reviewer asks for: the stress on finer meshes, and on larger bodies."""

from studies.analyses.converge.result import ConvergenceResult
from studies.analyses.declaration import Analysis
from studies.case.parameters import CaseParameters

ANALYSIS = Analysis(
    ConvergenceResult,
    CaseParameters,
    "The stress on finer meshes and larger bodies, for a reviewer.",
    "--teeth 21 --asymmetry 1.3 --out run",
    writes="result.json, the table and its chart",
    without=("model",),
    figures="refinement",
)
