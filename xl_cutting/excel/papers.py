"""Labels and Save CSV: files that are made from the Cut list as it stands in the workbook."""

import tempfile
from pathlib import Path

from xl_cutting.excel import shop
from xl_cutting.excel.bridge import Book
from xl_cutting.excel.editing import TITLE
from xl_cutting.excel.live import sheets_of
from xl_cutting.excel.results import current_results
from xl_cutting.model import InputError
from xl_cutting.model.language import speaking
from xl_cutting.model.names import CUT_LIST, CUTS_SUFFIX, LABELS_SUFFIX, SETTINGS
from xl_cutting.reading import Choices, Options, Sheet
from xl_cutting.reading.cells.grid import kept
from xl_cutting.reading.sheets import named
from xl_cutting.report.cut_list import ABOUT, About, as_csv
from xl_cutting.report.papers import beside, labels_pdf
from xl_cutting.report.saving import shown, write_atomically


def make_labels(book: Book) -> None:
    sheets = sheets_of(book)
    (headers, *rows), about = _table(book, sheets)
    borrowed = None if named(sheets, SETTINGS) else shop.borrow(book, sheets)
    choices = Choices(Options(), named(sheets, SETTINGS) or (borrowed.settings if borrowed else None))
    if problems := [
        p for p in choices.problems if p.place in map(choices.places.get, ("labels", "first_label"))
    ]:
        raise InputError(*problems)
    pdf, told = labels_pdf(headers, rows, about, choices.printing)
    write_atomically(pdf, path := _path(book, LABELS_SUFFIX))
    lines = [
        *(line[0].upper() + line[1:] for line in told),
        *[f"The labels are in {path}. Print them at their actual size."] * (not shown(path)),
    ]
    if lines:
        book.app.alert("\n".join(lines), TITLE, mode="info")


def save_csv(book: Book) -> None:
    rows, about = _table(book, sheets_of(book))
    with speaking(about.language):
        write_atomically(as_csv(rows), path := _path(book, CUTS_SUFFIX))
    book.app.alert(f"The Cut list is saved as {path}.", TITLE, mode="info")


def _table(book: Book, sheets: list[Sheet]) -> tuple[list[list[object]], About]:
    """Of the Cut list in front, which may be one that was kept; else of the latest plan's."""
    lists = {sheet.name: sheet for sheet in sheets if sheet.mark == CUT_LIST and ABOUT in sheet.notes}
    sheet = lists.get(book.sheets.active.name) or lists.get(current_results(book).get(CUT_LIST, ""))
    if sheet is None or not sheet.grid.rows:
        raise InputError(f"There is no {CUT_LIST} here. Click Solve first.")
    columns = range(1, 1 + max(max(row) for row in sheet.grid.rows.values()))
    return [[kept(row.get(c)) for c in columns] for row in sheet.grid.rows.values()], About.noted(
        dict(sheet.notes)
    )


def _path(book: Book, suffix: str) -> Path:
    return beside(shop.path_of(book) or Path(tempfile.gettempdir(), book.name), suffix)
