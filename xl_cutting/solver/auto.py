"""The aims that follow the least cost, one after the other."""

from collections.abc import Sequence
from dataclasses import replace

from xl_cutting.model.job import Prefer
from xl_cutting.solver.budget import Budget
from xl_cutting.solver.fit import Fitter
from xl_cutting.solver.offcuts import spare_offcuts
from xl_cutting.solver.purchase import equal_purchases
from xl_cutting.solver.residue import longest_residue, next_leftovers, residue_limit
from xl_cutting.solver.setups import fewest_patterns, longer_in_as_few
from xl_cutting.solver.slots import Slots
from xl_cutting.solver.terms import Best, Supply
from xl_cutting.solver.use_up import use_up_offcuts


def gather_residue(best: Best, fitter: Fitter, prefer: Prefer, budget: Budget) -> Best:
    """With the cost settled: which offcuts to take, and the longest residue with its bound."""
    best = spare_offcuts(best, fitter, budget.share(0.6))
    if prefer == "leftover":
        return longest_residue(best, fitter, budget)
    if prefer == "setups":
        return longest_residue(best, fitter, budget.share(most=_effort(best)))
    return replace(best, residue_bound=residue_limit(best, fitter, budget))


def polish(
    best: Best, fitter: Fitter, rack: Sequence[Supply], prefer: Prefer, keep: int, budget: Budget
) -> Best:
    """The later aims, which get a measured effort. Residues from `keep` up are leftovers."""
    if prefer == "speed":
        return best
    if prefer == "setups":
        budget = budget.share(most=10 * _effort(best))
        rivals = equal_purchases(best, fitter, budget.share(0.2))
        plans = [_for_setups(plan, fitter, share) for plan, share in budget.split(rivals)]
        return min(plans, key=lambda plan: (len(plan.draft), -plan.residue))
    best, used_up, fitter = use_up_offcuts(
        best, fitter, rack, keep, budget.share(0.4, most=4 * _effort(best))
    )
    budget = budget.share(most=3 * _effort(best))
    rivals = equal_purchases(best, fitter, budget.share(0.2))
    plans = [_for_leftovers(plan, fitter, keep, share) for plan, share in budget.split(rivals)]
    best = max(plans, key=lambda plan: (plan.residue, plan.leftovers(keep), -len(plan.draft)))
    return best.plus(used_up, rack)


def _for_leftovers(best: Best, fitter: Fitter, keep: int, budget: Budget) -> Best:
    best = next_leftovers(best, fitter, keep, budget.share(0.6))
    slots = Slots.of(best).keeping(keep)
    if 0 < best.residue < keep:
        slots = slots.keeping_longest()
    return replace(best, draft=fewest_patterns(slots, fitter, budget.share(most=_effort(best))))


def _for_setups(best: Best, fitter: Fitter, budget: Budget) -> Best:
    best = replace(best, draft=fewest_patterns(Slots.of(best), fitter, budget.share(0.85)))
    limit = best.residue_bound or 0
    return replace(best, draft=longer_in_as_few(Slots.of(best), limit, budget.share(most=_effort(best))))


def _effort(best: Best) -> int:
    """The work that a later aim is worth. It grows with the sizes, and not with their quantities."""
    return min(70_000 + 7 * len(best.demand.wanted) ** 3, 500_000)
