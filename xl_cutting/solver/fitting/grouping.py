"""Linear grouping: a linear program for more sizes than column generation can take.

Neighbouring sizes form a class, on a coarse grid. With each class at its smallest size, the program
gives a bound. With each at its mean, it says which classes go together on a bar, and true pieces are
then picked from them to fill the bar.
"""

from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from random import Random

from xl_cutting.solver.core import Budget, Demand, Geometry, Pattern, Solution, Supply, bars_of, work
from xl_cutting.solver.fitting.dive import Partial
from xl_cutting.solver.fitting.greedy import Remaining, fill, tightest
from xl_cutting.solver.lp import DualBound, Relaxation, Relaxed

_FEW_SIZES = 250  # a dive ends here, and leaves the rest to the exact methods
_CLASSES = 160
_WIDTH = 3000  # of the longest bar, on the grid
_FIXED_IN_A_ROUND = 0.6  # of the fractional plan; the next round makes up for what this one got wrong
_SHORT = 2  # grid units by which a bar's true load may fall short of the program's


@dataclass(frozen=True)
class _Classes:
    """A demand and supplies on the grid, and the true sizes that each class stands for."""

    demand: Demand
    supplies: list[Supply]
    members: list[list[int]]
    grid: int

    @classmethod
    def of(cls, demand: Demand, supplies: Sequence[Supply], rounded_down: bool) -> "_Classes":
        grid = max(supply.capacity for supply in supplies) // _WIDTH + 1
        sizes, quantities, wanted = demand.sizes, demand.quantities, demand.wanted
        by_size: dict[int, list[int]] = {}
        for start in range(0, len(wanted), each := -(-len(wanted) // _CLASSES)):
            some = wanted[start : start + each]
            mean = sum(sizes[p] * quantities[p] for p in some) / sum(quantities[p] for p in some)
            if size := sizes[some[0]] // grid if rounded_down else max(1, round(mean / grid)):
                by_size.setdefault(size, []).extend(some)
        totals = tuple(sum(quantities[piece] for piece in some) for some in by_size.values())
        return cls(
            Demand(Geometry(tuple(by_size), demand.geometry.max_pieces), totals),
            [replace(supply, capacity=supply.capacity // grid) for supply in supplies],
            list(by_size.values()),
            grid,
        )

    def solve(self, budget: Budget) -> Relaxed:
        bars = sorted(bars_of(self.supplies).items())
        start = fill(self.demand, bars, tightest, budget).solution
        return Relaxation(self.demand, self.supplies, start, budget).solve(budget)


def grouped_bound(
    demand: Demand, supplies: Sequence[Supply], longest: int, budget: Budget
) -> DualBound | None:
    """Pieces that fit a bar still fit it when they and the bar are rounded down to the grid."""
    classes = _Classes.of(demand, supplies, rounded_down=True)
    if not classes.members or (duals := classes.solve(budget).duals) is None:
        return None
    on_grid = duals.up_to(longest // classes.grid, budget)
    return DualBound(on_grid.total, lambda capacity: on_grid.of_bar(capacity // classes.grid))


def grouped_dive(partial: Partial, random: Random, budget: Budget) -> Partial:
    """Fix bars, round by round, until few sizes remain or a round fixes none."""
    while len(partial.demand.wanted) > _FEW_SIZES and partial.bars and budget.left:
        supplies = [supply for supply in partial.supplies if supply.count]
        classes = _Classes.of(partial.demand, supplies, rounded_down=False)
        repeats = classes.solve(budget).repeats
        if not budget.left:  # bars from an unfinished program would spoil all later rounds
            break
        capacities = sorted(bars_of(supplies))
        rest, fixed = Remaining(partial.demand), Solution()
        for of_classes, times in repeats.items():
            load = classes.demand.geometry.load(of_classes) * classes.grid
            capacity = capacities[bisect_left(capacities, load)]
            members = [classes.members[one] for one in of_classes]
            todo = int(times * _FIXED_IN_A_ROUND + random.random())
            while todo and budget.left:
                budget.spend(work.pick_from_classes(sum(map(len, members))))
                pattern = _picked(members, rest, capacity, random)
                if not pattern or partial.demand.geometry.load(pattern) < load - _SHORT * classes.grid:
                    break
                counts = Counter(pattern)
                fair = min(rest.left[piece] // n for piece, n in counts.items()) * _FIXED_IN_A_ROUND
                fixed[pattern] += (cut := rest.take(counts, min(todo, max(1, int(fair)))))
                todo -= cut
        if (deeper := partial.fixing(fixed)).demand == partial.demand:
            break
        budget.spend(work.fix_grouped_round(len(fixed), len(partial.demand.sizes)))
        partial = deeper
    return partial


def _picked(members: list[list[int]], rest: Remaining, capacity: int, random: Random) -> Pattern | None:
    """A piece of each class: any at first, and the last two so that they fill the bar best."""
    geometry, chosen = rest.demand.geometry, list[int]()

    def at_hand(pieces: list[int]) -> list[int]:
        return [piece for piece in pieces if rest.left[piece] > chosen.count(piece)]

    def longest_within(room: int, beside: list[int]) -> list[int]:
        at = bisect_right(rest.sizes, room) - 1
        while at >= 0 and rest.left[rest.pieces[at]] <= beside.count(rest.pieces[at]):
            at -= 1
        return [rest.pieces[at]] if at >= 0 else []

    for pieces in members[:-2]:
        if not (options := at_hand(pieces)):
            return None
        chosen.append(random.choice(options))
    starts = [[*chosen, piece] for piece in at_hand(members[-2])[::-1]] if len(members) > 1 else [chosen]
    ways = [start + longest_within(capacity - geometry.load(start), start) for start in starts]
    best = max((way for way in ways if geometry.load(way) <= capacity), key=geometry.load, default=[])
    return tuple(sorted(best, reverse=True))
