"""Whole commands and large workbooks, here and in another checkout. Memory is measured as on Linux."""

import os
import random
import statistics
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

from benchmarks.common import print_table, timed

_HERE = Path(__file__).parents[1]
_TURNS = 31
_PLAN_A_FILE = """
import resource, sys, time
from pathlib import Path
from xl_cutting.reading import Options
from xl_cutting.workflow import Request, plan_file

steps = {}
request = Request(Path(sys.argv[1]), Path(sys.argv[2]), Options({"kerf": "3"}, ("6000",)))
start = time.perf_counter()
plan_file(request, None, lambda step: steps.setdefault(step, time.perf_counter()))
end = time.perf_counter()
megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss >> 10
print(end - start, end - steps["Writing the sheets"], megabytes)
"""


def command_against(checkout: Path) -> None:
    """The paper's examples as whole commands, turn and turn about: the medians."""
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # a user's Python compiles the source only once
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        for name in ("paper-example-1.xlsx", "paper-example-2.xlsx"):

            def run(root: Path, turn: int, name: str = name) -> float:
                plan = Path(folder, f"{root.name} {turn} {name}")
                command = [sys.executable, "-m", "xl_cutting", "solve", f"workbook/{name}", "-o", str(plan)]
                return timed(partial(subprocess.run, command, cwd=root, check=True, capture_output=True))[1]

            turns = [[run(root, turn) for root in (checkout, _HERE)] for turn in range(_TURNS)]
            theirs, ours = map(statistics.median, zip(*turns, strict=True))
            rows.append([name, theirs, ours, ours / theirs])
    print_table(["workbook", "there, s", "here, s", "ratio"], rows)


def writing_against(checkout: Path) -> None:
    """199,990 rows in 20 materials, each with a label of its own. The first release takes 4 GB for them."""
    chance = random.Random(0)
    lines = (
        f"{chance.randint(300, 3000)},1,Piece {n} of order {n // 50},Steel {n % 20}\n" for n in range(199_990)
    )
    with tempfile.TemporaryDirectory() as folder:
        source = Path(folder, "list.csv")
        source.write_text("Length,Quantity,Label,Material\n" + "".join(lines))
        runs = [
            subprocess.check_output(
                [sys.executable, "-c", _PLAN_A_FILE, source, Path(folder, f"{at}.xlsx")], cwd=root
            ).split()
            for at, root in enumerate((checkout, _HERE))
        ]
    print_table(
        ["checkout", "in all, s", "writing, s", "ratio", "MB"],
        [
            [name, float(whole), float(writing), float(writing) / float(runs[0][1]), int(megabytes)]
            for name, (whole, writing, megabytes) in zip(("there", "here"), runs, strict=True)
        ],
    )
