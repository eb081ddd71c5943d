"""Numbers written as text, with or without a unit. Pint is loaded only when a unit needs it."""

import math
import re
from functools import cache, lru_cache
from typing import Any

from geometry.errors import InputError

_NUMBER = re.compile(
    r"([+-]?(?:\d[\d.,]*|[.,]\d+)(?:[eE][+-]?\d+)?)(?:/([1-9]\d{0,5}))?\s*(.{0,40})", re.DOTALL
)
_GROUPING = re.compile(r"(?<=\d)[ '’\u00a0\u202f\u2009](?=\d{3}(?!\d))")
_THOUSAND = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}")
_UNIT = re.compile(
    r"(?:1/)?[^\W\d]+(?:(?:\^|\*\*)-?\d(?:\.5)?)?(?:[ */][^\W\d]+(?:(?:\^|\*\*)-?\d)?)*"
)
# Spellings that engineers use and that Pint reads as something else, or not at all.
_SPELLINGS = {
    "°": "deg", "º": "deg", "grados": "deg", '"': "in", "Nm": "N m", "kNm": "kN m",
    "Nmm": "N mm", "CV": "metric_horsepower", "PS": "metric_horsepower",
    (
    "rev/min"
): "rpm", "r/min": "rpm", "KW": "kW", "kw": "kW", "Mpa": "MPa", "MPA": "MPa", "mpa": "MPa",
    "/in": "1/in", "N/mm2": "MPa", "N/mm²": "MPa", "um": "µm", "hours": "h",
}  # fmt: skip
_ANY_CASE = ("mm", "cm", "in", "inch", "deg", "lbf", "psi", "ksi", "hp", "rpm", "modules")
NO_UNIT = ("", "-", "1", "modules", "module", "HB")


def split(text: str) -> tuple[str, str, str] | None:
    """The digits, the denominator and the unit of a text such as "1,5 in" or "3/4 in"."""
    match = _NUMBER.fullmatch(_GROUPING.sub("", text.strip().replace("−", "-").replace("–", "-")))
    return (match[1], match[2] or "1", match[3].strip()) if match else None


def decimal_mark(digits: str) -> str | None:
    """The decimal mark that a number proves by itself: "1,5" does, "1,500" does not."""
    marks = [c for c in digits if c in ".,"]
    if not marks or _THOUSAND.fullmatch(digits):
        return None
    return marks[-1] if marks.count(marks[-1]) == 1 else {".": ",", ",": "."}[marks[-1]]


def to_number(digits: str, mark: str | None) -> float | None:
    """The value of digits with either decimal mark; None if they are no number.

    `mark` is the one known to be in use, which settles forms such as "1,250".

    Raises:
        InputError: the one separator may as well mark thousands.
    """
    if (match := _THOUSAND.fullmatch(digits)) and match[1] != mark:
        plain = digits.replace(match[1], "")
        raise InputError(
            f"{digits} may mean {plain} or {digits.replace(',', '.')}; write {plain}, or add a "
            f"zero to the decimals ({digits}0)"
        )
    point = decimal_mark(digits) or mark or "."
    group = "," if point == "." else "."
    whole, _, decimals = digits.partition(point)
    if group in decimals or (
        group in whole and not re.fullmatch(rf"[+-]?\d{{1,3}}(\{group}\d{{3}})+", whole)
    ):
        return None
    try:
        return float(digits.replace(group, "").replace(point, "."))
    except ValueError:
        return None


def quantity(
    name: str, value: Any, unit: str, mark: str | None = ".", assumed: str = ""
) -> float | None:
    """A text such as "20 hp", or a Pint quantity, as a number of `unit`; None if it is neither.

    `assumed` is the unit of a bare number, if that is not `unit`.
    """
    if hasattr(value, "magnitude") and hasattr(value, "units"):
        value = (
            f"{float(value.magnitude)!r} {value.units:D}".replace(" / ", "/")
            .replace(" * ", "*")
            .replace(" ** ", "**")
        )
    parts = split(value) if isinstance(value, str) else None
    if parts is None:
        return None
    try:
        number = to_number(parts[0], mark)
    except InputError as error:
        raise InputError(f"{name} {error}") from None
    if number is None:
        return None
    try:
        scale = factor(parts[2] or assumed, unit)
    except InputError as error:
        raise InputError(f"{name} {value!r}: {error}") from None
    return (
        float(f"{number / float(parts[1]) * scale:.15g}")
        if scale != 1
        else number / float(parts[1])
    )


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry()


@lru_cache(maxsize=256)
def factor(given: str, unit: str) -> float:
    """How many of `unit` make one of `given`.

    Raises:
        InputError: `given` is no unit, or has another dimension.
    """
    given = given.lower() if given.lower() in _ANY_CASE else _SPELLINGS.get(given, given)
    if given in ("", unit) or (given in NO_UNIT and unit in NO_UNIT):
        return 1.0
    if unit in NO_UNIT:
        counted = f"counted in {unit}" if unit else "a plain number"
        raise InputError(f"it is {counted}, so it takes no unit")
    spelled = re.sub(r"(?<=[a-zA-Z])[-·.⋅](?=[a-zA-Z])", " ", given)
    if unit in ("N", "N m"):  # nobody means the pound of mass here
        spelled = re.sub(r"\blbs?\b", "lbf", spelled)
    registry = _registry()
    try:
        if not _UNIT.fullmatch(spelled):
            raise ValueError(spelled)
        (size, root), (wanted_size, wanted_root) = (
            registry.get_root_units(u) for u in (spelled, unit)
        )
    except Exception:  # Pint's parser raises many kinds
        raise InputError(f"{given!r} is not a known unit; {unit} would work") from None
    # Pint reads 1 Hz as one radian a second; for a shaft it means one turn.
    if unit == "rpm" and root == registry.Unit("1/s"):
        size, root = 2 * math.pi * size, wanted_root
    if root != wanted_root:
        raise InputError(f"{given} has the wrong dimension; use a unit such as {unit}")
    return float(size / wanted_size)
