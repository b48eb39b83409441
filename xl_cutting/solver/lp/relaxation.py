"""Column generation: the least cost when patterns may be cut a fraction of a time."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np

from xl_cutting.solver.core import Budget, Demand, NestedGeometry, Pattern, Supply, work
from xl_cutting.solver.lp.bounds import CostBound, Duals, Offer, cost_to_hold
from xl_cutting.solver.lp.knapsack import Knapsack
from xl_cutting.solver.lp.master import Master, MasterOptimum, Real
from xl_cutting.solver.lp.nested import MOST_WORTH, NestedSearch, price_nested
from xl_cutting.solver.lp.pace import NestedPace, Pace, Round
from xl_cutting.solver.lp.pricing import Priced, price_patterns

MOST_SIZES = 1000  # with more, column generation gets nowhere within minutes unless they are grouped

_SCALE = 2.0**40  # the whole number that stands for the greatest worth
_TOLERANCE = 1e-7
_TRACE = 1e-4  # of a piece
_PENALTY = 20  # of skipping a piece that must be cut, in bars


@dataclass(frozen=True)
class Relaxed:
    bound: Fraction | float  # proven: nothing costs less
    duals: Duals | None  # the proof
    cost: float  # of the fractional plan below
    taken: list[float]
    repeats: dict[Pattern, float]


class Relaxation:
    """Pieces may be left uncut at `skip_costs`, if those are given."""

    def __init__(
        self,
        demand: Demand,
        supplies: Sequence[Supply],
        patterns: Iterable[Pattern],
        budget: Budget,
        skip_costs: Sequence[int] | None = None,
    ) -> None:
        self.supplies, self.skip_costs = supplies, skip_costs
        self.unit = float(max(skip_costs or [supply.cost for supply in supplies]) or 1)
        skips = (
            np.array(skip_costs, float) if skip_costs else np.full(len(demand.sizes), _PENALTY * self.unit)
        )
        self.master = Master(demand, supplies, skips, self.unit)
        if not skip_costs:
            self.master.allow_stand_ins()
        self.master.add(patterns, budget)
        self.capacities = np.array(self.master.capacities, np.int64)
        self.least: Sequence[int] = [0] * len(supplies)
        self.most: Sequence[float] = [supply.count for supply in supplies]
        self._knapsack: Knapsack | None = None
        self._blurred = False
        self._centre: Real = np.array(demand.sizes) / self.capacities[-1]
        budget.spend(work.build_master(len(demand.sizes), len(supplies)))

    def restrict(self, demand: Demand, least: Sequence[int], most: Sequence[float]) -> None:
        if demand != self.master.demand:
            self._knapsack, self._blurred = None, False
        self.least, self.most = least, most
        self.master.restrict(demand, least, most)

    def solve(
        self, budget: Budget, ceiling: float = math.inf, enough: float = -math.inf, slack: float = 0
    ) -> Relaxed:
        """Stop once the bound passes `ceiling`, or the cost falls to `enough`, or the two are close.

        They are close when their distance is at most `slack` times the room under the ceiling.
        """
        bound: Fraction | float = 0
        duals, optimum, demand = None, None, self.master.demand
        pace = Pace() if demand.geometry.additive else NestedPace()
        while budget.left and (optimum := optimum or self.master.solve(budget)):
            cost = optimum.cost * self.unit
            room = slack * (ceiling - cost) if slack and cost < ceiling else 0
            if cost <= enough + _TOLERANCE or cost - bound <= room + _TOLERANCE * self.unit:
                break
            point = pace.smoothing * self._centre + (1 - pace.smoothing) * optimum.profit
            found, priced = self._price(point, optimum, pace, budget)
            proven = self._bound(found)
            if proven.cost > bound or duals is None:
                bound, duals, rate = proven.cost, found, proven.rate
                self._centre = found.profit.astype(np.float64) * (rate / self.unit) if rate else point
            if bound > ceiling and cost - bound <= bound - ceiling:
                return Relaxed(bound, duals, cost, [], {})  # later rounds would add little to the proof
            added, gap = (
                self.master.add(priced.patterns, budget),
                cost - (ceiling if cost > ceiling else bound),
            )
            if not pace.goes_on(
                Round(added, cost, gap, len(demand.wanted), self.knapsack.grid > 1, priced.blurred)
            ):
                optimum = self.master.solve(budget) if added else optimum
                break
            optimum = None if added else optimum
        if optimum is None:
            return Relaxed(bound, duals, math.inf, [], {})
        usage = self.master.usage()
        repeats = _without_stand_ins(usage.repeats, self.master.demand)
        budget.spend(work.read_master(len(self.master.patterns), len(repeats)))
        return Relaxed(bound, duals, optimum.cost * self.unit, usage.taken, repeats)

    @property
    def knapsack(self) -> Knapsack:
        if self._knapsack is None:
            self._knapsack = Knapsack(self.master.demand, self.master.capacities[-1])
        return self._knapsack

    def _price(self, point: Real, optimum: MasterOptimum, pace: Pace, budget: Budget) -> tuple[Duals, Priced]:
        """Price at a point between the master's duals and the best duals so far, which damps their swings."""
        demand = self.master.demand
        geometry, most = demand.geometry, sum(self.knapsack.most)
        scale = min(_SCALE, (2.0**61 if geometry.additive else MOST_WORTH) / (1 + most)) / max(
            point.max(), 1e-9
        )
        profit = (point * scale).astype(np.int64)
        # Smoothing blurs the prices, so ask for less, and keep what gains at the master's own duals.
        prices = np.minimum((optimum.prices * (1 - pace.smoothing * 0.5) + _TOLERANCE) * scale, 2.0**62)
        number = 8 + len(demand.wanted) // 3 + len(self.capacities)
        if isinstance(geometry, NestedGeometry):
            search = NestedSearch(self.knapsack, geometry, profit, budget)
            priced = price_nested(search, self.capacities, prices.astype(np.int64), number, pace.thorough)
        else:
            table = self.knapsack.table(profit, budget, sharp=pace.thorough and self._blurred)
            priced = price_patterns(
                table, self.capacities, prices.astype(np.int64), number, pace.thorough, budget
            )
            if priced.blurred and not self._blurred:
                self._blurred = True
                return self._price(point, optimum, pace, budget)
        duals, bar_prices = optimum.profit.tolist(), optimum.prices.tolist()
        gaining = [
            pattern
            for pattern in priced.patterns
            if sum(map(duals.__getitem__, pattern)) > bar_prices[self.master.bar_of(pattern)] + _TOLERANCE
        ]
        budget.spend(work.pricing_round(len(priced.patterns), len(self.supplies)))
        return Duals(demand, profit, self.master.capacities, priced.best.tolist()), replace(
            priced, patterns=gaining
        )

    def _bound(self, duals: Duals) -> CostBound:
        offers = [
            Offer(duals.at(supply.capacity), supply.cost, least, most)
            for supply, least, most in zip(self.supplies, self.least, self.most, strict=True)
        ]
        if self.skip_costs:
            profits = duals.profit.tolist()
            offers += [
                Offer(profits[p], self.skip_costs[p], 0, duals.demand.quantities[p])
                for p in duals.demand.wanted
            ]
        return cost_to_hold(duals.total, offers)


def _without_stand_ins(repeats: dict[Pattern, float], demand: Demand) -> dict[Pattern, float]:
    """The same fractional plan, with each piece that stands in for a smaller one replaced by it."""
    surplus = [-float(quantity) for quantity in demand.quantities]
    for pattern, times in repeats.items():
        for piece in pattern:
            surplus[piece] += times
    if min(surplus) > -_TRACE:
        return repeats
    repeats = dict(repeats)
    for family in demand.geometry.families:
        _hand_down(repeats, surplus, family)
    return repeats


def _hand_down(repeats: dict[Pattern, float], surplus: list[float], family: Sequence[int]) -> None:
    spare = []
    for piece in reversed(family):
        if surplus[piece] > _TRACE:
            spare.append(piece)
        while surplus[piece] < -_TRACE and spare:
            donor = spare[-1]
            pattern = min((c for c in repeats if donor in c), key=repeats.__getitem__)
            moved = min(repeats[pattern], surplus[donor], -surplus[piece])
            at = pattern.index(donor)
            swapped = tuple(sorted((*pattern[:at], piece, *pattern[at + 1 :]), reverse=True))
            repeats[swapped] = repeats.get(swapped, 0) + moved
            repeats[pattern] -= moved
            if repeats[pattern] <= 0:
                del repeats[pattern]
            surplus[donor] -= moved
            surplus[piece] += moved
            if surplus[donor] <= _TRACE:
                spare.pop()
