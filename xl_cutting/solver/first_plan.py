"""Step 1: a plan at once, by greedy filling."""

from collections.abc import Sequence

from xl_cutting.solver.budget import Budget
from xl_cutting.solver.greedy import Rule, fill
from xl_cutting.solver.terms import Demand, Draft, Packing, Supply, place


def greedy_draft(
    demand: Demand, supplies: Sequence[Supply], rule: Rule, budget: Budget
) -> tuple[Draft, Demand]:
    """Fill the free bars, shortest first, and then those that give most length for the money.

    Also returns the pieces that found no room.
    """
    order = sorted(supplies, key=lambda s: (s.cost / s.capacity, -s.capacity if s.cost else s.capacity))
    packing, rest = fill(demand, [(supply.capacity, supply.count) for supply in order], rule, budget)
    budget.spend(6 * len(packing))
    return place(packing, demand, supplies), rest


def completed(
    fixed: Packing,
    demand: Demand,
    supplies: Sequence[Supply],
    left: Sequence[Supply],
    rule: Rule,
    budget: Budget,
) -> tuple[Draft, Demand]:
    """`fixed`, and the rest of the demand filled greedily into the supplies that are `left`."""
    draft, rest = greedy_draft(demand.without(fixed), left, rule, budget)
    packing = fixed.copy()
    for (_, cuts), count in draft.items():
        packing[cuts] += count
    budget.spend(8 * len(packing))
    return place(packing, demand, supplies), rest
