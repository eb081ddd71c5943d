"""How to start one of our own functions in another process."""

import sys
from pathlib import Path


def python_command(module: str, function: str) -> list[str]:
    """A command that calls the function from this very copy of the package.

    The caller's script is not imported, so it needs no `__main__` guard, and no file in the
    working folder can stand in for a module.
    """
    home = str(Path(__file__).parents[1])
    code = f"import sys; sys.path.insert(0, {home!r}); import {module} as m; m.{function}()"
    return [sys.executable, "-P", "-c", code]
