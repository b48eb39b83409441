"""Formats, encodings, broken files and the limits."""

import csv
import datetime
import io
import zipfile
from fractions import Fraction

import pytest
import xlwt
from hypothesis import given, settings
from hypothesis import strategies as st
from msoffcrypto.format.ooxml import OOXMLFile
from odf import opendocument, table, text

from tests.books import EXAMPLE_1, LIST, saved, workbook
from tests.tools import convert
from xl_cutting.model import InputError
from xl_cutting.reading import Options, Sheet, read_order
from xl_cutting.reading.formats import files
from xl_cutting.reading.formats.text_file import read_text, records

seeded = settings(derandomize=True, database=None, deadline=None, max_examples=300)


def rewritten(path, part, change):
    with zipfile.ZipFile(path) as source:
        parts = {name: source.read(name) for name in source.namelist()}
    parts[part] = change(parts[part])
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as target:
        for name, data in parts.items():
            target.writestr(name, data)
    return path


@pytest.mark.parametrize("separator", [",", ";", "\t", "|"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-32", "cp1252", "cp850", "mac_roman"]
)
def test_text_in_any_usual_form(read, separator, line_end, encoding):
    rows = [("Repère", "Länge", "Qté"), ("Traverse é", "330", "9"), ("Peça", "360", "5")]
    order = read(line_end.join(map(separator.join, rows)).encode(encoding))
    assert [(p.label, p.length, p.quantity) for p in order.pieces] == [
        ("Traverse é", 330, 9),
        ("Peça", 360, 5),
    ]


@pytest.mark.parametrize(
    ("encoding", "labels"),
    [
        ("cp1251", ["Стойка", "Ригель верхний"]),
        ("cp866", ["Стойка", "Ригель верхний"]),
        ("cp1250", ["Słupek", "Poprzeczka górna"]),
        ("cp1254", ["Kiriş", "Çatı aşığı"]),
        ("cp1253", ["Δοκός", "Υποστύλωμα"]),
        ("cp932", ["角パイプ", "ポール表"]),
        ("gbk", ["方管立柱", "角钢横梁"]),
        ("big5", ["方管立柱", "角鋼橫樑"]),
        ("cp949", ["각관 기둥", "앵글 보"]),
    ],
)
def test_the_code_page_is_told_from_the_text(read, encoding, labels):
    order = read("".join(["Length,Qty,Label\n", *(f"330,9,{label}\n" for label in labels)]).encode(encoding))
    assert [piece.label for piece in order.pieces] == labels


def test_a_doubtful_code_page_gets_a_warning_and_the_option_settles_it():
    data = "Length,Qty,Label\n330,9,ł\n".encode("cp1250")
    assert "--encoding" in read_text(data, "list.csv").warnings[0].message
    grid = read_text(data, "list.csv", "cp1250")
    assert (grid.rows[2][3], grid.warnings) == ("ł", ())
    assert read_text("Length\nł".encode(), "list.csv", "cp1250").rows[2][1] == "ł"
    with pytest.raises(InputError, match="not valid ascii text"):
        read_text(data, "list.csv", "ascii")


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("sep=;\nLength;Qty\n1,5;2\n", [(Fraction(3, 2), 2)]),
        ("Length\n1,5\n2,25\n", [(Fraction(3, 2), 1), (Fraction(9, 4), 1)]),
        ('Length,Qty\n"1,5",2\n', [(Fraction(3, 2), 2)]),
        ("Length,Qty\n330,9,\n360,5,\n", EXAMPLE_1[:2]),
        ('Length,Qty\n26",2\n30",1\n', [(26, 2), (30, 1)]),
        ('Qty,Length\n2,"2\' 2""\n1,"30""\n', [(26, 2), (30, 1)]),
        ('Qty,Length\n2,"26"""\n', [(26, 2)]),
        ('Label,Length,Qty\n"two\nlines, too",330,9\n', EXAMPLE_1[:1]),
        ('Label,Length,Qty\n"Rail,330,9\nPost 4",360,5\n', EXAMPLE_1[:2]),
        ('Length,Qty,Material\n330,9,Oak\n360,5,"\n385,11,"\n', EXAMPLE_1[:3]),
    ],
)
def test_separators_and_quotes_never_lose_a_row(pieces, content, expected):
    assert pieces(content) == expected


@pytest.mark.parametrize(
    "content", ["Length,Qty\n800,2\n1,250,4\n", "Length,Quantity,Label,Material\n800,2,,\n1,250,4,,\n"]
)
def test_a_comma_inside_an_unquoted_number_is_refused(refusal, content):
    assert "A3: the row has" in refusal(content)


@seeded
@given(
    st.lists(
        st.lists(st.text('ab1 ,;"\t', max_size=6).filter(lambda t: t == t.strip()), min_size=2, max_size=4),
        max_size=4,
    ),
    st.sampled_from(",;\t"),
)
def test_what_the_csv_module_writes_is_read_back_exactly(rows, separator):
    written = io.StringIO()
    csv.writer(written, delimiter=separator, lineterminator="\n").writerows(rows)
    assert list(records(written.getvalue(), separator)) == rows


@seeded
@given(st.text("0123456789,;.\"'/\n\r\t -mx", max_size=40).map(str.encode) | st.binary(max_size=30))
def test_any_text_gives_exact_pieces_or_an_input_error(body):
    try:
        grid = read_text(b"Length,Qty\n" + body, "list.csv")
        order = read_order([Sheet("list.csv", "", lambda: grid)], Options(bars=("6000",)))
    except InputError:
        return
    assert all(
        type(p.length) in (int, Fraction) and p.length > 0 and type(p.quantity) is int for p in order.pieces
    )


def test_xlsm_and_a_workbook_under_the_wrong_name(pieces, tmp_path):
    for name in ("list.xlsm", "list.xls", "list.csv"):
        assert pieces(saved(workbook(List=LIST), tmp_path / name)) == EXAMPLE_1


def xls(path, rows):
    book = xlwt.Workbook()
    sheet = book.add_sheet("List")
    for r, row in enumerate(rows):
        for c, cell in enumerate(row):
            sheet.write(
                r,
                c,
                cell,
                xlwt.easyxf(num_format_str="D-MMM" if isinstance(cell, datetime.date) else "General"),
            )
    sheet.row(2).hidden = True
    book.save(path)
    return path


def test_xls(read, pieces, refusal, tmp_path):
    assert pieces(xls(tmp_path / "a.xls", LIST)) == EXAMPLE_1
    assert "included: 1" in str(read(tmp_path / "a.xls").readings)
    assert "List!A6: the length" in refusal(xls(tmp_path / "b.xls", [*LIST, (datetime.date(2026, 3, 8), 1)]))


def test_ods(pieces, tmp_path):
    book, sheet = opendocument.OpenDocumentSpreadsheet(), table.Table(name="List")
    for row in [(), *LIST]:
        sheet.addElement(line := table.TableRow())
        for value in row:
            line.addElement(
                cell := table.TableCell(
                    **(
                        {"valuetype": "string"}
                        if isinstance(value, str)
                        else {"valuetype": "float", "value": value}
                    )
                )
            )
            cell.addElement(text.P(text=str(value)))
    sheet.addElement(blank := table.TableRow(numberrowsrepeated=1_000_000))
    blank.addElement(table.TableCell(numbercolumnsrepeated=1024))
    book.spreadsheet.addElement(sheet)
    book.save(tmp_path / "list.ods")
    assert pieces(tmp_path / "list.ods") == EXAMPLE_1


@pytest.mark.parametrize("suffix", ["xlsx", "ods", "xls"])
def test_formulas_merges_and_errors_as_a_spreadsheet_saves_them(read, refusal, tmp_path, suffix):
    filler = [(None, f'=IF(E{n}="","",E{n})', f'=IF(E{n}="","",1)', f"=E{n}*2") for n in range(5, 400)]
    good = [
        ("Profile", "Length", "Qty", "Total length"),
        ("A", "=300+30", 9),
        (None, 360, 5),
        ("Sum", "=SUM(B2:B3)", 14),
        *filler,
    ]
    book = workbook(Good=good, Bad=[*LIST, ("=1/0", 1)])
    book["Good"].merge_cells("A2:A3")
    book["Good"].row_dimensions[3].hidden = True
    path = convert(saved(book, tmp_path / "list.xlsx"), suffix, tmp_path)
    order = read(path, sheet="good")
    assert [(p.material, p.length, p.quantity) for p in order.pieces] == [("A", 330, 9), ("A", 360, 5)]
    assert [row.place.address for row in order.skipped] == ["Good!A4"]
    assert "included: 1" in str(order.readings)
    assert "Bad!A6: the length is the error #DIV/0!" in refusal(path, sheet="Bad")


def test_a_formula_with_no_saved_value_is_refused_only_where_it_is_needed(pieces, refusal, tmp_path):
    assert (
        pieces([("Length", "Qty", "Total length"), (330, 9, "=A2*B2"), *[(None, None, "=A9*B9")] * 50])
        == EXAMPLE_1[:1]
    )
    assert "List!B2: the quantity is a formula with no saved value" in refusal([LIST[0], (330, "=3*3")])
    path = saved(workbook(List=[*LIST, (500, "=3*3")]), tmp_path / "zero.xlsx")
    rewritten(
        path,
        "xl/worksheets/sheet1.xml",
        lambda xml: xml.replace(b"<v />", b"<v>0</v>").replace(b"<v></v>", b"<v>0</v>"),
    )
    assert "List!B6: the quantity is a formula with no saved value" in refusal(path)


def test_protected_damaged_empty_and_missing_files_say_which(refusal, tmp_path):
    whole = saved(workbook(List=LIST), tmp_path / "whole.xlsx")
    with whole.open("rb") as plain, (tmp_path / "locked.xlsx").open("wb") as locked:
        OOXMLFile(plain).encrypt("secret", locked)
    assert "password" in refusal(tmp_path / "locked.xlsx")
    assert "damaged" in refusal(whole.read_bytes()[:2000], name="cut.xlsx")
    assert "damaged" in refusal("Length\n5", name="text.xlsx")
    assert "damaged" in refusal(rewritten(whole, "xl/worksheets/sheet1.xml", lambda xml: xml[:-40]))
    assert "empty" in refusal(b"", name="empty.xlsx")
    assert "empty" in refusal(workbook(List=[]))
    assert "no such file" in refusal(tmp_path / "gone.xlsx")


def test_xml_entities_are_not_expanded(refusal, tmp_path):
    path = saved(workbook(List=LIST), tmp_path / "list.xlsx")
    rewritten(
        path,
        "xl/worksheets/sheet1.xml",
        lambda xml: b'<!DOCTYPE a [<!ENTITY n "330">]>' + xml.replace(b"330", b"&n;"),
    )
    assert "damaged" in refusal(path)


def test_a_sheet_that_only_claims_a_huge_size_is_read(pieces, tmp_path):
    book = workbook(List=LIST)
    book["List"]["XFD1048576"].number_format = "0"
    assert pieces(book) == EXAMPLE_1


def test_past_the_limits_the_refusal_names_them(refusal, tmp_path, monkeypatch):
    path = saved(workbook(List=LIST), tmp_path / "long.xlsx")
    many = b"<row><c><v>1</v></c></row>" * 250_000
    assert "200,000 rows" in refusal(
        rewritten(
            path, "xl/worksheets/sheet1.xml", lambda xml: xml.replace(b"</sheetData>", many + b"</sheetData>")
        )
    )
    assert "200,000 rows" in refusal("Length\n" + "5\n" * 250_000)
    monkeypatch.setattr(files, "MAX_BYTES", 1_000_000)
    assert "250 MB unzipped" in refusal(path)
