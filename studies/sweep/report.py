"""A study's report: one page that needs no other file."""

import base64
import itertools
import re
from collections import Counter
from pathlib import Path
from typing import Any

import jinja2
import pandas as pd

from studies.analyses.analyze.result import METHODS, Result
from studies.figures import study as charts
from studies.figures.lines import spread
from studies.files.output import write_text
from studies.sweep.compare import citable, methods_in
from studies.sweep.findings import findings_table
from studies.sweep.results import ResultTable
from studies.sweep.worker import solve_case
from studies.tables import in_words, listed, number, written

MOST_ROWS = 2000
MOST_CHARTED = 50_000
MOST_REMARKS = 30


def write_report(table: ResultTable, contours: bool, size: str | None) -> Path:
    home, files, manifest = table.store.home, table.store.files, table.manifest
    varied = manifest["run"]["varied"]
    results, methods = table.kind.headline, methods_in(table.columns)
    if manifest["analysis"] == "analyze":
        results = [
            "fe_stress",
            "fe_J",
            "fe_error_estimate",
            *(f"{method}_deviation" for method in methods),
        ]
    shown = [
        name
        for name in (*table.carried, *varied, *results, "status", "message")
        if name in table.columns
    ]
    charted = [
        name
        for name in dict.fromkeys(
            [
                *varied,
                *results,
                *table.kind.headline,
                *(f"{m}_{key}" for m in methods for key in ("J", "stress")),
            ]
        )
        if name in table.columns
    ]
    picks = {name: table.columns.index(name) for name in shown}
    flag = table.columns.index("fe_converged") if "fe_converged" in table.columns else None
    rows = [
        [
            ("not converged", None)
            if name.startswith("fe_")
            and name in results
            and flag is not None
            and row[flag] is False
            else _cell(name, row[i], name in results)
            for name, i in picks.items()
        ]
        for row in itertools.islice(table, MOST_ROWS)
    ]
    # Charts go by the values asked for, so that "max" stays one line whatever it resolves to.
    solved = itertools.islice(filter(citable, table.records(asked=True)), MOST_CHARTED)
    points = [
        [str(v) if isinstance(v, list) else v for v in map(row.get, charted)] for row in solved
    ]

    files.remove_charts(keep_contours=not contours)
    frame = pd.DataFrame(points, columns=charted)
    drawn = charts.Charts(files.claim, size)
    drawn.study(frame, table.kind, varied, manifest["run"]["grid"])
    figures = drawn.captions
    warnings = list(manifest["run"]["warnings"])
    if contours and manifest["analysis"] == "analyze" and points:
        drawn.contours(_some_results(table), varied)
    elif contours:
        warnings.append("Contours are drawn only for solved cases of the analyze kind.")
    if files.has("charts/contours.png"):
        figures["Largest principal stress, on one colour scale"] = home / "charts/contours.png"
    counts = table.store.counts()
    if counts["ok"] > MOST_CHARTED:
        warnings.append(f"The charts show the first {MOST_CHARTED:,} solved cases.")

    specs = table.kind.parameters.specs()
    template = Path(__file__).with_name("report.html").read_text(encoding="utf-8")
    page = (
        jinja2.Environment(autoescape=True)
        .from_string(template)
        .render(
            manifest=manifest,
            counts=counts,
            inputs={
                section: {
                    in_words(name): written(value, specs[name].unit if name in specs else "")
                    for name, value in manifest.get(section, {}).items()
                }
                for section in ("case", "sweep", "sample")
            },
            findings=findings_table(table),
            notes=drawn.notes,
            title=listed([in_words(name) for name in varied] or ["one case"]),
            figures={
                caption: base64.b64encode(path.read_bytes()).decode()
                for caption, path in figures.items()
            },
            header=[
                f"{name} (%)"
                if name.endswith(("deviation", "estimate")) and name in results
                else name
                for name in shown
            ],
            rows=rows,
            warnings=warnings,
            remarks=remarks(table),
        )
    )
    return write_text(files.claim("report.html"), page)


def _some_results(table: ResultTable) -> list[Result]:
    """Up to twelve cases, spread through the study and solved again."""
    chosen = set(spread(range(table.store.counts()["ok"]), charts.MOST_CONTOURS))
    solved = (inputs for _, inputs, row in table.store.rows() if row["status"] == "ok")
    return [solve_case(table.kind, inputs) for i, inputs in enumerate(solved) if i in chosen]


def _cell(name: str, value: Any, result: bool) -> tuple[str, float | None]:
    """The text, and the number to sort by."""
    if value is None or isinstance(value, str | bool):
        return "" if value is None else str(value), None
    if not result:
        return f"{value:.10g}", value
    return f"{100 * value:z.2f}" if name.endswith(("deviation", "estimate")) else number(
        value
    ), value


def remarks(table: ResultTable) -> list[tuple[int, str]]:
    """The commonest warnings, notes and refusals, each with its number of cases and one example."""
    counts: Counter[str] = Counter()
    examples: dict[str, str] = {}
    for _, _, row in table.store.rows():
        texts = [
            *row.get("warnings", ()),
            *(
                f"{name}: {row[f'{key}_note']}"
                for key, name in METHODS.items()
                if row.get(f"{key}_note")
            ),
        ]
        if row.get("message"):
            texts.append(f"{row['status'].title()}: {row['message']}")
        for text in texts:
            kind = re.sub(r"-?\d[\d.e+-]*", "", text)
            counts[kind] += 1
            examples.setdefault(kind, text)
    return [(count, examples[kind]) for kind, count in counts.most_common(MOST_REMARKS)]
