"""`xl-cutting solve`, once its arguments are parsed: run the files, and say how it went."""

import json
import signal
import sys
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from threading import Event

from xl_cutting.batch.asking import answered, next_time, with_a_bar
from xl_cutting.batch.paths import Paths
from xl_cutting.batch.running import FAILED, Result, exit_status, run_all, run_one
from xl_cutting.model import InputError, Problem
from xl_cutting.reading import SUFFIXES, Options, StockList
from xl_cutting.report.saving import check_writable, save
from xl_cutting.report.words import counted
from xl_cutting.report.workbooks import overview
from xl_cutting.workflow import Request, stock_from


def solve_files(
    paths: Paths, options: Options, stock: Path | None, jobs: int, as_json: bool, asking: bool = False
) -> int:
    """Returns the exit status. With `asking`, open questions are put to the user."""
    return exit_status(planned(paths, options, stock, jobs, as_json, asking))


def planned(
    paths: Paths, options: Options, stock: Path | None, jobs: int, as_json: bool, asking: bool
) -> list[Result]:
    results = []
    with _stop_on_interrupt() as stop, closing(_Display(len(paths.pairs))) as display:
        for result in _Run(stop, display, asking).results(paths, options, stock, jobs):
            results.append(result)
            _print(result, as_json)
            display.count_a_file()
    if paths.overview:
        check_writable(paths.overview)
        save(overview([result.entry for result in results]), paths.overview)
        if not as_json:
            done = sum(result.status != FAILED for result in results)
            print(f"{done} of {counted(len(results), 'file')} planned. Overview: {paths.overview}")
    return results


@dataclass(frozen=True)
class _Run:
    stop: Event
    display: "_Display"
    asking: bool

    def results(self, paths: Paths, given: Options, stock: Path | None, jobs: int) -> Iterator[Result]:
        for argument in paths.unmatched:
            yield Result.failure(
                argument, f"{argument}: no cut list ({', '.join(SUFFIXES)}) was found there."
            )
        only = paths.pairs[0][0] if len(paths.pairs) == 1 else None
        try:
            rows, options = self._stock(stock, given, only) if stock else (None, given)
        except InputError as error:
            yield from (Result.refusal(source, error) for source, _ in paths.pairs)
            return
        requests = [Request(source, output, options, rows) for source, output in paths.pairs]
        settle = partial(self._settled, given)
        if only:
            yield settle(requests[0], run_one(requests[0], self.stop, self.display.show))
        else:
            yield from run_all(requests, jobs, self.stop, settle)

    def _stock(self, path: Path, options: Options, only: Path | None) -> tuple[StockList, Options]:
        while True:
            try:
                return stock_from(path, options, only), options
            except InputError as error:
                if (more := self._answered(options, error.questions)) is None:
                    raise
                options = more

    def _settled(self, given: Options, request: Request, result: Result) -> Result:
        """Plans the file again for as long as the user answers its questions."""
        while options := self._answered(request.options, result.questions, result.lacks_stock):
            request = replace(request, options=options)
            result = run_one(request, self.stop, self.display.show)
        return (
            replace(result, lines=[*result.lines, *next_time(request.options, given)])
            if result.status != FAILED
            else result
        )

    def _answered(
        self, options: Options, questions: Sequence[Problem], lacks_stock: bool = False
    ) -> Options | None:
        if not (self.asking and (questions or lacks_stock)) or self.stop.is_set():
            return None
        with self.display.paused():
            return with_a_bar(options) if lacks_stock else answered(options, questions)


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


class _Display:
    """The step that is under way, and the count of files. Only a console gets it."""

    def __init__(self, files: int) -> None:
        from rich.console import Console
        from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn, TimeElapsedColumn

        self._progress = Progress(
            TextColumn("{task.description}", markup=False),
            BarColumn(20),
            *[MofNCompleteColumn()] * (files > 1),
            TimeElapsedColumn(),
            TextColumn("Ctrl-C keeps the best so far"),
            console=Console(stderr=True, soft_wrap=True),
            transient=True,
            redirect_stdout=sys.stdout.isatty(),
            disable=not sys.stderr.isatty(),
        )
        self._task = self._progress.add_task(
            "Planning" if files > 1 else "Reading", total=files if files > 1 else None
        )
        self._progress.start()

    def show(self, step: str) -> None:
        self._progress.update(self._task, description=step)

    def count_a_file(self) -> None:
        self._progress.advance(self._task)

    @contextmanager
    def paused(self) -> Iterator[None]:
        self.close()
        try:
            yield
        finally:
            self._progress.start()

    def close(self) -> None:
        if not self._progress.disable:
            self._progress.stop()
