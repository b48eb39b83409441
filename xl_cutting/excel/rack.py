"""Keep leftovers: Next stock becomes Stock, and the way back."""

from xl_cutting.excel.bridge import Book
from xl_cutting.excel.editing import bring_forward, changing, free_name, numbered
from xl_cutting.excel.live import notes_on, sheets_of
from xl_cutting.excel.results import PLAN_ID, current_results
from xl_cutting.excel.source import Source
from xl_cutting.model import InputError
from xl_cutting.model.names import INPUT_MARK, NEXT_STOCK, PREVIOUS_STOCK, STOCK
from xl_cutting.reading import Options, read_stock
from xl_cutting.reading.sheets import stock_sheet
from xl_cutting.report.inputs import add_stock
from xl_cutting.report.page import new_workbook

_APPLIED, _PREVIOUS = "xl_cutting_applied", "xl_cutting_previous"


def keep_leftovers(book: Book) -> None:
    sheets, name = sheets_of(book), current_results(book).get(NEXT_STOCK)
    stock = stock_sheet(sheets)
    if name is None or stock is None:
        raise InputError("There is no plan here whose leftovers could be kept. Click Solve first.")
    notes, before = notes_on(book.sheets[name]), notes_on(book.sheets[stock.name])
    plan = notes.get(PLAN_ID) or notes.get(INPUT_MARK, "")
    if before.get(_APPLIED) == plan:
        raise InputError(
            "This plan's leftovers are on the Stock sheet already. Solve the next order first, "
            "or click Undo keep."
        )
    source = Source.noted_on(book.sheets[name])
    try:
        order = source.read(sheets, Options())
    except InputError:
        order = None
    if order is None or order.fingerprint != notes.get(INPUT_MARK):
        raise InputError(
            "The pieces, the stock or the settings have changed since this plan was made. "
            "Click Solve again first."
        )

    # The sheet itself is read, so that a rack position typed beside a new leftover comes along.
    after = read_stock(next(sheet for sheet in sheets if sheet.name == name), None).into(order.unit)
    rendered, backup = new_workbook(), free_name(numbered(PREVIOUS_STOCK), book.sheet_names)
    add_stock(rendered, after, order.unit)
    with changing(book) as change:
        added = change.add(rendered, source.notes | {_APPLIED: plan, _PREVIOUS: backup})[STOCK]
        aside = change.set_aside(stock.name)
        change.rename(added, stock.name)
        change.redirect({aside: stock.name})
        change.rename(aside, backup)
        if before.get(_PREVIOUS) in book.sheet_names:
            change.show(before[_PREVIOUS], False)
        bring_forward(book, stock.name)


def previous_stock(book: Book) -> tuple[str, str]:
    """The names of the stock sheet, and of the one that it replaced."""
    stock = stock_sheet(sheets_of(book))
    previous = notes_on(book.sheets[stock.name]).get(_PREVIOUS) if stock else None
    if stock is None or previous is None or previous not in book.sheet_names:
        raise InputError("There is no previous stock to go back to. Keep leftovers makes one.")
    return stock.name, previous


def undo_keep(book: Book, stock: str, previous: str) -> None:
    with changing(book) as change:
        aside = change.set_aside(stock)
        change.rename(previous, stock)
        change.show(stock, True)
        change.redirect({aside: stock})
        bring_forward(book, stock)
        change.discarded.append(aside)
