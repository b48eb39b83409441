"""The published model, its rule for the number of bars, and the adapter to CBC."""

import stat
import sys
import tempfile
from fractions import Fraction

import psutil
import pytest

from tests.books import EXAMPLE_1
from xl_cutting import InputError, Stock, solve
from xl_cutting.solver.core import Demand, Geometry
from xl_cutting.solver.core.budget import Budget
from xl_cutting.solver.paper import cbc
from xl_cutting.solver.paper.max_r import solve_rows

# 3 x 20 and 2 x 40 on two bars of 100: one bar can be full, which leaves 60 of the other.
DEMAND, POOR_START = Demand(Geometry((20, 40)), (3, 2)), [(0, 0, 0), (1, 1)]


def lightest_bar(seconds=30):
    rows = solve_rows(DEMAND, 100, POOR_START, 0, 100, Budget.of(seconds))
    return rows and DEMAND.geometry.load(rows[0])


@pytest.fixture
def scratch(tmp_path, monkeypatch):
    (folder := tmp_path / "Zoë O'Neil temp").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    return folder


@pytest.fixture
def stand_in(tmp_path, monkeypatch):
    if sys.platform == "win32":
        pytest.skip("the stand-in for CBC is a shell script")

    def stand_in(script):
        (program := tmp_path / "cbc").write_text(f"#!/bin/sh\n{script}\n")
        program.chmod(stat.S_IRWXU)
        monkeypatch.setattr(cbc, "program", lambda: str(program))

    return stand_in


def test_example_1_as_published():
    plan = solve(EXAMPLE_1, 1900, method="paper")
    assert (plan.bars, plan.longest_residue, plan.residue_proven) == (8, 1125, True)
    assert [test.residue for test in plan.paper.tests] == [0] * 4
    assert (plan.paper.equation_6, plan.paper.bars) == (Fraction(13985, 1900), 8)


@pytest.mark.parametrize(
    ("pieces", "by_rule", "needed", "residue"),
    [([(51, 10)], 7, 10, 49), ([(60, 10), (40, 1)], 7, 10, 40), ([(30, 3)], 2, 1, 10)],
)
def test_the_plan_is_right_where_the_published_rule_fails(pieces, by_rule, needed, residue):
    plan = solve(pieces, 100, method="paper")
    assert (plan.paper.bars, plan.bars, plan.longest_residue) == (by_rule, needed, residue)


@pytest.mark.parametrize(
    ("pieces", "stock"), [([(50, 150_000), (40, 1)], 130), (EXAMPLE_1, [1900, Stock(700, offcut=True)])]
)
def test_a_job_beyond_the_model_is_pointed_to_auto(pieces, stock):
    with pytest.raises(InputError, match="Use method auto"):
        solve(pieces, stock, method="paper")


def test_cbc_improves_a_poor_start_under_a_path_with_a_space_and_leaves_no_file(scratch, monkeypatch):
    monkeypatch.setattr(cbc, "_run_highs", None)
    assert lightest_bar() == 40
    assert not list(scratch.iterdir())


def test_highs_takes_over_where_cbc_cannot_start(monkeypatch):
    monkeypatch.setattr(cbc, "program", lambda: "no-such-program")
    assert lightest_bar() == 40


def test_a_cbc_that_ignores_its_limit_is_ended(scratch, stand_in):
    stand_in("exec sleep 3600")
    assert lightest_bar(seconds=0.3) is None
    assert "sleep" not in [child.name() for child in psutil.Process().children()]
    assert not list(scratch.iterdir())


@pytest.mark.parametrize(
    "values", ["0 X0000000 100 0", "1 X0000001 2 0\\n2 X0000002 3 0", "1 X0000001 1e300 0", "noise"]
)
def test_values_are_not_trusted_whatever_the_status(stand_in, values):
    stand_in(f"printf 'Optimal - objective value -100\\n{values}\\n' > solution.txt")
    assert lightest_bar() is None
