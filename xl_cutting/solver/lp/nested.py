"""Pricing and listing where a load is no sum of sizes.

Patterns grow one size at a time, from the largest. Of two in the same state, one that is no larger and
worth no less makes the other needless. A coarse table of what the remaining sizes can add, which takes no
loss into account and so only overrates, drops those that cannot reach the worth that is asked for.
"""

from bisect import bisect_right
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from xl_cutting.solver.core import MOVES, Budget, NestedGeometry, Pattern, work
from xl_cutting.solver.lp.knapsack import Knapsack, Whole
from xl_cutting.solver.lp.pricing import Priced

MOST_WORTH = 2.0**42  # of a pattern, so that `_needed` stays within NumPy's whole numbers

_CELLS, _WIDTH = 1_200_000, 1500  # of the table
_BEAM, _WIDEST = 400, 20_000  # patterns that are kept in a quick search, and in a thorough one
_MOST_CHILDREN = 400_000
_NEVER = -(2**62)

# The rows of an array of patterns.
_SIZE, _WORTH, _STATE, _PIECES, _NODE = range(5)


class Found(NamedTuple):
    """Patterns, as parallel arrays."""

    load: Whole
    least_load: Whole  # less than the load only where a better order may exist
    worth: Whole
    node: Whole
    overlooked: int  # the most by which a pattern that was dropped for lack of room may pass its need; or -1


class NestedSearch:
    """Over the pieces of a knapsack, at one set of profits."""

    def __init__(self, sack: Knapsack, geometry: NestedGeometry, profit: Whole, budget: Budget) -> None:
        self.sack, self.geometry, self.budget = sack, geometry, budget
        self.values: list[int] = profit[sack.pieces].tolist()
        self.grid = sack.capacity // max(16, min(_WIDTH, _CELLS // (len(sack.pieces) + 1))) + 1
        self.cells = sack.capacity // self.grid + 1
        self._trail: list[Whole] = []  # of each node: its parent, its item and their number

    def needs(self, capacities: Whole, thresholds: Whole) -> Whole:
        """For each cell of sizes, the least threshold of the capacities that hold it."""
        need = np.full(self.cells, -_NEVER)
        np.minimum.at(need, capacities // self.grid, thresholds)
        return np.minimum.accumulate(need[::-1])[::-1]

    def outlook(self, need: Whole) -> Whole:
        """Row i: the most that items below i can add to a pattern in each cell, less what it then needs."""
        sack, cells = self.sack, self.cells
        table = np.empty((len(sack.pieces) + 1, cells), np.int64)
        table[0] = -need
        for item, value in enumerate(self.values):
            row = table[item + 1]
            row[:] = table[item]
            for n in sack.bundles[item] if value else ():
                size = n * sack.sizes[item] // self.grid
                np.maximum(row[: cells - size], row[size:] + n * value, out=row[: cells - size])
        self.budget.spend(work.update_row(cells) * (len(sack.pieces) + sum(map(len, sack.bundles))))
        return table

    def run(self, outlook: Whole, width: int, every: bool = False) -> Found:
        """With `every`, no pattern makes another needless."""
        patterns, overlooked = np.zeros((5, 1), np.int64), -1
        self._trail, nodes = [np.zeros((3, 1), np.int64)], 1
        for item in reversed(range(len(self.values))):
            if not (every or self.values[item]):
                continue
            row = outlook[item]
            grown, trail = self._grown(patterns, item, row, nodes)
            self._trail.append(trail)
            nodes += trail.shape[1]
            patterns = np.concatenate([patterns, grown], axis=1)
            gain = patterns[_WORTH] + row[patterns[_SIZE] // self.grid]
            kept = np.flatnonzero(gain >= 0)
            if grown.size and not every:
                kept = kept[self._needed(patterns[:, kept])]
            most = min(width, _MOST_CHILDREN // self.sack.most[item - 1]) if self.budget.left else 0
            if len(kept) > most:
                kept = kept[np.argsort(-gain[kept], kind="stable")]
                overlooked, kept = max(overlooked, int(gain[kept[most:]].max())), kept[:most]
            patterns = patterns[:, kept]
            self.budget.spend(work.grow_nested(len(gain), self.sack.most[item]))
            if not len(kept) or (every and overlooked >= 0):
                break
        return self._found(patterns[:, patterns[_NODE] > 0], overlooked)

    def _grown(self, patterns: Whole, item: int, row: Whole, nodes: int) -> tuple[Whole, Whole]:
        sack, states = self.sack, self.geometry.states
        counts = np.arange(1, sack.most[item] + 1)[:, None]
        size, worth = (
            patterns[_SIZE] + counts * sack.sizes[item],
            patterns[_WORTH] + counts * self.values[item],
        )
        good = (size <= sack.capacity) & (worth + row.take(size // self.grid, mode="clip") >= 0)
        if sack.places:
            good &= patterns[_PIECES] + counts <= sack.places
        count, parent = np.nonzero(good)
        grown = patterns[:, parent]
        grown[_SIZE], grown[_WORTH] = size[good], worth[good]
        count += 1
        trail = np.stack([grown[_NODE], np.full(len(count), item), count])
        moves, before = states.moves[self.geometry.kinds[sack.pieces[item]]], states.chains.steps
        grown[_STATE] = [*map(moves.__getitem__, (grown[_STATE] * MOVES + count).tolist())]
        self.budget.spend(work.order_pieces(states.chains.steps - before))
        grown[_PIECES] += count
        grown[_NODE] = np.arange(nodes, nodes + len(count))
        return grown, trail

    def _needed(self, patterns: Whole) -> Whole:
        group = patterns[_STATE]
        if self.sack.places:
            group = group * (self.sack.places + 1) + patterns[_PIECES]
        order = np.lexsort((patterns[_SIZE], group))
        group, worth = group[order], patterns[_WORTH, order]
        # Each group is lifted above those before it, so that one running maximum serves them all.
        worth[1:] += np.cumsum(group[1:] != group[:-1]) * (int(worth.max()) + 1)
        better = np.ones(len(order), bool)
        better[1:] = worth[1:] > np.maximum.accumulate(worth)[:-1]
        return order[better]

    def _found(self, patterns: Whole, overlooked: int) -> Found:
        """Once the budget has run out, a new state gets a load that fits nothing, and is not exact."""
        states, size = self.geometry.states, patterns[_SIZE]
        numbers, at = np.unique(patterns[_STATE], return_inverse=True)
        losses = np.zeros((len(numbers), 3), np.int64)
        losses[:, :2] = self.sack.capacity
        for position, number in enumerate(numbers.tolist()):
            if number in states.losses or self.budget.left:
                before = states.chains.steps
                losses[position] = states.losses[number]
                self.budget.spend(work.order_pieces(1 + states.chains.steps - before))
        flush, whole, exact = losses[at].T
        bars = np.array([*self.geometry.flush, -_NEVER])
        load = np.minimum(size + whole, bars[bars.searchsorted(size + flush)])
        self._trail = [np.concatenate(self._trail, axis=1)]
        least = np.where(exact, load, size)
        return Found(load, least, patterns[_WORTH], patterns[_NODE], overlooked)

    def patterns(self, nodes: Whole) -> Iterator[Pattern]:
        """Of the last run."""
        trail, pieces = self._trail[0], self.sack.pieces
        self.budget.spend(work.trace_nested(len(nodes)))
        for node in nodes.tolist():
            pattern: list[int] = []
            while node:
                node, item, count = trail[:, node].tolist()
                pattern += [pieces[item]] * count
            yield tuple(pattern[::-1])


def _most(load: Whole, worth: Whole, capacities: Whole) -> Whole:
    order = np.argsort(load, kind="stable")
    best = np.concatenate([[0], np.maximum.accumulate(worth[order])])
    return best[load[order].searchsorted(capacities, "right")]


def price_nested(
    search: NestedSearch, capacities: Whole, prices: Whole, number: int, thorough: bool
) -> Priced:
    """As `price_patterns`. A quick search comes first, so that a thorough one has a record to beat."""
    patterns, record = list[Pattern](), prices
    for width in (_BEAM, _WIDEST)[: 1 + thorough]:
        found = search.run(search.outlook(search.needs(capacities, record + 1)), width)
        gain = found.worth - np.append(prices, -_NEVER)[capacities.searchsorted(found.load)]
        good = np.flatnonzero(gain > 0)
        patterns += search.patterns(found.node[good[np.argsort(-gain[good], kind="stable")[:number]]])
        best = np.maximum(record + 1 + found.overlooked, _most(found.least_load, found.worth, capacities))
        record = np.maximum(record, _most(found.load, found.worth, capacities))
        if found.overlooked < 0:
            break
    return Priced(patterns, best, blurred=thorough and found.overlooked >= 0)


def worth_by_capacity(search: NestedSearch, enough: float) -> Callable[[int], int]:
    """The most that a bar is worth, at any capacity. Only patterns that come near it are looked at."""
    cells, grid = search.cells, search.grid
    by_sizes = search.outlook(np.zeros(cells, np.int64))[-1][::-1]
    margin = min(cells, 2 * search.geometry.widest_joint // grid + cells // 150 + 1)
    floor = np.concatenate([np.zeros(margin, np.int64), by_sizes[: cells - margin]])
    sharp = int(np.count_nonzero(floor <= enough))
    found = search.run(search.outlook(np.where(floor <= enough, floor + 1, -_NEVER)), _WIDEST)
    order = np.argsort(found.least_load, kind="stable")
    loads, best = found.least_load[order].tolist(), [0, *np.maximum.accumulate(found.worth[order]).tolist()]

    def of_bar(capacity: int) -> int:
        cell = min(capacity // grid, cells - 1)
        most = max(best[bisect_right(loads, capacity)], floor.item(cell) + 1 + found.overlooked)
        return int(min(most, by_sizes.item(cell)) if cell < sharp else by_sizes.item(cell))

    return of_bar


def all_nested_patterns(
    search: NestedSearch, capacities: Whole, thresholds: Whole, most: int
) -> list[Pattern] | None:
    """As `all_full_patterns`. None too if the best order of one of them is not known."""
    need = search.needs(capacities, thresholds)
    found = search.run(search.outlook(need), 20 * most, every=True)
    least = np.append(np.minimum.accumulate(thresholds[::-1])[::-1], -_NEVER)
    bar = capacities.searchsorted(found.least_load)
    good = np.flatnonzero(found.worth >= least[bar])
    if (
        found.overlooked >= 0
        or len(good) > 4 * most
        or (capacities.searchsorted(found.load) != bar)[good].any()
    ):
        return None
    bars = dict(zip(search.patterns(found.node[good]), bar[good].tolist(), strict=True))
    within = {
        less
        for pattern, its in bars.items()
        for at in range(len(pattern))
        if bars.get(less := pattern[:at] + pattern[at + 1 :]) == its
    }
    return sorted(bars.keys() - within) if len(bars) - len(within) <= most else None
