"""One time limit, shared among the materials of a list."""

from collections.abc import Callable, Sequence
from threading import Event
from typing import TypeAlias

from xl_cutting.model import InputError, Job, Plan, Problem, checked
from xl_cutting.solver.budget import Budget
from xl_cutting.solver.material import Planner

Progress: TypeAlias = Callable[[str], None]

_SEARCH_PART = 0.95  # of the time limit; the rest is for putting the plans together and checking them


def plan_materials(
    jobs: Sequence[Job], time_limit: float, stop: Event | None = None, progress: Progress | None = None
) -> tuple[Plan, ...]:
    """A checked plan for each job. Setting `stop` ends the search, and keeps the best plans so far.

    Every material gets an equal share first, smallest first. What they leave goes to those that are not
    yet proven, and only then to the later aims.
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

    published = any(planner.published for planner in planners)
    run(Planner.settle, in_turn, 0.5 if published else 0.9 if len(jobs) == 1 else 0.6, "Planning the bars")
    if len(jobs) > 1:
        run(
            Planner.settle,
            [p for p in in_turn if not p.cost_settled and budget.left],
            0.5,
            "Lowering the cost",
        )
        run(
            Planner.settle,
            [p for p in in_turn if not p.settled and budget.left],
            0.4,
            "Gathering the residue",
        )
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
