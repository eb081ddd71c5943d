"""The stress around a stored crack."""

from fea.crack.growth import solve_cracked
from fea.output.field import Field
from studies.analyses.crack.compute import resolved
from studies.analyses.crack.parameters import CrackParameters
from studies.analyses.crack.result import CrackResult
from studies.analyses.crack.start import crack_of
from studies.analyses.fields import field_of
from studies.case.resolve import AnyCase


def cracked_field(result: CrackResult) -> tuple[Field, AnyCase]:
    """With the crack as it was given."""
    case = resolved(CrackParameters.checked(result.case))
    crack = crack_of(case)
    return field_of(case, solve_cracked(case.model, crack, case.load, 0.6, 0.03)), case
