"""Which label each piece of a plan carries. The solver sees lengths only."""

from collections import Counter, deque
from dataclasses import dataclass
from typing import TypeAlias

from xl_cutting.model import Exact, Plan

Labels: TypeAlias = tuple[tuple[str, int], ...]  # each with its quantity


@dataclass(frozen=True)
class Labelled:
    patterns: list[list[Labels]]  # for each pattern and each piece of it, over all of the pattern's bars
    uncut: dict[Exact, Labels]


def labelled(plan: Plan) -> Labelled:
    """Labels of one length are handed out in the order of the list, so its last rows are the ones uncut."""
    ordered: dict[Exact, Counter[str]] = {}
    for piece in plan.job.pieces:
        ordered.setdefault(piece.length, Counter())[piece.label] += piece.quantity
    queues = {length: deque((+labels).items()) for length, labels in ordered.items()}
    patterns = [
        [_take(queues[length], pattern.count) for length in pattern.pieces] for pattern in plan.patterns
    ]
    return Labelled(patterns, {length: tuple(queue) for length, queue in queues.items() if queue})


def _take(queue: deque[tuple[str, int]], wanted: int) -> Labels:
    taken = []
    while wanted:
        label, quantity = queue.popleft()
        if quantity > wanted:
            queue.appendleft((label, quantity - wanted))
        taken.append((label, min(quantity, wanted)))
        wanted -= taken[-1][1]
    return tuple(taken)
