"""From the pieces of a pattern to their order and lie on the bar."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from xl_cutting.model import Exact, Job, Shape, tidy
from xl_cutting.solver.core.chains import Chains, Kind
from xl_cutting.solver.core.geometry import Geometry, Pattern
from xl_cutting.solver.core.nesting import NestedGeometry, kinds_of

_ROOM_FOR_SWINGS = 1 << 16  # a unit of length outweighs all the swings of a bar


class Laid(NamedTuple):
    pieces: list[Shape]
    residue: Exact


class Laying:
    """The order that leaves the longest residue; of those, one in which the saw swings least."""

    def __init__(self, job: Job, shapes: Sequence[Shape], geometry: Geometry) -> None:
        self._job, self._shapes = job, shapes
        self._ways = [_numbered(kinds_of(job, shapes, geometry.scale * _ROOM_FOR_SWINGS, swings=True))]
        if isinstance(
            geometry, NestedGeometry
        ):  # where neither search is full, the solver's own order counts
            self._ways.append((geometry.states.chains, geometry.kinds))

    def lay(self, pattern: Pattern, bar: Exact) -> Laid:
        job, blade, (chains, kinds) = self._job, self._job.blade, self._ways[0]
        ways = self._ways[:1] if chains.is_exact(Counter(kinds[piece] for piece in pattern)) else self._ways
        for with_last_cut in (True, False):  # without it, where the last piece has to end flush
            orders = [self._order(pattern, *way, with_last_cut) for way in ways]
            laid = [Laid(pieces, job.usable(bar) - blade.taken(pieces)) for pieces in orders]
            best = max(
                laid, key=lambda one: one.residue + blade.ends(one.pieces[-1])[1].cut * (not with_last_cut)
            )
            if best.residue >= 0:
                break
        return Laid(best.pieces, max(0, tidy(best.residue)))

    def _order(
        self, pattern: Pattern, chains: Chains, kinds: Sequence[int], with_last_cut: bool
    ) -> list[Shape]:
        queues: dict[int, list[Shape]] = {}
        for piece in sorted(pattern, key=self._shapes.__getitem__):
            queues.setdefault(kinds[piece], []).append(self._shapes[piece])
        laid: list[Shape] = []
        for kind, lie in chains.order(Counter(kinds[piece] for piece in pattern), with_last_cut):
            shape = queues[kind].pop()
            laid.append(self._turned(shape, lie, laid[-1].angles[1] if laid else 0))
        return laid

    def _turned(self, shape: Shape, lie: int, after: Exact) -> Shape:
        """In its first lie, a piece starts with its squarer end. It faces the end before it."""
        if not self._job.settings.turn:
            return shape
        ends = zip(self._job.blade.ends(shape), shape.angles, strict=True)
        ranked = sorted((end.cut, max(end.slant, -end.slant), max(a, -a), a) for end, a in ends)
        start, end = (angle for *_, angle in ranked[:: -1 if lie else 1])
        over = start * after > 0 and not shape.planes
        return shape._replace(angles=(-start, -end) if over else (start, end))


def _numbered(kinds: Sequence[Kind]) -> tuple[Chains, Sequence[int]]:
    numbers = {kind: number for number, kind in enumerate(dict.fromkeys(kinds))}
    return Chains([*numbers]), [numbers[kind] for kind in kinds]
