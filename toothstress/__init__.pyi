# The public names. __init__.py reads this list, and imports each name when it is first used.
from fea.errors import SolveError as SolveError
from fea.meshing.mesh import Mesh as Mesh
from fea.plane.peaks import Peak as Peak
from fea.plane.peaks import RootStress as RootStress
from fea.plane.peaks import root_stress as root_stress
from fea.plane.solution import Solution as Solution
from geometry.errors import InputError as InputError
from geometry.gear import Gear as Gear
from geometry.profile import Profile as Profile
from studies.analyses.analyze.compute import analyze as analyze
from studies.analyses.analyze.result import Result as Result
from studies.analyses.converge.compute import converge as converge
from studies.analyses.converge.result import ConvergenceResult as ConvergenceResult
from studies.analyses.cycle.compute import cycle as cycle
from studies.analyses.cycle.result import CycleResult as CycleResult
from studies.analyses.export import export as export
from studies.analyses.fields import fillet_stress as fillet_stress
from studies.analyses.optimize.compute import optimize as optimize
from studies.analyses.optimize.result import OptimizationResult as OptimizationResult
from studies.analyses.rate.compute import rate as rate
from studies.analyses.rate.result import RatingResult as RatingResult
from studies.analyses.saving import load as load
from studies.analyses.saving import save as save
from studies.analyses.stages import make_gear as make_gear
from studies.analyses.stages import make_mesh as make_mesh
from studies.analyses.stages import make_profile as make_profile
from studies.analyses.stages import solve as solve
from studies.figures.cycle import plot_cycle as plot_cycle
from studies.figures.cycle import plot_subsurface as plot_subsurface
from studies.figures.tooth import contour_plotter as contour_plotter
from studies.figures.tooth import plot_contour as plot_contour
from studies.figures.tooth import plot_fillet_stress as plot_fillet_stress
from studies.figures.tooth import plot_profile as plot_profile
from studies.sweep.run import report as report
from studies.sweep.run import study as study

__version__: str
