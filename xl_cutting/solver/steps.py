"""The aims that follow the least cost, one after the other."""

from collections.abc import Sequence
from dataclasses import replace

from xl_cutting.model.job import Prefer
from xl_cutting.solver.aims import (
    BarGroups,
    equal_purchases,
    fewest_patterns,
    longer_in_as_few,
    longest_residue,
    next_leftovers,
    residue_limit,
    spare_offcuts,
    use_up_offcuts,
)
from xl_cutting.solver.core import Budget, Incumbent, Supply
from xl_cutting.solver.fitting import Fitter


def gather_residue(best: Incumbent, fitter: Fitter, prefer: Prefer, budget: Budget) -> Incumbent:
    """With the cost settled: which offcuts to take, and the longest residue with its bound."""
    best = spare_offcuts(best, fitter, budget.share(0.6))
    if prefer == "leftover":
        return longest_residue(best, fitter, budget)
    if prefer == "setups":
        return longest_residue(best, fitter, budget.share(most=_effort(best)))
    return replace(best, residue_bound=residue_limit(best, fitter, budget))


def polish(
    best: Incumbent, fitter: Fitter, rack: Sequence[Supply], prefer: Prefer, keep: int, budget: Budget
) -> Incumbent:
    """The later aims, which get a measured effort. Residues from `keep` up are leftovers."""
    if prefer == "speed":
        return best
    if prefer == "setups":
        budget = budget.share(most=10 * _effort(best))
        purchases = equal_purchases(best, fitter, budget.share(0.2))
        plans = [_for_setups(plan, fitter, share) for plan, share in budget.split(purchases)]
        return min(plans, key=lambda plan: (len(plan.assignment), -plan.residue))
    best, used_up, fitter = use_up_offcuts(
        best, fitter, rack, keep, budget.share(0.4, most=4 * _effort(best))
    )
    budget = budget.share(most=3 * _effort(best))
    purchases = equal_purchases(best, fitter, budget.share(0.2))
    plans = [_for_leftovers(plan, fitter, keep, share) for plan, share in budget.split(purchases)]
    best = max(plans, key=lambda plan: (plan.residue, plan.leftovers(keep), -len(plan.assignment)))
    return best.plus(used_up, rack)


def _for_leftovers(best: Incumbent, fitter: Fitter, keep: int, budget: Budget) -> Incumbent:
    best = next_leftovers(best, fitter, keep, budget.share(0.6))
    groups = BarGroups.of(best).keeping(keep)
    if 0 < best.residue < keep:
        groups = groups.keeping_longest()
    return replace(best, assignment=fewest_patterns(groups, fitter, budget.share(most=_effort(best))))


def _for_setups(best: Incumbent, fitter: Fitter, budget: Budget) -> Incumbent:
    best = replace(best, assignment=fewest_patterns(BarGroups.of(best), fitter, budget.share(0.85)))
    limit = best.residue_bound or 0
    return replace(
        best, assignment=longer_in_as_few(BarGroups.of(best), limit, budget.share(most=_effort(best)))
    )


def _effort(best: Incumbent) -> int:
    """The work that a later aim is worth. It grows with the sizes, and not with their quantities."""
    return min(70_000 + 7 * len(best.demand.wanted) ** 3, 500_000)
