"""Questions and warnings on the command line: in JSON, on a terminal, in the overview, and `read`."""

import os
import subprocess
import sys

import pytest
from openpyxl import load_workbook

from tests.books import saved, values, workbook

DOUBTFUL = "Length 1,Length 2,Zz\n600,700,4\n450,500,2\n"
WARNED = "Profile,Length (mm),Cut length (mm),Qty,Notes\nA,700,705,2,x\nB,500,505,1,\n"


@pytest.fixture
def at_a_terminal(tmp_path):
    pty = pytest.importorskip("pty", reason="Windows has no pseudo-terminal in the standard library")

    def at_a_terminal(typed, *arguments, piped=False):
        ours, theirs = pty.openpty()
        os.write(ours, typed.encode())
        command = [sys.executable, "-m", "xl_cutting", *arguments]
        environment = os.environ | {"CI": "", "TERM": "dumb"}
        output = subprocess.DEVNULL if piped else theirs
        with subprocess.Popen(
            command, cwd=tmp_path, env=environment, stdin=theirs, stdout=output, stderr=theirs
        ) as child:
            os.close(theirs)
            shown = b""
            try:
                while chunk := os.read(ours, 4096):
                    shown += chunk
            except OSError:  # how Linux says that the other end has closed
                pass
        os.close(ours)
        return child.returncode, shown.decode()

    return at_a_terminal


def test_a_script_gets_every_question_in_json(run, tmp_path):
    (tmp_path / "a.csv").write_text(DOUBTFUL)
    done = run("solve", "a.csv", "--bar", "1900", "--json")
    asked = {question["option"]: question["choices"] for question in done.results[0]["questions"]}
    assert (done.returncode, done.results[0]["warnings"]) == (1, [])
    assert (asked["--column length"][:2], set(asked["--column quantity"][:2])) == (["A", "B"], {"C", "none"})
    assert '--column length=B  "Length 2": 700, 500' in done.results[0]["error"]


@pytest.mark.parametrize("command", [("solve", "a.csv"), ("solve", ".", "--jobs", "2"), ("read", "a.csv")])
def test_a_terminal_is_asked_and_told_how_to_skip_the_questions(at_a_terminal, tmp_path, command):
    (tmp_path / "a.csv").write_text(DOUBTFUL)
    (tmp_path / "b.csv").write_text("Length\n5\n")
    status, shown = at_a_terminal("9\n2\nc\n", *command, "--bar", "1900")
    assert (status, "6 pieces, 3,800 in length" in shown) == (0, True)
    assert "next time, add: --column length=B --column quantity=C" in shown


@pytest.mark.parametrize(
    ("typed", "more", "piped"), [("q\n", [], False), ("", ["--no-input"], False), ("", [], True)]
)
def test_no_one_is_kept_waiting(at_a_terminal, tmp_path, typed, more, piped):
    (tmp_path / "a.csv").write_text(DOUBTFUL)
    status, shown = at_a_terminal(typed, "solve", "a.csv", "--bar", "1900", *more, piped=piped)
    assert (status, "--column length=A" in shown) == (1, True)


def test_open_asks_for_a_bar_and_a_kerf_and_waits_where_no_program_shows_the_plan(
    at_a_terminal, tmp_path, monkeypatch
):
    (tmp_path / "a.csv").write_text("Length,Qty\n500,2\n")
    monkeypatch.setenv("PATH", "")
    status, shown = at_a_terminal("long\n1000\n3\n\n", "open", "a.csv")
    assert (status, "2 bars of 1000" in shown, "add: --kerf 3 --bar 1000" in shown) == (0, True, True)
    assert "The plan is saved there" in shown


def test_a_warning_reaches_the_console_the_json_summary_and_the_overview(run, tmp_path):
    (tmp_path / "a.csv").write_text(WARNED)
    (result,) = run("solve", "a.csv", "--bar", "1900", "--kerf", "0", "--json").results
    (warning,) = result["warnings"]
    assert (warning["about"], warning["where"], result["stopped"]) == ("list", "B1", False)
    assert result["read"].items() >= {"length": "C", "quantity": "D", "material": "A", "pieces": 3}.items()
    assert result["read"]["unused"] == ["B", "E"]
    lines = [
        line.strip() for line in run("solve", ".", "--bar", "1900", "--kerf", "0").stdout.splitlines()[1:3]
    ]
    glance = "3 pieces, 1.915 m, 2 materials. Length from column C, quantity from D, material from A."
    assert lines == [glance, f"Warning: B1: {warning['message']}"]
    assert values(load_workbook(tmp_path / "a.plan.xlsx")["Summary"])[1][1] == "\n".join(lines)
    assert values(load_workbook(tmp_path / "Overview.plan.xlsx").active)[2][-2:] == lines


def test_read_shows_rows_under_their_roles_and_totals_with_no_stock(run, tmp_path):
    (tmp_path / "a.csv").write_text(WARNED)
    lines = [line.split() for line in run("read", "a.csv").stdout.splitlines()]
    assert ["MATERIAL", "-", "LENGTH", "QUANTITY", "-"] in lines
    assert ["2", "A", "700", "705", "2", "x"] in lines
    assert ["A", "2", "1.41", "m"] in lines
    assert run("read", "a.csv", "--skip-material", "a", "--json").results[0]["materials"] == [
        {"material": "B", "pieces": 1, "total_length": 505}
    ]
    assert os.listdir(tmp_path) == ["a.csv"]
    assert run("read", "gone.csv").returncode == 1


def test_a_workbooks_settings_speak_for_a_stock_file_in_text(run, tmp_path):
    (tmp_path / "stock.csv").write_bytes("Aa,Bb,Material\n3,1000,ł\n".encode("cp1250"))
    settings = [
        ("Kerf", 0),
        ("Encoding", "cp1250"),
        ("Stock length column", "Bb"),
        ("Stock count column", "Aa"),
    ]
    saved(workbook(List=[("Length", "Material"), (600, "ł")], Settings=settings), tmp_path / "a.xlsx")
    (result,) = run("solve", "a.xlsx", "--stock", "stock.csv", "--json").results
    assert (result["materials"][0]["cost"], result["warnings"]) == (1000, [])
