"""What pieces take of a bar, and what they leave.

Padding each piece and each bar by one kerf charges n pieces for n - 1 cuts, so the kerf drops out:
pieces fit a bar when their sizes add up to at most its capacity.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import TypeAlias

from xl_cutting.model import Exact, Job

Pattern: TypeAlias = tuple[int, ...]  # the pieces on one bar, as indexes of sizes, highest first

_LARGEST = 2**60  # NumPy's whole numbers must hold a capacity


@dataclass(frozen=True)
class Geometry:
    """Sizes, loads and capacities count in steps. Usable lengths and residues count in finer units."""

    sizes: tuple[int, ...]  # distinct, smallest first
    max_pieces: int | None = None  # None unless a bar could hold more
    step: int = 1  # units in one step
    scale: Exact = 1  # units in one unit of the job's lengths
    kerf: Exact = 0
    rounded: bool = False  # the sizes are rounded up, so the solver's bounds do not hold for the true lengths

    @staticmethod
    def reach(job: Job, bar: Exact) -> Exact:
        """How much of a bar of this length pieces may lie on: the longest piece that it gives."""
        return job.usable(bar)

    @classmethod
    def of(cls, job: Job, lengths: Sequence[Exact], bars: Sequence[Exact]) -> "Geometry":
        """For pieces of these lengths, shortest first, on bars of those."""
        kerf, reaches = job.settings.kerf, [cls.reach(job, bar) for bar in bars]
        longest = max(reaches, default=0) + kerf
        scale: Exact = common_denominator([kerf, *reaches, *map(job.usable, bars), *lengths])
        if rounded := longest * scale > _LARGEST:
            scale = Fraction(10) ** (15 - math.ceil(math.log10(longest)))
        room = math.floor(longest * scale) if bars else 0
        padded = [min(math.ceil((length + kerf) * scale), room) for length in lengths]
        step = math.gcd(*padded) or 1
        sizes = tuple(size // step for size in padded)
        limit = job.settings.max_pieces
        if limit and cls(sizes).most_pieces([job.demand[n] for n in lengths], room // step) <= limit:
            limit = None
        return cls(sizes, limit, step, scale, kerf, rounded)

    def capacity(self, job: Job, bar: Exact) -> int:
        """The greatest load of a bar of this length."""
        return math.floor((self.reach(job, bar) + self.kerf) * self.scale) // self.step

    def usable(self, job: Job, bar: Exact) -> int:
        """The units that a bar of this length has for its pieces and its residue."""
        return math.floor(job.usable(bar) * self.scale)

    def load(self, pattern: Iterable[int]) -> int:
        """What these pieces take of a capacity."""
        return sum(map(self.sizes.__getitem__, pattern))

    def fits(self, pattern: Pattern, capacity: int) -> bool:
        return self.load(pattern) <= capacity and len(pattern) <= (self.max_pieces or len(pattern))

    def residue(self, usable: int, pattern: Pattern) -> int:
        """What these pieces leave of a bar."""
        return max(0, self.residue_after(usable, self.load(pattern)))

    def residue_after(self, usable: int, load: int) -> int:
        """Below zero where the last piece ends less than a kerf from the end."""
        return usable - load * self.step

    def capacity_leaving(self, usable: int, residue: int) -> int:
        """The greatest load that leaves this residue."""
        return max(0, (usable - residue) // self.step)

    def load_leaving_at_most(self, usable: int, residue: int) -> int:
        """The least load that leaves no more than this residue."""
        return -((residue - usable) // self.step)

    def most_of(self, piece: int, quantity: int, capacity: int) -> int:
        """How many pieces of one size a bar holds, of this quantity."""
        return min(quantity, capacity // self.sizes[piece], self.max_pieces or quantity)

    def most_pieces(self, quantities: Sequence[int], capacity: int) -> int:
        """How many pieces of any size a bar holds: the smallest."""
        held = 0
        for size, quantity in zip(self.sizes, quantities, strict=True):
            if size > capacity:
                break
            n = min(quantity, capacity // size)
            held += n
            capacity -= n * size
        return min(held, self.max_pieces or held)


def common_denominator(values: Iterable[Exact]) -> int:
    return math.lcm(*{value.denominator for value in values})
