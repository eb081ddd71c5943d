"""Put back what a library changes in the process that it is loaded into."""

import contextlib
import ctypes
import locale
import os
import signal
import sys
from collections.abc import Iterator

_VARIABLES = "PATH", "PYTHONPATH", "KMP_DUPLICATE_LIB_OK"


@contextlib.contextmanager
def left_as_found() -> Iterator[None]:
    """gmsh makes a broken pipe fatal, and changes the locale, the stack limit and the environment.

    It does so in C, unseen by Python, so the same level is used to undo it, from any thread.
    """
    with contextlib.ExitStack() as undo:
        undo.callback(locale.setlocale, locale.LC_ALL, locale.setlocale(locale.LC_ALL))
        for name in _VARIABLES:
            undo.callback(_set_variable, name, os.environ.get(name))
        if sys.platform != "win32":
            import resource

            limit = resource.RLIMIT_STACK
            undo.callback(resource.setrlimit, limit, resource.getrlimit(limit))
            sigaction, action = ctypes.CDLL(None).sigaction, ctypes.create_string_buffer(512)
            sigaction(int(signal.SIGPIPE), None, action)
            undo.callback(sigaction, int(signal.SIGPIPE), action, None)
        yield


def _set_variable(name: str, value: str | None) -> None:
    if value is None:
        os.environ.pop(name, None)
        os.unsetenv(name)
    else:
        os.environ[name] = value
