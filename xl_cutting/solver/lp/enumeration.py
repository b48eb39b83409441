"""A search over patterns on the true sizes, one size at a level, pruned by a knapsack table."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from xl_cutting.solver.core import Budget, Pattern, work
from xl_cutting.solver.lp.knapsack import Table, Whole

_CHUNK = 30_000  # children that are looked at in one go


@dataclass(frozen=True)
class Level:
    """Patterns with the same number of sizes, as parallel arrays."""

    bar: Whole  # which capacity
    parent: Whole
    option: Whole
    room: Whole
    places: Whole
    value: Whole
    bound: Whole  # the most that it can grow to be worth


class Reached(NamedTuple):
    """The patterns of one level that are worth their threshold."""

    depth: int
    level: Level
    nodes: Whole


class PatternTree:
    """The levels of patterns that can still reach their capacity's threshold."""

    def __init__(self, table: Table, capacities: Whole, thresholds: Whole, budget: Budget) -> None:
        self.table, self.thresholds, self.budget = table, thresholds, budget
        self.sizes = np.array(table.knapsack.sizes, np.int64)
        sack, options = table.knapsack, table.knapsack.options
        bound = table.openings(capacities)
        bar, option = np.nonzero((bound >= thresholds[:, None]) & (options.size <= capacities[:, None]))
        self.values = options.count * table.values[options.item]
        room, places = (
            capacities[bar] - options.size[option],
            sack.places - options.count[option] * sack.place,
        )
        self.levels = [Level(bar, bar, option, room, places, self.values[option], bound[bar, option])]

    def narrow(self, most: int) -> None:
        """Keep only the most promising patterns of the last level."""
        level = self.levels[-1]
        kept = np.argsort(self.thresholds[level.bar] - level.bound, kind="stable")[:most]
        self.levels[-1] = Level(*(column[kept] for column in vars(level).values()))

    def grow(self, most: int) -> bool:
        """Add the next level. False, and nothing added, if it would hold more than `most` patterns."""
        chosen, size = [], 0
        for some, gain in self._gains():
            row, option = np.nonzero(gain >= 0)
            chosen.append(np.stack([some[row], option, gain[row, option]]))
            size += len(row)
            if size > most or not self.budget.left:
                return False
        self._add_level(*np.concatenate(chosen, axis=1))
        return True

    def descend(self) -> None:
        """Grow each pattern by its most promising option alone, to the end."""
        while len(self.levels[-1].bar):
            chosen = [np.stack([some, gain.argmax(axis=1), gain.max(axis=1)]) for some, gain in self._gains()]
            best = np.concatenate(chosen, axis=1)
            self._add_level(*best[:, best[2] >= 0])

    def reached(self) -> Iterator[Reached]:
        for depth, level in enumerate(self.levels):
            if len(nodes := np.flatnonzero(level.value >= self.thresholds[level.bar])):
                yield Reached(depth, level, nodes)

    def patterns(self, depth: int, nodes: Whole) -> list[Pattern]:
        sack, options = self.table.knapsack, self.table.knapsack.options
        path = []
        for level in self.levels[depth::-1]:
            path.append(level.option[nodes])
            nodes = level.parent[nodes]
        chosen = np.stack(path[::-1], axis=1)
        counts = options.count[chosen]
        flat = np.repeat(np.array(sack.pieces)[options.item[chosen]].ravel(), counts.ravel()).tolist()
        ends = np.cumsum(counts.sum(axis=1)).tolist()
        self.budget.spend(work.list_patterns(len(ends)))
        return [tuple(flat[start:end]) for start, end in zip([0, *ends], ends, strict=False)]

    def _gains(self) -> Iterator[tuple[Whole, Whole]]:
        """For some patterns of the last level, and each option: its bound less the threshold."""
        sack, options, level = self.table.knapsack, self.table.knapsack.options, self.levels[-1]
        below = np.minimum(options.item[level.option], self.sizes.searchsorted(level.room, "right"))
        fan = options.first[below]
        ahead = level.value - self.thresholds[level.bar]
        order, start = np.argsort(-fan, kind="stable"), 0
        while start < len(order):
            width = max(1, int(fan[order[start]]))
            some = order[start : start + _CHUNK // width + 1]
            start += len(some)
            self.budget.spend(work.rate_children(len(some) * width))
            room = level.room[some, None] - options.size[:width]
            places = level.places[some, None] - options.count[:width] if sack.places else room
            gain = self.table.at_most(options.item[:width], places, room)
            gain += self.values[:width]
            gain += ahead[some, None]
            gain[((room | places) < 0) | (np.arange(width) >= fan[some, None])] = -1
            yield some, gain

    def _add_level(self, parent: Whole, option: Whole, gain: Whole) -> None:
        sack, options, level = self.table.knapsack, self.table.knapsack.options, self.levels[-1]
        self.budget.spend(work.add_level(len(parent)))
        bar, room = level.bar[parent], level.room[parent] - options.size[option]
        places = level.places[parent] - options.count[option] * sack.place
        value = level.value[parent] + self.values[option]
        self.levels.append(Level(bar, parent, option, room, places, value, gain + self.thresholds[bar]))


def all_full_patterns(
    table: Table, capacities: Whole, thresholds: Whole, most: int, budget: Budget
) -> list[Pattern] | None:
    """Every pattern that reaches its threshold and has no room for one more piece; None if too many."""
    tree, found = PatternTree(table, capacities, thresholds, budget), set[Pattern]()
    while len((level := tree.levels[-1]).bar):
        smallest = _smallest_spare(tree)
        full = (level.room < smallest) | ((level.places == 0) & (table.knapsack.places > 0))
        nodes = np.flatnonzero(full & (level.value >= thresholds[level.bar]))
        if len(nodes) > 4 * most:
            return None
        found.update(tree.patterns(len(tree.levels) - 1, nodes))
        if len(found) > most or not budget.left or not tree.grow(10 * most):
            return None
    return sorted(found)


def _smallest_spare(tree: PatternTree) -> Whole:
    """For each pattern of the last level, the smallest size of which it could take one more."""
    sack, options = tree.table.knapsack, tree.table.knapsack.options
    nodes = np.arange(len(tree.levels[-1].bar))
    tree.budget.spend(work.find_spare_pieces(len(tree.levels), len(nodes)))
    item, most = np.zeros(len(nodes), np.int64), np.array(sack.most)
    for level in tree.levels[::-1]:
        option = level.option[nodes]
        item += (options.item[option] == item) & (options.count[option] == most[options.item[option]])
        nodes = level.parent[nodes]
    return np.append(tree.sizes, sack.capacity + 1)[item]
