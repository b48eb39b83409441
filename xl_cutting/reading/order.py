"""Demand, stock and settings put together, in one unit."""

import gc
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import TypeVar

from xl_cutting.model import InputError, InputWarning, Order, Place, Problem, Reading, Stock, convert, show
from xl_cutting.model.names import NEXT_STOCK, SETTINGS, STOCK
from xl_cutting.model.order import Notation
from xl_cutting.reading.cells.grid import Sheet
from xl_cutting.reading.demand import DemandList, demand_sheet, is_stock_sheet, named, read_demand
from xl_cutting.reading.settings import Choices, Options
from xl_cutting.reading.stock import StockList, read_stock
from xl_cutting.reading.tables.table import find_table

_T = TypeVar("_T")
_LONGEST_BARE = 100  # metres
_ASK = "Say which unit bare numbers are in: --unit mm, cm, m, in or ft (Unit in Settings)."


class NoStockError(InputError):
    """All else is in order, but there is nothing to cut from."""


@contextmanager
def _collector_paused() -> Iterator[None]:
    """All that is read is kept, so Python's garbage collector would only go over it again and again."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


@_collector_paused()
def read_order(
    sheets: Sequence[Sheet],
    options: Options,
    stock: StockList | None = None,
    demand: Sheet | None = None,
    in_order: bool = False,
) -> Order:
    """Raises one InputError with all the problems that there are.

    `stock` and `demand` stand in for those of the workbook. With `in_order`, a demand with no headers
    has its lengths first and its quantities next.
    """
    choices = Choices(options, named(sheets, SETTINGS))
    problems = list(choices.problems)

    def gathering(read: Callable[[], _T]) -> _T | None:
        try:
            return read()
        except InputError as error:
            problems.extend(error.problems)
            return None

    pieces = gathering(lambda: read_demand(demand or demand_sheet(sheets, choices), choices, in_order))
    if stock is None and (sheet := stock_sheet(sheets)):
        stock = gathering(lambda: read_stock(sheet, choices.decimal))
    if problems or pieces is None:
        raise InputError(*problems)
    stock = _with_bars(stock or StockList(), choices)
    if not stock.rows:
        message = f"there is no stock to cut from. Give a bar length with --bar, or on a sheet named {STOCK}."
        raise NoStockError(Problem(message, Place(pieces.place.source)))
    unit, how = _unit(pieces, stock, choices)
    order = Order(
        source=pieces.place.source,
        pieces=pieces.into(unit),
        stock=tuple(stock.into(unit)),
        settings=choices.settings(unit),
        unit=unit,
        notation=_notation(pieces, unit),
        readings=(*pieces.readings, Reading("Unit", how), Reading("Stock", stock.where)),
        warned=tuple(_doubts(stock, unit)),
        skipped=(*pieces.skipped, *stock.skipped),
    )
    _refuse_slip_of_units(order, choices)
    return order


def stock_sheet(sheets: Sequence[Sheet]) -> Sheet | None:
    return named(sheets, STOCK) or next((s for s in sheets if is_stock_sheet(s) and find_table(s)), None)


def read_stock_file(sheets: Sequence[Sheet], options: Options) -> StockList:
    """The Next stock of a plan workbook; else the Stock sheet; else the only table of lengths."""
    choices = Choices(Options({"decimal": options.values.get("decimal")}), named(sheets, SETTINGS))
    sheet = (
        next((s for s in sheets if s.mark == NEXT_STOCK), None)
        or named(sheets, NEXT_STOCK)
        or stock_sheet(sheets)
    )
    tables = [sheet] if sheet else [s for s in sheets if not s.mark and (len(sheets) == 1 or find_table(s))]
    if len(tables) != 1:
        message = f'it is not clear which sheet holds the stock. Name that sheet "{STOCK}".'
        raise InputError(Problem(message, Place(sheets[0].source)))
    stock = read_stock(tables[0], choices.decimal, choices.unit)
    if not stock.rows and not options.bars and not tables[0].mark:
        raise tables[0].error('there is no stock here. List it under the headers "Length" and "Count".')
    return stock


def _with_bars(stock: StockList, choices: Choices) -> StockList:
    """--bar replaces the rows to buy, and leaves the offcuts."""
    if not choices.bars:
        return stock
    offcuts = [(row, unit) for row, unit in stock.rows if row.offcut]
    where = "--bar" + (f"; offcuts from {stock.where}" if offcuts else "")
    return StockList(
        [*((Stock(bar.value), bar.unit) for bar in choices.bars), *offcuts], where, stock.skipped
    )


def _unit(pieces: DemandList, stock: StockList, choices: Choices) -> tuple[str | None, str]:
    """The unit of the plan, and how it was settled."""
    written = {row[0].unit for row in pieces.rows}
    stated = sorted(unit for unit in written if unit)
    if choices.unit:
        converted = [unit for unit in stated if unit != choices.unit]
        return choices.unit, f"{choices.unit}, as set" + (
            f"; converted from {', '.join(converted)}" if converted else ""
        )
    if written == {"ft", None}:
        raise InputError(
            Problem(f"some lengths are in feet, and others are bare numbers. {_ASK}", pieces.place)
        )
    if stated == ["ft", "in"] or (stated == ["ft"] and pieces.header_unit != "ft"):
        return "in", "in, as the list is in feet and inches"
    if len(stated) > 1:
        raise InputError(
            Problem(f"the lengths are in several units ({', '.join(stated)}). {_ASK}", pieces.place)
        )
    if stated:
        return stated[0], f"{stated[0]}, as the list states"
    others = [unit for _, unit in stock.rows] + [length.unit for length in choices.lengths.values()]
    if other := next(filter(None, others), None):
        message = f"the lengths state no unit, but the stock or a setting is in {other}. {_ASK}"
        raise InputError(Problem(message, pieces.place))
    return None, "none stated: all lengths are taken to be in the same unit"


def _notation(pieces: DemandList, unit: str | None) -> Notation:
    if unit != "in":
        return "fractions" if unit is None and pieces.notation == "fractions" else "decimal"
    sixty_fourths = all(64 % row[0].into(unit).denominator == 0 for row in pieces.rows)
    return "fractions" if pieces.notation == "decimal" and sixty_fourths else pieces.notation


def _refuse_slip_of_units(order: Order, choices: Choices) -> None:
    kerf, longest = order.settings.kerf, max(row.length for row in order.stock)
    if kerf * 10 > longest:
        place = choices.places["kerf"]
        raise InputError(
            Problem(
                f"the kerf {show(kerf, order.unit)} is over a tenth of the longest stock, "
                f"{show(longest, order.unit)}, "
                "so one of them is probably in the wrong unit. Write each with its unit, such as 3mm.",
                place if place.sheet else Place(f"{order.source}, {place.source}"),
            )
        )


def _doubts(stock: StockList, unit: str | None) -> list[InputWarning]:
    """A bare 6000 beside a list in metres is in metres by the rules, and hardly what was meant."""
    bare = max((row.length for row, stated in stock.rows if not stated), default=0)
    if not unit or convert(bare, unit, "m") <= _LONGEST_BARE:
        return []
    return [
        InputWarning(
            "stock", f"the bar length {show(bare)} was read as {show(bare, unit)}. If not, write its unit."
        )
    ]
