"""What does the published model give? This is `method=paper`.

`max_r` holds the equations of Pereira and Gomes. `cbc` solves them, and is imported only when it is
needed, since PuLP is slow to load.
"""

from xl_cutting.solver.paper.max_r import max_r, published_rule, refuse_if_unfit

__all__ = ["max_r", "published_rule", "refuse_if_unfit"]
