"""Which offcuts to take: only those that save buying, and the short ones before the long."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from xl_cutting.solver.budget import Budget
from xl_cutting.solver.first_plan import greedy_draft
from xl_cutting.solver.fit import Fitter
from xl_cutting.solver.furthest import furthest
from xl_cutting.solver.greedy import longest_first
from xl_cutting.solver.purchase import too_dear, within
from xl_cutting.solver.terms import Best, Cuts, Demand, Draft, Supply, cost_of, place

_MOST_STEPS = 50_000


def spare_offcuts(best: Best, fitter: Fitter, budget: Budget) -> Best:
    """Put back each offcut, longest first, that the plan can do without at the same cost."""
    rack = [s for s, supply in enumerate(best.supplies) if supply.offcut and supply.count]
    if not best.offcuts:
        return best.with_offcuts_settled()
    rack.sort(key=lambda s: -best.supplies[s].usable)
    while rack and best.offcuts and budget.left:
        sparing = _Sparing(best, fitter, rack)
        everything = sum(best.supplies[s].count for s in rack)
        furthest(sparing, everything, budget.share(0.5), patient=False)
        supplies = sparing.without(sparing.reached)
        best = replace(sparing.best, supplies=tuple(supplies))
        rack = [s for s in rack if supplies[s].count][1:]  # the longest that is left has to stay
    return _emptied(best).with_offcuts_settled()


@dataclass
class _Sparing:
    """A goal of n is to do without the n longest offcuts of the rack."""

    best: Best
    fitter: Fitter
    rack: Sequence[int]

    def __post_init__(self) -> None:
        self._count_spared()

    def _count_spared(self) -> None:
        self.reached = 0
        for s in self.rack:
            self.reached += self.best.supplies[s].count - self.best.taken[s]
            if self.best.taken[s]:
                break

    def without(self, number: int) -> list[Supply]:
        supplies = list(self.best.supplies)
        for s in self.rack:
            if not number:
                break
            spared = min(number, supplies[s].count)
            supplies[s] = supplies[s].counting(supplies[s].count - spared)
            number -= spared
        return supplies

    def ruled_out(self, goal: int, budget: Budget) -> bool:
        budget.spend(3 * len(self.best.supplies))
        return too_dear(self.fitter, self.without(goal), self.best.cost, budget)

    def attempt(self, goal: int, budget: Budget, dives: int) -> bool | None:
        best, supplies = self.best, self.without(goal)
        draft, rest = greedy_draft(best.demand, supplies, longest_first, budget)
        if rest.wanted or cost_of(draft, supplies) > best.cost:
            answer = within(self.fitter, supplies, best.cost, best.packing, budget, dives)
            if answer.packing is None:
                return answer.verdict
            draft = place(answer.packing, best.demand, supplies)
        self.best = replace(best, draft=draft)
        self._count_spared()
        return True


def _emptied(best: Best) -> Best:
    """Put back the offcuts whose pieces fit the residues of other bars, for when the search ran short."""
    demand, supplies, draft, steps = best.demand, best.supplies, best.draft, 0
    free = {bar: supplies[bar[0]].capacity - demand.load(bar[1]) for bar in draft}
    for bar in sorted(
        (bar for bar in draft if supplies[bar[0]].offcut), key=lambda b: -supplies[b[0]].usable
    ):
        if bar not in draft or (steps := steps + len(draft) * len(bar[1])) > _MOST_STEPS:
            continue
        trial = draft.copy()
        trial[bar] -= 1
        if all(_add_piece(trial, free, piece, demand) for piece in bar[1]):
            draft = +trial
    return replace(best, draft=draft)


def _add_piece(draft: Draft, free: dict[tuple[int, Cuts], int], piece: int, demand: Demand) -> bool:
    for (s, cuts), count in draft.items():
        if count and free[s, cuts] >= demand.sizes[piece] and len(cuts) != demand.max_pieces:
            fuller = s, tuple(sorted((*cuts, piece), reverse=True))
            free[fuller] = free[s, cuts] - demand.sizes[piece]
            draft[s, cuts] -= 1
            draft[fuller] += 1
            return True
    return False
