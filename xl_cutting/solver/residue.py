"""Max R: the longest residue, and then each next leftover.

A bar keeps a residue of r exactly when its pieces would fit a bar that is r shorter. So each question
about residues is the question whether the pieces fit some bars.
"""

from dataclasses import replace

from xl_cutting.solver.budget import Budget
from xl_cutting.solver.fit import Fitter
from xl_cutting.solver.furthest import furthest, last_open
from xl_cutting.solver.purchase import has_choice, too_dear, within
from xl_cutting.solver.slots import Promise, Slots, by_origin, promised
from xl_cutting.solver.terms import Best, Demand, Supply, place


def longest_residue(best: Best, fitter: Fitter, budget: Budget) -> Best:
    """Lengthen the longest residue on the bars taken, and on any other purchase of the same cost."""
    while True:
        choice, proven = has_choice(best.supplies), best.cost == best.cost_bound
        slots, limit = _lengthened(
            Slots.of(best), fitter, best.residue, None, budget.share(0.6 if choice and proven else 0.95)
        )
        before, best = best, replace(best, draft=slots.merged).with_offcuts_settled()
        if best.taken != before.taken:  # a bar came free, so it is a new plan
            continue
        if not choice:
            return replace(best, residue_bound=max(limit, best.residue))
        if not proven:  # then no residue can be, and the search for the cost has been through the purchases
            return replace(best, residue_bound=residue_limit(best, fitter, budget))
        other, limit = _on_another_purchase(best, fitter, budget)
        if other is None:
            return replace(best, residue_bound=limit)
        best = other.with_offcuts_settled()


def residue_limit(best: Best, fitter: Fitter, budget: Budget) -> int:
    """The bound that the proofs at hand give."""
    return max([best.residue, *(_limit_on(best, s, fitter, budget) for s in _within_reach(best))])


def next_leftovers(best: Best, fitter: Fitter, keep: int, budget: Budget) -> Best:
    """Go down the leftovers, making each as long as it can be, and as many of that length as can be."""
    slots, residue = Slots.of(best), best.residue
    if residue < (best.residue_bound or 0):  # the plan may be on a purchase that Max R has not been run on
        slots, _ = _lengthened(slots, fitter, residue, best.residue_bound, budget.share(0.3))
        residue = max(slots.open_residues())[0]
    while residue >= keep and budget.left:
        slot = max(slots.open_residues())[2]
        have = sum(count for r, count, s in slots.open_residues() if s == slot and r == residue)
        more = Promise(slots, fitter, slot, have, residue)
        furthest(more, slots.supplies[slot].count, budget.share(0.5), patient=False)
        slots = more.slots.keeping(residue)
        reached = max([keep - 1, *(r for r, _, _ in slots.open_residues())])
        slots, _ = _lengthened(slots, fitter, reached, residue, budget.share(0.5))
        residue = max((r for r, _, _ in slots.open_residues()), default=0)
        budget.spend(50 + 12 * len(slots.draft))
    return replace(best, draft=slots.merged)


def second_residue(best: Best, fitter: Fitter, budget: Budget) -> tuple[Best, int]:
    """Lengthen the second longest residue, be it scrap. Also returns its limit."""
    slots = Slots.of(best).keeping_longest()
    slots, limit = _lengthened(slots, fitter, max(slots.open_residues())[0], None, budget)
    return replace(best, draft=slots.merged), limit


def _longest_possible(supply: Supply, demand: Demand) -> int:
    return supply.usable - demand.sizes[demand.wanted[0]] * demand.step


def _lengthened(
    slots: Slots, fitter: Fitter, reached: int, most: int | None, budget: Budget
) -> tuple[Slots, int]:
    """Lengthen the longest residue of the open bars, up to `most`. Also returns its proven limit."""
    limit = reached
    order = sorted(
        (s for s in range(slots.open) if slots.supplies[s].count), key=lambda s: -slots.supplies[s].usable
    )
    spare = sum(slot.capacity * slot.count for slot in slots.supplies) - slots.demand.total
    for slot in order:
        bar = slots.supplies[slot]
        goals = Promise(slots, fitter, slot, reached)
        top = min(
            _longest_possible(bar, slots.demand), bar.usable - (bar.capacity - spare) * slots.demand.step
        )
        share = budget.share(1 if slot == order[-1] else 0.7)
        limit = max(
            limit, furthest(goals, top if most is None else min(top, most), share, patient=most is None)
        )
        slots, reached = goals.slots, goals.reached
    return slots, limit


def _within_reach(best: Best) -> list[int]:
    supplies = best.supplies
    order = sorted(range(len(supplies)), key=lambda s: -supplies[s].usable)
    return [
        s for s in order if supplies[s].count and _longest_possible(supplies[s], best.demand) > best.residue
    ]


def _with_promise(best: Best, s: int, residue: int) -> tuple[list[Supply], int]:
    """The supplies with one bar of `s` bought and promised a residue, and the money that is left."""
    supplies = list(best.supplies)
    supplies[s] = supplies[s].counting(supplies[s].count - 1)
    return [*supplies, promised(supplies[s], residue, 1, best.demand)], best.cost - supplies[s].cost


def _limit_on(best: Best, s: int, fitter: Fitter, budget: Budget) -> int:
    top = _longest_possible(best.supplies[s], best.demand)
    if not budget.left:
        return top
    return last_open(best.residue, top, lambda goal: too_dear(fitter, *_with_promise(best, s, goal), budget))


def _on_another_purchase(best: Best, fitter: Fitter, budget: Budget) -> tuple[Best | None, int]:
    """A plan that is cheaper or has a longer residue, if one is found; else the proven limit."""
    limit = best.residue
    for s in _within_reach(best):
        if not budget.left:
            return None, max(limit, _longest_possible(best.supplies[s], best.demand))
        supplies, ceiling = _with_promise(best, s, best.residue + 1)
        answer = within(fitter, supplies, ceiling, best.packing, budget.share(0.7), dives=4)
        if answer.packing is not None:
            return replace(
                best, draft=by_origin(place(answer.packing, best.demand, supplies), supplies)
            ), limit
        if not answer.impossible:
            limit = max(limit, _limit_on(best, s, fitter, budget))
    return None, limit
