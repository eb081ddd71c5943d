"""Rewrite the tables of docs/parameters.md from the parameters' definitions.

python scripts/parameter_tables.py
"""

import re
from pathlib import Path

from studies.inputs import parameters, rating
from studies.inputs.spec import specs

PAGE = Path(__file__).parents[1] / "docs/parameters.md"


def row(name, spec):
    default = f"{spec.default:g}" if isinstance(spec.default, float) else spec.default
    accepts = re.sub(r"^a (whole )?number (from )?", "", spec.allowed)
    accepts = re.sub(r'( or )?"([\w.-]+)"', lambda m: f"{', ' * bool(m[1])}`{m[2]}`", accepts)
    default = "" if default is None else str(default).lower()
    return f"| `{name}` | {default} | {accepts} | {spec.help} |\n"


def rewritten(page):
    """Each table stands under a heading that is the first sentence of its group's docstring."""
    for module in (parameters, rating):
        for group in vars(module).values():
            if isinstance(group, type) and hasattr(group, "__total__") and group.__doc__:
                title = re.escape(group.__doc__.split(".")[0])
                rows = "".join(row(*item) for item in specs(group).items())
                table = "| Name | Default | Accepts | Meaning |\n|---|---|---|---|\n" + rows
                pattern = rf"(### {title}\n\n(?:[^|#\n].*\n|\n)*?)(?:\|.*\n)+"
                page = re.sub(pattern, lambda match, table=table: match[1] + table, page)
    return page


if __name__ == "__main__":
    PAGE.write_text(rewritten(PAGE.read_text(encoding="utf-8")), encoding="utf-8")
