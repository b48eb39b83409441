"""Where on a sheet the table is: by the words of its header or, failing those, by its shape."""

from bisect import bisect_left
from collections.abc import Collection
from itertools import islice, pairwise

from xl_cutting.reading.cells.grid import Sheet, text_of
from xl_cutting.reading.cells.numbers import is_numeric
from xl_cutting.reading.cells.vocabulary import folded, header_kind, means
from xl_cutting.reading.tables.headers import LENGTH_KINDS, QUANTITY_KINDS, figures_in, table_at
from xl_cutting.reading.tables.table import Table

_ROWS_SEARCHED = 2000  # that are not blank
_NOT_OF_A_PIECE = {"stock length", "total length"}


def find_table(sheet: Sheet, named: Collection[str] = (), stock: bool = False) -> Table | None:
    """The first header that names a length and a quantity; else the fullest that names a length.

    `named` are headers that the user gave, which count for more than any that are guessed.
    """
    wanted = {folded(name) for name in named}
    rows = sheet.grid.rows
    numbers = list(islice(rows, _ROWS_SEARCHED))
    best, best_merit = None, (0, False, False, False, 0)
    for number in numbers:
        texts = [cell for cell in rows[number].values() if isinstance(cell, str)]
        if 2 * len(figures_in(rows[number])) >= len(rows[number]) or not any(
            header_kind(text) or folded(text) in wanted for text in texts
        ):
            continue
        table = table_at(sheet, number)
        kinds = {column: header_kind(header) for column, header in table.headers.items()}
        hits = [column for column, header in table.headers.items() if folded(header) in wanted]
        lengths = hits + [column for column, kind in kinds.items() if kind in LENGTH_KINDS]
        below = [rows[n] for n in numbers[bisect_left(numbers, table.first) :][:8]]
        has_data = any(is_numeric(row.get(column)) for row in below for column in lengths)
        counted = not QUANTITY_KINDS.isdisjoint(kinds.values())
        if not lengths or not (has_data or counted or not below):
            continue
        fitting = stock or (has_data and (bool(hits) or lists_pieces(table)))
        merit = (len(hits), fitting, counted, has_data, len(set(kinds.values()) - {None}) + (len(kinds) > 1))
        if merit > best_merit or (merit == best_merit and best and best.first == number == table.first - 1):
            best, best_merit = table, merit
        if fitting and counted and has_data and len(hits) >= len(wanted):
            break
    return best


def lists_pieces(table: Table) -> bool:
    """Rather than stock or totals."""
    lengths = LENGTH_KINDS.intersection(map(header_kind, table.headers.values()))
    heading = list(table.sheet.grid.rows.get(table.top - 1, {}).values())
    return not (lengths and lengths <= _NOT_OF_A_PIECE) and not (
        len(heading) == 1 and means("stock_rows", text_of(heading[0]))
    )


def table_by_shape(sheet: Sheet) -> Table | None:
    """Under the row of text that heads the most rows of figures; with none, from the first figure on."""
    rows = dict(islice(sheet.grid.rows.items(), _ROWS_SEARCHED))
    figures = {number: {c for c, cell in row.items() if is_numeric(cell)} for number, row in rows.items()}
    headed: dict[int, int] = {}
    top = None
    for above, number in pairwise(rows):
        heads = not figures[above] and figures[number] and len(rows[above]) >= min(2, len(rows[number]))
        if heads and (top is None or len(rows[above]) > len(rows[top])):
            top = above
        if top is not None:
            headed[top] = headed.get(top, 0) + len(figures[number])
    start = next((number for number in rows if figures[number]), None)
    if start is None:
        return None
    top = max(headed, key=lambda number: headed[number], default=None)
    if top is None or sum(len(figures[number]) for number in rows if number < top) > headed[top]:
        return Table(sheet, start, {}, start)
    return table_at(sheet, top)
