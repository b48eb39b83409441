"""The ways in from Python: `solve` for one material, and `solve_list` for a whole list."""

from xl_cutting.api.material import solve
from xl_cutting.api.whole_list import Result, solve_list

__all__ = ["Result", "solve", "solve_list"]
