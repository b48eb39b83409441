"""Whether pieces fit bars, against trying every bar for every piece."""

import random
from collections import Counter

import pytest

from xl_cutting.solver.core import Budget, Demand, Geometry
from xl_cutting.solver.fitting import Fitter


def fit(pieces, rooms):
    return not pieces or any(
        fit(pieces[1:], [*rooms[:at], room - pieces[0], *rooms[at + 1 :]])
        for at, room in enumerate(rooms)
        if room >= pieces[0] and room not in rooms[:at]
    )


def tight_case(seed):
    chance = random.Random(seed)
    pieces = sorted((chance.randint(12, 60) for _ in range(11)), reverse=True)
    rooms = [sum(pieces) // 4 + chance.choice([0, 4]) for _ in range(4)]
    sizes = sorted(set(pieces))
    return pieces, rooms, Demand(Geometry(tuple(sizes)), tuple(map(pieces.count, sizes)))


@pytest.mark.parametrize("seed", range(60))
def test_the_answer_is_a_true_solution_or_a_true_refusal(seed):
    pieces, rooms, demand = tight_case(seed)
    answer = Fitter(demand, max(rooms)).fit(Counter(rooms), Counter(), Budget.of(60), dives=6)
    assert answer.verdict is fit(pieces, rooms)
    if answer.solution:
        bars = [[demand.sizes[piece] for piece in pattern] for pattern in answer.solution.elements()]
        assert sorted((size for bar in bars for size in bar), reverse=True) == pieces
        assert fit(sorted(map(sum, bars), reverse=True), rooms)
