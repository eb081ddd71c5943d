"""A study's stored cases as one table."""

from collections.abc import Iterator
from typing import Any

from geometry.errors import InputError
from studies.analyses import SWEPT
from studies.sweep.store import Store


class ResultTable:
    """Streams rows of carried columns, the parameters, `status`, `message` and the results."""

    def __init__(self, store: Store) -> None:
        manifest = store.manifest()
        if manifest is None:
            raise InputError(f"{store.home} holds no study")
        self.store, self.manifest, self.kind = store, manifest, SWEPT[manifest["analysis"]]
        carried: dict[str, Any] = {}
        found = dict.fromkeys([*self.kind.parameters.specs(), "status", "message"])
        for cells, _, row in store.rows():
            carried |= cells
            found |= row
        self._own = [
            name for name in found | dict.fromkeys(self.kind.headline) if name != "warnings"
        ] + ["warnings"]
        self._carried = list(carried)
        self.carried = [f"input_{name}" if name in self._own else name for name in carried]
        self.columns = self.carried + self._own

    def __iter__(self) -> Iterator[list[Any]]:
        for cells, inputs, row in self.store.rows():
            values: dict[str, Any] = inputs | row | {"warnings": " ".join(row.get("warnings", ()))}
            if values.get("spectrum"):
                values["spectrum"] = " ".join(
                    f"{torque!r}:{share!r}" for torque, share in values["spectrum"]
                )
            if values.get("outline_center"):
                values["outline_center"] = " ".join(map(repr, values["outline_center"]))
            yield [*map(cells.get, self._carried), *map(values.get, self._own)]
