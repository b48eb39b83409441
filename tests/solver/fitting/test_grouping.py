"""More than 1,000 sizes."""

import random
from collections import Counter

import pytest

from xl_cutting import Stock, solve
from xl_cutting.solver.core import Budget, Demand, Geometry, Supply
from xl_cutting.solver.fitting import Fitter
from xl_cutting.solver.fitting.grouping import grouped_bound

BAR = 120_000


def awkward():
    """Two to four go on a bar. Greedy filling takes 3% more bars than their length; this allows 1.5%."""
    chance = random.Random(0)
    pieces = Counter({size: chance.randint(1, 4) for size in chance.sample(range(25_000, 60_000), 1200)})
    return pieces, int(sum(pieces.elements()) / BAR * 1.015)


def demand_of(pieces, max_pieces=None):
    sizes = tuple(sorted(pieces))
    return Demand(Geometry(sizes, max_pieces), tuple(pieces[size] for size in sizes))


@pytest.mark.parametrize("seed", range(5))
def test_the_bound_never_rules_out_the_bars_that_the_pieces_were_cut_from(seed):
    chance, pieces, bars = random.Random(seed), Counter(), Counter()
    for bar in chance.choices([BAR, 77_777, 50_001], k=400):
        edges = [0, *sorted(chance.sample(range(1, bar), chance.randint(1, 3))), bar]
        pieces.update(map(int.__sub__, edges[1:], edges))
        bars[bar] += 1
    supplies = [Supply(bar, 1000, cost=bar) for bar in sorted(bars)]
    bound = grouped_bound(demand_of(pieces), supplies, BAR, Budget.of(600).share(most=200_000))
    assert not bound.rules_out(bars)
    assert bound.rules_out({bar: count * 9 // 10 for bar, count in bars.items()})


def test_the_bound_sees_what_the_total_length_cannot():
    """The 600 long pieces share a bar with nothing, and the 600 others go three to a bar."""
    pieces = Counter([*range(90_000, 90_600), *range(35_000, 35_600)])
    fitter = Fitter(demand_of(pieces), BAR)
    assert fitter.fit({BAR: 790}, Counter(), Budget.of(600)).impossible


@pytest.mark.parametrize("max_pieces", [None, 3])
def test_pieces_that_greedy_filling_packs_badly_come_close_to_their_length(max_pieces):
    pieces, enough = awkward()
    demand = demand_of(pieces, max_pieces)
    solution = Fitter(demand, BAR).fit({BAR: enough}, Counter(), Budget.of(600)).solution
    bars = [[demand.sizes[piece] for piece in pattern] for pattern in solution.elements()]
    assert Counter(size for bar in bars for size in bar) == pieces
    assert len(bars) <= enough
    assert max(map(sum, bars)) <= BAR


def test_a_choice_of_bars_to_buy_is_grouped_too():
    stock = [Stock(BAR, cost=100), Stock(100_000, cost=95), Stock(7, offcut=True)]
    pieces, enough = awkward()
    assert solve(pieces, stock, prefer="speed", time_limit=120).cost <= enough * 100
