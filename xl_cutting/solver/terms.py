"""The solver's terms, all in whole numbers.

Padding each piece and each bar by one kerf charges n pieces for n - 1 cuts, so the kerf drops out:
pieces fit a bar when their sizes add up to at most its capacity.
"""

from bisect import bisect_left
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TypeAlias

Cuts: TypeAlias = tuple[int, ...]  # the pieces on one bar, as indexes of sizes, highest first
Packing: TypeAlias = Counter[Cuts]  # how many bars are cut in each way
Bars: TypeAlias = Mapping[int, int]  # capacity: count
Draft: TypeAlias = Counter[tuple[int, Cuts]]  # a packing whose bars are placed: (index of supply, cuts)


@dataclass(frozen=True)
class Demand:
    """Distinct sizes, smallest first, and how many of each."""

    sizes: tuple[int, ...]
    quantities: tuple[int, ...]
    max_pieces: int | None = None  # None unless a bar could hold more
    step: int = 1  # one unit of size, in the units of residues

    @cached_property
    def total(self) -> int:
        return sum(size * quantity for size, quantity in zip(self.sizes, self.quantities, strict=True))

    @cached_property
    def wanted(self) -> list[int]:
        """The indexes of the sizes with a quantity."""
        return [piece for piece, quantity in enumerate(self.quantities) if quantity]

    def load(self, cuts: Iterable[int]) -> int:
        return sum(map(self.sizes.__getitem__, cuts))

    def residue(self, supply: "Supply", cuts: Cuts) -> int:
        return max(0, supply.usable - self.load(cuts) * self.step)

    def most_on_a_bar(self, piece: int, capacity: int) -> int:
        most = min(self.quantities[piece], capacity // self.sizes[piece])
        return min(most, self.max_pieces) if self.max_pieces else most

    def having(self, quantities: Iterable[int]) -> "Demand":
        return Demand(self.sizes, tuple(quantities), self.max_pieces, self.step)

    def without(self, packing: Mapping[Cuts, int]) -> "Demand":
        """What is still wanted once the packing is cut."""
        left = list(self.quantities)
        for cuts, count in packing.items():
            for piece in cuts:
                left[piece] -= count
        return self.having(max(0, quantity) for quantity in left)

    def cut_by(self, packing: Mapping[Cuts, int]) -> "Demand":
        """The pieces that the packing holds."""
        held = [0] * len(self.sizes)
        for cuts, count in packing.items():
            for piece in cuts:
                held[piece] += count
        return self.having(held)

    def trimmed(self, packing: Mapping[Cuts, int]) -> Packing:
        """The packing without the pieces that it holds beyond the quantities."""
        left, kept = list(self.quantities), Packing()
        for cuts, count in packing.items():
            counts = Counter(cuts)
            while count and (counts := +Counter({p: min(n, left[p]) for p, n in counts.items()})):
                repeats = min(count, *(left[piece] // n for piece, n in counts.items()))
                kept[tuple(counts.elements())] += repeats
                count -= repeats
                for piece, n in counts.items():
                    left[piece] -= n * repeats
        return kept


@dataclass(frozen=True)
class Supply:
    """Bars of one capacity and cost."""

    capacity: int
    count: int
    cost: int = 0
    offcut: bool = False
    usable: int = 0  # in the units of residues, which may be finer than those of sizes
    origin: int = 0  # the kind of stock, which a supply keeps when its capacity is cut short

    def counting(self, count: int) -> "Supply":
        return Supply(self.capacity, count, self.cost, self.offcut, self.usable, self.origin)


@dataclass(frozen=True)
class Answer:
    """To "can it be done?": a packing, a proof that there is none, or neither."""

    packing: Packing | None = None
    impossible: bool = False

    @property
    def verdict(self) -> bool | None:
        return True if self.packing is not None else False if self.impossible else None


UNKNOWN = Answer()
IMPOSSIBLE = Answer(impossible=True)


@dataclass(frozen=True)
class Best:
    """The best plan so far, and what is proven of it. Each step of the solver takes one and returns one."""

    demand: Demand
    supplies: tuple[Supply, ...]
    draft: Draft
    cost_bound: int = 0
    residue_bound: int | None = None

    @cached_property
    def taken(self) -> list[int]:
        return bars_taken(self.draft, self.supplies)

    @cached_property
    def cost(self) -> int:
        return cost_of(self.draft, self.supplies)

    @cached_property
    def packing(self) -> Packing:
        return packing_of(self.draft)

    @cached_property
    def residue(self) -> int:
        """The longest one."""
        return max((self.demand.residue(self.supplies[s], cuts) for s, cuts in self.draft), default=0)

    @property
    def offcuts(self) -> list[int]:
        """The lengths of the offcuts that are taken, longest first."""
        pairs = zip(self.supplies, self.taken, strict=True)
        return sorted((s.usable for s, bars in pairs if s.offcut for _ in range(bars)), reverse=True)

    def leftovers(self, keep: int) -> list[tuple[int, int]]:
        """(residue, count) from `keep` up, longest first."""
        counts: Counter[int] = Counter()
        for (s, cuts), count in self.draft.items():
            counts[self.demand.residue(self.supplies[s], cuts)] += count
        return sorted(((r, count) for r, count in counts.items() if r >= keep), reverse=True)

    def plus(self, bars: Draft, supplies: Sequence[Supply]) -> "Best":
        """The plan with these bars and their pieces added, on supplies that hold them all."""
        draft = self.draft + bars
        whole = replace(
            self, demand=self.demand.cut_by(packing_of(draft)), supplies=tuple(supplies), draft=draft
        )
        return whole.with_offcuts_settled()

    def with_offcuts_settled(self) -> "Best":
        """The same plan, with the offcuts that it does not take out of reach."""
        pairs = zip(self.supplies, self.taken, strict=True)
        return replace(self, supplies=tuple(s.counting(bars) if s.offcut else s for s, bars in pairs))


def bars_of(supplies: Iterable[Supply]) -> dict[int, int]:
    bars: dict[int, int] = {}
    for supply in supplies:
        if supply.count > 0:
            bars[supply.capacity] = bars.get(supply.capacity, 0) + supply.count
    return bars


def packing_of(draft: Draft) -> Packing:
    packing = Packing()
    for (_, cuts), count in draft.items():
        packing[cuts] += count
    return packing


def bars_taken(draft: Draft, supplies: Sequence[Supply]) -> list[int]:
    taken = [0] * len(supplies)
    for (supply, _), count in draft.items():
        taken[supply] += count
    return taken


def cost_of(draft: Draft, supplies: Sequence[Supply]) -> int:
    return sum(supplies[supply].cost * count for (supply, _), count in draft.items())


def place(packing: Packing, demand: Demand, supplies: Sequence[Supply]) -> Draft:
    """Give each bar, fullest first, the cheapest and then shortest supply that holds it.

    Whatever holds a bar holds all later ones, so no choice spoils another, and the cost is the least
    possible. Bars for which nothing is left are left out.
    """
    order = sorted(
        (s for s, supply in enumerate(supplies) if supply.count), key=lambda s: supplies[s].capacity
    )
    capacities = [supplies[s].capacity for s in order]
    costs = [supplies[s].cost for s in order]
    left = [supply.count for supply in supplies]
    draft = Draft()
    for load, cuts in sorted(((demand.load(cuts), cuts) for cuts in packing), reverse=True):
        count = packing[cuts]
        while count and (first := bisect_left(capacities, load)) < len(order):
            best = costs.index(min(costs[first:]), first)
            supply = order[best]
            repeats = min(count, left[supply])
            draft[supply, cuts] = repeats
            count -= repeats
            left[supply] -= repeats
            if not left[supply]:
                del order[best], capacities[best], costs[best]
    return draft


def place_on(packing: Packing, demand: Demand, bars: Bars) -> list[tuple[int, Cuts, int]]:
    """`place` for bare bars: a list of (capacity, cuts, count)."""
    supplies = [Supply(capacity, count) for capacity, count in bars.items()]
    return [
        (supplies[s].capacity, cuts, count) for (s, cuts), count in place(packing, demand, supplies).items()
    ]


def bundles(count: int) -> list[int]:
    """1, 2, 4, ... and a rest: every number up to `count` is a sum of some of them."""
    found, size = [], 1
    while count > size:
        found.append(size)
        count -= size
        size *= 2
    return [*found, count] if count else found
