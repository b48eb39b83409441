"""A depth-first search for a way to cut given bars in at most so many patterns.

Patterns are chosen from the most repeated down. So with k patterns to go, the next covers at least a
k-th of the bars that remain, and holds of each size at most its quantity over its repeats.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from random import Random
from typing import TypeAlias

from xl_cutting.solver.core import Assignment, Bar, Budget, Demand, Supply, work

Rack: TypeAlias = tuple[tuple[int, int, int], ...]  # (origin, capacity, count), in that order
Found: TypeAlias = list[tuple[int, list[int], int]]  # (origin, count of each size, repeats)

_BITS = 1 << 15  # up to this capacity, loads are looked ahead as sets of bits


class _OutOfWorkError(Exception):
    pass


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
        self.pieces = demand.wanted[::-1]
        if random:
            self.pieces.sort(key=lambda piece: -demand.sizes[piece] * (0.2 + random.random()))
        self.sizes = [demand.sizes[piece] for piece in self.pieces]
        self.quantities = [demand.quantities[piece] for piece in self.pieces]
        self.guide = guide or Guide(demand.sizes, {group.capacity: group.capacity for group in groups})
        self.profits = [self.guide.of_piece[piece] for piece in self.pieces]
        self.max_pieces = demand.geometry.max_pieces
        self.rack: Rack = tuple(
            sorted((group.origin, group.capacity, group.count) for group in groups if group.count)
        )
        self.budget, self.width, self.random = budget, width, random
        self.exhausted = False  # whether the last search looked everywhere

    def find(self, patterns: int) -> Assignment | None:
        """An assignment by origin, with at most so many patterns."""
        bars = sum(count for _, _, count in self.rack)
        self.exhausted = False
        try:
            found = self._search(self.quantities, self.rack, patterns, bars)
        except _OutOfWorkError:
            return None
        if found is None:
            self.exhausted = self.width is None
            return None
        assignment = Assignment()
        for origin, counts, repeats in found:
            pattern = [piece for piece, n in zip(self.pieces, counts, strict=True) for _ in range(n)]
            assignment[Bar(origin, tuple(sorted(pattern, reverse=True)))] += repeats
        return assignment

    def _spend(self, work: float) -> None:
        self.budget.spend(work)
        if not self.budget.left:
            raise _OutOfWorkError

    def _search(self, left: list[int], rack: Rack, patterns: int, most_repeats: int) -> Found | None:
        if not rack:
            return None if any(left) else []
        self._spend(work.regroup_node(len(left), len(rack)))
        bars, longest = sum(count for _, _, count in rack), max(capacity for _, capacity, _ in rack)
        present = [size for size, n in zip(self.sizes, left, strict=True) if n]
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
        least, most = -(-bars // patterns), min(most, bars)
        if most - least < 12 or (self.width is None and patterns > 2):
            return range(most, least - 1, -1)
        longest = max(capacity for _, capacity, _ in rack)
        if patterns == 2:
            # A quantity is m * a + (bars - m) * b, so unless a = b, the counts a and b give the repeats m.
            uneven = [
                (min(n, longest // size), n) for size, n in zip(self.sizes, left, strict=True) if n % bars
            ]
            if not uneven:
                return range(most, least - 1, -1)
            top, n = min(uneven)
            self._spend(work.solve_for_repeats(top, most - least))
            if top * top > most - least:
                return range(most, least - 1, -1)
            pairs = [(n - bars * b, a - b) for a in range(top + 1) for b in range(top + 1) if a != b]
            found = {above // step for above, step in pairs if above % step == 0}
        else:
            found = {count for _, _, count in rack}
            for size, n in zip(self.sizes, left, strict=True):
                found.update(n // count for count in range(1, min(n // least, longest // size) + 1))
            self._spend(work.list_repeats(len(found), len(left)))
        return sorted((m for m in found if least <= m <= most), reverse=True)

    def _steps(
        self, left: list[int], rack: Rack, repeats: int, last: int | None
    ) -> Iterator[tuple[int, list[int], Rack]]:
        """The patterns that can be repeated so often. `last` is the repeats of the one pattern after."""
        self._spend(work.scan_sizes(len(left)))
        longest = max(capacity for _, capacity, _ in rack)
        options = []
        for size, n in zip(self.sizes, left, strict=True):
            counts: Sequence[int] = range(min(n // repeats, longest // size), -1, -1)
            if last is not None:
                counts = [c for c in counts if (not (n - c * repeats) % last if last else n == c * repeats)]
                if not counts:
                    return
            options.append(counts)
        of_bar = self.guide.of_bar
        slack = sum(capacity * count for _, capacity, count in rack) - sum(map(int.__mul__, left, self.sizes))
        gap = sum(of_bar[capacity] * count for _, capacity, count in rack) - sum(
            map(int.__mul__, left, self.profits)
        )
        for first, (origin, capacity, _) in enumerate(rack):
            rest, room, profit = _after(rack, first, repeats, of_bar)
            if rest is None:
                continue
            shorter = rack[first - 1][1] if first and rack[first - 1][0] == origin else 0
            least = max(shorter + 1, -((slack - room) // repeats))
            for counts in self._patterns(options, least, capacity, -((gap - profit) // repeats)):
                yield origin, counts, rest

    def _patterns(
        self, options: list[Sequence[int]], least: int, most: int, profit: int
    ) -> Iterator[list[int]]:
        """Each choice of counts with a load from `least` to `most`, and at least this worth."""
        active = [i for i, counts in enumerate(options) if counts[0]]
        if (ahead := self._look_ahead(active, options, least, most, profit)) is None:
            return
        sizes, profits, chosen, steps = self.sizes, self.profits, [0] * len(options), 0
        stack = [(len(active), 0, 0, 0, 0)]  # sizes to go, the count just chosen, load, worth, pieces
        while stack:
            to_go, count, load, held, pieces = stack.pop()
            if (steps := steps + 1) % 16 == 0:
                self._spend(work.SIXTEEN_CHOICES)
            if to_go < len(active):
                chosen[active[-to_go - 1]] = count
            if not to_go:
                yield list(chosen)
                continue
            i, (reach, value, loads) = active[-to_go], ahead[to_go - 1]
            for count in reversed(options[i]):
                new, new_held = load + count * sizes[i], held + count * profits[i]
                if new > most or (self.max_pieces and pieces + count > self.max_pieces):
                    break
                in_reach = new + reach >= least and new_held + value >= profit
                if in_reach and (
                    not loads or new >= least or loads >> (least - new) & ((2 << (most - least)) - 1)
                ):
                    stack.append((to_go - 1, count, new, new_held, pieces + count))

    def _look_ahead(
        self, active: list[int], options: list[Sequence[int]], least: int, most: int, profit: int
    ) -> list[tuple[int, int, int]] | None:
        """What the last 0, 1, 2, ... active sizes can add: the most load and worth, and each load as a bit.

        None if even all of them fall short. The bits are 0 where the bar is too long for them.
        """
        reach, value, loads = [0], [0], [int(most <= _BITS)]
        for i in reversed(active):
            reach.append(reach[-1] + options[i][0] * self.sizes[i])
            value.append(value[-1] + options[i][0] * self.profits[i])
        self._spend(work.scan_sizes(len(active)))
        if least > most or reach[-1] < least or value[-1] < profit:
            return None
        mask = (2 << most) - 1 if loads[0] else 0
        for i in reversed(active):
            sums = 0
            for count in options[i] if mask else ():
                sums |= loads[-1] << (count * self.sizes[i])
            loads.append(sums & mask)
        self._spend(work.list_loads(sum(len(options[i]) for i in active), most) if mask else 0)
        return list(zip(reach, value, loads, strict=True))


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
