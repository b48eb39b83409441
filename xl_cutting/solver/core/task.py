"""A job in whole numbers, and the way back to a plan."""

import math
from collections import Counter
from dataclasses import dataclass
from fractions import Fraction

from xl_cutting.model import Exact, Job, Stock, Uncut, show, tidy
from xl_cutting.model import Pattern as PlanPattern
from xl_cutting.solver.core.geometry import Geometry, common_denominator
from xl_cutting.solver.core.plans import Incumbent
from xl_cutting.solver.core.problem import Demand, Supply


@dataclass(frozen=True)
class Task:
    job: Job
    lengths: tuple[Exact, ...]  # one for each size; pieces that are too long for any stock are left out
    kinds: tuple[Stock, ...]  # the first of the rows that make up each supply
    demand: Demand
    supplies: tuple[Supply, ...]
    cost_unit: Exact

    @classmethod
    def of(cls, job: Job) -> "Task":
        rows: dict[tuple[Exact, Exact, bool], list[Stock]] = {}
        for row in job.stock:
            if Geometry.reach(job, row.length) >= min(job.demand, default=math.inf):
                rows.setdefault(_kind(row), []).append(row)
        bars = [length for length, _, _ in rows]
        longest = max((Geometry.reach(job, bar) for bar in bars), default=0)
        lengths = tuple(length for length in reversed(job.demand) if length <= longest)
        geometry = Geometry.of(job, lengths, bars)
        demand = Demand(geometry, tuple(map(job.demand.__getitem__, lengths)))

        costs = [cost for _, cost, _ in rows]
        denominator = common_denominator(costs)
        cost_unit = tidy(Fraction(math.gcd(*(int(cost * denominator) for cost in costs)) or 1, denominator))
        pieces = sum(demand.quantities)
        supplies = tuple(
            Supply(
                capacity=geometry.capacity(job, length),
                count=min(pieces, sum(pieces if row.count is None else row.count for row in group)),
                cost=group[0].bar_cost // cost_unit,
                offcut=group[0].offcut,
                usable=geometry.usable(job, length),
                origin=origin,
            )
            for origin, (length, group) in enumerate(zip(bars, rows.values(), strict=True))
        )
        kinds = tuple(group[0] for group in rows.values())
        return cls(job, lengths, kinds, demand, supplies, cost_unit)

    @property
    def geometry(self) -> Geometry:
        return self.demand.geometry

    @property
    def keep(self) -> int:
        """The shortest leftover, in units of residue."""
        return max(1, math.ceil(self.job.min_leftover * self.geometry.scale))

    @property
    def whole_lengths(self) -> list[int]:
        """The true lengths in the same ratio, as whole numbers."""
        denominator = common_denominator(self.lengths)
        lengths = [int(length * denominator) for length in self.lengths]
        unit = math.gcd(*lengths)
        return [length // unit for length in lengths]

    def length_of(self, demand: Demand) -> Exact:
        return tidy(sum(length * n for length, n in zip(self.lengths, demand.quantities, strict=True)))

    def patterns(self, best: Incumbent) -> tuple[PlanPattern, ...]:
        counts: Counter[tuple[Exact, bool, tuple[int, ...]]] = Counter()
        for (s, pattern), count in best.assignment.items():
            counts[self.kinds[s].length, self.kinds[s].offcut, pattern] += count
        patterns = []
        for (stock, offcut, pattern), count in sorted(counts.items(), reverse=True):
            pieces = tuple(map(self.lengths.__getitem__, pattern))
            residue = self.job.residue(stock, sum(pieces), len(pieces))
            patterns.append(PlanPattern(stock, offcut, count, pieces, residue, self.job.is_leftover(residue)))
        return tuple(sorted(patterns, key=lambda p: (not p.offcut, -p.stock, p.residue, -p.count)))

    def taken(self, best: Incumbent) -> tuple[int, ...]:
        """The bars taken from each stock row. Of equal rows, the first is emptied first."""
        wanted = {_kind(row): bars for row, bars in zip(self.kinds, best.taken, strict=True)}
        taken = []
        for row in self.job.stock:
            bars = wanted.get(_kind(row), 0)
            taken.append(bars if row.count is None else min(bars, row.count))
            wanted[_kind(row)] = bars - taken[-1]
        return tuple(taken)

    def uncut(self, best: Incumbent) -> tuple[Uncut, ...]:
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
        left = show(max(0, Geometry.reach(job, longest)), job.unit)
        return f"a {show(longest, job.unit)} bar has {left} left after its trims"


def _kind(row: Stock) -> tuple[Exact, Exact, bool]:
    return row.length, row.bar_cost, row.offcut
