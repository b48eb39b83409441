"""Can the pieces be cut for so much money, and on which bars?

`questions` is what the aims ask. Few purchases are searched by `listing`, and many by `branching`.
"""

from xl_cutting.solver.aims.purchases.branching import PurchaseTree, cost_at_least
from xl_cutting.solver.aims.purchases.listing import PurchaseList, can_list
from xl_cutting.solver.aims.purchases.questions import (
    affordable,
    equal_purchases,
    has_choice,
    too_dear,
    within,
)

__all__ = [
    "PurchaseList",
    "PurchaseTree",
    "affordable",
    "can_list",
    "cost_at_least",
    "equal_purchases",
    "has_choice",
    "too_dear",
    "within",
]
