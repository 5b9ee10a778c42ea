"""A search's progress on standard error."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import click

from tmda.result import Progress

_SECONDS_BETWEEN_LINES = 2


@contextmanager
def shown_progress() -> Iterator[Callable[[Progress], None]]:
    """One line that is redrawn on a terminal. In a log, a new line every few seconds."""
    from tqdm import tqdm

    line = tqdm(bar_format="{desc}", leave=False, delay=0.5, disable=not sys.stderr.isatty())
    logged_at = 0.0

    def show(progress: Progress) -> None:
        nonlocal logged_at
        if progress.phase == "compiling":  # the compiler says so itself
            return
        text = (
            f"{progress.phase.capitalize()}: {progress.seconds:.1f} s, "
            f"{progress.extractions:,} extractions, {progress.front_size:,} paths"
        )
        if not line.disable:
            line.set_description_str(text, refresh=False)
            line.update()
        elif progress.seconds >= logged_at + _SECONDS_BETWEEN_LINES:
            logged_at = progress.seconds
            click.echo(text, err=True)

    with line:
        yield show
