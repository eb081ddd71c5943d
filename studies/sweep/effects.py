"""How much of a sampled result each parameter explains."""

import numpy as np
import pandas as pd

_DEGREE = 3


def effects(frame: pd.DataFrame, names: list[str], columns: list[str]) -> dict[str, float]:
    """Each parameter's share of the variance, at most over the `columns`; empty if cases are few.

    The result is fitted by a sum of one function of each parameter: a cubic in its rank, or a
    constant for each word. A stress or a factor is fitted in logarithms, as its causes multiply.
    """
    found: dict[str, float] = {}
    for column in columns:
        rows = frame[frame[column].notna()]
        parts = [_terms(rows[name]) for name in names]
        if (
            not parts
            or len(rows) < 3 * sum(part.shape[1] for part in parts)
            or not rows[column].var()
        ):
            continue
        y = rows[column].to_numpy()
        y = np.log(y) if y.min() > 0 and not column.endswith("_deviation") else y
        y = y - y.mean()
        weights = np.linalg.lstsq(np.hstack(parts), y, rcond=1e-9)[0]
        ends = np.cumsum([part.shape[1] for part in parts])[:-1]
        for name, part, own in zip(names, parts, np.split(weights, ends), strict=True):
            found[name] = max(found.get(name, 0), min(float((part @ own).var() / y.var()), 1))
    return found


def _terms(values: pd.Series) -> np.ndarray:
    if values.dtype.kind == "f":
        terms = np.polynomial.legendre.legvander(2 * values.rank(pct=True) - 1, _DEGREE)[:, 1:]
    else:
        terms = pd.get_dummies(values).to_numpy(float)
    return terms - terms.mean(0) if len(terms) else terms
