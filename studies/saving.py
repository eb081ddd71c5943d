"""Store a result in a folder with its tables and figures, and open it again."""

import logging
from pathlib import Path
from typing import Literal

from fea.field import FIELD_LABELS, FieldName, write_field
from geometry.errors import InputError
from studies.convergence import ConvergenceResult
from studies.cycle import CycleResult
from studies.export import write_outline
from studies.fields import case_of, field_of, fillet_stress, smooth_solution
from studies.inputs.files import FilePath, read_document
from studies.optimization import OptimizationResult, optimized_profile
from studies.output import folder, replacing, sparing, write_csv, write_json
from studies.rating.result import RatingResult
from studies.record import Outcome
from studies.result import Result

FigureFormat = Literal["png", "svg", "pdf"]
KINDS: dict[str, type[Outcome]] = {
    "analyze": Result,
    "converge": ConvergenceResult,
    "cycle": CycleResult,
    "rate": RatingResult,
    "optimize": OptimizationResult,
}
log = logging.getLogger("toothstress")


def load(path: FilePath) -> Outcome:
    """Open a stored result: a result.json, or the folder that holds it. Nothing is solved.

    Raises:
        InputError: it is no result, or it is in a newer format.
    """
    file = Path(path) / "result.json" if Path(path).is_dir() else Path(path)
    content = read_document(file)
    if str(content.get("analysis")) not in KINDS or "warnings" not in content:
        raise InputError(f"{file} is not a result that toothstress stored")
    return KINDS[content["analysis"]](content)


def save(
    result: Outcome,
    out: FilePath,
    *,
    figures: bool = True,
    figure_format: FigureFormat = "png",
    field: FieldName = "principal",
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
    for name, value, options in (
        ("figure_format", figure_format, ("png", "svg", "pdf")),
        ("field", field, FIELD_LABELS),
    ):
        if value not in options:
            raise InputError(f"{name} {value!r} must be {' or '.join(options)}")
    with sparing(result.case.get("outline")):
        return _save(
            result, folder(out), figures, figure_format, field, mesh_lines, deformed, animate
        )


def _save(
    result: Outcome,
    home: Path,
    figures: bool,
    figure_format: FigureFormat,
    field: FieldName,
    mesh_lines: bool,
    deformed: bool,
    animate: bool,
) -> list[Path]:
    files = [write_json(home / "result.json", result.to_dict()), *_write_numbers(result, home)]
    if not figures or isinstance(result, RatingResult):
        return files

    from studies.figures import cycle, figure, outline, refinement, root, tooth

    def named(stem: str) -> Path:
        files.append(home / f"{stem}.{figure_format}")
        return files[-1]

    if result.case.get("outline"):
        outline.write_reading(case_of(result), named("outline"))
    if isinstance(result, Result):
        for warning in tooth.write_contour(result, named("contour"), field, mesh_lines, deformed):
            log.warning(warning)
        with figure([named("fillet")]) as fig:
            tooth.plot_fillet_stress(result, fig.subplots())
    elif isinstance(result, ConvergenceResult):
        refinement.write_convergence(result, named("convergence"))
    elif isinstance(result, OptimizationResult):
        root.write_comparison(result, named("root"))
    elif isinstance(result, CycleResult):
        cycle.write_charts(result, named("cycle"))
        with figure([named("subsurface")], 5.0, 3.2) as fig:
            cycle.plot_subsurface(result, fig.subplots())
        if animate:
            files.append(cycle.write_animation(result, home / "cycle.gif", field))
    return files


def _write_numbers(result: Outcome, home: Path) -> list[Path]:
    if isinstance(result, Result):
        case, along = case_of(result), fillet_stress(result)
        with replacing(home / "mesh.vtu") as scratch:
            write_field(scratch, field_of(case, smooth_solution(case)))
        return [
            home / "mesh.vtu",
            write_csv(home / "fillet.csv", list(along), zip(*along.values(), strict=True)),
        ]
    if isinstance(result, OptimizationResult):
        profile, module = optimized_profile(result), result.case.module
        return [
            write_outline(home / "outline.csv", profile, module, whole=False),
            write_outline(home / "outline.dxf", profile, module, whole=profile.teeth <= 1000),
        ]
    for key, name in (("positions", "cycle.csv"), ("meshes", "convergence.csv")):
        if key in result:
            return [
                write_csv(
                    home / name, list(result[key][0]), (list(row.values()) for row in result[key])
                )
            ]
    return []
