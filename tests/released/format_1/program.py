"""Written against 38b5541, and never to be changed. Run it in a folder that holds template.xlsx."""

import json
import subprocess
import sys
from pathlib import Path

import pandas as pd

from xl_cutting import InputError, Pattern, Piece, Plan, Stock, solve
from xl_cutting.excel import buttons, functions
from xl_cutting.reading import Options, Sheet, open_sheets, read_order, read_stock, read_stock_file
from xl_cutting.workflow import Request, plan_file, plan_order

PAPER = [(330, 9), (360, 5), (385, 11), (415, 12)]

plan = solve(PAPER, 1900, kerf=0, trim_start=0, trim_end=0, max_pieces=None, method="auto", time_limit=5)
assert isinstance(plan, Plan)
assert isinstance(plan.patterns[0], Pattern)
assert (plan.bars, plan.longest_residue, plan.cost_proven, plan.residue_proven) == (8, 1125, True, True)
assert plan.patterns_frame()["count"].sum() == 8
assert plan.residues_frame().iloc[0].tolist() == [1125, 1, True]
assert solve(pd.DataFrame(PAPER, columns=["Length", "Qty"]), 1900, prefer="speed").bars == 8
assert solve([Piece(700, 2, "Rail", "Oak")], [Stock(1000, 5, 9.5), Stock(700, offcut=True)]).cost == 9.5
try:
    solve([(0, 1)], 100)
    raise AssertionError
except InputError as error:
    refusal = error
assert "more than zero" in refusal.problems[0].message

assert functions.CUT_BARS(PAPER, 1900) == 8
assert functions.CUT_RESIDUE(PAPER, 1900, 0) == 1125
assert functions.CUT_PLAN(PAPER, 1900)[0] == ["Bar", 330, 360, 385, 415, "Repeats", "Residue"]
for button in "solve solve_as_published keep_leftovers undo_keep new_template add_input_sheets".split():  # noqa: SIM905
    assert callable(getattr(buttons, button))

sheets = open_sheets(Path("template.xlsx"))
order = read_order(sheets, Options({"prefer": "speed"}), read_stock_file(sheets, Options()))
assert (len(order.pieces), order.unit, order.warnings, order.skipped) == (11, "mm", [], ())
assert plan_order(order).all_cut
assert read_stock(Sheet.of("", "Stock", [("Length",), (1900,)]), None).into(None) == [Stock(1900)]
assert plan_file(Request(Path("template.xlsx"), Path("own.xlsx"), Options({"prefer": "speed"}))).all_cut

Path("list.csv").write_text("Pos;Maat;Stuks;Soort\n" + "".join(f"p;{n};{q};Oak\n" for n, q in PAPER))
flags = "--bar 1.9m --kerf 0 --trim-start 0 --trim-end 0 --min-leftover 300 --max-pieces 9 --prefer leftover"
flags += " --method auto --time-limit 5 --unit mm --decimal comma --jobs 1 -o out.xlsx --json"
flags += " --column length=Maat --column quantity=C --column material=Soort --column label=none"
command = [sys.executable, "-m", "xl_cutting", "solve", "list.csv", *flags.split()]
result = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)
assert [result[key] for key in ("source", "output", "unit", "skipped")] == ["list.csv", "out.xlsx", "mm", []]
(oak,) = result["materials"]
assert [oak[key] for key in ("material", "bars", "cost", "uncut", "shortfall")] == ["Oak", 8, 15200, [], []]
assert oak["bounds"] == {"cost": 15200, "longest_residue": 1125}
assert oak["proven"] == {"cost": True, "longest_residue": True}
assert oak["patterns"][0].keys() >= {"stock", "offcut", "count", "pieces", "residue", "reusable"}
print("all holds")
