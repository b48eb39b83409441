"""A table of stock."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

from xl_cutting.model import InputError, Problem, Skipped, Stock
from xl_cutting.model.names import STOCK_COLUMNS
from xl_cutting.reading.cells.addresses import letters
from xl_cutting.reading.cells.grid import UNSAVED, Fault, Row, Sheet, quoted, text_of
from xl_cutting.reading.cells.numbers import Mark, Measure, parse_number
from xl_cutting.reading.cells.vocabulary import means, mentions
from xl_cutting.reading.tables.columns import stock_columns
from xl_cutting.reading.tables.lines import Line, Lines
from xl_cutting.reading.tables.materials import materials
from xl_cutting.reading.tables.table import find_table, headless_table, with_inches_joined


@dataclass(frozen=True)
class StockList:
    """Stock rows, each with the unit that it was written in, if it states one."""

    rows: Sequence[tuple[Stock, str | None]] = ()
    where: str = ""
    skipped: Sequence[Skipped] = ()

    def into(self, unit: str | None) -> list[Stock]:
        return [replace(row, length=Measure(row.length, stated).into(unit)) for row, stated in self.rows]

    @property
    def is_counted(self) -> bool:
        return any(row.count is not None for row, _ in self.rows)


def read_stock(
    sheet: Sheet, decimal: Mark | None, unit: str | None = None, in_order: bool = False
) -> StockList:
    """`unit` is that of bare numbers, where the stock's own workbook has a setting for it."""
    table = find_table(sheet) or headless_table(sheet)
    if table is None:
        return StockList(where=str(sheet.place()))
    if not table.headers and len(table.columns) > 1 and not in_order:
        headers = ", ".join(STOCK_COLUMNS)
        raise sheet.error(
            f"the stock has no headers. Add a row with those that apply: {headers}.",
            table.top,
            table.columns[0],
        )
    if not table.headers and len(table.rows) == 1 and _looks_like_lengths(table.rows[table.top]):
        raise sheet.error(
            "a row of numbers could be several lengths, or a length and its count. "
            "List the lengths downwards, or add headers.",
            table.top,
        )
    table = with_inches_joined(table)
    lines = Lines(table, stock_columns(table), decimal, stock=True)
    own = _own_columns(lines)
    cost_mark = lines.mark(lines.columns.cost)
    rows = []
    for line, material in zip(lines.lines, materials(lines), strict=True):
        if row := _stock(lines, line, material, own, cost_mark):
            rows.append((row, line.length.unit or unit))
    if lines.problems:
        raise InputError(*sorted(lines.problems, key=row_of))
    columns = ", ".join(table.name(column) for column in sorted(lines.columns.used))
    return StockList(rows, f"{sheet.place()}, columns {columns}", lines.skipped)


def _looks_like_lengths(row: Row) -> bool:
    numbers = [cell for cell in row.values() if isinstance(cell, int | float)]
    return len(numbers) > 1 and max(numbers) <= 5 * min(numbers)


def row_of(problem: Problem) -> int:
    return int("0" + "".join(filter(str.isdigit, problem.place.cell))) if problem.place else 0


def _own_columns(lines: Lines) -> dict[int, str]:
    """The columns that the user added, each under a header of its own."""
    own: dict[int, str] = {}
    table = lines.table
    for column in sorted(
        {*table.headers, *(c for line in lines.lines for c in line.row)} - lines.columns.used
    ):
        header = table.headers.get(column) or f"Column {letters(column)}"
        repeated = header.casefold() in (name.casefold() for name in (*own.values(), *STOCK_COLUMNS))
        own[column] = f"Column {letters(column)}: {header}" if repeated else header
    return own


def _stock(
    lines: Lines, line: Line, material: str, own: dict[int, str], cost_mark: Mark | None
) -> Stock | None:
    columns, number, before = lines.columns, line.number, len(lines.problems)
    cost, headers = None, lines.table.headers
    offcut: bool | None = mentions("offcut", headers.get(columns.length, ""))
    if columns.cost and columns.cost in line.row:
        cost = lines.parsed(
            partial(parse_number, line.row[columns.cost], cost_mark, "cost"), number, columns.cost
        )
    if columns.offcut and columns.offcut in line.row:
        headed = mentions("offcut", headers[columns.offcut])
        offcut = lines.parsed(partial(_is_offcut, line.row[columns.offcut], headed), number, columns.offcut)
    if len(lines.problems) > before:
        return None
    extra = tuple((header, _kept(line.row.get(column))) for column, header in own.items())
    place = lines.table.sheet.place(number, columns.length)
    row = partial(Stock, line.length.value, line.quantity, cost, material, bool(offcut), extra, place)
    return lines.parsed(row, number, columns.cost or columns.length)


def _kept(cell: object) -> object:
    return None if cell == UNSAVED else cell.text if isinstance(cell, Fault) else cell


def _is_offcut(cell: object, headed: bool) -> bool:
    """Under a header such as Type, any other word is a bar to buy."""
    text = text_of(cell)
    if mentions("offcut", text) or (headed and (means("yes", text) or text in ("✓", "✔"))):
        return True
    if not headed or means("no", text) or text == "-":
        return False
    raise InputError(f"Offcut cannot be {quoted(cell)}. Write yes, or leave the cell empty.")
