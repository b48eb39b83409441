"""A depth-first search for a way to cut given bars in at most so many patterns.

Patterns are chosen from the most repeated down. So with k patterns to go, the next covers at least a
k-th of the bars that remain, and holds of each size at most its quantity over its repeats.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from operator import mul
from random import Random
from typing import TypeAlias

from xl_cutting.solver.aims.setups.choices import Choices, OutOfWorkError, charge
from xl_cutting.solver.core import Assignment, Bar, Budget, Demand, Supply, work

Rack: TypeAlias = tuple[tuple[int, int, int], ...]  # (origin, capacity, count), in that order
Found: TypeAlias = list[tuple[int, list[int], int]]  # (origin, count of each size, repeats)


@dataclass(frozen=True)
class Guide:
    """Duals that prune the search: by size, and at most so much on a bar of each capacity."""

    of_piece: Sequence[int]
    of_bar: dict[int, int]


class Regrouping:
    """With a `width`, only so many steps are tried at each point, in a random order. Without, all are."""

    def __init__(
        self,
        demand: Demand,
        groups: Sequence[Supply],
        budget: Budget,
        guide: Guide | None = None,
        width: int | None = None,
        random: Random | None = None,
    ) -> None:
        self.pieces, self.geometry = demand.wanted[::-1], demand.geometry
        if random:
            self.pieces.sort(key=lambda piece: -demand.sizes[piece] * (0.2 + random.random()))
        self.quantities = [demand.quantities[piece] for piece in self.pieces]
        self.guide = guide or Guide(demand.sizes, {group.capacity: group.capacity for group in groups})
        self.choices = Choices(
            [demand.sizes[piece] for piece in self.pieces],
            [self.guide.of_piece[piece] for piece in self.pieces],
            demand.geometry.max_pieces,
            budget,
        )
        self.rack: Rack = tuple(
            sorted((group.origin, group.capacity, group.count) for group in groups if group.count)
        )
        self.budget, self.width = budget, width
        self.exhausted = False  # whether the last search looked everywhere

    def find(self, patterns: int) -> Assignment | None:
        """An assignment by origin, with at most so many patterns."""
        bars = sum(count for _, _, count in self.rack)
        self.exhausted = False
        try:
            found = self._search(self.quantities, self.rack, patterns, bars)
        except OutOfWorkError:
            return None
        if found is None:
            self.exhausted = self.width is None
            return None
        assignment = Assignment()
        for origin, counts, repeats in found:
            pattern = [piece for piece, n in zip(self.pieces, counts, strict=True) for _ in range(n)]
            assignment[Bar(origin, tuple(sorted(pattern, reverse=True)))] += repeats
        return assignment

    def _search(self, left: list[int], rack: Rack, patterns: int, most_repeats: int) -> Found | None:
        if not rack:
            return None if any(left) else []
        charge(self.budget, work.regroup_node(len(left), len(rack)))
        bars, longest = sum(count for _, _, count in rack), _longest(rack)
        present = [size for size, n in zip(self.choices.sizes, left, strict=True) if n]
        if sum(present) > patterns * longest or sum(2 * size > longest for size in present) > patterns:
            return None
        if len({origin for origin, _, _ in rack}) > patterns:
            return None
        tried = 0
        for repeats in self._repeats(left, rack, bars, patterns, min(most_repeats, max(left))):
            for origin, counts, rest in self._steps(
                left, rack, repeats, bars - repeats if patterns <= 2 else None
            ):
                below = [n - repeats * count for n, count in zip(left, counts, strict=True)]
                if (found := self._search(below, rest, patterns - 1, repeats)) is not None:
                    return [(origin, counts, repeats), *found]
                if (tried := tried + 1) == self.width:
                    return None
        return None

    def _repeats(self, left: list[int], rack: Rack, bars: int, patterns: int, most: int) -> Sequence[int]:
        span = range(min(most, bars), -(-bars // patterns) - 1, -1)
        if patterns == 2:
            return self.choices.repeats_of_two(left, bars, _longest(rack), span)
        if self.width is None and patterns > 2:
            return span
        return self.choices.likely_repeats(left, {count for _, _, count in rack}, _longest(rack), span)

    def _steps(
        self, left: list[int], rack: Rack, repeats: int, last: int | None
    ) -> Iterator[tuple[int, list[int], Rack]]:
        """The patterns that can be repeated so often. `last` is the repeats of the one pattern after."""
        if (options := self.choices.counts(left, repeats, _longest(rack), last)) is None:
            return
        of_bar = self.guide.of_bar
        slack = sum(capacity * count for _, capacity, count in rack) - sum(map(mul, left, self.choices.sizes))
        gap = sum(of_bar[capacity] * count for _, capacity, count in rack) - sum(
            map(mul, left, self.choices.profits)
        )
        for first, (origin, capacity, _) in enumerate(rack):
            rest, room, profit = _after(rack, first, repeats, of_bar)
            if rest is None:
                continue
            shorter = rack[first - 1][1] if first and rack[first - 1][0] == origin else 0
            least = max(shorter * self.geometry.additive + 1, -((slack - room) // repeats))
            for counts in self.choices.patterns(options, least, capacity, -((gap - profit) // repeats)):
                if self.geometry.additive or shorter < self._load(counts) <= capacity:
                    yield origin, counts, rest

    def _load(self, counts: list[int]) -> int:
        charge(self.budget, work.rate_loads(1))
        return self.geometry.load(p for p, n in zip(self.pieces, counts, strict=True) for _ in range(n))


def _longest(rack: Rack) -> int:
    return max([capacity for _, capacity, _ in rack])


def _after(rack: Rack, first: int, repeats: int, of_bar: dict[int, int]) -> tuple[Rack | None, int, int]:
    """Take bars of one origin, from this group up. Returns the rest, and their capacity and worth."""
    rest, room, profit = list(rack[:first]), 0, 0
    for origin, capacity, count in rack[first:]:
        taken = min(count, repeats) if origin == rack[first][0] else 0
        repeats -= taken
        room += taken * capacity
        profit += taken * of_bar[capacity]
        if count > taken:
            rest.append((origin, capacity, count - taken))
    return (None if repeats else tuple(rest)), room, profit
