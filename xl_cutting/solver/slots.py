"""A plan whose bars are settled, with some of them promised a residue."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from xl_cutting.solver.budget import Budget
from xl_cutting.solver.fit import Fitter
from xl_cutting.solver.terms import Best, Demand, Draft, Supply, bars_of, packing_of, place


def promised(supply: Supply, residue: int, count: int, demand: Demand) -> Supply:
    """Bars of this supply, already paid for, that are cut short by a residue."""
    return Supply(
        max(0, (supply.usable - residue) // demand.step),
        count,
        0,
        supply.offcut,
        supply.usable,
        supply.origin,
    )


def by_origin(draft: Draft, slots: Sequence[Supply]) -> Draft:
    merged = Draft()
    for (slot, cuts), count in draft.items():
        merged[slots[slot].origin, cuts] += count
    return merged


@dataclass(frozen=True)
class Slots:
    """`supplies` starts with the `open` ones, which are promised nothing. The draft refers to them all."""

    demand: Demand
    supplies: tuple[Supply, ...]
    open: int
    draft: Draft

    @classmethod
    def of(cls, best: Best) -> "Slots":
        used = [s for s, bars in enumerate(best.taken) if bars]
        supplies = tuple(replace(best.supplies[s], count=best.taken[s], cost=0) for s in used)
        position = {s: slot for slot, s in enumerate(used)}
        draft = Draft({(position[s], cuts): count for (s, cuts), count in best.draft.items()})
        return cls(best.demand, supplies, len(used), draft)

    def open_residues(self) -> list[tuple[int, int, int]]:
        """(residue, count, slot) for each pattern on an open bar."""
        bars = [(slot, cuts, count) for (slot, cuts), count in self.draft.items() if slot < self.open]
        return [(self.demand.residue(self.supplies[slot], cuts), count, slot) for slot, cuts, count in bars]

    def promising(self, slot: int, residue: int, count: int) -> tuple[Supply, ...]:
        supplies = list(self.supplies)
        supplies[slot] = supplies[slot].counting(supplies[slot].count - count)
        return (*supplies, promised(supplies[slot], residue, count, self.demand))

    def keeping(self, shortest: int) -> "Slots":
        """Promise every open bar the residue that it has, if that is at least `shortest`."""
        supplies, draft, slots = list(self.supplies), Draft(), dict[tuple[int, int], int]()
        for (slot, cuts), count in self.draft.items():
            if slot < self.open and (residue := self.demand.residue(supplies[slot], cuts)) >= shortest:
                supplies[slot] = supplies[slot].counting(supplies[slot].count - count)
                if (slot, residue) not in slots:
                    slots[slot, residue] = len(supplies)
                    supplies.append(promised(supplies[slot], residue, 0, self.demand))
                slot = slots[slot, residue]
                supplies[slot] = supplies[slot].counting(supplies[slot].count + count)
            draft[slot, cuts] += count
        return Slots(self.demand, tuple(supplies), self.open, draft)

    def keeping_longest(self) -> "Slots":
        """Promise one bar the longest residue of the open ones."""
        residue, _, slot = max(self.open_residues())
        slots = replace(self, supplies=self.promising(slot, residue, 1))
        return replace(slots, draft=slots.placed(self.merged))

    def placed(self, by_origin: Draft) -> Draft:
        """Put each bar in the shortest slot of its origin that holds it."""
        left, draft = [slot.count for slot in self.supplies], Draft()
        for (origin, cuts), count in by_origin.items():
            load = self.demand.load(cuts)
            for capacity, slot in self._of_origin[origin]:
                if capacity >= load and left[slot]:
                    draft[slot, cuts] = taken = min(count, left[slot])
                    left[slot] -= taken
                    if not (count := count - taken):
                        break
        return draft

    @cached_property
    def _of_origin(self) -> dict[int, list[tuple[int, int]]]:
        slots: dict[int, list[tuple[int, int]]] = {}
        for capacity, slot in sorted((supply.capacity, slot) for slot, supply in enumerate(self.supplies)):
            slots.setdefault(self.supplies[slot].origin, []).append((capacity, slot))
        return slots

    @property
    def merged(self) -> Draft:
        return by_origin(self.draft, self.supplies)


@dataclass
class Promise:
    """Goals for the open bars of one slot: a longer residue or, if `residue` is given, more bars with it."""

    slots: Slots
    fitter: Fitter
    slot: int
    reached: int
    residue: int | None = None

    def _supplies(self, goal: int) -> tuple[Supply, ...]:
        residue, count = (goal, 1) if self.residue is None else (self.residue, goal)
        return self.slots.promising(self.slot, residue, count)

    def ruled_out(self, goal: int, budget: Budget) -> bool:
        budget.spend(8 + 0.3 * len(self.slots.supplies))
        return self.fitter.rules_out(bars_of(self._supplies(goal)), budget)

    def attempt(self, goal: int, budget: Budget, dives: int) -> bool | None:
        slots, supplies = self.slots, self._supplies(goal)
        answer = self.fitter.fit(bars_of(supplies), packing_of(slots.draft), budget, dives)
        if answer.packing is not None:
            budget.spend(30 + 10 * len(answer.packing))
            draft = Draft()
            for (slot, cuts), count in place(answer.packing, slots.demand, supplies).items():
                draft[self.slot if slot == len(slots.supplies) else slot, cuts] += count
            self.slots = replace(slots, draft=draft)
            residues = self.slots.open_residues()
            if self.residue is None:
                self.reached = max([goal, *(residue for residue, _, _ in residues)])
            else:
                self.reached = max(
                    goal, sum(n for r, n, slot in residues if slot == self.slot and r >= self.residue)
                )
        return answer.verdict
