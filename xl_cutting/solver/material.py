"""The plan of one material: from the job to whole numbers, through the search, and back."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction

from xl_cutting.model import Exact, Job, PaperRule, Plan, Shortfall, tidy
from xl_cutting.model.settings import Prefer
from xl_cutting.solver.aims import Choice, least_cost, most_length, shortfall
from xl_cutting.solver.core import Budget, Incumbent, Task, bars_of, effort
from xl_cutting.solver.fitting import Fitter
from xl_cutting.solver.lp import Offer, cost_to_hold
from xl_cutting.solver.paper import max_r, published_rule, refuse_if_unfit
from xl_cutting.solver.steps import gather_residue, later_aims


@dataclass
class _Candidate:
    """The search on one choice of pieces. There are several only when the stock runs out."""

    best: Incumbent
    fitter: Fitter


class Planner:
    """Call `lower_cost`, `gather_residue` and `later_aims`. The first two may be repeated, with more time."""

    def __init__(self, job: Job) -> None:
        self.task = Task.of(job)
        self.published = job.settings.method == "paper"
        self.prefer: Prefer = "leftover" if self.published else job.settings.prefer
        if self.published:
            refuse_if_unfit(self.task)
        self.choice = Choice([], False)
        self.candidates: list[_Candidate] = []
        self.shortfall: tuple[Shortfall, ...] = ()
        self.rule: PaperRule | None = None

    def lower_cost(self, budget: Budget) -> None:
        if not self.choice.plans or self.choice.uncut > self.choice.least_uncut:
            self._choose(budget)
        self._each_candidate(least_cost, budget)

    def gather_residue(self, budget: Budget) -> None:
        self._each_candidate(
            lambda best, fitter, share: gather_residue(best, fitter, self.prefer, share), budget
        )

    def _each_candidate(self, step: Callable[[Incumbent, Fitter, Budget], Incumbent], budget: Budget) -> None:
        for candidate, share in budget.split(
            [candidate for candidate in self.candidates if candidate.best.assignment]
        ):
            candidate.best = step(candidate.best, candidate.fitter, share)
            candidate.fitter.release()

    def _choose(self, budget: Budget) -> None:
        task = self.task
        choice = most_length(
            task.demand, task.supplies, task.whole_lengths, budget.share(effort.CHOOSE_PIECES)
        )
        if not self.choice.plans or choice.uncut <= self.choice.uncut:
            self.choice = choice
            longest = max(bars_of(task.supplies), default=1)
            self.candidates = [_Candidate(plan, Fitter(plan.demand, longest)) for plan in choice.plans]
            self.shortfall = shortfall(task, choice.plans[0], budget.share(effort.SHORTFALL))

    @property
    def cost(self) -> Exact | None:
        """Of the best plan so far, if it cuts all that fits a bar."""
        return None if self.choice.uncut else tidy(self._best.cost * self.task.cost_unit)

    @property
    def bars_to_buy(self) -> int:
        return sum(
            bars for row, bars in zip(self.task.kinds, self._best.taken, strict=True) if not row.offcut
        )

    def cost_settled(self) -> bool:
        return self.choice.uncut == self.choice.least_uncut and self._best.cost == self._best.cost_bound

    def residue_settled(self) -> bool:
        """Whether it is proven, or more time could not prove it."""
        best = self._best
        return not self.cost_settled() or self.prefer != "leftover" or best.residue == best.residue_bound

    def later_aims(self, budget: Budget) -> None:
        task, keep, leader = self.task, self.task.keep, self._best
        if self.published:
            self.rule = published_rule(task, budget.share(effort.VIABILITY_TESTS))
        close = [r for r in self.candidates if r.best.assignment and _same_cost_and_offcuts(r.best, leader)]
        for candidate, share in budget.split(close):
            if self.rule:
                found = max_r(
                    task, candidate.best, candidate.fitter, self.rule, share.share(effort.PAPER_MODEL)
                )
                candidate.best, keep = found.plan, found.keep
            candidate.best = later_aims(
                candidate.best, candidate.fitter, task.supplies, self.prefer, keep, share
            )
            candidate.fitter.release()

    def _rank(self, best: Incumbent) -> tuple[int, list[int], int, int, list[tuple[int, int]], int]:
        setups, leftovers = (
            len(best.assignment),
            [(-some.residue, -some.bars) for some in best.leftovers(self.task.keep)],
        )
        return (
            best.cost,
            best.offcuts,
            setups * (self.prefer == "setups"),
            -best.residue,
            [*leftovers, (0, 0)],
            setups,
        )

    @property
    def _best(self) -> Incumbent:
        candidates = [candidate.best for candidate in self.candidates]
        return min(candidates, key=self._rank) if len(candidates) > 1 else candidates[0]

    def plan(self) -> Plan:
        task, best, candidates = self.task, self._best, [candidate.best for candidate in self.candidates]
        length, most = task.length_of(best.demand), task.length_of(task.demand)
        if self.choice.least_uncut and not task.geometry.rounded:
            most -= self.choice.least_uncut * Fraction(task.lengths[0], task.whole_lengths[0])
        cost_bound = min(candidate.cost_bound for candidate in candidates) * task.cost_unit
        close = [candidate for candidate in candidates if candidate.cost_bound <= best.cost]
        residue_bound = Fraction(
            max(candidate.residue_bound or 0 for candidate in close), task.geometry.scale
        )
        # The search's bounds hold for the choices of pieces that it saw, and the offcuts that each took.
        narrow = task.geometry.rounded or not self.choice.complete
        if narrow:
            cost_bound = _cost_of_length(task, length, all_taken=length == most and bool(self.shortfall))
        if narrow or not all(
            _same_cost_and_offcuts(candidate, best) for candidate in close if candidate is not best
        ):
            residue_bound = Fraction(_residue_of_length(task, length, best.cost * task.cost_unit))
        return Plan(
            job=task.job,
            patterns=task.patterns(best),
            taken=task.taken(best),
            uncut=task.uncut(best),
            length_bound=tidy(most),
            cost_bound=tidy(cost_bound),
            residue_bound=tidy(residue_bound),
            shortfall=self.shortfall,
            paper=self.rule,
        )


def _same_cost_and_offcuts(one: Incumbent, other: Incumbent) -> bool:
    return (one.cost, one.offcuts) == (other.cost, other.offcuts)


def _cost_of_length(task: Task, length: Exact, all_taken: bool) -> Exact:
    """A bound that holds whichever pieces make up the length.

    If pieces are uncut and no more can be, each bar that could hold any one of them must be taken.
    """
    offers = []
    for row, supply in zip(task.kinds, task.supplies, strict=True):
        forced = all_taken and supply.capacity >= max(task.geometry.alone)
        offers.append(
            Offer(
                math.ceil(task.job.usable(row.length) * task.geometry.scale),
                supply.cost,
                supply.count * forced,
                supply.count,
            )
        )
    span = math.floor(task.least_span(length) * task.geometry.scale)
    return math.ceil(cost_to_hold(span, offers).cost) * task.cost_unit


def _residue_of_length(task: Task, length: Exact, cost: Exact) -> Exact:
    """No residue passes what the shortest piece leaves of a bar, or what the length leaves of all of them."""
    bars = [
        (
            task.job.usable(row.length),
            min(supply.count, cost // row.bar_cost) if row.bar_cost else supply.count,
        )
        for row, supply in zip(task.kinds, task.supplies, strict=True)
    ]
    alone = max(
        (task.job.residue(row.length, min(task.lengths, default=0), 1) for row in task.kinds), default=0
    )
    return tidy(min(alone, sum(usable * count for usable, count in bars) - task.least_span(length)))
