"""A progress bar on standard error."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.util import find_spec
from typing import Protocol


class Advance(Protocol):
    def __call__(self, steps: int = 1) -> None: ...


@contextmanager
def progress_bar(label: str, total: int, shown: bool, done: int = 0) -> Iterator[Advance]:
    """Yields what moves the bar on. Where none can be drawn, it is a line for each tenth."""
    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeRemainingColumn

    console = Console(stderr=True)
    # In a notebook, rich draws its bar only through ipywidgets.
    live = shown and (find_spec("ipywidgets") if console.is_jupyter else console.is_terminal)
    columns = label, BarColumn(), MofNCompleteColumn(), TimeRemainingColumn(), "left"
    with Progress(*columns, console=console, disable=not live, transient=True) as bar:
        task = bar.add_task(label, total=total, completed=done)
        state = bar.tasks[0]

        def advance(steps: int = 1) -> None:
            tenth = 10 * state.completed // total
            bar.advance(task, steps)
            if shown and not live and 10 * state.completed // total > tenth:
                left = f", {state.time_remaining:.0f} s left" if state.time_remaining else ""
                print(f"{label} {state.completed:.0f}/{total}{left}", file=sys.stderr, flush=True)

        yield advance
