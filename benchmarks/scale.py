"""How the solver's time and memory grow."""

import random
import statistics
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from itertools import repeat
from multiprocessing import get_context
from pathlib import Path

from benchmarks.common import first_fit_decreasing, instances, order, print_table, timed
from xl_cutting import solve


def scale(folder: Path | None = None, only: str = "workshop,factory") -> None:
    """The default aims, with the quantities as they are and times 1,000."""
    solve([(330, 9), (360, 5), (385, 11)], 1900)
    times: dict[int, list[float]] = {1: [], 1000: []}
    proven = dict.fromkeys(times, 0)
    for job in instances(folder, only):
        for factor, seconds in times.items():
            plan, took = timed(partial(solve, [(length, n * factor) for length, n in job.pieces], job.bar))
            seconds.append(took)
            proven[factor] += plan.residue_proven
    print_table(
        ["quantities times", "jobs", "proven", "median s", "total s", "ratio"],
        [
            [f, len(s), proven[f], statistics.median(s), sum(s), sum(s) / sum(times[1])]
            for f, s in times.items()
        ],
    )


def large(time_limit: float = 10) -> None:
    """Many distinct lengths, each job in a fresh process. For Linux."""
    jobs = [
        (1000, 12_000, 300, 6000),
        (5000, 12_000, 300, 6000),
        (5000, 1_200_000, 30_000, 600_000),
        (5000, 1_200_000, 1000, 60_000),
        (2000, 120_000, 25_000, 60_000),
    ]
    with ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as pool:
        print_table(
            ["lengths", "bar", "pieces", "bars", "bound", "first-fit decreasing", "s", "MB"],
            pool.map(_large, jobs, repeat(time_limit)),
        )


def _large(job: tuple[int, int, int, int], time_limit: float) -> list[object]:
    import resource

    lengths, bar, shortest, longest = job
    pieces = order(random.Random(0), lengths, shortest, longest, 4)
    plan, seconds = timed(lambda: solve(pieces, bar, time_limit=time_limit))
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss >> 10
    first_fit = len(first_fit_decreasing(pieces, repeat(bar)))
    return [
        lengths,
        bar,
        f"{shortest:,} to {longest:,}",
        plan.bars,
        plan.cost_bound // bar,
        first_fit,
        seconds,
        megabytes,
    ]
