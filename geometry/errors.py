"""The error for bad input, and helpers for wording it."""

import math
from collections.abc import Callable


class InputError(ValueError):
    """The input describes nothing that can be analysed; the message says what would work."""


def at_most(limit: float) -> str:
    """Print an upper limit rounded down, so that the printed value is itself accepted."""
    return _rounded(limit, math.floor)


def at_least(limit: float) -> str:
    """Print a lower limit rounded up, so that the printed value is itself accepted."""
    return _rounded(limit, math.ceil)


def _rounded(limit: float, direction: Callable[[float], int]) -> str:
    places = 3 if abs(limit) >= 0.1 or not limit else min(3 - math.floor(math.log10(abs(limit))), 9)
    return f"{direction(limit * 10**places) / 10**places:.{places}f}"
