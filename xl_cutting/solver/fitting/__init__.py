"""Do these pieces fit these bars? The answer is a solution, a proof that there is none, or neither.

`fitter` tries the means from the cheapest to the dearest: known bounds, `greedy`, `local_search`, a
`dive` from the linear program, and the `integer_model`. `grouping` stands in for those past 1,000 sizes.
`first_plan` gives the aims a plan to start from.
"""

from xl_cutting.solver.fitting.answer import IMPOSSIBLE, Answer
from xl_cutting.solver.fitting.dive import Partial, straight_dive, whole_part
from xl_cutting.solver.fitting.first_plan import GreedyPlan, completed, greedy_plan
from xl_cutting.solver.fitting.fitter import Fitter
from xl_cutting.solver.fitting.greedy import RULES, fullest, fullest_of, longest_first, tightest
from xl_cutting.solver.fitting.grouping import grouped_dive
from xl_cutting.solver.fitting.integer_model import patterns_within, solve_whole

__all__ = [
    "IMPOSSIBLE",
    "RULES",
    "Answer",
    "Fitter",
    "GreedyPlan",
    "Partial",
    "completed",
    "fullest",
    "fullest_of",
    "greedy_plan",
    "grouped_dive",
    "longest_first",
    "patterns_within",
    "solve_whole",
    "straight_dive",
    "tightest",
    "whole_part",
]
