"""A study's stored cases as one table."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from operator import itemgetter
from typing import Any

from geometry.errors import InputError
from studies.analyses import SWEPT
from studies.case.spec import Values
from studies.sweep.compare import Source, method_of
from studies.sweep.store import Store


class ResultTable:
    """Streams rows of carried columns, the parameters, `status`, `message` and the results.

    `compare` adds methods to those that the study's own definition names.
    """

    def __init__(self, store: Store, compare: Mapping[str, Source] | None = None) -> None:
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
        renamed = dict(zip(self._carried, self.carried, strict=True))
        sources = {**manifest.get("compare", {}), **(compare or {})}
        if sources and self.kind.name != "analyze":
            raise InputError(f"compare needs a study of analyze, not of {self.kind.name}")
        self._methods = []
        for name, source in sources.items():
            method = method_of(
                name, source, carried, lambda key: (c.get(key) for c, _, _ in store.rows())
            )
            key = renamed.get(method.header)
            self._methods.append(replace(method, source=itemgetter(key)) if key else method)
        added = [column for method in self._methods for column in method.columns]
        self.columns = [
            *(n for n in self.carried if n not in added),
            *self._own[:-1],
            *added,
            "warnings",
        ]

    def records(self, asked: bool = False) -> Iterator[Values]:
        """With `asked`, the inputs are as given, so that "max" stays a word."""
        for number, (cells, inputs, row) in enumerate(self.store.rows(), 1):
            values = (
                dict(zip(self.carried, map(cells.get, self._carried), strict=True)) | inputs | row
            )
            for method in self._methods:
                values |= method.cells(
                    dict.fromkeys(self.columns, math.nan)
                    | {k: v for k, v in values.items() if v is not None},
                    number,
                )
            yield values | inputs if asked else values

    def __iter__(self) -> Iterator[list[Any]]:
        for values in self.records():
            values["warnings"] = " ".join(values.get("warnings", ()))
            if values.get("spectrum"):
                values["spectrum"] = " ".join(
                    f"{torque!r}:{share!r}" for torque, share in values["spectrum"]
                )
            if values.get("outline_center"):
                values["outline_center"] = " ".join(map(repr, values["outline_center"]))
            yield list(map(values.get, self.columns))
