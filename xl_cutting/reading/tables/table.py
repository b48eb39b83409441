"""Where on a sheet the table is: its header, and the rows under it."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice

from xl_cutting.model.names import DEMAND_COLUMNS, STOCK_COLUMNS
from xl_cutting.reading.cells.addresses import letters
from xl_cutting.reading.cells.grid import Row, Sheet, text_of
from xl_cutting.reading.cells.numbers import is_numeric
from xl_cutting.reading.cells.vocabulary import folded, header_kind, header_units, unit_named

LENGTH_KINDS = ("length", "bar length", "size", "maybe length", "stock length")  # the surest first
QUANTITY_KINDS = ("quantity", "maybe quantity", "in stock")

_ROWS_SEARCHED = 2000  # that are not blank
_SAMPLE = 200


@dataclass(frozen=True)
class Table:
    """`headers` is empty if the table has none, and `top` is then its first row."""

    sheet: Sheet
    top: int
    headers: Mapping[int, str]
    first: int  # the first row under the header

    @cached_property
    def rows(self) -> dict[int, Row]:
        """The rows under the header. A cell that is merged downwards has its value in each of them."""
        rows = {number: row for number, row in self.sheet.grid.rows.items() if number >= self.first}
        for (number, column), value in self.continued.items():
            rows[number] = {**rows[number], column: value}
        return rows

    @cached_property
    def continued(self) -> dict[tuple[int, int], object]:
        """The cells that take their value from a merged cell above."""
        rows = self.sheet.grid.rows
        numbers, cells = list(rows), {}
        for top, left, bottom, _ in self.sheet.grid.merged:
            if top >= self.first and (value := rows.get(top, {}).get(left)) is not None:
                for number in numbers[bisect_right(numbers, top) : bisect_right(numbers, bottom)]:
                    cells[number, left] = value
        return cells

    @cached_property
    def columns(self) -> list[int]:
        return sorted(
            {*self.headers, *(column for row in islice(self.rows.values(), _SAMPLE) for column in row)}
        )

    def sample(self, column: int) -> list[object]:
        return list(islice((row[column] for row in self.rows.values() if column in row), _SAMPLE))

    def holds_numbers(self, column: int) -> bool:
        cells = self.sample(column)
        return 2 * sum(map(is_numeric, cells)) > len(cells)

    @cached_property
    def is_ours(self) -> bool:
        """Whether it has the template's columns, whose meaning is beyond doubt."""
        headers = tuple(folded(header).partition(" ")[0].capitalize() for header in self.headers.values())
        return headers[:4] in (DEMAND_COLUMNS, STOCK_COLUMNS[:4])

    def name(self, column: int) -> str:
        """The column in a message: B ("Long.")."""
        header = self.headers.get(column)
        return f'{letters(column)} ("{header}")' if header else letters(column)


def find_table(sheet: Sheet, named: Collection[str] = ()) -> Table | None:
    """The first header that names a length and a quantity; else the fullest that names a length.

    `named` are headers that the user gave, which count for more than any that are guessed.
    """
    wanted = {folded(name) for name in named}
    numbers = list(islice(sheet.grid.rows, _ROWS_SEARCHED))
    best, best_merit = None, (0, False, False, 0)
    for position, number in enumerate(numbers):
        texts = [cell for cell in sheet.grid.rows[number].values() if isinstance(cell, str)]
        if not any(header_kind(text) or folded(text) in wanted for text in texts):
            continue
        table = _table_at(sheet, number, numbers[position + 1 : position + 2])
        kinds = {column: header_kind(header) for column, header in table.headers.items()}
        hits = [column for column, header in table.headers.items() if folded(header) in wanted]
        lengths = hits + [column for column, kind in kinds.items() if kind in LENGTH_KINDS]
        below = [sheet.grid.rows[n] for n in numbers[bisect_left(numbers, table.first) :][:8]]
        has_data = any(is_numeric(row.get(column)) for row in below for column in lengths)
        counted = any(kind in QUANTITY_KINDS for kind in kinds.values())
        figures = sum(map(is_numeric, sheet.grid.rows[number].values()))
        if (
            not lengths
            or 2 * figures >= len(sheet.grid.rows[number])
            or not (has_data or counted or not below)
        ):
            continue
        merit = (len(hits), counted, has_data, len(set(kinds.values()) - {None}) + (len(kinds) > 1))
        if merit > best_merit or (
            merit == best_merit and table.first == number + 1 and best and best.first == number
        ):
            best, best_merit = table, merit
        if counted and has_data and len(hits) >= len(wanted):
            break
    return best


def headless_table(sheet: Sheet) -> Table | None:
    """From the first row with a number on. A row of text just above it is taken as its header."""
    above: tuple[int, Row] | None = None
    for number, row in islice(sheet.grid.rows.items(), _ROWS_SEARCHED):
        if any(map(is_numeric, row.values())):
            if above and len(above[1]) >= min(2, len(row)):
                return Table(
                    sheet, above[0], {column: text_of(cell) for column, cell in above[1].items()}, number
                )
            return Table(sheet, number, {}, number)
        above = number, row
    return None


def is_header(row: Row) -> bool:
    """Whether a row names a length and something else, and holds no figures."""
    kinds = {header_kind(cell) for cell in row.values() if isinstance(cell, str)} - {None}
    return len(kinds) > 1 and not kinds.isdisjoint(LENGTH_KINDS) and not any(map(is_numeric, row.values()))


def with_inches_joined(table: Table) -> Table:
    """Feet in one column and inches in the next, as one column of lengths."""
    for feet, header in table.headers.items():
        inches, kinds = table.headers.get(feet + 1, ""), (None, *LENGTH_KINDS)
        if (header_units(header), header_units(inches)) != ({"ft"}, {"in"}):
            continue
        if (
            header_kind(header) not in kinds
            or header_kind(inches) not in kinds
            or not _are_under_a_foot(table, feet + 1)
        ):
            continue
        rows = dict(table.sheet.grid.rows)
        for number, row in table.rows.items():
            parts = [row.get(column, 0) for column in (feet, feet + 1)]
            if row.keys() & {feet, feet + 1} and all(map(is_numeric, parts)):
                whole, rest = (text_of(part).rstrip("'\"") for part in parts)
                rows[number] = {
                    **{c: cell for c, cell in row.items() if c != feet + 1},
                    feet: f"{whole}' {rest}\"",
                }
        grid = replace(table.sheet.grid, rows=rows)
        headers = {c: text for c, text in table.headers.items() if c != feet + 1} | {feet: "Length (ft, in)"}
        return Table(replace(table.sheet, load=lambda: grid), table.top, headers, table.first)  # noqa: B023
    return table


def _are_under_a_foot(table: Table, column: int) -> bool:
    """Else the column is the same lengths over again, in inches."""
    return not any(
        re.match(r"1[2-9](?!/)|[2-9]\d(?!/)|\d{3}", text_of(cell)) for cell in table.sample(column)
    )


def _table_at(sheet: Sheet, top: int, following: list[int]) -> Table:
    """The table with its header in this row, and in the next too if that holds units or more headers."""
    headers = {column: " ".join(text_of(cell).split()) for column, cell in sheet.grid.rows[top].items()}
    second = sheet.grid.rows[following[0]] if following == [top + 1] else {}
    if not _continues(headers, second):
        above = _headings(sheet, top - 1, headers)
        return Table(
            sheet, top, {c: _with_unit_of(above.get(c, ""), text) for c, text in headers.items()}, top + 1
        )
    headers |= _headings(sheet, top, second)
    for column, cell in second.items():
        heading, text = headers.get(column, ""), " ".join(text_of(cell).split())
        # A heading over several columns, such as "Dimensions", says less than the word under it.
        alone = header_kind(heading) == "size" and header_kind(text) and not unit_named(text)
        headers[column] = _with_unit_of(heading, text) if alone else f"{heading} {text}".strip()
    return Table(sheet, top, dict(sorted(headers.items())), top + 2)


def _headings(sheet: Sheet, number: int, columns: Collection[int]) -> dict[int, str]:
    """The texts of a row over these columns, with a merged cell over each column that it spans."""
    row = {
        column: " ".join(text_of(cell).split()) for column, cell in sheet.grid.rows.get(number, {}).items()
    }
    for first_row, left, _, right in sheet.grid.merged:
        if first_row == number and left in row:
            row |= {column: row[left] for column in columns if left < column <= right}
    return row


def _with_unit_of(heading: str, header: str) -> str:
    units = (
        header_units(heading)
        if header_kind(heading) == "size" and header_kind(header) in LENGTH_KINDS
        else set()
    )
    return f"{header} ({min(units)})" if len(units) == 1 and not header_units(header) else header


def _continues(headers: Mapping[int, str], row: Row) -> bool:
    if len(headers) == 1 and len(row) > 1:  # a title over the header
        return False
    texts = {column: cell for column, cell in row.items() if isinstance(cell, str)}
    if not row or len(texts) < len(row) or any(re.match(r"\W*\d", text) for text in texts.values()):
        return False
    if not any(map(folded, texts.values())):  # dashes for "no unit", or a rule under the header
        return True
    under_length = [text for c, text in texts.items() if header_kind(headers.get(c, "")) in LENGTH_KINDS]
    if any(unit_named(text) or header_kind(text) for text in under_length):
        return not any(map(is_numeric, headers.values()))
    if is_header(row):
        return bool(row.keys() - headers.keys()) and _interlocks(headers, row)
    return len(row) > 1 and not under_length and all(unit_named(t) or header_kind(t) for t in texts.values())


def _interlocks(headers: Mapping[int, str], row: Row) -> bool:
    """Whether the upper row names a quantity in a column that the lower leaves blank."""
    return any(header_kind(text) in QUANTITY_KINDS for column, text in headers.items() if column not in row)
