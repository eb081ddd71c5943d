"""The oil's parameters, which `cycle` and `rate` share."""

from studies.case.spec import Parameters, parameter
from studies.record import record


@record
class OilParameters(Parameters):
    """The oil and the flanks' finish."""

    viscosity: float | None = parameter("at 40 °C: the ISO VG number", 2, 10000, "mm**2/s")
    viscosity_100: float | None = parameter(
        "at 100 °C; by default a mineral oil's", 1, 1000, "mm**2/s"
    )
    oil_temperature: float | None = parameter("in the sump or the jet", -40, 200, "°C")
    oil_density: float = parameter("at 15 °C", 600, 2000, "kg/m**3", 890.0)
    lubrication: str = parameter("how the oil arrives", default="bath", words=("bath", "jet"))
    bulk_temperature: float | None = parameter(
        "of the teeth; by default from the loss", -40, 400, "°C"
    )
    roughness: float | None = parameter('flank Ra, such as "0.6 um"', 1e-6, 0.03, "mm")
    mate_roughness: float | None = parameter("by default as roughness", 1e-6, 0.03, "mm")
    thermal_contact: float = parameter(
        "sqrt(conductivity × density × heat capacity) of both gears, in SI units",
        100,
        1e5,
        default=13780.0,
    )
