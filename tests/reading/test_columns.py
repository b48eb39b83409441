"""Whole readings of a table are weighed on its headers, its cells and its own arithmetic."""

import pytest

from tests.books import workbook
from xl_cutting.model import Stock, split_by_material
from xl_cutting.reading import Options, Sheet, read_stock_file
from xl_cutting.reading.cells.formulas import Formulas


def listed(order):
    return [(piece.material, piece.length, piece.quantity) for piece in order.pieces]


def names(order):
    return [job.material for job in split_by_material(order)]


@pytest.mark.parametrize(
    "headers",
    [
        "Profilo,Lunghezza,Quantità",
        "Profiel,Lengte,Aantal",
        "Średnica,Długość,Ilość",
        "Çap,Boy,Adet",
        "Профиль,Длина,Кол-во",
        "Đường kính,Chiều dài,Số lượng",
        "规格,下料长度,根数",
        "断面,長さ,本数",
        "Porfile,Lenth,Qunatity",
        "Diamter,Cut lengh,Quantiy",
    ],
)
def test_headers_in_more_languages_and_with_typos(read, headers):
    order = read(f"{headers} // A1,700,2 // A2,800,3")
    assert (listed(order), order.warnings) == ([("A1", 700, 2), ("A2", 800, 3)], [])


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ("No. of members,No. in each,Length // 3,4,700 // 5,2,800", [(700, 12), (800, 10)]),
        ("Frames,Floors,Qty per frame,Length // 3,2,4,700 // 5,3,2,800", [(700, 24), (800, 30)]),
        ("Sets,No. per set,Total no.,Length // 3,4,12,700 // 5,2,10,800", [(700, 12), (800, 10)]),
        ("Qty,Bar length,Length A,Hook length // 2,950,750,200 // 3,1400,1200,200", [(950, 2), (1400, 3)]),
        ("Qty,A,B,C,Total length // 2,300,400,300,980 // 3,200,900,200,1280", [(980, 2), (1280, 3)]),
        ("No,Length // 1,700 // 2,800 // 3,900", [(700, 1), (800, 1), (900, 1)]),
        ("Qty,Length // 1,700 // 2,800 // 3,900", [(700, 1), (800, 2), (900, 3)]),
        ("Length,Notes // 700,2 pcs // 800,5 off", [(700, 2), (800, 5)]),
        ("Flange,Length,Qty // 120,700,2", [(700, 2)]),
        ("Length 1,Length 2,Qty,Total length // 650,700,2,1400 // 720,800,3,2400", [(700, 2), (800, 3)]),
        ("Length,Qty A,Qty B,Total length (m) // 700,2,5,3.5 // 800,3,4,3.2", [(700, 5), (800, 4)]),
    ],
)
def test_what_the_evidence_settles_is_planned_without_a_word(read, rows, expected):
    order = read(rows)
    assert ([(p.length, p.quantity) for p in order.pieces], order.warnings) == (expected, [])


@pytest.mark.parametrize(
    ("rows", "expected", "way_out"),
    [
        ("Length,Cut length,Qty // 300,330,9", [(330, 9)], "--column length=A"),
        ("Rough length,Finished length,Qty // 750,700,2", [(750, 2)], "--column length=B"),
        ("Assemblies,Qty,Length // 3,2,700 // 5,4,800", [(700, 6), (800, 20)], "--column quantity=B"),
        ("Assemblies,Qty,Length // 3,6,700 // 5,20,800", [(700, 6), (800, 20)], '--column "quantity=A*B"'),
        ("Zz,Qty,Length // 3,2,700 // 2,5,800", [(700, 2), (800, 5)], '--column "quantity=A*B"'),
        ("Length,Zz // " + " // ".join(f"700,{n}" for n in (1, 1, 2, 2, 3, 3)), [(700, 1)] * 6, "quantity=B"),
        ("Aa,Zz // 4,1820 // 6,760", [(1820, 4), (760, 6)], "--column length="),
        ("Length,Qty // 6000,2 // 6000,3", [(6000, 2), (6000, 3)], "as long as a bar"),
        ("Length,Qty // 1.2,2 // 2.5,3", [(1.2, 2), (2.5, 3)], "the same unit"),
    ],
)
def test_a_likely_reading_is_planned_with_a_warning_that_names_the_other(read, rows, expected, way_out):
    order = read(rows)
    assert [(float(p.length), p.quantity) for p in order.pieces] == expected
    assert way_out in order.warnings[0]


def test_a_formula_that_was_never_calculated_is_evidence_too(pieces):
    rows = [
        ("Length 1", "Length 2", "Qty", "Sum"),
        (650, 700, 2, "=B2*C2/1000"),
        (720, 800, 3, "=B3*C3/1000"),
    ]
    assert pieces(rows) == [(700, 2), (800, 3)]


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("=ROUND($B5*C5/1000,1)", {9: {2, 3}}),
        ("=SUMPRODUCT(B2:B4,D2:D4)/1000", {0: {2, 4}}),
        ("=B5*$C$1", {}),
        ("=A5+B5*C5", {}),
        ("=Rates!B5*C5", {}),
    ],
)
def test_only_a_plain_product_of_its_own_row_counts_as_one(formula, expected):
    (formulas := Formulas()).add(5, 9, formula)
    assert formulas.products == expected


def test_a_count_that_is_repeated_on_each_piece_is_asked_about(questions):
    rows = "Length,Qty // 850,3 // 850,3 // 850,3 // 1400,2 // 1400,2"
    assert questions(rows) == {"--column quantity": ["none", "B"]}


def test_all_questions_come_at_once_and_every_choice_is_accepted(read, questions):
    rows = "Length 1,Length 2,Zz,Name // 700,900,4,Leg 40x40 // 800,950,2,Rail 40x40 // 600,990,3,Top 50x50"
    asked = questions(rows, bars=("6m",))
    assert list(asked) == ["--column length", "--column quantity", "--column material", "--unit"]
    assert (asked["--unit"][0], asked["--column material"]) == ("mm", ["D", "none"])
    for length in asked["--column length"][:2]:
        for quantity in asked["--column quantity"][:2]:
            order = read(rows, length_column=length, quantity_column=quantity, material_column="D")
            assert [order.roles.columns[role] for role in ("length", "quantity")] == [length, quantity]


def test_a_letter_that_is_also_a_header(pieces, questions):
    rows = "Mark,Size,Pcs,Length,A,B,C // S1,10,4,1500,200,1000,300"
    assert questions(rows, quantity_column="C") == {"--column quantity": ["C:C", "G"]}
    assert pieces(rows, quantity_column="C:C") == [(1500, 4)]
    assert pieces(rows, length_column="B") == [(1000, 4)]
    assert "C:C" in questions(rows, quantity_column="Amount")["--column quantity"][0]


@pytest.mark.parametrize(
    "rows",
    [
        "Length,D10,D16 // 700,4, // 800,2,3",
        "Length,Qty D10,Qty D16,Total // 700,4,-,4 // 800,2,3,5",
        "Sets,Length,D10,D16 // 2,700,2, // 1,800,2,3",
        "Length,Qty,D10,D16 // 700,4,2.8, // 800,2,1.6, // 800,3,,2.4",
    ],
)
def test_a_column_for_each_diameter(read, rows):
    assert listed(read(rows)) == [("D10", 700, 4), ("D10", 800, 2), ("D16", 800, 3)]


def test_bare_diameters_under_a_merged_heading(read):
    book = workbook(List=[("Length", "Diameter", None), (None, 10, 16), (700, 4, None), (800, None, 3)])
    book["List"].merge_cells("B1:C1")
    assert listed(read(book)) == [("10", 700, 4), ("16", 800, 3)]


def test_columns_that_the_user_adds_up_are_materials_unless_headed_as_quantities(read):
    assert listed(read("Length,Oak,Ash // 700,4,1", quantity_column="B+C")) == [
        ("Oak", 700, 4),
        ("Ash", 700, 1),
    ]
    assert names(read("Length,Qty left,Qty right // 700,4,1", quantity_column="B+C")) == [""]


@pytest.mark.parametrize(
    ("header", "cells", "expected", "warned"),
    [
        ("Type", "DB12 DB20 DB12", 2, False),
        ("Zz", "S235 S355 S235", 2, False),
        ("Colour", "white black white", 2, False),
        ("Article", "K45.01 K45.02 K45.01", 2, False),
        ("Zz", "Aa Bb Aa", 1, True),
        ("Part No", "AL-4040 AL-2020 AL-4040", 2, False),
        ("Part No", "AL-4040 AL-2020 AL-3030", 1, False),
        ("Remarks", "40x40x3 60x40x3 40x40x3", 2, True),
        ("Finish", "2024-05-01 2024-05-03 2024-05-01", 1, False),
        ("Finish", "bronzo noce bronzo", 2, True),
        ("Label colour", "red blue red", 1, False),
        ("Height", "0 450 1800", 1, False),
        ("Assembly", "T10 T12 T10", 1, False),
        ("Mark", "T10 T12 T16", 1, False),
        ("Hole dia", "8 6 8", 1, False),
        ("Bar", "1 2 2", 1, False),
        ("Wall", "north south north", 1, False),
    ],
)
def test_a_column_is_a_material_is_harmless_or_is_warned_of(read, header, cells, expected, warned):
    order = read([(header, "Length"), *zip(cells.split(), (700, 800, 900), strict=True)])
    assert (len(names(order)), bool(order.warnings)) == (expected, warned)


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        (
            "Section,Type,Length // Base,4040 Tube,700 // Top,4040 Tube,800 // Top,2040 Tube,900",
            ["4040 Tube", "2040 Tube"],
        ),
        (
            "Material,Dimensions,Length // RHS 75x50,700 x 75 x 50,700 // RHS 75x50,800 x 75 x 50,800",
            ["RHS 75x50"],
        ),
        ("Dia,Size,Length // 12,100+500+100,700 // 12,300+500,800", ["12"]),
        ("Rough width,Finished width,Rough length,Finished length // 80,75,750,700 // 80,78,850,800", ["80"]),
    ],
)
def test_a_header_of_the_material_that_means_something_else(read, rows, expected):
    assert names(read(rows)) == expected


def test_the_decimal_sign_is_shown_by_another_measure_or_by_the_bar(pieces, questions):
    assert pieces("Weight;Length // 40.5;58.625 // 3.25;72", bars=("192",)) == [(58.625, 1), (72, 1)]
    assert pieces("Length,Qty // 430.000,2") == [(430, 2)]
    assert pieces("Length;Qty // 2,140;2 // 985;1") == [(2140, 2), (985, 1)]
    assert questions("Pos;Length // 1.1;1.200 // 1.2;800", bars=()) == {"--decimal": ["comma", "point"]}


def stock_from(rows, **options):
    return read_stock_file([Sheet.of("stock.csv", "", rows)], Options(options))


def test_stock_is_read_by_the_same_means():
    assert stock_from([("Кол-во", "Длина"), (2, 2100)]).into(None) == [Stock(2100, 2)]
    rows = [("Aa", "Bb", "Cc"), (9.5, 2, 2100)]
    named = stock_from(rows, stock_length_column="Cc", stock_count_column="B", stock_cost_column="A:A")
    assert (named.into(None), named.warnings) == ([Stock(2100, 2, 9.5)], [])


def test_a_stocks_own_column_names_the_material_where_the_list_shows_that(read):
    pieces = [
        ("Article", "Colour", "Length"),
        ("K1", "white", 700),
        ("K1", "black", 800),
        ("K2", "white", 600),
    ]
    by_article = workbook(
        List=[row[::2] for row in pieces], Stock=[("SKU", "Length"), ("K1", 5000), ("K2", 6000)]
    )
    assert [[row.length for row in job.stock] for job in split_by_material(read(by_article, bars=()))] == [
        [5000],
        [6000],
    ]
    unrelated = workbook(List=[row[::2] for row in pieces], Stock=[("SKU", "Length"), ("X9", 5000)])
    assert read(unrelated, bars=()).stock[0].material == ""


def test_one_colour_does_not_part_a_list_from_stock_that_knows_no_colours(read):
    book = workbook(
        List=[("Profile", "Colour", "Length"), ("P1", "white", 700)],
        Stock=[("Profile", "Length"), ("P1", 6000)],
    )
    assert names(read(book, bars=())) == ["P1"]
    assert names(read(book)) == ["P1 white"]


@pytest.mark.parametrize(
    ("demand", "stock", "expected"),
    [
        ([("Length",), (700,)], [("Length", "Count", "Colour"), (6000, 5, "white")], [("", 1)]),
        ([("Length", "Colour"), (700, "white"), (800, "black")], [("Length", "Count"), (6000, 5)], [("", 1)]),
        (
            [("Length", "Material", "Colour"), (700, "Alu", "white"), (800, "Alu", "black")],
            [("Length", "Material", "Colour"), (6000, "Alu", "white")],
            [("Alu white", 1), ("Alu black", 0)],
        ),
        (
            [("Length", "Material", "Colour"), (800, "Alu", "black")],
            [("Length", "Material", "Colour"), (6000, "Alu", "white")],
            [("Alu black", 0)],
        ),
    ],
)
def test_a_colour_counts_where_both_the_list_and_the_stock_have_one(read, demand, stock, expected):
    jobs = split_by_material(read(workbook(List=demand, Stock=stock), bars=()))
    assert [(job.material, len(job.stock)) for job in jobs] == expected


def test_the_unit_that_a_title_names_is_offered_first(questions):
    assert questions("All lengths in cm // Length,Qty // 72,4 // 120,2", bars=("20ft",))["--unit"][0] == "cm"
