"""Whole commands and large files. Memory is measured and capped as on Linux."""

import os
import random
import statistics
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from pathlib import Path

from openpyxl import Workbook

from benchmarks.common import order, print_table, timed
from xl_cutting.reading import Options, open_sheets, read_order

_EXAMPLES = Path(__file__).parents[1] / "workbook"
_CAP = 1 << 30  # bytes of address space


@contextmanager
def _scratch() -> Iterator[Path]:
    with tempfile.TemporaryDirectory() as name:
        yield Path(name)


def _write(path: Path, rows: Iterable[Sequence[object]], more: Sequence[str] = ()) -> Path:
    header = ("Length", "Quantity", "Label", *more)
    if path.suffix == ".csv":
        path.write_text("".join(",".join(map(str, row)) + "\n" for row in (header, *rows)))
        return path
    book = Workbook(write_only=True)
    sheet = book.create_sheet("Demand")
    for row in (header, *rows):
        sheet.append(row)
    book.save(path)
    return path


def _rows(count: int) -> Iterator[tuple[int, int, str]]:
    return ((300 + 7 * (row % 400), 1 + row % 5, f"P{row}") for row in range(count))


def _solve(*arguments: object) -> tuple[str, float, int]:
    """Run the command under the cap. Returns its status and complaint, the seconds and the peak MB."""
    import resource

    def run() -> tuple[str, int]:
        command = [sys.executable, "-m", "xl_cutting", "solve", *map(str, arguments)]
        cap = partial(resource.setrlimit, resource.RLIMIT_AS, (_CAP, _CAP))
        with subprocess.Popen(
            command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True, preexec_fn=cap
        ) as child:
            complaint = child.stderr.read().partition(": ")[2].partition(". ")[0] if child.stderr else ""
            _, status, usage = os.wait4(child.pid, 0)
        return f"{os.waitstatus_to_exitcode(status)} {complaint}".strip(), usage.ru_maxrss >> 10

    (status, megabytes), seconds = timed(run)
    return status, seconds, megabytes


def command() -> None:
    """The paper's examples as whole commands: the median of five runs."""
    with _scratch() as folder:
        runs = {
            path.name: sorted(_solve(path, "-o", folder) for _ in range(5))[2]
            for path in sorted(_EXAMPLES.glob("paper-example-?.xlsx"))
        }
    print_table(["workbook", "exit status", "s", "MB"], [[name, *run] for name, run in runs.items()])


def reading() -> None:
    """Reading 10,000 and 100,000 rows: the median of three turns.

    The short file is read ten times a turn, so that both are as exposed to other load on the machine.
    """
    rows = []
    with _scratch() as folder:
        for suffix in (".csv", ".xlsx"):
            paths = [_write(folder / f"{count}{suffix}", _rows(count)) for count in (10_000, 100_000)]
            turns = [
                (timed(partial(_read, paths[0], 10))[1] / 10, timed(partial(_read, paths[1]))[1])
                for _ in range(3)
            ]
            short, long = map(statistics.median, zip(*turns, strict=True))
            rows.append([suffix, short, long, long / short])
    print_table(["format", "10,000 rows, s", "100,000 rows, s", "ratio"], rows)


def reading_against(checkout: Path) -> None:
    """Reading 100,000 rows here and in another checkout, in new processes: the median of five turns."""
    script = (
        "import sys, "
        "time; from pathlib import Path; from xl_cutting.reading import *; t = time.perf_counter(); "
        "read_order(open_sheets(Path(sys.argv[1])), Options(bars=('6000',))); print(time.perf_counter() - t)"
    )
    rows = []
    with _scratch() as folder:
        wide = (
            (*row, f"IPE {80 + 20 * (n % 9)}", n + 1, row[0] * row[1], "")
            for n, row in enumerate(_rows(100_000))
        )
        paths = [_write(folder / f"narrow{suffix}", _rows(100_000)) for suffix in (".csv", ".xlsx")]
        paths.append(_write(folder / "wide.csv", wide, ("Profile", "Pos", "Total length", "Notes")))
        for path in paths:
            turns = [
                [
                    float(subprocess.check_output([sys.executable, "-c", script, path], cwd=root))
                    for root in (checkout, _EXAMPLES.parent)
                ]
                for _ in range(5)
            ]
            theirs, ours = map(statistics.median, zip(*turns, strict=True))
            rows.append([path.name, theirs, ours, ours / theirs])
    print_table(["file", "there, s", "here, s", "ratio"], rows)


def _read(path: Path, times: int = 1) -> None:
    for _ in range(times):
        read_order(open_sheets(path), Options(bars=("6000",)))


def batch() -> None:
    """100 ordinary orders, on one process and on two."""
    with _scratch() as folder:
        for seed in range(100):
            _write(folder / f"order {seed}.xlsx", order(random.Random(seed), 12, 200, 2800, 12))
        runs = {jobs: _solve(folder, "--bar", 6000, "--kerf", 3, "--jobs", jobs) for jobs in (1, 2)}
    print_table(
        ["--jobs", "exit status", "s", "ratio"],
        [[jobs, *run[:2], run[1] / runs[1][1]] for jobs, run in runs.items()],
    )


def limits() -> None:
    """Files at and past the limits, under a cap of 1 GB."""
    with _scratch() as folder:
        swollen = _write(folder / "swollen.xlsx", _rows(5))
        with (
            zipfile.ZipFile(swollen, "a", zipfile.ZIP_DEFLATED) as archive,
            archive.open("xl/padding.xml", "w") as part,
        ):
            part.writelines(b" " * 2**20 for _ in range(260))
        files = {
            "200,000 rows, .xlsx": _write(folder / "full.xlsx", _rows(200_000)),
            "300,000 rows, .xlsx": _write(folder / "long.xlsx", _rows(300_000)),
            "3,000,000 rows, .csv": _write(folder / "long.csv", _rows(3_000_000)),
            "5,000 lengths": _write(folder / "varied.csv", ((300 + n, 1, "") for n in range(5000))),
            "5,001 lengths": _write(folder / "too varied.csv", ((300 + n, 1, "") for n in range(5001))),
            "10,000,001 pieces": _write(folder / "many.csv", [(300, 10_000_001, "")]),
            "260 MB unzipped": swollen,
        }
        print_table(
            ["file", "exit status", "s", "MB"],
            ([name, *_solve(path, "--bar", 6000)] for name, path in files.items()),
        )
