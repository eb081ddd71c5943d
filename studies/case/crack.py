"""The parameters of a crack's shape, which `crack` and `cycle` share."""

from studies.case.spec import ABOVE_ZERO, Parameters, parameter
from studies.record import record


@record
class CrackShapeParameters(Parameters):
    """A crack in the root."""

    crack_length: float | None = parameter("its depth from the mouth", ABOVE_ZERO, unit="mm")
    crack_at: float | None = parameter(
        "radius of its mouth; by default at the stress peak", ABOVE_ZERO, unit="mm"
    )
    crack_side: str = parameter(
        "of the loaded tooth, for crack_at", default="drive", words=("drive", "coast")
    )
    crack_angle: float = parameter(
        "from the surface's normal; positive toward the rim", -75, 75, "deg", 0.0
    )
