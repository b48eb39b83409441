"""A job in whole numbers, and the way back to a plan."""

import math
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction

from xl_cutting.model import Exact, Job, Pattern, Stock, Uncut, show, tidy
from xl_cutting.solver.bounds import by_number
from xl_cutting.solver.terms import Best, Demand, Supply

_LARGEST = 2**60  # NumPy's whole numbers must hold a capacity


@dataclass(frozen=True)
class Task:
    job: Job
    lengths: tuple[Exact, ...]  # one for each size; pieces that are too long for any stock are left out
    kinds: tuple[Stock, ...]  # the first of the rows that make up each supply
    demand: Demand
    supplies: tuple[Supply, ...]
    scale: Exact  # units of residue in one unit of length
    cost_unit: Exact
    rounded: bool  # the sizes are rounded up, so the solver's bounds do not hold for the true lengths

    @classmethod
    def of(cls, job: Job) -> "Task":
        kerf = job.settings.kerf
        rows: dict[tuple[Exact, Exact, bool], list[Stock]] = {}
        for row in job.stock:
            if job.usable(row.length) >= min(job.demand, default=math.inf):
                rows.setdefault(_kind(row), []).append(row)
        usable = [job.usable(length) for length, _, _ in rows]
        longest = max(usable, default=0)
        scale: Exact = _common_denominator([kerf, *usable, *(p for p in job.demand if p <= longest)])
        if rounded := (longest + kerf) * scale > _LARGEST:
            scale = Fraction(10) ** (15 - math.ceil(math.log10(longest + kerf)))
        room = math.floor((longest + kerf) * scale) if rows else 0
        padded = {length: math.ceil((length + kerf) * scale) for length in reversed(job.demand)}
        padded = {length: min(size, room) for length, size in padded.items() if length <= longest}
        step = math.gcd(*padded.values()) or 1
        sizes, quantities = (
            tuple(size // step for size in padded.values()),
            tuple(map(job.demand.__getitem__, padded)),
        )
        demand = Demand(
            sizes, quantities, _binding(job.settings.max_pieces, sizes, quantities, room // step), step
        )

        costs = [cost for _, cost, _ in rows]
        denominator = _common_denominator(costs)
        cost_unit = tidy(Fraction(math.gcd(*(int(cost * denominator) for cost in costs)) or 1, denominator))
        pieces = sum(quantities)
        supplies = tuple(
            Supply(
                capacity=math.floor((length + kerf) * scale) // step,
                count=min(pieces, sum(pieces if row.count is None else row.count for row in group)),
                cost=group[0].bar_cost // cost_unit,
                offcut=group[0].offcut,
                usable=math.floor(length * scale),
                origin=origin,
            )
            for origin, (length, group) in enumerate(zip(usable, rows.values(), strict=True))
        )
        kinds = tuple(group[0] for group in rows.values())
        return cls(job, tuple(padded), kinds, demand, supplies, scale, cost_unit, rounded)

    @property
    def keep(self) -> int:
        """The shortest leftover, in units of residue."""
        return max(1, math.ceil(self.job.min_leftover * self.scale))

    @property
    def whole_lengths(self) -> list[int]:
        """The true lengths in the same ratio, as whole numbers."""
        denominator = _common_denominator(self.lengths)
        lengths = [int(length * denominator) for length in self.lengths]
        unit = math.gcd(*lengths)
        return [length // unit for length in lengths]

    def length_of(self, demand: Demand) -> Exact:
        return tidy(sum(length * n for length, n in zip(self.lengths, demand.quantities, strict=True)))

    def patterns(self, best: Best) -> tuple[Pattern, ...]:
        counts: Counter[tuple[Exact, bool, tuple[int, ...]]] = Counter()
        for (s, cuts), count in best.draft.items():
            counts[self.kinds[s].length, self.kinds[s].offcut, cuts] += count
        patterns = []
        for (stock, offcut, cuts), count in sorted(counts.items(), reverse=True):
            pieces = tuple(map(self.lengths.__getitem__, cuts))
            residue = self.job.residue(stock, sum(pieces), len(pieces))
            patterns.append(Pattern(stock, offcut, count, pieces, residue, self.job.is_leftover(residue)))
        return tuple(sorted(patterns, key=lambda p: (not p.offcut, -p.stock, p.residue, -p.count)))

    def taken(self, best: Best) -> tuple[int, ...]:
        """The bars taken from each stock row. Of equal rows, the first is emptied first."""
        wanted = {_kind(row): bars for row, bars in zip(self.kinds, best.taken, strict=True)}
        taken = []
        for row in self.job.stock:
            bars = wanted.get(_kind(row), 0)
            taken.append(bars if row.count is None else min(bars, row.count))
            wanted[_kind(row)] = bars - taken[-1]
        return tuple(taken)

    def uncut(self, best: Best) -> tuple[Uncut, ...]:
        cut = dict(zip(self.lengths, best.demand.quantities, strict=True))
        return tuple(
            Uncut(length, quantity - cut.get(length, 0), self._reason(length, length in cut))
            for length, quantity in self.job.demand.items()
            if quantity > cut.get(length, 0)
        )

    def _reason(self, length: Exact, fits: bool) -> str:
        job = self.job
        if not job.stock:
            return "no stock of this material"
        if fits:
            return "the stock is used up"
        longest = max(row.length for row in job.stock)
        if length > longest:
            return "longer than any stock"
        left = show(max(0, job.usable(longest)), job.unit)
        return f"a {show(longest, job.unit)} bar has {left} left after its trims"


def _kind(row: Stock) -> tuple[Exact, Exact, bool]:
    return row.length, row.bar_cost, row.offcut


def _common_denominator(values: Iterable[Exact]) -> int:
    return math.lcm(*{value.denominator for value in values})


def _binding(
    max_pieces: int | None, sizes: tuple[int, ...], quantities: tuple[int, ...], room: int
) -> int | None:
    """The limit on pieces, if a bar could hold more."""
    if max_pieces is None:
        return None
    return max_pieces if by_number(Demand(sizes, quantities)).of_bar(room) > max_pieces else None
