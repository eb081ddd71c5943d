"""What a parameter accepts, and the one check that every way of giving it goes through."""

import difflib
import math
import numbers
import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any, Literal, get_type_hints

from geometry.errors import InputError
from studies.inputs.units import quantity

Values = dict[str, Any]
_YES, _NO = ("true", "yes", "1", "sí", "si"), ("false", "no", "0")


@dataclass(frozen=True)
class Spec:
    """A parameter's meaning and range.

    A number lies from `low` to `high` in `unit`; with `low` None, only the `words` are allowed.
    """

    help: str
    low: float | None = None
    high: float = 1e15
    unit: str = ""
    default: Any = None
    words: tuple[str, ...] = ()
    kind: Literal["number", "integer", "switch", "path", "pairs"] = "number"

    @property
    def allowed(self) -> str:
        """What would work, in words."""
        if self.kind in ("switch", "path"):
            return "true or false" if self.kind == "switch" else "the name of a file"
        if self.kind == "pairs":
            return "pairs of torque and share, such as 100:0.8 150:0.2"
        options = [f'"{word}"' for word in self.words]
        if self.low is not None:
            number = "a whole number" if self.kind == "integer" else "a number"
            bounds = f"from {self.low:g} to {self.high:g}"
            if self.high == 1e15:
                bounds = "above 0" if self.low else "from 0 up"
            options.insert(0, f"{number} {bounds}" + (f" ({self.unit})" if self.unit else ""))
        return " or ".join(options)


ABOVE_ZERO = 1e-15


@cache
def specs(parameters: type) -> dict[str, Spec]:
    """The specs of a TypedDict whose fields are annotated with them."""
    hints = get_type_hints(parameters, include_extras=True)
    return {name: hint.__metadata__[0] for name, hint in hints.items()}


def suggestion(name: str, known: Iterable[str], cutoff: float = 0.6) -> str | None:
    """The known name that `name` is most likely a slip for."""
    close = difflib.get_close_matches(name.lower().replace("-", "_"), list(known), 1, cutoff)
    return close[0] if close else None


def check_names(names: Iterable[Any], known: Iterable[str], what: str = "parameter") -> None:
    known = list(known)
    for name in names:
        if name not in known:
            close = suggestion(str(name), known)
            hint = f"did you mean {close}?" if close else f"the names are {', '.join(known)}"
            raise InputError(f"unknown {what} {name!r}; {hint}")


def parse(name: str, value: Any, spec: Spec) -> Any:
    """A value in its plain type and unit. Its range is not checked."""
    text = value.strip().lower() if isinstance(value, str) else None
    refused = InputError(f"{name} {value!r} must be {spec.allowed}")
    if spec.kind == "path":
        if not isinstance(value, str | os.PathLike) or text == "":
            raise refused
        return os.fspath(value)
    if spec.kind == "switch":
        if str(value).strip().lower() not in _YES + _NO:
            raise refused
        return str(value).strip().lower() in _YES
    if spec.kind == "pairs":
        return _pairs(name, value, spec, refused)
    # A word may be all digits, as an edition's year is.
    word = f"{value:g}" if isinstance(value, int | float) and abs(value) < 1e6 else text
    if word in spec.words:
        return word
    if spec.low is None or isinstance(value, bool):
        raise refused
    if isinstance(value, numbers.Real):
        number = math.inf if isinstance(value, int) and abs(value) > 10**300 else float(value)
    else:
        found = quantity(name, value, spec.unit)
        if found is None:
            raise refused
        number = found
    if not math.isfinite(number):
        raise refused
    return int(number) if spec.kind == "integer" and number.is_integer() else number


def _pairs(name: str, value: Any, spec: Spec, refused: InputError) -> list[list[float]]:
    if isinstance(value, str):
        value = [pair.split(":") for pair in value.replace(";", " ").split()]
    first, second = Spec("", 0, unit=spec.unit), Spec("", 0)
    try:
        pairs = [[parse(name, a, first), parse(name, b, second)] for a, b in value]
    except InputError:
        raise
    except (TypeError, ValueError):
        raise refused from None
    if not pairs or min(min(pair) for pair in pairs) < 0 or not any(a * b for a, b in pairs):
        raise refused
    return pairs


def clean(given: Mapping[str, Any], known: Mapping[str, Spec]) -> Values:
    """The given values, parsed and checked. None counts as not given; no defaults are added."""
    check_names(given, known)
    values = {}
    for name, raw in given.items():
        if raw is None:
            continue
        spec = known[name]
        value = values[name] = parse(name, raw, spec)
        if spec.low is not None and isinstance(value, int | float):
            whole = spec.kind != "integer" or isinstance(value, int)
            if not (whole and spec.low <= value <= spec.high):
                raise InputError(f"{name} {value:g} must be {spec.allowed}")
    return values


def with_defaults(values: Values, known: Mapping[str, Spec]) -> Values:
    """Every known parameter, in order: its value, or else its default."""
    return {name: values.get(name, spec.default) for name, spec in known.items()}
