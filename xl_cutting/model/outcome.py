"""The plans of a whole order, and the stock that they leave for the next round."""

from collections import Counter
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from xl_cutting.model.job import Stock
from xl_cutting.model.lengths import Exact
from xl_cutting.model.order import Order
from xl_cutting.model.plan import Plan


@dataclass(frozen=True)
class Outcome:
    """A plan for each material of an order."""

    order: Order
    plans: tuple[Plan, ...]
    stopped: bool = False  # the user ended the search early

    @property
    def all_cut(self) -> bool:
        return not any(plan.uncut for plan in self.plans)

    @cached_property
    def next_stock(self) -> tuple[Stock, ...]:
        """The stock after the job: counts lowered, used offcuts gone, new leftovers added.

        A row to buy stays even at a count of 0. It holds the price, and it keeps its material from
        falling back on the rows that have none.
        """
        # Equal rows are different bars, so they are told apart by identity.
        taken: Counter[int] = Counter()
        for plan in self.plans:
            for row, bars in plan.stock_taken:
                taken[id(row)] += bars
        lowered = [
            row if row.count is None else replace(row, count=row.count - taken[id(row)])
            for row in self.order.stock
        ]
        kept = [row for row in lowered if row.count or not row.offcut]
        return (*kept, *(row for plan in self.plans for row in _new_offcuts(plan)))

    def to_dict(self) -> dict[str, Any]:
        """The command line's JSON for one input."""
        materials = [plan.to_dict() for plan in self.plans]
        return self.order.to_dict() | {"stopped": self.stopped, "materials": materials}


def _new_offcuts(plan: Plan) -> list[Stock]:
    leftovers: Counter[Exact] = Counter()
    for pattern in plan.patterns:
        if pattern.reusable:
            leftovers[pattern.residue] += pattern.count
    return [
        Stock(length, count, material=plan.material, offcut=True)
        for length, count in sorted(leftovers.items(), reverse=True)
    ]
