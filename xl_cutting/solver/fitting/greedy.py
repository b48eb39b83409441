"""Solutions made one pattern at a time, each repeated as often as the quantities allow."""

from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import TypeAlias

from xl_cutting.solver.core import Budget, Demand, Geometry, Solution, bundles, work

_MOST_BITS = 1 << 21  # of one subset sum, over all of its steps; past that, sizes are rounded up
_TRIES = 3  # to fill a bar by sizes, where mitres add a loss to them
_MOST_SIZES = 120  # that one bar chooses from


def fullest(sizes: Sequence[int], room: int, budget: Budget) -> list[int]:
    """The positions of the sizes that fill the room best. Of equal fillings, the earliest wins.

    Bit k of `free` says that some choice leaves exactly k free.
    """
    grid = room * max(1, len(sizes)) // _MOST_BITS + 1
    if grid > 1:
        sizes, room = [-(-size // grid) for size in sizes], room // grid
    free, before = 1 << room, []
    for size in sizes:
        before.append(free)
        free |= free >> size
        if free & 1:
            break
    budget.spend(work.subset_sum(len(before), room))
    gap, chosen = (free & -free).bit_length() - 1, []
    for position in range(len(before) - 1, -1, -1):
        if not before[position] >> gap & 1:
            chosen.append(position)
            gap += sizes[position]
    return chosen


def fullest_of(geometry: Geometry, pieces: Sequence[int], capacity: int, budget: Budget) -> list[int]:
    """The positions of the pieces that fill a bar best, last first."""
    sizes = [geometry.sizes[piece] for piece in pieces]
    if geometry.additive:
        return fullest(sizes, capacity, budget)
    return (
        _within(geometry, sizes, capacity, lambda chosen: [pieces[at] for at in chosen], capacity, budget)
        or []
    )


def _within(
    geometry: Geometry,
    sizes: Sequence[int],
    room: int,
    pattern: Callable[[list[int]], list[int]],
    capacity: int,
    budget: Budget,
) -> list[int] | None:
    """Fill the room by sizes. While that pattern overfills the bar, allow for its loss and fill it again."""
    for _ in range(_TRIES):
        chosen = fullest(sizes, room, budget)
        budget.spend(work.rate_loads(1))
        if (over := geometry.load(pattern(chosen)) - capacity) <= 0:
            return chosen
        room = max(0, sum(sizes[at] for at in chosen) - over)
    return None


class Remaining:
    """The pieces that are not yet on a bar."""

    def __init__(self, demand: Demand) -> None:
        self.demand = demand
        self.left = list(demand.quantities)
        self.pieces = list(demand.wanted)
        self.sizes = [demand.sizes[piece] for piece in self.pieces]

    def take(self, counts: dict[int, int], most: int) -> int:
        """Cut this pattern as often as possible, up to `most` times, and say how often."""
        repeats = min(most, *[self.left[piece] // n for piece, n in counts.items()])
        for piece, n in counts.items():
            self.left[piece] -= n * repeats
            if not self.left[piece]:
                position = bisect_left(self.pieces, piece)
                del self.pieces[position], self.sizes[position]
        return repeats


Rule: TypeAlias = Callable[[Remaining, int, Budget], dict[int, int]]


def longest_first(rest: Remaining, room: int, budget: Budget) -> dict[int, int]:
    """First-fit decreasing: the longest piece that still fits, again and again."""
    if not rest.demand.geometry.additive:
        return _longest_that_nest(rest, room, budget)
    counts, end, places = {}, len(rest.sizes), rest.demand.geometry.max_pieces or room
    while places and (end := bisect_right(rest.sizes, room, 0, end)):
        end -= 1
        piece, size = rest.pieces[end], rest.sizes[end]
        counts[piece] = n = min(rest.left[piece], room // size, places)
        room -= n * size
        places -= n
    budget.spend(work.first_fit_bar(len(counts)))
    return counts


def _longest_that_nest(rest: Remaining, capacity: int, budget: Budget) -> dict[int, int]:
    geometry, pattern, end = rest.demand.geometry, list[int](), len(rest.sizes)
    room, places = capacity, geometry.max_pieces or capacity
    while len(pattern) < places and (end := bisect_right(rest.sizes, room, 0, end)):
        end -= 1
        piece, size = rest.pieces[end], rest.sizes[end]
        n, over = min(rest.left[piece], room // size, places - len(pattern)), 0
        while n > 0 and (over := geometry.load(pattern + [piece] * n) - capacity) > 0:
            n -= -(-over // size)
        budget.spend(work.rate_loads(1))
        pattern += [piece] * n
        room = size - over if n <= 0 and pattern else capacity - geometry.size_of(pattern)
    return Counter(pattern)


def tightest(rest: Remaining, room: int, budget: Budget) -> dict[int, int]:
    """The longest piece that fits, and the others that leave least beside it."""
    end = bisect_right(rest.sizes, room)
    if not end or not budget.left:
        return longest_first(rest, room, budget)
    first = rest.pieces[end - 1]
    beside = room - rest.sizes[end - 1]
    end = bisect_right(rest.sizes, beside)
    options, sizes = [], []
    for position in range(end - 1, -1, -(end // _MOST_SIZES + 1)):
        piece, size = rest.pieces[position], rest.sizes[position]
        most = min(rest.left[piece] - (piece == first), beside // size)
        for n in (1,) if most == 1 else bundles(most):
            options.append((piece, n))
            sizes.append(size * n)
    budget.spend(work.list_fillers(len(sizes)))
    geometry, counts = rest.demand.geometry, {first: 1}

    def pattern(chosen: list[int]) -> list[int]:
        return [first, *(options[at][0] for at in chosen for _ in range(options[at][1]))]

    chosen = (
        fullest(sizes, beside, budget)
        if geometry.additive
        else _within(geometry, sizes, beside, pattern, room, budget)
    )
    for position in reversed(chosen or ()):
        piece, n = options[position]
        counts[piece] = counts.get(piece, 0) + n
    if chosen is None or (geometry.max_pieces and sum(counts.values()) > geometry.max_pieces):
        return longest_first(rest, room, budget)
    return counts


RULES = (longest_first, tightest)


@dataclass(frozen=True)
class Filled:
    solution: Solution
    rest: Demand  # what found no room


def fill(demand: Demand, bars: Iterable[tuple[int, int]], rule: Rule, budget: Budget) -> Filled:
    """Fill (capacity, count) bars in the given order."""
    rest, solution = Remaining(demand), Solution()
    for capacity, count in bars:
        while count and (counts := rule(rest, capacity, budget)):
            repeats = rest.take(counts, count)
            solution[tuple([piece for piece, n in counts.items() for _ in range(n)])] += repeats
            count -= repeats
    return Filled(solution, demand.having(rest.left))
