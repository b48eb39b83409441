"""One time limit, shared among the materials of a list."""

from collections.abc import Callable, Sequence
from threading import Event
from typing import TypeAlias

from xl_cutting.model import InputError, Job, Plan, Problem, checked
from xl_cutting.solver.core import Budget
from xl_cutting.solver.material import Planner

Progress: TypeAlias = Callable[[str], None]

_SEARCH_PART = 0.95  # of the time limit; the rest is for putting the plans together and checking them


def plan_materials(
    jobs: Sequence[Job], time_limit: float, stop: Event | None = None, progress: Progress | None = None
) -> tuple[Plan, ...]:
    """A checked plan for each job. Setting `stop` ends the search, and keeps the best plans so far.

    Each aim is met for all materials before the next. They get equal shares, smallest first, and what
    the easy ones leave goes to the hard ones.
    """
    budget = Budget.of(time_limit * _SEARCH_PART, stop)
    planners = _planners(jobs)
    in_turn = sorted(planners, key=lambda planner: len(planner.task.demand.sizes))

    def run(step: Callable[[Planner, Budget], None], some: list[Planner], part: float, aim: str) -> None:
        for number, (planner, share) in enumerate(budget.share(part).split(some), start=1):
            if progress:
                which = f" ({number} of {len(some)})" if len(some) > 1 else ""
                progress(f"{aim}{planner.task.job.of_material}{which}")
            step(planner, share)

    def again(
        step: Callable[[Planner, Budget], None], done: Callable[[Planner], bool], part: float, aim: str
    ) -> None:
        """A second turn repeats some of the first, so it is only for when it can be longer."""
        if (
            len(some := [planner for planner in in_turn if not done(planner)]) <= len(in_turn) / 2
            and budget.left
        ):
            run(step, some, part, aim)

    hurried = any(planner.published for planner in planners)  # CBC needs time too
    run(Planner.lower_cost, in_turn, 0.4 if hurried else 0.75 if len(jobs) == 1 else 0.6, "Planning the bars")
    again(Planner.lower_cost, lambda planner: planner.cost_settled, 0.6, "Lowering the cost")
    run(
        Planner.gather_residue,
        in_turn,
        0.4 if hurried else 0.8 if len(jobs) == 1 else 0.65,
        "Gathering the residue",
    )
    again(Planner.gather_residue, lambda planner: planner.residue_settled, 0.5, "Lengthening the leftover")
    run(Planner.polish, in_turn, 1, "Saving setups")
    return tuple(checked(planner.plan()) for planner in planners)


def _planners(jobs: Sequence[Job]) -> list[Planner]:
    planners, problems = [], list[Problem]()
    for job in jobs:
        try:
            planners.append(Planner(job))
        except InputError as error:
            problems += error.problems
    if problems:
        raise InputError(*problems)
    return planners
