"""What the ribbon's buttons call. Each is a process of its own, so nothing is remembered between them."""

import sys
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import Any

import xlwings as xw

from xl_cutting.excel import guide, rack
from xl_cutting.excel.editing import bring_forward, changing, require_editable
from xl_cutting.excel.live import sheets_of
from xl_cutting.excel.results import write_results
from xl_cutting.excel.source import Source, find_source
from xl_cutting.model import InputError, Order, Place, Problem
from xl_cutting.model.names import DEMAND, INPUT_SHEETS, STOCK
from xl_cutting.reading import NoStockError, Options, Sheet
from xl_cutting.reading.demand import named
from xl_cutting.reading.order import stock_sheet
from xl_cutting.reading.tables.table import find_table
from xl_cutting.report.words import uncut_lines
from xl_cutting.report.workbooks import template
from xl_cutting.workflow import explain, plan_order

_TITLE = "xl-cutting"
_MOST_LINES = 10  # in a message


def solve() -> None:
    _press(lambda book: _solve(book, Options()))


def solve_as_published() -> None:
    _press(lambda book: _solve(book, Options({"method": "paper"})))


def keep_leftovers() -> None:
    _press(rack.keep_leftovers)


def undo_keep() -> None:
    _press(_undo_keep)


def new_template() -> None:
    _press(_new_template)


def add_input_sheets() -> None:
    _press(_add_input_sheets)


def show_help() -> None:
    guide.show()


def _solve(book: Any, options: Options) -> None:
    status = _status_bar(book)
    status("Reading")
    if book.app.calculation == "manual":
        book.app.calculate()  # or the plan would be made from stale values
    sheets = sheets_of(book)
    source = find_source(book, sheets)
    try:
        order = source.read(sheets, options)
    except NoStockError:
        raise _ask_for_stock(book, sheets, source) from None
    outcome = plan_order(order, progress=status)
    status("Writing the sheets")
    write_results(book, outcome, source)
    if lines := uncut_lines(outcome):
        more = ["... Summary lists them all."] * (len(lines) > _MOST_LINES)
        book.app.alert(
            "\n".join(["Some pieces are not in the plan.", "", *lines[:_MOST_LINES], *more]),
            _TITLE,
            mode="critical",
        )


def _undo_keep(book: Any) -> None:
    stock, previous = rack.previous_stock(book)
    question = f'Replace "{stock}" with "{previous}"? Anything typed on "{stock}" since then will be lost.'
    if book.app.alert(question, _TITLE, buttons="yes_no") == "yes":
        rack.undo_keep(book, stock, previous)


def _new_template(book: Any) -> None:
    """Fills the new workbook that the button's macro has just made."""
    if any(sheet.grid.rows for sheet in sheets_of(book)):
        raise InputError(f"{book.name} is not the new workbook. Click New template again.")
    with changing(book) as change:
        change.discarded += [change.set_aside(name) for name in book.sheet_names]
        for title, passing in change.add(template(), {}).items():
            change.rename(passing, title)
        bring_forward(book, DEMAND)


def _add_input_sheets(book: Any) -> None:
    sheets = sheets_of(book)
    wanted = [
        name for name in INPUT_SHEETS if not (stock_sheet(sheets) if name == STOCK else named(sheets, name))
    ]
    if not wanted:
        raise InputError(f"{book.name} has its {', '.join(INPUT_SHEETS)} sheets already.")
    _add_empty(book, wanted, Source())


def _ask_for_stock(book: Any, sheets: Sequence[Sheet], source: Source) -> InputError:
    if sheet := stock_sheet(sheets):
        table = find_table(sheet)
        place = sheet.place(table.first, table.columns[0]) if table else sheet.place(1)
    else:
        _add_empty(book, [STOCK], source)
        place = Place(book.name, STOCK, "A2")
    return InputError(Problem("type the length of your bars here, and click Solve again.", place))


def _add_empty(book: Any, names: list[str], source: Source) -> None:
    rendered = template(Order("", (), ()))
    for sheet in [sheet for sheet in rendered.worksheets if sheet.title not in names]:
        rendered.remove(sheet)
    with changing(book) as change:
        for title, passing in change.add(rendered, source.notes).items():
            change.rename(passing, title)
        bring_forward(book, names[0])


def _status_bar(book: Any) -> Callable[[str], None]:
    def show(step: str) -> None:
        with suppress(Exception):  # a busy Excel may refuse, and progress is not worth a failure
            book.app.status_bar = f"{_TITLE}: {step}..."

    return show


def _press(action: Callable[[Any], None]) -> None:
    """Act on the active workbook. Whatever goes wrong becomes a message."""
    # The macro names the add-in as its caller, since a workbook's name is not safe on a command line.
    app: Any = xw.apps.active if sys.platform == "darwin" else xw.Book.caller().app
    book = None
    try:
        with app.properties(status_bar=f"{_TITLE}..."):
            if not len(app.books):
                raise InputError("Open a workbook first.")
            book = app.books.active
            require_editable(book)
            action(book)
    except Exception as error:
        if isinstance(error, InputError) and book is not None:
            _select(book, error.problems[0].place)
        app.alert(explain(error, _MOST_LINES), _TITLE, mode="critical")
    finally:
        if sys.platform == "darwin":
            app.status_bar = False  # there xlwings' macro has set it, and has returned


def _select(book: Any, place: Place | None) -> None:
    if place and place.sheet and place.cell:
        with suppress(Exception):  # the sheet may be hidden or protected; the message names the cell anyway
            book.sheets[place.sheet].activate()
            book.sheets[place.sheet].range(place.cell).select()
