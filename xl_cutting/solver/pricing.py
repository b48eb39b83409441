"""One round of pricing: several varied patterns, and the most that a bar of each capacity is worth."""

from dataclasses import dataclass

import numpy as np

from xl_cutting.solver.budget import Budget
from xl_cutting.solver.knapsack import Table, Whole
from xl_cutting.solver.terms import Cuts
from xl_cutting.solver.tree import Tree

_WIDEST = 3000  # patterns on one level of a full search
_DESCENTS = 300


@dataclass(frozen=True)
class Offer:
    patterns: list[Cuts]
    best: Whole  # for each capacity: no pattern is worth more
    blurred: bool = False  # the coarse table left too many patterns open for a thorough search


def price(
    table: Table, capacities: Whole, prices: Whole, number: int, thorough: bool, budget: Budget
) -> Offer:
    """Patterns that are worth more than the price of their bar, varied in their longest piece."""
    openings = table.openings(capacities)
    best = openings.max(axis=1, initial=0)
    budget.spend(40 + openings.size / 60)
    if not openings.size:
        return Offer([], best)
    if table.knapsack.grid > 1:
        return _search(table, capacities, prices, number, thorough, budget)
    gain = openings - prices[:, None]
    bars, options = gain.argmax(axis=0), np.arange(gain.shape[1])
    if len(capacities) > 1:
        bars = np.concatenate([bars, np.arange(len(capacities))])
        options = np.concatenate([options, gain.argmax(axis=1)])
    gains = gain[bars, options]
    chosen = np.argsort(-gains, kind="stable")[:number]
    chosen = chosen[gains[chosen] > 0]
    starts = zip(capacities[bars[chosen]].tolist(), options[chosen].tolist(), strict=True)
    patterns = [table.trace(capacity, option) for capacity, option in starts]
    budget.spend(sum(3 + 1.5 * len(cuts) for cuts in patterns))
    return Offer(patterns, best)


def _search(
    table: Table, capacities: Whole, prices: Whole, number: int, thorough: bool, budget: Budget
) -> Offer:
    """Price on a coarse table: descend from the best openings, then look for anything better still."""
    ceiling, record = table.openings(capacities).max(axis=1), prices.copy()
    tree = Tree(table, capacities, prices + 1, budget)
    tree.narrow(number)
    tree.descend()
    patterns = _harvest(tree, record, number)
    if not thorough:
        return Offer(patterns, ceiling)
    tree = Tree(table, capacities, record + 1, budget)
    while len(tree.levels[-1].bar) and tree.grow(_WIDEST):
        pass
    unexplored = tree.levels[-1]
    tree.narrow(_DESCENTS)
    tree.descend()
    patterns += _harvest(tree, record, number)
    np.maximum.at(record, unexplored.bar, unexplored.promise)
    return Offer(patterns, np.minimum(ceiling, record), blurred=len(unexplored.bar) > 0)


def _harvest(tree: Tree, record: Whole, number: int) -> list[Cuts]:
    """The best patterns of each level. Raises the record of each capacity to what was found."""
    patterns = []
    for depth, level, nodes in tree.reached():
        np.maximum.at(record, level.bar[nodes], level.value[nodes])
        shortfall = tree.thresholds[level.bar[nodes]] - level.value[nodes]
        patterns += tree.cuts(depth, nodes[np.argsort(shortfall, kind="stable")[:number]])
    return patterns
