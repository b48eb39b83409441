"""Jobs to measure on, first-fit decreasing as the yardstick, and tables."""

import json
import os
import random
import time
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

_T = TypeVar("_T")


@dataclass(frozen=True)
class Instance:
    group: str
    bar: int
    pieces: list[tuple[int, int]]
    optimum: int | None = None  # bars


def order(
    chance: random.Random, lengths: int, shortest: int, longest: int, most: int
) -> list[tuple[int, int]]:
    return [(length, chance.randint(1, most)) for length in chance.sample(range(shortest, longest), lengths)]


def _triplets(chance: random.Random, bars: int) -> list[tuple[int, int]]:
    pieces: Counter[int] = Counter()
    for _ in range(bars):
        first = chance.randint(380, 490)
        second = chance.randint(250, (1000 - first) // 2)
        pieces.update([first, second, 1000 - first - second])
    return list(pieces.items())


def generated(each: int) -> Iterator[Instance]:
    for seed in range(each):
        chance = random.Random(seed)
        yield Instance("workshop", 6000, order(chance, 12, 200, 2800, 12))
        yield Instance("factory", 12_000, order(chance, 25, 500, 6500, 200))
        yield Instance("triplets", 1000, _triplets(chance, 30), 30)
        yield Instance("fine grid", 1_200_000, order(chance, 30, 40_000, 600_000, 10))


def in_folder(folder: Path) -> Iterator[Instance]:
    """Jobs on one stock length, from .txt and .jsonl files as docs/benchmarks.md describes them."""
    for path in sorted(folder.rglob("*.txt")):
        rows = [
            [int(word) for word in line.split()] for line in path.read_text().splitlines() if line.strip()
        ]
        pieces: Counter[int] = Counter()
        for length, *quantity in rows[2:]:
            pieces[length] += quantity[0] if quantity else 1
        yield Instance(path.parent.name, rows[1][0], list(pieces.items()))
    for path in sorted(folder.rglob("*.jsonl")):
        for job in map(json.loads, path.read_text(encoding="utf-8").splitlines()):
            if "bars" in job and len(job["stock"]) == 1:
                yield Instance(
                    job["set"], job["stock"][0]["length"], [(a, b) for a, b in job["pieces"]], job["bars"]
                )


def instances(folder: Path | None, only: str, each: int = 10) -> list[Instance]:
    found = in_folder(folder) if folder else generated(each)
    return [instance for instance in found if not only or instance.group in only.split(",")]


def first_fit_decreasing(
    pieces: Iterable[tuple[int, int]], capacities: Iterable[int]
) -> list[tuple[int, tuple[int, ...]]]:
    """(capacity, pieces) for each bar that is cut, in the bars' order. Shares no code with the solver."""
    left = dict(sorted(pieces, reverse=True))
    bars = []
    for capacity in capacities:
        if not left:
            break
        room, held = capacity, []
        for length in [length for length in left if length <= capacity]:
            if length <= room:
                n = min(left[length], room // length)
                held += [length] * n
                room -= n * length
                left[length] -= n
                if not left[length]:
                    del left[length]
        if held:
            bars.append((capacity, tuple(held)))
    return bars


def timed(work: Callable[[], _T]) -> tuple[_T, float]:
    start = time.perf_counter()
    result = work()
    return result, time.perf_counter() - start


def use_one_core() -> None:
    """Child processes inherit it. Only Linux has the call; elsewhere, set the affinity by hand."""
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    print("| " + " | ".join(header) + " |\n|" + " --- |" * len(header))
    for row in rows:
        cells = [
            f"{cell:,.2f}" if isinstance(cell, float) else f"{cell:,}" if isinstance(cell, int) else str(cell)
            for cell in row
        ]
        print("| " + " | ".join(cells) + " |", flush=True)
