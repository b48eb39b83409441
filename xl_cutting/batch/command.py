"""`xl-cutting solve`, once its arguments are parsed: run the files, and say how it went."""

import json
import signal
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from threading import Event

from xl_cutting.batch.paths import Paths
from xl_cutting.batch.running import ALL_CUT, FAILED, PIECES_UNCUT, Result, run_all, run_one
from xl_cutting.model import InputError
from xl_cutting.reading import SUFFIXES, Options, open_sheets, read_stock_file
from xl_cutting.report.saving import check_writable, save
from xl_cutting.report.words import counted
from xl_cutting.report.workbooks import overview
from xl_cutting.workflow import Request


def solve_files(paths: Paths, options: Options, stock: Path | None, jobs: int, as_json: bool) -> int:
    """Returns the exit status."""
    results = []
    with _stop_on_interrupt() as stop, _progress(len(paths.pairs)) as show:
        for result in _results(paths, options, stock, jobs, stop, show):
            results.append(result)
            _print(result, as_json)
            show(None)
    statuses = {result.status for result in results}
    if paths.overview:
        check_writable(paths.overview)
        save(overview([result.entry for result in results]), paths.overview)
        if not as_json:
            planned = sum(result.status != FAILED for result in results)
            print(f"{planned} of {counted(len(results), 'file')} planned. Overview: {paths.overview}")
    return next((status for status in (FAILED, PIECES_UNCUT) if status in statuses), ALL_CUT)


def _results(
    paths: Paths, options: Options, stock: Path | None, jobs: int, stop: Event, show: Callable[[str], None]
) -> Iterator[Result]:
    for argument in paths.unmatched:
        yield Result.failure(argument, f"{argument}: no cut list ({', '.join(SUFFIXES)}) was found there.")
    try:
        rows = read_stock_file(open_sheets(stock), options) if stock else None
    except InputError as error:
        yield from (Result.failure(source, str(error)) for source, _ in paths.pairs)
        return
    requests = [Request(source, output, options, rows) for source, output in paths.pairs]
    yield from [run_one(requests[0], stop, show)] if len(requests) == 1 else run_all(requests, jobs, stop)


def _print(result: Result, as_json: bool) -> None:
    if as_json:
        print(json.dumps(result.json), flush=True)
    elif result.status == FAILED:
        print(*result.lines, sep="\n", file=sys.stderr)
    else:
        print(result.entry.source, *result.lines, f"Plan: {result.entry.output}", sep="\n  ", flush=True)


@contextmanager
def _stop_on_interrupt() -> Iterator[Event]:
    """The first Ctrl-C ends the search; the second ends the program."""
    stop = Event()

    def interrupt(*_: object) -> None:
        if stop.is_set():
            raise KeyboardInterrupt
        stop.set()

    before = signal.signal(signal.SIGINT, interrupt)
    try:
        yield stop
    finally:
        signal.signal(signal.SIGINT, before)


@contextmanager
def _progress(files: int) -> Iterator[Callable[[str | None], None]]:
    """A function that shows a step or, given None, counts a file. Only a console gets a display."""
    if not sys.stderr.isatty():
        yield lambda step: None
        return

    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn, TimeElapsedColumn

    counter = [MofNCompleteColumn()] if files > 1 else []
    hint = TextColumn("Ctrl-C keeps the best so far")
    columns = [
        TextColumn("{task.description}", markup=False),
        BarColumn(20),
        *counter,
        TimeElapsedColumn(),
        hint,
    ]
    console = Console(stderr=True, soft_wrap=True)
    with Progress(*columns, console=console, transient=True, redirect_stdout=sys.stdout.isatty()) as display:
        task = display.add_task("Planning" if files > 1 else "Reading", total=files if files > 1 else None)
        yield lambda step: display.update(task, description=step) if step else display.advance(task)
