"""A job in, a checked plan out. Inside there are whole numbers only, and no spreadsheets."""

from xl_cutting.solver.schedule import Progress, plan_materials

__all__ = ["Progress", "plan_materials"]
