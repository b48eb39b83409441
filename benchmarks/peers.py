"""xl-cutting beside PackingSolver, first-fit decreasing and the published model."""

import json
import statistics
import subprocess
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from itertools import repeat
from pathlib import Path
from typing import NamedTuple

from benchmarks.common import Instance, first_fit_decreasing, instances, print_table, timed, use_one_core
from xl_cutting import InputError, solve

_FLOOR = 0.01  # seconds: anything quicker counts as this
_PEER = "PackingSolver"


class Run(NamedTuple):
    bars: int | None  # None: no plan
    residue: int
    patterns: int
    seconds: float


def peers(
    folder: Path | None = None,
    only: str = "",
    prefer: str = "leftover",
    time_limit: float = 10,
    peer_python: Path | None = None,
    paper: bool = True,
    each: int = 10,
) -> None:
    """Compare the solvers on seeded orders, or on a folder of instances, with one core each.

    --peer-python is a Python 3.12 that has packingsolver installed. --only names groups, with commas.
    """
    use_one_core()
    jobs = instances(folder, only, each)
    solve([(330, 9), (360, 5), (385, 11)], 1900, method="paper")  # so that no import is timed
    with _peer(peer_python, time_limit, leftovers=prefer == "leftover") as peer:
        solvers = {
            f"xl-cutting, prefer {prefer}": partial(
                _ours, prefer=prefer, method="auto", time_limit=time_limit
            ),
            _PEER: peer,
            "first-fit decreasing": _first_fit,
            "method paper": partial(_ours, prefer=prefer, method="paper", time_limit=time_limit)
            if paper
            else None,
        }
        runs = [{name: solver(job) for name, solver in solvers.items() if solver} for job in jobs]
    header = [
        "solver",
        "fewest bars",
        "and longest residue",
        "patterns",
        "total s",
        "median s",
        f"geometric mean of time over {_PEER}'s",
    ]
    print(f"{len(jobs)} jobs")
    print_table(header, [_row(name, jobs, runs) for name in runs[0]])


def _row(name: str, jobs: list[Instance], runs: list[dict[str, Run]]) -> list[object]:
    """The best is the known optimum, or else the best that any solver reached."""
    fewest = longest = 0
    for job, run in zip(jobs, runs, strict=True):
        bars = job.optimum or min(other.bars for other in run.values() if other.bars)
        if run[name].bars == bars:
            fewest += 1
            longest += run[name].residue == max(other.residue for other in run.values() if other.bars == bars)
    seconds = [max(_FLOOR, run[name].seconds) for run in runs]
    ratios = [
        ours / max(_FLOOR, run[_PEER].seconds)
        for ours, run in zip(seconds, runs, strict=True)
        if _PEER in run
    ]
    patterns = sum(run[name].patterns for run in runs)
    return [
        name,
        fewest,
        longest,
        patterns,
        sum(seconds),
        statistics.median(seconds),
        statistics.geometric_mean(ratios) if ratios else "-",
    ]


def _ours(job: Instance, prefer: str, method: str, time_limit: float) -> Run:
    try:
        plan, seconds = timed(
            lambda: solve(job.pieces, job.bar, prefer=prefer, method=method, time_limit=time_limit)
        )
    except InputError:  # too large for the published model
        return Run(None, 0, 0, 0)
    return Run(plan.bars, int(plan.longest_residue), len(plan.patterns), seconds)


def _first_fit(job: Instance) -> Run:
    bars, seconds = timed(lambda: first_fit_decreasing(job.pieces, repeat(job.bar)))
    return Run(len(bars), max(job.bar - sum(held) for _, held in bars), len(set(bars)), seconds)


@contextmanager
def _peer(
    python: Path | None, time_limit: float, leftovers: bool
) -> Iterator[Callable[[Instance], Run] | None]:
    if python is None:
        print(f"{_PEER} is left out: give --peer-python to include it.")
        yield None
        return
    command = [python, Path(__file__).with_name("packingsolver_server.py")]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as server:

        def ask(job: Instance) -> Run:
            assert server.stdin
            assert server.stdout
            print(json.dumps([job.bar, job.pieces, time_limit, leftovers]), file=server.stdin, flush=True)
            return Run(*json.loads(server.stdout.readline()))

        yield ask
