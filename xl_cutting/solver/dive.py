"""From a fractional plan to a whole one: fix the patterns that it leans on, and solve the rest again."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from random import Random

from xl_cutting.solver.budget import Budget
from xl_cutting.solver.greedy import fill, tightest
from xl_cutting.solver.relaxation import Relaxation, Relaxed
from xl_cutting.solver.terms import Cuts, Demand, Packing, Supply, bars_of, bars_taken, packing_of, place

_ROOM_KEPT = 0.8  # a step that keeps this much of the spare room needs no new patterns
_SLACK = 0.5
_FEW_BARS = 8
_NOISE = 1e-4


@dataclass(frozen=True)
class Partial:
    """Some bars cut for good, and what remains to be planned."""

    fixed: Packing
    demand: Demand
    supplies: Sequence[Supply]

    @property
    def bars(self) -> int:
        return sum(supply.count for supply in self.supplies)

    def room(self, relaxed: Relaxed) -> float:
        """How many of the longest bars the fractional plan leaves unused."""
        return self.supplies[-1].count - relaxed.taken[-1]

    def fixing(self, packing: Packing) -> "Partial":
        """Cut these bars too, as far as the pieces and the supplies go."""
        free = [Supply(supply.capacity, supply.count) for supply in self.supplies]
        draft = place(self.demand.trimmed(packing), self.demand, free)
        taken, cut = bars_taken(draft, free), packing_of(draft)
        left = [s.counting(s.count - n) if n else s for s, n in zip(self.supplies, taken, strict=True)]
        return Partial(self.fixed + cut, self.demand.without(cut), left)


def whole_part(repeats: dict[Cuts, float], spare: int = 0) -> Packing:
    """The whole repeats of each pattern, less a few that are left open."""
    return +Packing({cuts: int(times + 1e-6) - spare for cuts, times in repeats.items()})


def plunge(relaxation: Relaxation, start: Partial, relaxed: Relaxed, budget: Budget) -> Iterator[Partial]:
    """Each stage of one dive that has no target, and so never turns back."""
    partial = start
    while relaxed.repeats:
        step = whole_part(relaxed.repeats) or Packing([max(relaxed.repeats, key=relaxed.repeats.__getitem__)])
        deeper = partial.fixing(step)
        if deeper.demand == partial.demand:
            return
        yield (partial := deeper)
        budget.spend(150 + 20 * len(step) + 5 * len(start.supplies))
        relaxation.restrict(partial.demand, [0] * len(start.supplies), [s.count for s in partial.supplies])
        relaxed = relaxation.solve(budget)


@dataclass(frozen=True)
class _Step:
    packing: Packing
    passed_over: frozenset[Cuts]
    turns: int


class Diver:
    """Dives for a packing on given bars. The relaxation minimises the bars of the last, longest supply.

    Dives differ, and learn from each other: sizes that were still unplaced at dead ends go first.
    """

    def __init__(self, relaxation: Relaxation, top: Partial, random: Random) -> None:
        self.relaxation, self.top, self.random = relaxation, top, random
        self.dives = 0
        self._blame = [0.0] * len(top.demand.sizes)
        self._urgency: list[float] = []

    def relax(
        self, partial: Partial, budget: Budget, room: float = math.inf, slack: float = _SLACK
    ) -> Relaxed:
        *others, longest = partial.supplies
        most = [*(supply.count for supply in others), math.inf]
        self.relaxation.restrict(partial.demand, [0] * len(most), most)
        return self.relaxation.solve(budget, longest.count, longest.count - _ROOM_KEPT * room, slack)

    def dive(self, root: Relaxed, budget: Budget) -> Packing | None:
        """Limited discrepancy: each path may pass over the best-looking step once."""
        worst = max(self._blame) or 1
        self._urgency = [2 * blame / worst for blame in self._blame]
        self.dives += 1
        stack = [(self.top, root, self._steps(self.top, root, _Step(Packing(), frozenset(), 1)))]
        while stack and budget.left:
            partial, relaxed, steps = stack[-1]
            if (step := next(steps, None)) is None:
                stack.pop()
                continue
            deeper = partial.fixing(step.packing)
            budget.spend(150 + 20 * len(step.packing) + 4 * len(relaxed.repeats) + 5 * len(partial.supplies))
            if deeper.demand == partial.demand:
                continue
            if partial is self.top or deeper.bars <= _FEW_BARS or not deeper.demand.wanted:
                packing, rest = fill(
                    deeper.demand, sorted(bars_of(deeper.supplies).items()), tightest, budget
                )
                if not rest.wanted:
                    return deeper.fixed + packing
            self.relaxation.master.add(relaxed.repeats, budget)
            below = self.relax(deeper, budget, max(0.0, partial.room(relaxed)))
            if below.repeats and deeper.room(below) > -_NOISE:
                stack.append((deeper, below, self._steps(deeper, below, step)))
            else:
                for piece in partial.demand.wanted:
                    self._blame[piece] += 1 / len(partial.demand.wanted)
        return None

    def _steps(self, partial: Partial, relaxed: Relaxed, last: _Step) -> Iterator[_Step]:
        """Whole repeats at once; then many patterns, if there is room to spare; then one at a time."""
        passed_over, turns = last.passed_over, last.turns
        repeats = {cuts: times for cuts, times in relaxed.repeats.items() if cuts not in passed_over}
        spare = 1 - self.dives % 2  # every other dive leaves one bar of each pattern open
        if whole := whole_part(repeats, spare):
            yield _Step(whole, passed_over, turns)
            if spare or max(whole.values()) > 1:
                return
            turns -= 1
        ranked = sorted(repeats, key=lambda cuts: -self._appeal(cuts, repeats[cuts]))
        many = _apart(ranked[: int(partial.bars * min(max(0.0, partial.room(relaxed)), 0.5) / 2)])
        if len(many) > 1 and not whole:
            yield _Step(Packing(many), passed_over, turns)
        for cuts in ranked[: turns + 1]:
            yield _Step(Packing([cuts]), passed_over, turns)
            passed_over, turns = passed_over | {cuts}, turns - 1

    def _appeal(self, cuts: Cuts, times: float) -> float:
        longest = self.top.demand.sizes[cuts[0]] / self.top.supplies[-1].capacity
        urgency = sum(map(self._urgency.__getitem__, cuts)) / len(cuts)
        noise = 0.3 * self.random.random() if self.dives > 1 else 0
        return min(1.0, times) + longest / 2 + urgency + noise


def _apart(patterns: list[Cuts]) -> list[Cuts]:
    """The patterns that share no size with an earlier one."""
    kept, seen = [], set[int]()
    for cuts in patterns:
        if seen.isdisjoint(cuts):
            kept.append(cuts)
            seen.update(cuts)
    return kept
