"""The demand for pieces, and the supplies of bars."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias

from xl_cutting.solver.core.geometry import Geometry, Pattern

Bars: TypeAlias = Mapping[int, int]  # capacity: count
Solution: TypeAlias = Counter[Pattern]  # how often each pattern is cut, on whichever bars


@dataclass(frozen=True)
class Demand:
    """How many pieces are wanted of each size."""

    geometry: Geometry
    quantities: tuple[int, ...]

    @property
    def sizes(self) -> tuple[int, ...]:
        return self.geometry.sizes

    @cached_property
    def total(self) -> int:
        return sum(size * quantity for size, quantity in zip(self.sizes, self.quantities, strict=True))

    @cached_property
    def wanted(self) -> list[int]:
        """The indexes of the sizes with a quantity."""
        return [piece for piece, quantity in enumerate(self.quantities) if quantity]

    def most_on_a_bar(self, piece: int, capacity: int) -> int:
        return self.geometry.most_of(piece, self.quantities[piece], capacity)

    def having(self, quantities: Iterable[int]) -> "Demand":
        return Demand(self.geometry, tuple(quantities))

    def without(self, solution: Mapping[Pattern, int]) -> "Demand":
        """What is still wanted once the solution is cut."""
        left = list(self.quantities)
        for pattern, count in solution.items():
            for piece in pattern:
                left[piece] -= count
        return self.having(max(0, quantity) for quantity in left)

    def cut_by(self, solution: Mapping[Pattern, int]) -> "Demand":
        """The pieces that the solution holds."""
        held = [0] * len(self.sizes)
        for pattern, count in solution.items():
            for piece in pattern:
                held[piece] += count
        return self.having(held)

    def trimmed(self, solution: Mapping[Pattern, int]) -> Solution:
        """The solution without the pieces that it holds beyond the quantities."""
        left, kept = list(self.quantities), Solution()
        for pattern, count in solution.items():
            counts = Counter(pattern)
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


def bars_of(supplies: Iterable[Supply]) -> dict[int, int]:
    bars: dict[int, int] = {}
    for supply in supplies:
        if supply.count > 0:
            bars[supply.capacity] = bars.get(supply.capacity, 0) + supply.count
    return bars


def bundles(count: int) -> list[int]:
    """1, 2, 4, ... and a rest: every number up to `count` is a sum of some of them."""
    found, size = [], 1
    while count > size:
        found.append(size)
        count -= size
        size *= 2
    return [*found, count] if count else found
