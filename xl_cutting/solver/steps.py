"""The aims that follow the least cost, one after the other."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from xl_cutting.model.settings import Prefer
from xl_cutting.solver.aims import (
    BarGroups,
    equal_purchases,
    fewest_patterns,
    longer_in_as_few,
    longest_residue,
    next_leftovers,
    put_back_offcuts,
    residue_limit,
    use_up_offcuts,
)
from xl_cutting.solver.core import Budget, Incumbent, Supply, effort
from xl_cutting.solver.fitting import Fitter


def gather_residue(best: Incumbent, fitter: Fitter, prefer: Prefer, budget: Budget) -> Incumbent:
    """With the cost settled: which offcuts to take, and the longest residue with its bound."""
    best = put_back_offcuts(best, fitter, budget.share(effort.PUT_BACK_OFFCUTS))
    if prefer == "leftover":
        return longest_residue(best, fitter, budget)
    if prefer == "setups":
        return longest_residue(best, fitter, _later_share(budget, best))
    return replace(best, residue_bound=residue_limit(best, fitter, budget))


def later_aims(
    best: Incumbent, fitter: Fitter, rack: Sequence[Supply], prefer: Prefer, keep: int, budget: Budget
) -> Incumbent:
    """The later aims, which get a measured effort. Residues from `keep` up are leftovers."""
    if prefer == "speed":
        return best
    if prefer == "setups":
        budget = _later_share(budget, best, effort.SETUP_AIMS)
        plans = [_for_setups(plan, fitter, share) for plan, share in _purchases(best, fitter, budget)]
        return min(plans, key=lambda plan: (len(plan.assignment), -plan.residue))
    share = _later_share(budget, best, effort.USE_UP_AIMS, effort.USE_UP_OFFCUTS)
    used_up = use_up_offcuts(best, fitter, rack, keep, share)
    best, fitter = used_up.rest, used_up.fitter
    budget = _later_share(budget, best, effort.LEFTOVER_AIMS)
    plans = [_for_leftovers(plan, fitter, keep, share) for plan, share in _purchases(best, fitter, budget)]
    best = max(plans, key=lambda plan: (plan.residue, plan.leftovers(keep), -len(plan.assignment)))
    return best.plus(used_up.offcuts, rack)


def _purchases(best: Incumbent, fitter: Fitter, budget: Budget) -> Iterator[tuple[Incumbent, Budget]]:
    """A plan on each purchase of the same cost, with its share. They may differ in the later aims."""
    return budget.split(equal_purchases(best, fitter, budget.share(effort.EQUAL_PURCHASES)))


def _for_leftovers(best: Incumbent, fitter: Fitter, keep: int, budget: Budget) -> Incumbent:
    best = next_leftovers(best, fitter, keep, budget.share(effort.NEXT_LEFTOVERS))
    groups = BarGroups.of(best).keeping(keep)
    if 0 < best.residue < keep:
        groups = groups.keeping_longest()
    return replace(best, assignment=fewest_patterns(groups, fitter, _later_share(budget, best)))


def _for_setups(best: Incumbent, fitter: Fitter, budget: Budget) -> Incumbent:
    best = replace(
        best,
        assignment=fewest_patterns(BarGroups.of(best), fitter, budget.share(effort.SETUPS_BEFORE_RESIDUE)),
    )
    limit = best.residue_bound or 0
    return replace(best, assignment=longer_in_as_few(BarGroups.of(best), limit, _later_share(budget, best)))


def _later_share(budget: Budget, best: Incumbent, aims: int = 1, part: float = 1) -> Budget:
    return budget.share(part, most=aims * effort.later_aim(len(best.demand.wanted)))
