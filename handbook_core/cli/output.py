"""How every command prints, shows progress and ends."""

import json
import math
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated, NoReturn

import numpy as np
import typer

from handbook_core.basics.checks import Progress
from handbook_core.basics.verdict import Verdict
from handbook_core.calculators.result import Result
from handbook_core.views.plain_text import brief_text, printable, result_text
from handbook_core.views.report import write_report

BAD_INPUT = 2
Verbose = Annotated[bool, typer.Option("--verbose", help="Print every note, table and source.")]
_STATUS = {None: 0, Verdict.PASS: 0, Verdict.FAIL: 1, Verdict.INCONCLUSIVE: 3}


def present(
    result: Result,
    *,
    title: str,
    json_payload: Mapping[str, object] | None = None,
    report: Path | None = None,
    brief: Result | None = None,
) -> NoReturn:
    """Write the report if one is wanted, print the result or its JSON, and exit with the verdict's status.

    ``brief`` is printed in the result's place, cut to one screen.
    """
    if report:
        write_report(report, title, result)
        complain(f"Wrote {report}")
    if json_payload is None:
        typer.echo(brief_text(brief) if brief else result_text(result, title))
    else:
        print_json(json_payload)
    raise typer.Exit(_STATUS[result.verdict])


def print_json(payload: Mapping[str, object]) -> None:
    typer.echo(json.dumps(_plain(payload), indent=2, allow_nan=False))


def complain(message: str) -> None:
    """Print on standard error, which leaves standard output to the result."""
    typer.echo(printable(message), err=True)


@contextmanager
def progress_bar(label: str) -> Iterator[Progress]:
    """A bar on a terminal. In a log, a line for each fifth of any work that lasts over two seconds."""
    from rich import progress as bars
    from rich.console import Console

    console = Console(stderr=True)
    columns = (bars.SpinnerColumn(), bars.TextColumn("{task.description}", markup=False), bars.BarColumn())
    with bars.Progress(
        *columns, bars.TimeElapsedColumn(), console=console, transient=True, disable=not console.is_terminal
    ) as bar:
        task = bar.add_task(label, total=None)
        logged_fifths = -1

        def advance(done: int, total: int) -> None:
            nonlocal logged_fifths
            bar.update(task, completed=done, total=total)
            fifths = 5 * done // max(total, 1)
            if not console.is_terminal and fifths > logged_fifths and (bar.tasks[0].elapsed or 0) > 2:
                logged_fifths = fifths
                complain(f"{label}: {100 * done // max(total, 1)} %")

        yield advance


def _plain(value: object) -> object:
    """JSON has no numpy types, and no infinity."""
    if isinstance(value, np.generic | np.ndarray):
        value = value.tolist()
    if isinstance(value, Mapping):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
