"""The geometry of mitred pieces, whose load depends on the company that they keep.

A size is the least that a piece can take, so whatever is proven of sizes still holds. The load of a pattern
is the sum of its sizes and a *loss*, which depends on the pattern's state alone (see `chains`).
"""

import math
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise
from typing import ClassVar, NamedTuple

from xl_cutting.model import Exact, Job, Shape
from xl_cutting.solver.core.chains import Chains, End, Kind, Memo, State, joint, kind_of
from xl_cutting.solver.core.geometry import Geometry, scale_for

MOVES = 1 << 24  # a move is a state's number times this, plus the number of pieces that are added


class Loss(NamedTuple):
    """What the pieces of a state take beyond their sizes. It is padded so as never to be below zero."""

    flush: int  # if the last piece may end flush with the bar
    whole: int  # with its last cut
    exact: bool


class States:
    """The states that have come up, by number. 0 is the empty bar."""

    def __init__(self, kinds: Sequence[Kind], beyond: Sequence[int], kerf: int, pad: int) -> None:
        """`beyond` is what each kind's size has over its length."""
        self.chains, self._beyond, self._kerf, self._pad = Chains(kinds), beyond, kerf, pad
        self._states: list[State] = [()]
        self._numbers = {(): 0, **dict[State, int]()}
        self.moves = Memo(self._moves_of)  # for each kind
        self.losses = Memo(self._loss)

    def _moves_of(self, kind: int) -> Memo[int, int]:
        def moved(move: int) -> int:
            number, pieces = divmod(move, MOVES)
            state = self.chains.state([*self._states[number], (kind, pieces)])
            self.chains.steps += 2 + len(state)
            if (found := self._numbers.setdefault(state, len(self._states))) == len(self._states):
                self._states.append(state)
            return found

        return Memo(moved)

    def _loss(self, number: int) -> Loss:
        if not (state := self._states[number]):
            return Loss(0, 0, True)
        cost, counted = self.chains.cost(state), sum(self._beyond[kind] * n for kind, n in state) - self._pad
        return Loss(cost.joints + self._kerf - counted, cost.with_last_cut - counted, cost.exact)


@dataclass(frozen=True, kw_only=True)
class NestedGeometry(Geometry):
    """A load counts the last cut, as a residue must, unless the pattern fits a bar only by ending flush.

    Then its load is that bar's capacity. On a longer bar its residue is thereby overrated, by less than a
    cut, which is the safe side for the bound; the plan itself reports the true one.
    """

    additive: ClassVar[bool] = False

    kinds: tuple[int, ...]  # of each size
    flush: tuple[int, ...]  # the capacities of the bars that a piece may end flush with, least first
    widest_joint: int  # the most by which one joint can differ from another
    states: States = field(compare=False)

    def load(self, pattern: Iterable[int]) -> int:
        total, state, moves = 0, 0, self.states.moves
        for piece, number in Counter(pattern).items():
            total += number * self.sizes[piece]
            state = moves[self.kinds[piece]][state * MOVES + number]
        loss = self.states.losses[state]
        at = bisect_left(self.flush, total + loss.flush)
        return min((total + loss.whole, *self.flush[at : at + 1]))

    @cached_property
    def alone(self) -> Sequence[int]:
        return [self.load((piece,)) for piece in range(len(self.sizes))]

    @cached_property
    def families(self) -> list[Sequence[int]]:
        by_kind: dict[int, list[int]] = {}
        for piece, kind in enumerate(self.kinds):
            by_kind.setdefault(kind, []).append(piece)
        return [*by_kind.values()]

    def among(self, pieces: Sequence[int]) -> "NestedGeometry":
        return replace(
            self, sizes=tuple(self.sizes[p] for p in pieces), kinds=tuple(self.kinds[p] for p in pieces)
        )


def kinds_of(job: Job, shapes: Sequence[Shape], scale: Exact, swings: bool = False) -> list[Kind]:
    """Of each shape. Without `swings`, a slant counts only as far as another can lie in it."""
    turn = job.settings.turn
    ends = [
        [
            End(math.ceil(end.cut * scale / 2) * 2, int(end.slant * scale / 2) * 2, float(angle) * swings)
            for end, angle in zip(job.blade.ends(shape), shape.angles, strict=True)
        ]
        for shape in shapes
    ]
    if turn or swings:
        return [kind_of(start, end, turn) for start, end in ends]
    starts, stops = ([0, *(pair[at].slant for pair in ends)] for at in (0, 1))
    limits = [(-max(others), -min(others)) for others in (stops, starts)]
    clipped = (
        [End(end.cut, max(low, min(high, end.slant))) for end, (low, high) in zip(pair, limits, strict=True)]
        for pair in ends
    )
    return [kind_of(start, end, turn) for start, end in clipped]


def mitred_geometry(job: Job, shapes: Sequence[Shape], bars: Sequence[Exact]) -> tuple[Geometry, list[Shape]]:
    """With the shapes in the order of their sizes."""
    ends = {length for shape in shapes for end in job.blade.ends(shape) for length in end}
    scale, rounded = scale_for(job, [*ends, *(shape.length for shape in shapes)], bars)
    scale *= 2  # each piece takes half of a joint
    kinds, lengths = kinds_of(job, shapes, scale), [math.ceil(shape.length * scale) for shape in shapes]
    quantities, numbers = (
        [job.shapes[shape] for shape in shapes],
        {k: n for n, k in enumerate(dict.fromkeys(kinds))},
    )
    uniform = len(numbers) == 1 and len(kinds[0]) == 1
    beyond = (
        {kinds[0]: joint(*kinds[0][0][::-1])}
        if uniform
        else _shares(kinds, lengths, quantities, job.settings.turn)
    )
    sizes = [max(1, length + beyond[kind]) for length, kind in zip(lengths, kinds, strict=True)]
    order = sorted(range(len(shapes)), key=sizes.__getitem__)
    geometry: Geometry
    if uniform:  # every joint is the same, so loads are sums after all
        step, last = math.gcd(*sizes), kinds[0][0].end.cut
        in_steps = tuple(sizes[at] // step for at in order)
        geometry = Geometry(in_steps, None, step, scale, last, rounded, beyond[kinds[0]] - last)
    else:
        kerf, all_ends = math.floor(job.settings.kerf * scale), [end for kind in numbers for end in kind[0]]
        pad = max(end.cut for end in all_ends) - kerf
        plain = Geometry(tuple(sizes[at] for at in order), None, 1, scale, kerf, rounded, pad)
        geometry = NestedGeometry(
            **vars(plain),
            kinds=tuple(numbers[kinds[at]] for at in order),
            flush=() if job.settings.clamp else tuple(sorted({plain.capacity(job, bar) for bar in bars})),
            widest_joint=pad + max(abs(end.slant) for end in all_ends),
            states=States([*numbers], [beyond[kind] for kind in numbers], kerf, pad),
        )
    return geometry.limited(job, [quantities[at] for at in order], bars), [shapes[at] for at in order]


def _shares(
    kinds: Sequence[Kind], lengths: Sequence[int], quantities: Sequence[int], turn: bool
) -> dict[Kind, int]:
    """Each kind's share of its joints: half of each, as if it met its match.

    Ends that the order has too many of will not, so they are charged more, and the scarce ones less. That
    moves length between the two sides of a joint, never more than a mismatch costs, and so stays safe.
    """
    even = {kind: sum(end.cut - abs(end.slant) for end in kind[0]) // 2 for kind in kinds}
    if turn:
        return even
    surplus = Counter({0: 0})
    for ((start, end),), quantity in zip(kinds, quantities, strict=True):
        surplus[end.slant] += quantity
        surplus[-start.slant] -= quantity
    charge = {0: 0}
    for side in (1, -1):
        slants = sorted((slant for slant in surplus if slant * side >= 0), key=abs)
        further_out = sum(surplus[slant] for slant in slants[1:])
        for inner, outer in pairwise(slants):
            charge[outer] = charge[inner] + abs(outer - inner) // 2 * ((further_out > 0) - (further_out < 0))
            further_out -= surplus[outer]
    tilted = {k: share + charge[k[0].end.slant] - charge[-k[0].start.slant] for k, share in even.items()}
    return tilted if all(length + tilted[k] > 0 for length, k in zip(lengths, kinds, strict=True)) else even
