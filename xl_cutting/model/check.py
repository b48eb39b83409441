"""The check that every plan passes before anyone sees it.

It works each rule out afresh from the job's raw fields, and so shares no arithmetic with the solvers.
"""

from collections import Counter
from collections.abc import Iterator
from fractions import Fraction

from xl_cutting.model.errors import PlanError
from xl_cutting.model.lengths import Exact
from xl_cutting.model.plan import Plan


def checked(plan: Plan) -> Plan:
    """Return the plan if it keeps every rule; raise PlanError if not."""
    faults = [*_pattern_faults(plan), *_quantity_faults(plan), *_stock_faults(plan), *_bound_faults(plan)]
    if faults:
        raise PlanError("the plan failed its check and was discarded: " + "; ".join(faults[:5]))
    return plan


def _pattern_faults(plan: Plan) -> Iterator[str]:
    settings = plan.job.settings
    keep = settings.min_leftover
    if keep is None:
        longest = max((row.length for row in plan.job.stock), default=0)
        keep = min([Fraction(longest) / 10, *(piece.length for piece in plan.job.pieces if piece.quantity)])
    for number, pattern in enumerate(plan.patterns, start=1):
        pieces = len(pattern.pieces)
        room = pattern.stock - settings.trim_start - settings.trim_end
        room -= sum(pattern.pieces) + (pieces - 1) * settings.kerf
        if pieces == 0 or pattern.count < 1:
            yield f"pattern {number} cuts nothing"
        if room < 0:
            yield f"pattern {number} overfills its bar"
        if settings.max_pieces and pieces > settings.max_pieces:
            yield f"pattern {number} has too many pieces"
        if pattern.residue != max(0, room - settings.kerf):
            yield f"pattern {number} has the wrong residue"
        if pattern.reusable != (pattern.residue > 0 and pattern.residue >= keep):
            yield f"pattern {number} confuses leftover and scrap"


def _quantity_faults(plan: Plan) -> Iterator[str]:
    balance: Counter[Exact] = Counter()
    for piece in plan.job.pieces:
        balance[piece.length] += piece.quantity
    for pattern in plan.patterns:
        for length in pattern.pieces:
            balance[length] -= pattern.count
    for uncut in plan.uncut:
        balance[uncut.length] -= uncut.quantity
    if any(balance.values()) or any(uncut.quantity < 1 for uncut in plan.uncut):
        yield "the pieces planned are not the pieces ordered"


def _stock_faults(plan: Plan) -> Iterator[str]:
    balance: Counter[tuple[Exact, bool]] = Counter()
    for row, bars in zip(plan.job.stock, plan.taken, strict=True):
        balance[row.length, row.offcut] += bars
        if bars < 0 or (row.count is not None and bars > row.count):
            yield f"{bars} bars are taken from a stock of {row.count}"
    for pattern in plan.patterns:
        balance[pattern.stock, pattern.offcut] -= pattern.count
    if any(balance.values()):
        yield "the bars cut are not the bars taken from stock"


def _bound_faults(plan: Plan) -> Iterator[str]:
    if (
        plan.length_cut > plan.length_bound
        or plan.cost < plan.cost_bound
        or plan.longest_residue > plan.residue_bound
    ):
        yield "the plan beats its own bound"
