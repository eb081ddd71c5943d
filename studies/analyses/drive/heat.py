"""A housing's heat balance in still air, with its wall at the oil's temperature."""

import math

from geometry.errors import InputError
from geometry.zeros import zero_of
from studies.analyses.drive.parameters import HousingParameters

KELVIN, HOTTEST = 273.15, 3000.0


def radiation(wall: float, air: float, emissivity: float) -> float:
    """hr in W/(m² K), from °C."""
    wall, air = wall + KELVIN, air + KELVIN
    return emissivity * 5.67e-8 * (wall**2 + air**2) * (wall + air)


def convection(wall: float, air: float, height: float) -> float:
    """hc of turbulent free convection, which hardly depends on the wall's `height` in m."""
    warmer = (air + KELVIN) / (35 + KELVIN)
    conductivity, viscosity = 0.02715 * warmer**0.85, 16.48e-6 * warmer**1.77
    grashof = 9.81 * (wall - air) * height**3 / ((air + KELVIN) * viscosity**2)
    return 0.15 * math.pow(0.698 * grashof, 0.33) * float(conductivity) / height


def balance(p: HousingParameters, heat: float) -> tuple[float | None, float | None]:
    """The steady temperature in °C for this `heat` in kW, and the m² that the limit needs."""
    air, area, limit = p.air_temperature, p.housing_area, p.oil_limit
    if area is None and limit is None:
        return None, None
    if air is None:
        raise InputError("the heat balance needs air_temperature")
    if limit is not None and limit <= air:
        raise InputError(f"oil_limit {limit:g} must be above air_temperature {air:g}")
    height = p.housing_height / 1000 if p.housing_height else math.sqrt((area or 1) / 6)

    def flux(wall: float) -> float:
        h = p.heat_transfer or convection(wall, air, height) + radiation(wall, air, p.emissivity)
        return h * (wall - air) / 1000

    steady = None
    if area is not None:
        steady = (
            HOTTEST
            if area * flux(HOTTEST) < heat
            else zero_of(lambda wall: area * flux(wall) - heat, air, HOTTEST)
        )
    return steady, None if limit is None else heat / flux(limit)
