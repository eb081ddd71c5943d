"""A progress bar on standard error."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.util import find_spec
from typing import Any


class Advance:
    """Moves a bar on by some steps, or to a `share` of the whole."""

    def __init__(self, bar: Any, in_lines: bool) -> None:
        self._bar, self._task, self._in_lines = bar, bar.tasks[0], in_lines

    def __call__(self, steps: int = 1) -> None:
        task = self._task
        tenth = 10 * task.completed // task.total
        self._bar.advance(task.id, steps)
        if self._in_lines and 10 * task.completed // task.total > tenth:
            left = f", {task.time_remaining:.0f} s left" if task.time_remaining else ""
            line = f"{task.description} {task.completed:.0f}/{task.total}{left}"
            print(line, file=sys.stderr, flush=True)

    def share(self, done: float) -> None:
        self(max(int(done * self._task.total - self._task.completed), 0))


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
        bar.add_task(label, total=total, completed=done)
        yield Advance(bar, shown and not live)
