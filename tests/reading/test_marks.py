"""Labels: numbers that their format makes marks of, and labels from several columns."""

import datetime

import pytest

from tests.books import saved, workbook
from tests.tools import convert
from xl_cutting import solve_list

MARKS = [(7, "000"), (12, "000"), (1.1, "0.0"), (1.1, "0.00"), (1.25, "0.0"), (5, "General")]
SHOWN = ["007", "012", "1.1", "1.10", "1.25", "5"]


def marked(**more):
    rows = [(mark, 900 - at, 1, 4711, 2.5) for at, (mark, _) in enumerate(MARKS)]
    book = workbook(List=[("Mark", "Length (mm)", "Qty", "Order no", "Volume"), *rows], **more)
    for row, (_, its) in zip(book["List"].iter_rows(min_row=2), MARKS, strict=True):
        for cell, number_format in zip(row, (its, "0000.0", "00", "000000", "0.00"), strict=True):
            cell.number_format = number_format
    return book


@pytest.mark.parametrize("suffix", ["xlsx", "xls", "ods"])
def test_marks_are_as_their_cells_show_them_and_figures_stay_numbers(suffix, tmp_path):
    path = saved(marked(), tmp_path / "a.xlsx")
    result = solve_list(path if suffix == "xlsx" else convert(path, suffix, tmp_path), 6000, kerf=0)
    cuts = result.cuts_frame()[["Label", "Length (mm)", "Order no", "Volume"]].values.tolist()
    assert cuts == [[label, 900 - at, "004711", 2.5] for at, label in enumerate(SHOWN)]


def test_a_formats_prefix_is_part_of_the_mark_and_a_heat_number_keeps_its_zeros(tmp_path):
    book = marked(Stock=[("Length (mm)", "Count", "Heat"), (6000, 2, 7)])
    book["List"]["A2"].number_format, book["Stock"]["C2"].number_format = '"P"\\-000', "0000"
    (plan,) = solve_list(saved(book, tmp_path / "a.xlsx"), kerf=0).plans
    assert (plan.job.pieces[0].label, dict(plan.job.stock[0].extra)["Heat"]) == ("P-007", "0007")


@pytest.mark.parametrize(
    ("number", "its", "shown"),
    [(1203, r"0\.000", "1.203"), (10203, "00-00-00", "01-02-03"), (12345, "0-00", "123-45")],
)
def test_a_marks_format_may_part_its_digits(number, its, shown, tmp_path):
    book = marked()
    book["List"]["A2"].value, book["List"]["A2"].number_format = number, its
    assert solve_list(saved(book, tmp_path / "a.xlsx"), 6000, kerf=0).cuts_frame()["Label"][0] == shown


def cuts(tmp_path, rows, **settings):
    return solve_list(saved(workbook(List=rows), tmp_path / "a.xlsx"), 6000, kerf=0, **settings).cuts_frame()


def test_a_label_may_be_of_several_columns_which_stay_on_the_cut_list(tmp_path):
    rows = [("Label", "Length (mm)", "Qty", "Order"), ("Rail", 900, 1, "A-1"), ("Rail", 800, 1, None)]
    found = cuts(tmp_path, rows, label_column="D+A")
    assert ([*found["Label"]], found["Order"][0]) == (["A-1 Rail", "Rail"], "A-1")


@pytest.mark.parametrize(
    ("marks", "labels"), [(("N4", "N5"), ["N4 Slab", "N5 Slab"]), ((4, 5), ["Slab"] * 2)]
)
def test_a_position_mark_joins_the_name_of_a_member_that_several_rows_share(marks, labels, tmp_path):
    rows = [("Pos", "Element", "Length (mm)", "Qty"), (marks[0], "Slab", 900, 1), (marks[1], "Slab", 800, 1)]
    assert [*cuts(tmp_path, rows)["Label"]] == labels


def test_a_rows_totals_are_not_repeated_on_each_cut_and_a_time_of_day_lasts(tmp_path):
    headers = "Length (mm)", "Qty", "Total length", "Total weight (kg)", "Loading"
    path = saved(workbook(List=[headers, (900, 2, 1800, 7.5, datetime.time(8, 30))]), tmp_path / "a.xlsx")
    solve_list(path, 6000, kerf=0).save(tmp_path / "a.plan.xlsx")
    found = solve_list(tmp_path / "a.plan.xlsx").cuts_frame()
    assert (found.columns[-2], found["Loading"][0]) == ("Leftover ID", datetime.time(8, 30))
