"""Cutting plans for bars: the least cost, then one long leftover, then few saw setups."""

from xl_cutting.api import Result, solve, solve_list
from xl_cutting.model import InputError, Pattern, Piece, Plan, Stock

__version__ = "0.1.0"
__all__ = ["InputError", "Pattern", "Piece", "Plan", "Result", "Stock", "solve", "solve_list"]
