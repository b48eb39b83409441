"""The search for the greatest goal that can be met, where meeting one meets all lower ones."""

from bisect import bisect_left
from collections.abc import Callable
from typing import Protocol

from xl_cutting.solver.core import Budget, effort


class Goals(Protocol):
    reached: int

    def ruled_out(self, goal: int, budget: Budget) -> bool:
        """Whether a proof at hand says that it cannot be met."""

    def attempt(self, goal: int, budget: Budget, dives: int) -> bool | None:
        """True, with `reached` raised, if it was met; False if proven impossible; else None."""


def highest_goal(goals: Goals, limit: int, budget: Budget, patient: bool = True) -> int:
    """Raise `goals.reached` as far as possible. Returns the proven limit.

    The bounds are nearly always right, so the limit is tried first, and each refusal brings a proof that
    lowers it by a leap.
    """
    for turn in effort.PASSES if patient else effort.ONE_PASS:
        top, leaps = limit, turn.leaps
        while budget.left:
            limit = highest_open(goals.reached, limit, lambda goal: goals.ruled_out(goal, budget))
            top = min(top, limit)
            if top <= goals.reached:
                break
            goal = top if leaps > 0 else (goals.reached + top + 1) // 2
            met = goals.attempt(
                goal, budget.share(turn.share if top > goals.reached + 1 else turn.last_share), turn.dives
            )
            leaps = leaps - 1 if met is False else 0
            if not met:
                top = goal - 1
                limit = limit if met is None else top
    return max(limit, goals.reached)


def highest_open(reached: int, limit: int, ruled_out: Callable[[int], bool]) -> int:
    if limit <= reached or not ruled_out(limit):
        return limit
    if ruled_out(reached + 1):
        return reached
    return reached + bisect_left(range(reached + 1, limit), True, key=ruled_out)
