"""What the next pattern of a regrouping can be: how often it is cut, and what it holds."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from xl_cutting.solver.core import Budget, work

_BITS = 1 << 15  # up to this capacity, loads are looked ahead as sets of bits
_FEW_REPEATS = 12  # so few are quicker tried than sifted


class OutOfWorkError(Exception):
    """Ends a search from any depth."""


def charge(budget: Budget, amount: float) -> None:
    budget.spend(amount)
    if not budget.left:
        raise OutOfWorkError


@dataclass(frozen=True)
class Choices:
    """Lists follow the order of `sizes`, which is the order in which counts are chosen."""

    sizes: list[int]
    profits: list[int]
    max_pieces: int | None
    budget: Budget

    def repeats_of_two(self, left: list[int], bars: int, longest: int, span: range) -> Sequence[int]:
        """Those of the falling `span` that the first of the last two patterns can have.

        A quantity is m * a + (bars - m) * b, so unless a = b, the counts a and b give the repeats m.
        """
        if len(span) <= _FEW_REPEATS:
            return span
        uneven = [(min(n, longest // size), n) for size, n in zip(self.sizes, left, strict=True) if n % bars]
        if not uneven:
            return span
        top, n = min(uneven)
        charge(self.budget, work.solve_for_repeats(top, len(span) - 1))
        if top * top >= len(span):
            return span
        pairs = [(n - bars * b, a - b) for a in range(top + 1) for b in range(top + 1) if a != b]
        return _within(span, {above // step for above, step in pairs if above % step == 0})

    def likely_repeats(self, left: list[int], groups: set[int], longest: int, span: range) -> Sequence[int]:
        """Those of the falling `span` that use up a size, or one of these numbers of bars."""
        if len(span) <= _FEW_REPEATS:
            return span
        found = set(groups)
        for size, n in zip(self.sizes, left, strict=True):
            found.update(n // count for count in range(1, min(n // span[-1], longest // size) + 1))
        charge(self.budget, work.list_repeats(len(found), len(left)))
        return _within(span, found)

    def counts(
        self, left: list[int], repeats: int, longest: int, last: int | None
    ) -> list[Sequence[int]] | None:
        """For each size, how many the pattern may hold. `last` is the repeats of the one pattern after."""
        charge(self.budget, work.scan_sizes(len(left)))
        options = []
        for size, n in zip(self.sizes, left, strict=True):
            top = n // repeats
            if top * size > longest:
                top = longest // size
            counts: Sequence[int] = range(top, -1, -1)
            if last:
                counts = [c for c in counts if not (n - c * repeats) % last]
            elif last == 0:
                counts = [top] if n == top * repeats else []
            if not counts:
                return None
            options.append(counts)
        return options

    def patterns(
        self, options: list[Sequence[int]], least: int, most: int, profit: int
    ) -> Iterator[list[int]]:
        """Each choice of counts with a load from `least` to `most`, and at least this profit."""
        active = [i for i, counts in enumerate(options) if counts[0]]
        if (ahead := self._look_ahead(active, options, least, most, profit)) is None:
            return
        sizes, profits, chosen, steps = self.sizes, self.profits, [0] * len(options), 0
        stack = [(len(active), 0, 0, 0, 0)]  # sizes to go, the count just chosen, load, worth, pieces
        while stack:
            to_go, count, load, held, pieces = stack.pop()
            if (steps := steps + 1) % 16 == 0:
                charge(self.budget, work.SIXTEEN_CHOICES)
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
        sizes, profits, reach, value = self.sizes, self.profits, 0, 0
        for i in active:
            reach += options[i][0] * sizes[i]
            value += options[i][0] * profits[i]
        charge(self.budget, work.scan_sizes(len(active)))
        if least > most or reach < least or value < profit:
            return None
        reach, value, loads, shifts = 0, 0, int(most <= _BITS), 0
        ahead, mask = [(reach, value, loads)], (2 << most) - 1 if loads else 0
        for i in reversed(active):
            counts, size, sums = options[i], sizes[i], 0
            reach += counts[0] * size
            value += counts[0] * profits[i]
            for count in counts if mask else ():
                sums |= loads << (count * size) if count else loads
            loads, shifts = sums & mask, shifts + len(counts)
            ahead.append((reach, value, loads))
        charge(self.budget, work.list_loads(shifts, most) if mask else 0)
        return ahead


def _within(span: range, repeats: set[int]) -> list[int]:
    return sorted((m for m in repeats if m in span), reverse=True)
