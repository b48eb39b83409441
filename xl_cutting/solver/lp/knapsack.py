"""Pricing: the patterns that are worth most, given a whole-number worth for each size.

A table holds the most that a room can be worth. Where a table as long as the bar would be too large,
sizes are rounded down to a coarse grid. That table only overestimates, so it is a safe guide to a
search over the true sizes.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from xl_cutting.solver.core import Budget, Demand, Pattern, bundles, work

Whole: TypeAlias = NDArray[np.int64]

_EXACT_CELLS = 2_500_000
_COARSE_CELLS = 1_200_000
_COARSE_WIDTH = 4096
_SHARP_CELLS = 400_000_000
_STRIDE = 1000


class Knapsack:
    """The pieces of a demand that fit a capacity, laid out for tables. Items count from the smallest."""

    def __init__(self, demand: Demand, capacity: int) -> None:
        self.pieces = [piece for piece in demand.wanted if demand.sizes[piece] <= capacity]
        self.sizes = [demand.sizes[piece] for piece in self.pieces]
        self.most = [demand.most_on_a_bar(piece, capacity) for piece in self.pieces]
        self.bundles = [bundles(most) for most in self.most]
        self.capacity = capacity
        self.places = demand.geometry.max_pieces or 0  # for pieces on a bar; 0 where they do not run out
        self.place = int(self.places > 0)  # what a piece takes of the places

        rows = (len(self.pieces) + 1) * (self.places + 1)
        coarse = max(16, min(_COARSE_WIDTH, _COARSE_CELLS // rows))
        self.grid = 1 if rows * capacity <= _EXACT_CELLS else capacity // coarse + 1
        self.width = capacity // self.grid + 1

    @cached_property
    def cells(self) -> Whole:
        return np.empty((len(self.pieces) + 1, self.places + 1, self.width), np.int64)

    @cached_property
    def options(self) -> "Options":
        first = np.concatenate([[0], np.cumsum(self.most)]).astype(np.int64)
        item = np.repeat(np.arange(len(self.most)), self.most)
        count = np.arange(len(item)) - first[item] + 1
        return Options(first, item, count, count * np.array(self.sizes, np.int64)[item])

    def best_by_room(self, profit: Whole, budget: Budget) -> Whole:
        """The most that a bar can be worth, for each capacity on the grid."""
        best = np.zeros((self.places + 1, self.width), np.int64)
        for item, value in enumerate(profit[self.pieces].tolist()):
            if value:
                budget.spend(
                    work.KNAPSACK_ITEM + self._add(best if self.places else best[0], item, value, self.width)
                )
        return best[-1]  # type: ignore[no-any-return]

    def table(self, profit: Whole, budget: Budget, sharp: bool = False) -> "Table":
        """Row i holds the best of the items below i, in the room that item i can leave. Reuses `cells`."""
        values = profit[self.pieces]
        cells = self.cells if self.places else self.cells[:, 0]
        best = np.zeros(cells.shape[1:], np.int64)
        charge = 0.0
        for item, value in enumerate(values.tolist()):
            end = (self.capacity - self.sizes[item]) // self.grid + 1
            cells[item, ..., :end] = best[..., :end]
            charge += work.copy_row(end * (self.places + 1))
            if value:
                charge += self._add(best, item, value, end)
        budget.spend(charge)
        affordable = self.capacity * max(len(self.pieces), 100) <= _SHARP_CELLS
        return Table(
            self, values, self._sharp_row(values, budget) if sharp and self.grid > 1 and affordable else None
        )

    def _sharp_row(self, values: Whole, budget: Budget) -> Whole:
        """One row on the true sizes, with no limit on quantities, so that each item takes a single pass."""
        best = np.zeros(self.capacity + 1, np.int64)
        for size, value in zip(self.sizes, values.tolist(), strict=True):
            if best[size] >= value:
                continue
            while size < _STRIDE <= self.capacity:
                np.maximum(best[size:], best[:-size] + value, out=best[size:])
                size, value = 2 * size, 2 * value
                budget.spend(work.double_small_item(len(best)))
            for start in range(size, len(best), size):
                after = best[start : start + size]
                np.maximum(after, best[start - size : start - size + len(after)] + value, out=after)
            budget.spend(work.sweep_sharp_row(len(best) - size))
        return best

    def _add(self, best: Whole, item: int, value: int, end: int) -> float:
        charge = 0.0
        for n in self.bundles[item]:
            size = n * self.sizes[item] // self.grid
            if size < end:
                if self.places:
                    before, after = best[:-n, : end - size], best[n:, size:end]
                else:
                    before, after = best[: end - size], best[size:end]
                np.maximum(after, before + n * value, out=after)
                charge += work.update_row(after.size)
        return charge


@dataclass(frozen=True)
class Options:
    """Every (item, count) that a pattern can hold. Those of item i start at first[i]."""

    first: Whole
    item: Whole
    count: Whole
    size: Whole


@dataclass(frozen=True)
class Table:
    """A knapsack's table for one set of values."""

    knapsack: Knapsack
    values: Whole  # for each item
    sharp: Whole | None = None  # a second overestimate, by true room, that is free of the grid's error

    def at_most(self, item: Whole, places: Whole, room: Whole) -> Whole:
        """The most that items below `item` can add."""
        sack = self.knapsack
        row = (item * (sack.places + 1) + places) if sack.places else item
        cell = row * sack.width + (room if sack.grid == 1 else room // sack.grid)
        # Impossible choices read a wrong cell, and are sorted out by the caller.
        most: Whole = sack.cells.take(cell, mode="clip")
        return most if self.sharp is None else np.minimum(most, self.sharp.take(room, mode="clip"))

    def openings(self, capacities: Whole) -> Whole:
        """For each capacity and option, the most that a pattern is worth if that is its longest part."""
        sack, options = self.knapsack, self.knapsack.options
        room = capacities[:, None] - options.size
        rest = self.at_most(options.item, sack.places - options.count * sack.place, room)
        return np.where(room >= 0, rest + options.count * self.values[options.item], 0)

    def trace(self, capacity: int, option: int) -> Pattern:
        """The best pattern that opens with this option. Only for a table on the true sizes."""
        sack = self.knapsack
        item, count = sack.options.item.item(option), sack.options.count.item(option)
        pattern = [sack.pieces[item]] * count
        room, places = capacity - count * sack.sizes[item], sack.places - count * sack.place
        cells = sack.cells
        value = cells.item(item, places, room)
        while value:
            item = int(cells[: item + 1, places, room].searchsorted(value)) - 1
            while cells.item(item, places, room) != value:
                pattern.append(sack.pieces[item])
                value -= self.values.item(item)
                room -= sack.sizes[item]
                places -= sack.place
        return tuple(pattern)
