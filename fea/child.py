"""How to start one of our own functions in another process, and to start it quickly."""

import importlib.util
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


def defer_unused_numpy() -> None:
    """SciPy imports all of NumPy, and these parts take a tenth of a command. Load them on use.

    Only for a process that is our own, since it changes what other importers get.
    """
    import numpy

    for part in ("f2py", "testing"):
        name = f"numpy.{part}"
        spec = None if name in sys.modules else importlib.util.find_spec(name)
        if spec and spec.loader:
            spec.loader = importlib.util.LazyLoader(spec.loader)
            sys.modules[name] = vars(numpy)[part] = module = importlib.util.module_from_spec(spec)
            spec.loader.exec_module(module)
