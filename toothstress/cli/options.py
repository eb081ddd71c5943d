"""Flags, made from the parameters' one definition."""

import argparse
import difflib
import re
from collections.abc import Collection, Mapping
from typing import Any, NoReturn

from geometry.errors import InputError
from studies.inputs import parameters as p
from studies.inputs.spec import Spec, Values, specs

PAIR = p.GearParameters, p.MateParameters, p.LoadParameters, p.ModelParameters
_PREFIX = "parameter_"


class Parser(argparse.ArgumentParser):
    """Raises instead of exiting. Flags cannot be abbreviated, since a new one could break that."""

    def __init__(self, **settings: Any) -> None:
        super().__init__(
            allow_abbrev=False, formatter_class=argparse.RawDescriptionHelpFormatter, **settings
        )
        self._negative_number_matcher = re.compile(r"-[\d.,]|-inf")  # also -1e-3 and -0,5

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}; see {self.prog} --help")


def unknown_flag(
    word: str, parser: argparse.ArgumentParser, commands: Mapping[str, argparse.ArgumentParser]
) -> InputError:
    if not word.startswith("-"):
        return InputError(f'unexpected {word!r}; put a value and its unit in quotes, as "20 hp"')
    flag = word.partition("=")[0]
    if owners := [name for name, command in commands.items() if flag in _flags(command)]:
        return InputError(f"{flag} is a flag of {', '.join(owners)}, not of {parser.prog}")
    close = difflib.get_close_matches(flag, _flags(parser), 1, cutoff=0.7)
    return InputError(
        f"unknown flag {word}; "
        + (f"did you mean {close[0]}?" if close else f"see {parser.prog} --help")
    )


def _flags(parser: argparse.ArgumentParser) -> list[str]:
    return [flag for action in parser._actions for flag in action.option_strings]


def _help(spec: Spec) -> str:
    details = [" | ".join(spec.words)] if spec.words else []
    if spec.default is not None and spec.kind != "switch":
        details.append(
            f"default {spec.default:g}"
            if isinstance(spec.default, float)
            else f"default {spec.default}"
        )
    return spec.help + (f" [{'; '.join(details)}]" if details else "")


def add_parameters(
    parser: argparse.ArgumentParser,
    *groups: type,
    without: Collection[str] = (),
    hidden: bool = False,
) -> None:
    """A flag for each parameter of the groups."""
    for group in groups:
        section = parser if hidden else parser.add_argument_group((group.__doc__ or "").rstrip("."))
        for name, spec in specs(group).items():
            if name in without:
                continue
            settings: Values = {
                "metavar": {"path": "FILE", "point": "X,Y"}.get(spec.kind)
                or spec.unit.upper().replace(" ", "*")
                or ("WORD" if spec.low is None else "X")
            }
            if spec.kind == "switch":
                settings = {"action": argparse.BooleanOptionalAction}
            text = argparse.SUPPRESS if hidden else _help(spec)
            section.add_argument(
                f"--{name.replace('_', '-')}", dest=_PREFIX + name, help=text, **settings
            )


def parameters(arguments: argparse.Namespace) -> Values:
    """The parameters that were given as flags."""
    return {
        name.removeprefix(_PREFIX): value
        for name, value in vars(arguments).items()
        if name.startswith(_PREFIX) and value is not None
    }


def add_case_file(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "file", nargs="?", help="a TOML case file or a result.json; flags override it"
    )


def add_output(parser: argparse.ArgumentParser, written: str, figures: bool = True) -> None:
    """The flags of a command that prints one result."""
    add_case_file(parser)
    parser.add_argument(
        "--json", action="store_true", help="print the result as JSON, in mm, N and MPa"
    )
    parser.add_argument("--units", choices=("si", "us"), default="si", help="of the printed tables")
    parser.add_argument("--out", metavar="DIR", help=f"write {written} here")
    if figures:
        add_no_figures(parser)
        parser.add_argument(
            "--figure-format", choices=("png", "svg", "pdf"), default="png", help="of the figures"
        )


def add_no_figures(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--no-figures", dest="figures", action="store_false", help="write the numbers only"
    )


def add_field(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--field",
        choices=("principal", "von-mises", "compression"),
        default="principal",
        help="the stress in the contours",
    )


def add_jobs(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--jobs", type=int, metavar="N", help="worker processes; by default one for each core"
    )
