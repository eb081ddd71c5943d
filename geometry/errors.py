"""The error for bad input, and helpers for wording it."""

import math


class InputError(ValueError):
    """The input describes nothing that can be analysed; the message says what would work."""


def at_most(limit: float, places: int = 3) -> str:
    """Print an upper limit rounded down, so that the printed value is itself accepted."""
    return f"{math.floor(limit * 10**places) / 10**places:.{places}f}"


def at_least(limit: float, places: int = 3) -> str:
    """Print a lower limit rounded up, so that the printed value is itself accepted."""
    return f"{math.ceil(limit * 10**places) / 10**places:.{places}f}"
