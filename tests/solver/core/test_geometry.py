"""What pieces take of a bar and leave of it, against the rules of a plan worked out directly."""

import random
from fractions import Fraction

import pytest

from xl_cutting import solve
from xl_cutting.model import Job, Piece, Settings, Stock
from xl_cutting.solver.core import Task


@pytest.mark.parametrize("seed", range(40))
def test_a_pattern_fits_and_leaves_what_the_rules_say(seed):
    chance = random.Random(seed)
    kerf, trim, most = Fraction(chance.randint(0, 9), 4), chance.randint(0, 5), chance.choice([None, 2, 3])
    lengths = [Fraction(n, 2) for n in sorted(chance.sample(range(20, 120), 4))]
    settings = Settings(kerf=kerf, trim_start=trim, max_pieces=most)
    task = Task.of(Job(tuple(Piece(length, 9) for length in lengths), (Stock(100),), settings))
    geometry, (bar,) = task.geometry, task.supplies
    for _ in range(30):
        pattern = tuple(chance.choices(range(4), k=chance.randint(1, 4)))
        free = 100 - trim - sum(lengths[piece] for piece in pattern) - kerf * (len(pattern) - 1)
        assert geometry.fits(pattern, bar.capacity) == (free >= 0 and len(pattern) <= (most or 4))
        residue = geometry.residue(bar.usable, pattern)
        assert residue == max(0, free - kerf) * geometry.scale
        if residue:
            assert geometry.load(pattern) == geometry.capacity_leaving(bar.usable, residue)
            assert geometry.load(pattern) > geometry.capacity_leaving(bar.usable, residue + 1)


@pytest.mark.parametrize(
    ("pieces", "stock", "bars", "residue"),
    [
        ([(950, 1)], [1000], 0, 0),
        ([(950, 1), (300, 2)], [1000], 1, 400),
        ([(300, 2), (100, 1)], [1000, Stock(150, offcut=True)], 1, 300),
        ([(500, 2)], [1000], 2, 500),
    ],
)
def test_a_clamp_shortens_the_reach_of_bars_and_offcuts_and_not_their_residue(pieces, stock, bars, residue):
    plan = solve(pieces, stock, clamp=80)
    assert (plan.bars, plan.longest_residue) == (bars, residue)
