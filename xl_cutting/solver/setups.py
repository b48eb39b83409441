"""The same bars in fewer patterns.

A full search settles small jobs. Larger ones alternate between regrouping a few patterns at a time and,
where bars hold few pieces, a walk of simplex pivots. Both also take steps that gain nothing, which is
how they come upon the steps that do.
"""

from random import Random

from xl_cutting.solver.bounds import Appraisal
from xl_cutting.solver.budget import Budget
from xl_cutting.solver.fit import Fitter
from xl_cutting.solver.pivoting import Bar, candidates, walk
from xl_cutting.solver.regroup import Guide, Regrouping
from xl_cutting.solver.slots import Slots, by_origin, promised
from xl_cutting.solver.terms import Draft, Supply, bars_of, packing_of

_SMALL = 6  # patterns: up to so many, the full search gets most of the work
_FEW_PIECES = 5  # on the average bar
_MOST_WALKED = 150  # sizes
_ROUNDS = 6
_IDLE_ROUNDS = 4
_STEP_WORK = 4000
_MOST_REGROUPED = 16  # patterns in one step
_WIDTH = 2


def fewest_patterns(slots: Slots, fitter: Fitter, budget: Budget) -> Draft:
    """A draft by origin that keeps every promise of the slots."""
    draft, demand = slots.merged, slots.demand
    if len(draft) <= 1 or not budget.left:
        return draft
    appraisal = fitter.appraise(bars_of(slots.supplies), packing_of(draft), budget.share(0.2))
    guide = _guide(appraisal, slots)
    draft, least = _searched(draft, slots, guide, budget.share(0.05))
    pool: list[Bar] = []
    few_pieces = sum(demand.quantities) < _FEW_PIECES * draft.total() and len(demand.sizes) <= _MOST_WALKED
    if appraisal and few_pieces and not least:
        pool = candidates(appraisal, slots.supplies, budget)
    random, idle = Random(0), 0
    for rounds in range(_ROUNDS, 0, -1):
        if least or idle == _IDLE_ROUNDS or not budget.left:
            break
        before, round_budget = len(draft), budget.share(1 / rounds)
        draft = _regrouped(draft, slots, guide, random, round_budget.share(0.4 if pool else 1))
        if pool:
            walked = walk(demand, len(slots.supplies), slots.placed(draft), pool, random, round_budget)
            draft = min(by_origin(walked, slots.supplies), draft, key=len)
        if len(draft) <= _SMALL and rounds in (_ROUNDS, _ROUNDS // 2):
            draft, least = _searched(draft, slots, guide, budget.share(0.4))
        idle = idle + 1 if len(draft) == before else 0
    return draft


def longer_in_as_few(slots: Slots, limit: int, budget: Budget) -> Draft:
    """Lengthen the longest residue, up to `limit`, without adding a pattern. No slot may hold a promise."""
    draft, random, whole = slots.merged, Random(0), True
    kinds = {slot.origin: slot for slot in slots.supplies}
    while budget.left:
        residue = max(slots.demand.residue(kinds[origin], cuts) for origin, cuts in draft)
        if residue >= limit:
            break
        part = draft if whole else _neighbours(draft, random)
        bars, demand = _bars_under(part, draft, slots), slots.demand.cut_by(packing_of(part))
        budget.spend(100 + 12 * len(draft))
        exhausted = whole
        for position, bar in enumerate(bars):
            others = [*bars[:position], bar.counting(bar.count - 1), *bars[position + 1 :]]
            with_promise = [*others, promised(bar, residue + 1, 1, demand)]
            if whole:
                search = Regrouping(demand, with_promise, budget.share(0.4))
            else:
                search = Regrouping(demand, with_promise, budget.share(most=_STEP_WORK), None, _WIDTH, random)
            if (other := search.find(len(part))) is not None:
                draft = draft - part + other
                break
            exhausted &= search.exhausted
        else:
            if exhausted:
                break
            whole = False
    return draft


def _guide(appraisal: Appraisal | None, slots: Slots) -> Guide | None:
    if appraisal is None:
        return None
    return Guide(
        appraisal.worth.tolist(), {capacity: appraisal.at(capacity) for capacity in bars_of(slots.supplies)}
    )


def _searched(draft: Draft, slots: Slots, guide: Guide | None, budget: Budget) -> tuple[Draft, bool]:
    """Search all ways to do with fewer patterns. Also says whether the result is the least possible."""
    if len(draft) > _MOST_WALKED:
        return draft, False
    search = Regrouping(slots.demand, slots.supplies, budget, guide)
    while len(draft) > 1 and (fewer := search.find(len(draft) - 1)) is not None:
        draft = fewer
    return draft, search.exhausted or len(draft) == 1


def _regrouped(draft: Draft, slots: Slots, guide: Guide | None, random: Random, budget: Budget) -> Draft:
    while len(draft) > 1 and budget.left:
        part = _neighbours(draft, random)
        bars, demand = _bars_under(part, draft, slots), slots.demand.cut_by(packing_of(part))
        budget.spend(
            100 + len(draft) * (6 + len(part) / 3 + len(slots.supplies) / 10) + len(demand.sizes) / 2
        )
        search = Regrouping(demand, bars, budget.share(most=_STEP_WORK), guide, _WIDTH, random)
        if (other := search.find(len(part) - (random.random() < 0.3))) is not None:
            draft = draft - part + other
    return draft


def _neighbours(draft: Draft, random: Random) -> Draft:
    """Some patterns, which tend to share sizes and to be little repeated."""
    bars, chosen, pieces = list(draft), Draft(), set[int]()
    for _ in range(min(len(bars), random.randint(2, _MOST_REGROUPED))):
        weights = [(1 if pieces.isdisjoint(bar[1]) else 6) / draft[bar] ** 0.5 for bar in bars]
        bar = bars.pop(random.choices(range(len(bars)), weights)[0])
        chosen[bar] = draft[bar]
        pieces.update(bar[1])
    return chosen


def _bars_under(part: Draft, draft: Draft, slots: Slots) -> list[Supply]:
    """The slots that remain for a part of the draft, when the rest takes the shortest that hold it."""
    left = [slot.count for slot in slots.supplies]
    for (slot, _), count in slots.placed(draft - part).items():
        left[slot] -= count
    return [slot.counting(count) for slot, count in zip(slots.supplies, left, strict=True) if count]
