"""Store a result in a folder with its tables and figures, and open it again."""

from pathlib import Path
from typing import Literal

from geometry.errors import InputError
from studies.analyses import ANALYSES
from studies.analyses.declaration import FigureOptions
from studies.files.output import folder, sparing, write_json
from studies.files.text import FilePath, read_document
from studies.record import Outcome

FIGURE_FORMATS, FIELDS = ("png", "svg", "pdf"), ("principal", "von-mises", "compression")


def load(path: FilePath) -> Outcome:
    """Open a stored result: a result.json, or the folder that holds it. Nothing is solved.

    Raises:
        InputError: it is no result, or it is in a newer format.
    """
    file = Path(path) / "result.json" if Path(path).is_dir() else Path(path)
    content = read_document(file)
    if str(content.get("analysis")) not in ANALYSES or "warnings" not in content:
        raise InputError(f"{file} is not a result that toothstress stored")
    return ANALYSES[content["analysis"]].result.from_dict(content)


def save(
    result: Outcome,
    out: FilePath,
    *,
    figures: bool = True,
    figure_format: Literal["png", "svg", "pdf"] = "png",
    field: Literal["principal", "von-mises", "compression"] = "principal",
    mesh_lines: bool = False,
    deformed: bool = False,
    animate: bool = False,
) -> list[Path]:
    """Write what `--out` writes, numbers first, and return the files. See docs/results.md.

    Args:
        result: from `analyze`, `converge`, `cycle`, `rate` or `optimize`.
        out: a folder; files of the same names in it are replaced.
        figures: False writes the numbers only.
        figure_format: "png", "svg" or "pdf".
        field: the stress in the contours: "principal", "von-mises" or "compression".
        mesh_lines: draw the elements on the contours.
        deformed: draw the contours on the magnified deformed shape.
        animate: for a cycle, also write a GIF of both gears rolling.
    """
    for name, value, known in (
        ("figure_format", figure_format, FIGURE_FORMATS),
        ("field", field, FIELDS),
    ):
        if value not in known:
            raise InputError(f"{name} {value!r} must be {' or '.join(known)}")
    analysis, home, outline = ANALYSES[result.analysis], folder(out), result.case.get("outline")
    options = FigureOptions(home, figure_format, field, mesh_lines, deformed, animate)
    with sparing(outline):
        files = [write_json(home / "result.json", result.to_dict())]
        if hasattr(analysis.module, "write_numbers"):
            files += analysis.module.write_numbers(result, home)
        if figures and outline:
            from studies.figures.outline import write_reading

            files.append(write_reading(result, options.path("outline")))
        return [*files, *(analysis.write_figures(result, options) if figures else ())]
