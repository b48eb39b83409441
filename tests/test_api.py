import json

import pandas as pd
import pytest

from tests.books import EXAMPLE_1
from xl_cutting import InputError, Piece, Stock, solve


def test_the_plan_as_json():
    plan = solve([(415, 1), (360, 1), (2500, 1)], 1900)
    assert json.loads(json.dumps(plan.to_dict())) == {
        "material": "",
        "bars": 1,
        "cost": 1900,
        "longest_residue": 1125,
        "bounds": {"cost": 1900, "longest_residue": 1125},
        "proven": {"cost": True, "longest_residue": True},
        "patterns": [
            {
                "stock": 1900,
                "offcut": False,
                "count": 1,
                "pieces": [415, 360],
                "residue": 1125,
                "reusable": True,
            }
        ],
        "uncut": [
            {
                "length": 2500,
                "quantity": 1,
                "reason": (
                    "longer than any stock. To join it from parts, set Lap (--lap), or 0 for butt joints"
                ),
            }
        ],
        "joined": [],
        "shortfall": [],
    }


@pytest.mark.parametrize(
    "pieces",
    [
        [Piece(*piece) for piece in EXAMPLE_1],
        dict(EXAMPLE_1),
        pd.DataFrame(EXAMPLE_1),
        pd.DataFrame(EXAMPLE_1).to_numpy(),
        pd.DataFrame(EXAMPLE_1, columns=["length", "quantity"])[["quantity", "length"]].assign(label=None),
    ],
)
def test_pieces_in_each_form(pieces):
    assert (
        repr(solve(pieces, 1900))
        == "<Plan: bars 8, setups 4, cost 15200 (proven), longest residue 1125 (proven)>"
    )


def test_the_frames_add_up_to_the_order():
    plan = solve(EXAMPLE_1, 1900)
    frame = plan.patterns_frame()
    assert [(length, (frame[length] * frame["count"]).sum()) for length, _ in EXAMPLE_1] == EXAMPLE_1
    assert plan.residues_frame().iloc[0].tolist() == [1125, 1, True]


def test_nothing_to_cut_is_an_empty_plan():
    assert (solve([], 100).bars, solve([(5, 0)], 100).patterns) == (0, ())


@pytest.mark.parametrize(
    ("pieces", "stock", "options", "cause"),
    [
        ([(0, 1)], 100, {}, "piece 1: the length 0 must be more than zero"),
        ([(5, 1), (5, 2.5)], 100, {}, "piece 2: the quantity 2.5 is not a whole"),
        ([(float("nan"), 1)], 100, {}, "not a number"),
        ([("5", 1)], 100, {}, "not a number"),
        ([5, 6], 100, {}, "pair"),
        (None, 100, {}, "pairs"),
        ([(5, 1)], -1, {}, "more than zero"),
        ([(5, 1)], None, {}, "not a number"),
        ([(5, 1)], [Stock(100, cost=3), 200], {}, "all of these rows, or on none"),
        ([(5, 1)], 100, {"kerf": -1}, "zero or more"),
        ([(5, 1)], 100, {"max_pieces": 0}, "more than zero"),
        ([(5, 1)], 100, {"prefer": "cheap"}, "leftover, setups or speed"),
        ([Piece(5, material="A"), Piece(5, material="B")], 100, {}, "one material"),
        ([(n, 1) for n in range(1, 5002)], 9000, {}, "limit is 5,000"),
        ([(0.001, 5_000_000)], 6000, {}, "in the same unit"),
        ([(5, 10_000_001)], 100, {}, "limit is 10,000,000"),
    ],
)
def test_bad_input_is_an_input_error_with_the_cause(pieces, stock, options, cause):
    with pytest.raises(InputError, match=cause):
        solve(pieces, stock, **options)


def test_a_free_bar_to_buy_is_refused():
    with pytest.raises(ValueError, match="mark them as offcuts"):
        Stock(100, cost=0)
