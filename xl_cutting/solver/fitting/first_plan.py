"""A plan at once, by greedy filling."""

from collections.abc import Sequence

from xl_cutting.solver.core import Assignment, Budget, Demand, Supply, place, solution_of, work
from xl_cutting.solver.fitting.dive import Partial
from xl_cutting.solver.fitting.greedy import Rule, fill, tightest


def greedy_plan(
    demand: Demand, supplies: Sequence[Supply], rule: Rule, budget: Budget
) -> tuple[Assignment, Demand]:
    """Fill the free bars, shortest first, and then those that give most length for the money.

    Also returns the pieces that found no room.
    """
    order = sorted(supplies, key=lambda s: (s.cost / s.capacity, -s.capacity if s.cost else s.capacity))
    solution, rest = fill(demand, [(supply.capacity, supply.count) for supply in order], rule, budget)
    budget.spend(work.place_greedy_plan(len(solution)))
    return place(solution, demand, supplies), rest


def completed(
    stage: Partial, demand: Demand, supplies: Sequence[Supply], budget: Budget
) -> tuple[Assignment, Demand]:
    """The bars that a dive has fixed, and the rest of the demand filled greedily."""
    assignment, rest = greedy_plan(stage.demand, stage.supplies, tightest, budget)
    solution = stage.fixed + solution_of(assignment)
    budget.spend(work.complete_dive(len(solution)))
    return place(solution, demand, supplies), rest
