"""The zero of a function of one number. Importing SciPy's would add half to a command's time."""

from collections.abc import Callable
from typing import Any


def zero_of(function: Callable[..., Any], a: float, b: float, *, xtol: float = 2e-12) -> float:
    """Between `a` and `b`, where its signs differ, by Chandrupatla's method (1997)."""
    fa, fb, t = float(function(a)), float(function(b)), 0.5
    if fa * fb > 0:
        raise ValueError("the function has the same sign at both ends")
    for _ in range(200):
        best, least = (a, fa) if abs(fa) < abs(fb) else (b, fb)
        margin = (4e-16 * abs(best) + xtol / 2) / max(abs(b - a), 1e-300)
        if least == 0 or margin > 0.5:
            return float(best)
        x = a + min(max(t, margin), 1 - margin) * (b - a)
        fx = float(function(x))
        if (fx > 0) == (fa > 0):
            c, fc = a, fa
        else:
            c, fc, b, fb = b, fb, a, fa
        a, fa, t = x, fx, 0.5
        # Inverse quadratic interpolation, where the three points show it to be safe.
        xi, phi = (a - b) / (c - b), (fa - fb) / (fc - fb)
        if phi**2 < xi and (1 - phi) ** 2 < 1 - xi:
            t = fa / (fb - fa) * fc / (fb - fc) + (c - a) / (b - a) * fa / (fc - fa) * fb / (
                fc - fb
            )
    raise ValueError("the search for a zero did not converge")
