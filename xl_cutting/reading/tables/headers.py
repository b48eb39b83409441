"""The header of a table: in one row or two, under merged headings, or with feet and inches apart."""

import re
from collections.abc import Collection, Mapping
from itertools import islice

from xl_cutting.reading.cells.addresses import letters
from xl_cutting.reading.cells.grid import Row, Sheet, text_of
from xl_cutting.reading.cells.numbers import is_numeric
from xl_cutting.reading.cells.sections import section_in_header
from xl_cutting.reading.cells.vocabulary import folded, header_kind, header_units, mentions, unit_named
from xl_cutting.reading.tables.table import Table

LENGTH_KINDS = frozenset(
    {"cut length", "rough length", "finished length", "length", "bar length", "size", "maybe length"}
    | {"part length", "total length", "stock length"}
)
QUANTITY_KINDS = frozenset({"quantity", "total quantity", "each", "maybe quantity", "in stock"})

_WORDS_IN_A_HEADER = 6


def kinds_in(row: Row) -> set[str]:
    """What a row's cells would say as headers. A sentence says nothing."""
    texts = [cell for cell in row.values() if isinstance(cell, str) and cell.count(" ") < _WORDS_IN_A_HEADER]
    return {kind for text in texts if (kind := header_kind(text))}


def is_header(row: Row) -> bool:
    """Whether a row names a length and something else, and holds no figures."""
    kinds = kinds_in(row)
    return len(kinds) > 1 and not kinds.isdisjoint(LENGTH_KINDS) and not any(map(is_numeric, row.values()))


def figures_in(row: Row) -> list[int]:
    """The columns with a figure, but for a run of diameters that head a column each."""
    figures = [column for column, cell in row.items() if is_numeric(cell)]
    sizes = [text_of(row[column]) for column in figures]
    in_order = sizes == sorted(set(sizes), key=lambda size: (len(re.split("[.,]", size)[0]), size))
    return [] if len(sizes) > 1 and in_order and all(map(section_in_header, sizes)) else figures


def table_at(sheet: Sheet, top: int) -> Table:
    """The table with its header in this row, and in the next too if that holds units or more headers."""
    headers = {column: _tidy(cell) for column, cell in sheet.grid.rows[top].items()}
    second = sheet.grid.rows.get(top + 1, {})
    tall = any((first, last) == (top, top + 1) for first, _, last, _ in sheet.grid.merged)
    if not _continues(headers, second) and not (tall and second and not figures_in(second)):
        above = _headings(sheet, top - 1, {*headers, *second})
        spanning = {c: text for c, text in above.items() if c not in headers and _reaches(sheet, top, c)}
        joined = {c: _under(above.get(c, ""), text) for c, text in headers.items()}
        return Table(sheet, top, dict(sorted((spanning | joined).items())), top + 1)
    headers |= _headings(sheet, top, second)
    for column, cell in second.items():
        heading, text = headers.get(column, ""), _tidy(cell)
        # A heading over several columns, such as "Dimensions", says less than the word under it.
        alone = header_kind(heading) == "size" and header_kind(text) and not unit_named(text)
        headers[column] = _under(heading, text) if alone else f"{heading} {text}".strip()
    return Table(sheet, top, dict(sorted(headers.items())), top + 2)


def _tidy(cell: object) -> str:
    return " ".join(text_of(cell).split())


def _reaches(sheet: Sheet, row: int, column: int) -> bool:
    """Whether the cell above is merged down into this row."""
    return any(
        (top, left) == (row - 1, column) and bottom >= row for top, left, bottom, _ in sheet.grid.merged
    )


def _headings(sheet: Sheet, number: int, columns: Collection[int]) -> dict[int, str]:
    """The texts of a row over these columns, with a merged cell over each column that it spans."""
    row = {column: _tidy(cell) for column, cell in sheet.grid.rows.get(number, {}).items()}
    for first_row, left, _, right in sheet.grid.merged:
        if first_row == number and left in row:
            row |= {column: row[left] for column in columns if left < column <= right}
    return row


def _under(heading: str, header: str) -> str:
    """The header, with what the heading above adds: that its sizes are rough or finished, and their unit."""
    if header_kind(header) not in (*LENGTH_KINDS, "width", "height", "thickness", "maybe side"):
        return header
    if heading.count(" ") < 3 and (mentions("rough", heading) or mentions("finished", heading)):
        return f"{heading} {'Length' if folded(header) == 'l' else header}"
    units = (
        header_units(heading)
        if header_kind(heading) == "size" and header_kind(header) in LENGTH_KINDS
        else ()
    )
    return f"{header} ({min(units)})" if len(units) == 1 and not header_units(header) else header


def _continues(headers: Mapping[int, str], row: Row) -> bool:
    if not row or (len(headers) == 1 and len(row) > 1):  # a title over the header
        return False
    figures = figures_in(row)
    texts = {column: text_of(cell) for column, cell in row.items() if column not in figures}
    under_length = [text for c, text in texts.items() if header_kind(headers.get(c, "")) in LENGTH_KINDS]
    if any(header_kind(headers.get(column, "")) in LENGTH_KINDS | QUANTITY_KINDS for column in figures):
        return False
    if any(map(unit_named, under_length)):
        return not any(map(is_numeric, headers.values()))
    sizes = [text for text in texts.values() if section_in_header(text)]
    if figures or any(re.match(r"\W*\d", text) for text in texts.values() if text not in sizes):
        return False
    if not any(map(folded, texts.values())):  # dashes for "no unit", or a rule under the header
        return True
    if any(map(header_kind, under_length)):
        return not any(map(is_numeric, headers.values()))
    if is_header(row):
        return bool(row.keys() - headers.keys()) and _interlocks(headers, row)
    named = [t for t in texts.values() if unit_named(t) or header_kind(t) or t in sizes or len(t) == 1]
    return len(row) > 1 and not under_length and (len(named) == len(row) or not row.keys() <= headers.keys())


def _interlocks(headers: Mapping[int, str], row: Row) -> bool:
    """Whether the upper row names a quantity in a column that the lower leaves blank."""
    return any(header_kind(text) in QUANTITY_KINDS for column, text in headers.items() if column not in row)


def with_inches_joined(table: Table, length: str | None = None) -> Table:
    """Feet in one column and inches in the next, as one length, unless `length` names the inches."""
    for feet, header in table.headers.items():
        inches = table.headers.get(feet + 1, "")
        if (
            (header_units(header), header_units(inches)) == ({"ft"}, {"in"})
            and {header_kind(header), header_kind(inches)} <= {None, *LENGTH_KINDS} - {"total length"}
            and _are_under_a_foot(table, feet + 1)
            and (length or "").partition(":")[0].casefold()
            not in (inches.casefold(), letters(feet + 1).lower())
        ):
            rows = {**table.sheet.grid.rows, **{n: _joined(row, feet) for n, row in table.rows.items()}}
            headers = {c: text for c, text in table.headers.items() if c != feet + 1} | {
                feet: f"{header} (ft, in)"
            }
            return Table(table.sheet.with_rows(rows.items()), table.top, headers, table.first)
    return table


def _joined(row: Row, feet: int) -> Row:
    parts = [row.get(column, 0) for column in (feet, feet + 1)]
    if not row.keys() & {feet, feet + 1} or not all(map(is_numeric, parts)):
        return row
    whole, rest = (text_of(part).rstrip("'\"") for part in parts)
    return {**{c: cell for c, cell in row.items() if c != feet + 1}, feet: f"{whole}' {rest}\""}


def _are_under_a_foot(table: Table, column: int) -> bool:
    """Else the column is the same lengths over again, in inches."""
    cells = (text_of(row.get(column)) for row in islice(table.rows.values(), 200))
    return not any(re.match(r"1[2-9](?!/)|[2-9]\d(?!/)|\d{3}", cell) for cell in cells)
