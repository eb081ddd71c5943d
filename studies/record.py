"""What all results share: read by key or attribute, stored as JSON, shown as tables."""

import copy
import html
from collections.abc import Iterator, Mapping
from typing import Any

from studies import FORMAT, __version__
from studies.inputs.spec import Values
from studies.tables import Table, UnitSystem, plain_text, printable


class Record(Mapping[str, Any]):
    """Named values that cannot be changed. Subclasses list theirs as annotations."""

    def __init__(self, data: Values) -> None:
        self.__dict__["_data"] = data

    def __getitem__(self, name: str) -> Any:
        value = self.__dict__["_data"][name]
        if isinstance(value, list):
            return [Record(item) if isinstance(item, dict) else item for item in value]
        return Record(value) if isinstance(value, dict) else value

    def __getattr__(self, name: str) -> Any:
        try:
            return self[name]
        except KeyError:
            raise AttributeError(name) from None

    def __setattr__(self, name: str, value: Any) -> None:
        raise AttributeError("a result cannot be changed; to_dict() gives a copy that can")

    def __iter__(self) -> Iterator[str]:
        return iter(self._data)

    def __len__(self) -> int:
        return len(self._data)

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self]

    def __repr__(self) -> str:
        return printable(repr(self._data))

    def to_dict(self) -> dict[str, Any]:
        """A copy in plain types: the object that `--json` prints, in mm, N and MPa."""
        return copy.deepcopy(dict(self._data))


class Outcome(Record):
    """The result of one command.

    Attributes:
        format: the version of this layout.
        analysis: the function or command that made it.
        version: of toothstress.
        case: every parameter, resolved. Passing them again repeats the analysis.
        warnings: sentences to read before citing the numbers.
    """

    format: int
    analysis: str
    version: str
    case: Record
    warnings: list[str]

    def tables(self, units: UnitSystem = "si") -> list[Table]:
        """The result as it is printed, in "si" or "us" units."""
        raise NotImplementedError

    def __repr__(self) -> str:
        warnings = (f"Warning: {warning}" for warning in self.warnings)
        return printable("\n".join([plain_text(self.tables()), *warnings]))

    def _repr_html_(self) -> str:
        warnings = (f"<p>Warning: {html.escape(warning)}</p>" for warning in self.warnings)
        return "".join([*(table.html() for table in self.tables()), *warnings])


def outcome(analysis: str, case: Values, warnings: list[str], **content: Any) -> Values:
    """The data of an `Outcome`."""
    head = {"format": FORMAT, "analysis": analysis, "version": __version__, "case": case}
    return head | content | {"warnings": warnings}


def flatten(data: Mapping[str, Any], prefix: str = "") -> Values:
    """Nested keys joined by underscores. Lists are left out."""
    row: Values = {}
    for name, value in data.items():
        if isinstance(value, dict):
            row |= flatten(value, f"{prefix}{name}_")
        elif not isinstance(value, list):
            row[prefix + name] = value
    return row
