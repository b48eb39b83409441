"""A plan at once, by greedy filling."""

from collections.abc import Sequence

from xl_cutting.solver.budget import Budget
from xl_cutting.solver.dive import Partial
from xl_cutting.solver.greedy import Rule, fill, tightest
from xl_cutting.solver.terms import Demand, Draft, Supply, packing_of, place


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
    stage: Partial, demand: Demand, supplies: Sequence[Supply], budget: Budget
) -> tuple[Draft, Demand]:
    """The bars that a dive has fixed, and the rest of the demand filled greedily."""
    draft, rest = greedy_draft(stage.demand, stage.supplies, tightest, budget)
    packing = stage.fixed + packing_of(draft)
    budget.spend(8 * len(packing))
    return place(packing, demand, supplies), rest
