import multiprocessing
import os
from pathlib import Path
from threading import Event

import pytest
from openpyxl import load_workbook

from tests.books import values
from xl_cutting.batch.paths import find_paths
from xl_cutting.batch.running import run_all
from xl_cutting.reading import Options
from xl_cutting.workflow import Request


def write(folder, **lists):
    folder.mkdir(exist_ok=True)
    for name, rows in lists.items():
        (folder / f"{name}.csv").write_text("Length,Qty\n" + rows)


@pytest.mark.parametrize("jobs", ["1", "2"])
def test_one_bad_file_never_stops_the_others_and_the_overview_lists_them_all(run, tmp_path, jobs):
    write(tmp_path / "week [1]", a="500,4", b="many,4", c="500,1\n2000,1")
    (tmp_path / "week [1]" / "~$a.xlsx").write_bytes(b"lock")
    run("solve", "week [1]/a.csv", "--bar", "1000", "-o", "week [1]/renamed.xlsx")
    for _ in range(2):  # the second run passes over what the first wrote
        done = run("solve", "week [1]", "--bar", "1000", "--kerf", "0", "--jobs", jobs, "--json")
        assert [(Path(r["source"]).name, "error" in r) for r in done.results] == [
            ("a.csv", False),
            ("b.csv", True),
            ("c.csv", False),
        ]
    assert done.returncode == 1
    good, bad, short = values(load_workbook(tmp_path / "week [1]" / "Overview.plan.xlsx").active)[2:5]
    assert good[1:7] == [2, 0, 2000, "length", 1, "All cut, least cost proven"]
    assert bad[1].startswith('NO PLAN: A2: the length "many"')
    assert "1 piece NOT CUT" in short


def test_counted_stock_is_spent_once_and_leftovers_go_on_to_the_next_file(run, tmp_path):
    write(tmp_path, a="600,1", b="400,1\n900,1", c="900,1", stock="1000,2")
    done = run("solve", "*.csv", "--stock", "stock.csv", "--min-leftover", "200", "--jobs", "2", "--json")
    plans = [result["materials"][0] for result in done.results]
    assert [[p["stock"] for p in plan["patterns"]] for plan in plans] == [[1000], [400, 1000], []]
    assert done.returncode == 3


def test_no_two_inputs_share_an_output_and_no_output_is_an_input(tmp_path):
    write(tmp_path / "x", order="", Overview="")
    write(tmp_path / "y", ORDER="")
    for name in ("order.xlsx", "order.plan.xlsx"):
        (tmp_path / "x" / name).touch()
    given = [str(tmp_path / name) for name in ("x", "y", "x/order.csv", "x/order.plan.xlsx")]
    for output in (None, str(tmp_path / "x")):
        paths = find_paths(given, output, None)
        every = [str(path).lower() for pair in paths.pairs for path in pair] + [str(paths.overview).lower()]
        assert len(set(every)) == len(every) == 11


def test_a_folder_or_wildcard_with_no_list_is_reported(run, tmp_path):
    done = run("solve", ".", "*.xlsx", "--json")
    assert (done.returncode, ["no cut list" in result["error"] for result in done.results]) == (
        1,
        [True, True],
    )


class Fatal(str):
    """Ends the worker that unpickles it."""

    def __reduce__(self):
        return os._exit, (9,)


def test_a_dead_worker_fails_its_own_file_alone(tmp_path):
    write(tmp_path, a="500,4")
    bars = ["1000", Fatal("1000"), "1000", Fatal("1000"), "1000"]
    requests = [
        Request(tmp_path / "a.csv", tmp_path / f"{n}.xlsx", Options(bars=(bar,)))
        for n, bar in enumerate(bars)
    ]
    assert [result.status for result in run_all(requests, 2, Event())] == [0, 1, 0, 1, 0]
    assert not multiprocessing.active_children()
