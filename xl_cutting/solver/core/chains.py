"""The best order and lie of mitred pieces on one bar.

Only their ends matter, so pieces with the same ends are of one kind. Joints obey the triangle inequality,
which makes an order a postman's tour, whose cost depends only on which ends are left unmatched and which
are linked. So a second piece that meets its own kind in one cut changes nothing, nor do a third and a
fourth that can be turned to meet each other. What remains of a pattern is its *state*, and is small.
"""

import math
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple, TypeAlias, TypeVar

_K = TypeVar("_K")
_V = TypeVar("_V")

_MOST_STEPS, _MOST_STEPS_AMONG_MANY = 10_000, 400  # of a full search for one order
_MANY_KINDS = 40
_DEEPEST = 150  # pieces in a full search, which is recursive
_MOST_KEPT = 100_000


class End(NamedTuple):
    """As the model's, in whole numbers. With angles, each swing of the saw costs 1."""

    cut: int
    slant: int
    angle: float = 0


class Lie(NamedTuple):
    start: End
    end: End


Kind: TypeAlias = tuple[Lie, ...]  # one lie, or two if it can be turned end for end
State: TypeAlias = tuple[tuple[int, int], ...]  # (kind, pieces), by kind


class Link(NamedTuple):
    kind: int
    lie: int


class Cost(NamedTuple):
    """Of the best orders of a state."""

    joints: int
    with_last_cut: int
    exact: bool  # else the state is too large for a full search, and a better order may exist


class Memo(dict[_K, _V]):
    def __init__(self, compute: Callable[[_K], _V]) -> None:
        self._compute = compute

    def __missing__(self, key: _K) -> _V:
        value = self[key] = self._compute(key)
        return value


def joint(end: End, start: End) -> int:
    overlap = min(abs(end.slant), abs(start.slant)) if end.slant * start.slant < 0 else 0
    return max(end.cut, start.cut) - overlap + (end.angle != -start.angle)


def kind_of(start: End, end: End, turn: bool) -> Kind:
    """A piece that may be turned over can always face its neighbour, so its signs are dropped."""
    if not turn:
        return (Lie(start, end),)
    one, other = sorted(End(cut, abs(slant), abs(angle)) for cut, slant, angle in (start, end))
    return tuple(
        dict.fromkeys(Lie(End(a.cut, -a.slant, -a.angle), b) for a, b in ((one, other), (other, one)))
    )


def _mismatch(end: End, start: End) -> int:
    return abs(end.slant + start.slant) + abs(end.cut - start.cut) + (end.angle != -start.angle)


class Chains:
    def __init__(self, kinds: Sequence[Kind]) -> None:
        self.kinds = kinds
        self.steps = 0  # of work so far
        self._periods = [1 if not _mismatch(*kind[0][::-1]) else 2 * (len(kind) > 1) for kind in kinds]
        self._most_steps = _MOST_STEPS if len(kinds) <= _MANY_KINDS else _MOST_STEPS_AMONG_MANY
        self._ends = Memo(self._best_by_last_end)

    def state(self, pieces: Iterable[tuple[int, int]]) -> State:
        """Of these numbers of pieces, by kind."""
        counts: dict[int, int] = {}
        for kind, number in pieces:
            counts[kind] = counts.get(kind, 0) + number
        periods = self._periods
        return tuple((k, (n - 1) % periods[k] + 1 if periods[k] else n) for k, n in sorted(counts.items()))

    def cost(self, state: State) -> Cost:
        if len(self._ends) > _MOST_KEPT:
            self._ends.clear()
        if exact := self._is_small(state):
            ends = self._ends[state]
        else:
            lies = [self.kinds[kind][lie] for kind, lie in self._nearest_first(state)]
            ends = {lies[-1].end: sum(map(joint, (a.end for a in lies), (b.start for b in lies[1:])))}
        return Cost(min(ends.values()), min(cost + end.cut for end, cost in ends.items()), exact)

    def order(self, counts: dict[int, int], with_last_cut: bool) -> list[Link]:
        """For so many pieces of each kind. It costs what their state does, and their further joints."""
        state = self.state(counts.items())
        links = self._traced(state, with_last_cut) if self._is_small(state) else self._nearest_first(state)
        spare, whole = {kind: counts[kind] - n for kind, n in state}, []
        for kind, lie in links:
            lies = len(self.kinds[kind])
            whole += [Link(kind, (lie + turns) % lies) for turns in range(1 + spare.pop(kind, 0))]
        return whole

    def is_exact(self, counts: dict[int, int]) -> bool:
        return self._is_small(self.state(counts.items()))

    def _is_small(self, state: State) -> bool:
        steps = math.prod(n + 1 for _, n in state) * len(state) ** 2
        return steps <= self._most_steps and sum(n for _, n in state) <= _DEEPEST

    def _best_by_last_end(self, state: State) -> dict[End, int]:
        best: dict[End, int] = {}
        for at, (kind, _) in enumerate(state):
            for start, end in self.kinds[kind]:
                cost = self._up_to(_less(state, at), start)[0]
                best[end] = min(cost, best.get(end, cost))
        return best

    def _up_to(self, state: State, start: End) -> tuple[int, End]:
        """The least cost of the state and the joint with this start, and the end that it meets."""
        if not state:
            return start.angle != 0, start
        ends = self._ends[state]
        self.steps += len(ends)
        return min((cost + joint(end, start), end) for end, cost in ends.items())

    def _traced(self, state: State, with_last_cut: bool) -> list[Link]:
        """From the last piece back. Of equal orders, it takes one that keeps a kind together."""
        ends, links = self._ends[state], list[Link]()
        last = min(ends, key=lambda end: (ends[end] + end.cut * with_last_cut, end.cut))
        while state:
            *_, at, lie, last = min(
                (cost, not links or kind != links[-1].kind, -at, at, lie, before)
                for at, (kind, _) in enumerate(state)
                for lie, (start, end) in enumerate(self.kinds[kind])
                if end == last
                for cost, before in [self._up_to(_less(state, at), start)]
            )
            links.append(Link(state[at][0], lie))
            state = _less(state, at)
        return links[::-1]

    def _nearest_first(self, state: State) -> list[Link]:
        """Each next piece is the best match: first one that leaves the same end, then the commonest."""
        left, links, last = dict(state), list[Link](), End(0, 0)
        while left:
            self.steps += len(left)
            *_, kind, lie = min(
                (_mismatch(last, start), self._periods[kind] != 1, -number, kind, lie)
                for kind, number in left.items()
                for lie, (start, _) in enumerate(self.kinds[kind])
            )
            links.append(Link(kind, lie))
            last = self.kinds[kind][lie].end
            left[kind] -= 1
            if not left[kind]:
                del left[kind]
        return links


def _less(state: State, at: int) -> State:
    kind, number = state[at]
    return (*state[:at], *[(kind, number - 1)] * (number > 1), *state[at + 1 :])
