"""The rows of a table, sorted into those that hold a length, those to skip, and those to refuse."""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import TypeVar

from xl_cutting.model import InputError, Problem, Skipped
from xl_cutting.reading.cells.grid import (
    MAX_ROWS,
    UNSAVED,
    Fault,
    Row,
    letters,
    quoted,
    text_of,
    too_many_rows,
)
from xl_cutting.reading.cells.numbers import (
    Mark,
    Measure,
    NoLengthError,
    decimal_mark,
    is_numeric,
    parse_count,
    parse_length,
)
from xl_cutting.reading.cells.vocabulary import COUNT, folded, header_units, length_unit, means, unit_named
from xl_cutting.reading.tables.columns import Columns
from xl_cutting.reading.tables.picker import NONE
from xl_cutting.reading.tables.sections import SECTION
from xl_cutting.reading.tables.table import Table, is_header
from xl_cutting.reading.tables.totals import Figures, Totals

ZERO_QUANTITY = "the quantity is zero"

_T = TypeVar("_T")


@dataclass(frozen=True)
class Line:
    """A row with a length. A quantity of None is a blank cell, or no column."""

    number: int
    row: Row
    length: Measure
    quantity: int | None


class Lines:
    """Reads a table of pieces or, with `stock`, of stock. Problems are gathered, never raised."""

    def __init__(self, table: Table, columns: Columns, decimal: Mark | None, stock: bool = False) -> None:
        self.table, self.columns, self.stock = table, columns, stock
        self.lines: list[Line] = []
        self.skipped: list[Skipped] = []
        self.problems: list[Problem] = []
        units = header_units(table.headers.get(columns.length, ""))
        self.header_unit = "in" if units == {"ft", "in"} else min(units) if len(units) == 1 else None
        self._decimal = decimal
        self._length_mark = self.mark(columns.length)
        self._count_mark = self.mark(columns.quantity, whole=True)
        self._measured = (
            any(length_unit(text_of(row.get(columns.unit or 0))) for row in table.rows.values())
            if columns.unit
            else False
        )
        self._refuse_unit_of_quantities()
        self._totals = Totals({columns.label, *columns.material})
        self._note_rows_above()
        for number, row in table.rows.items():
            if reason := self._read(number, row):
                self.skipped.append(Skipped(table.sheet.place(number, min(row)), reason))
        if len(self.lines) > MAX_ROWS:
            raise too_many_rows(table.sheet.place())

    def mark(self, column: int | None, whole: bool = False) -> Mark | None:
        if self._decimal or not column:
            return self._decimal
        return decimal_mark((row.get(column) for row in self.table.rows.values()), whole)

    def refuse(self, message: str, number: int, column: int) -> None:
        self.problems.append(Problem(message, self.table.sheet.place(number, column)))

    def parsed(self, parse: Callable[[], _T], number: int, column: int) -> _T | None:
        try:
            return parse()
        except InputError as error:
            self.refuse(str(error), number, column)
            return None

    def _refuse_unit_of_quantities(self) -> None:
        """In Quantity, Unit, Length, with "pcs" on some rows and "m" on others, the unit may be either's."""
        columns, unit = self.columns, self.columns.unit
        if (
            not self._measured
            or "unit" in columns.chosen
            or not unit
            or not columns.length > unit == (columns.quantity or -1) + 1
        ):
            return
        rows = self.table.rows.values()
        if any(
            unit_named(text_of(row.get(unit))) == COUNT and is_numeric(row.get(columns.length))
            for row in rows
        ):
            raise self.table.sheet.error(
                f"column {self.table.name(unit)} could be the unit of the quantities or of the lengths. Say "
                f"--column unit={NONE} if every quantity counts pieces, or --column unit={letters(unit)}.",
                self.table.top,
                unit,
            )

    def _note_rows_above(self) -> None:
        for number, row in self.table.sheet.grid.rows.items():
            if number >= self.table.top:
                break
            if is_numeric(row.get(self.columns.length)):
                self.skipped.append(
                    Skipped(self.table.sheet.place(number, min(row)), "above the table's header")
                )

    def _read(self, number: int, row: Row) -> str | None:
        """Take or refuse the row, or else give the reason to skip it."""
        columns = self.columns
        written, counted = row.get(columns.length), row.get(columns.quantity or 0)
        if written in (None, 0, "0") and counted in (None, 0, "0") and self._is_filler(row):
            return None
        if self._continues_row_above(number):
            return None
        length, quantity = self._length(row), self._quantity(counted)
        if reason := self._as_total(number, row, length, quantity):
            self._totals.end_block()
            return reason
        if not isinstance(length, Measure) and not isinstance(quantity, int):
            if (
                is_header(row)
                or folded(text_of(written)) == folded(self.table.headers.get(columns.length, "?")) != ""
            ):
                return self._as_header(number, row)
            if counted is None and not self._is_meant_as_length(written, row):
                return self._as_note(number, row)
        if quantity == 0 and not self.stock:
            return ZERO_QUANTITY
        if reason := self._other_unit(row, length):
            return reason
        if written is None and isinstance(quantity, int) and self._is_other_part(row):
            return "no length"
        self._take(number, row, length, quantity)
        return None

    def _is_filler(self, row: Row) -> bool:
        """Whether it holds only what formulas give when they are filled down past the data."""
        lone_zero = len(row) == 1 and self.columns.length in row and not self.columns.quantity
        return not lone_zero and all(
            cell in (0, "0", "-") or isinstance(cell, Fault) for cell in row.values()
        )

    def _continues_row_above(self, number: int) -> bool:
        continued = self.table.continued
        return bool(continued) and all(
            (number, c) in continued for c in (self.columns.length, self.columns.quantity) if c
        )

    def _length(self, row: Row) -> Measure | InputError | None:
        if (cell := row.get(self.columns.length)) is None:
            return None
        unit = self.header_unit
        if self.columns.unit:
            unit = length_unit(text_of(row.get(self.columns.unit))) or unit
        # No bar is a thousand metres, feet or inches long, so there 1.250 can only be a decimal.
        mark = self._length_mark or ("." if unit in ("m", "in", "ft") and "," not in str(cell) else None)
        try:
            length = parse_length(cell, mark, rounding=math.floor if self.stock else math.ceil)
        except InputError as error:
            return error
        return replace(length, unit=unit) if unit and not length.unit else length

    def _quantity(self, cell: object) -> int | InputError | None:
        if cell is None or (self.stock and (cell == "∞" or means("unlimited", text_of(cell)))):
            return None
        try:
            return parse_count(cell, self._count_mark, "count" if self.stock else "quantity")
        except InputError as error:
            return error

    def _as_total(self, number: int, row: Row, length: object, quantity: object) -> str | None:
        columns, sums = self.columns, self.table.sheet.grid.formulas.sums
        value = length.value if isinstance(length, Measure) else None
        count = quantity if isinstance(quantity, int) else None
        figures = Figures(
            value,
            count,
            complete=value is not None and (count is not None or not columns.quantity or self.stock),
            summed=(number, columns.quantity) in sums or ((number, columns.length) in sums and not count),
            length_summed=(number, columns.length) in sums,
            last=not is_numeric(self.table.rows.get(number + 1, {}).get(columns.length)),
            readable=not (self.stock or isinstance(length, InputError) or isinstance(quantity, InputError)),
        )
        try:
            return "a total or subtotal row" if self._totals.is_total(row, figures) else None
        except InputError as error:
            self.refuse(str(error), number, columns.length)
            return None

    def _as_header(self, number: int, row: Row) -> str | None:
        first = self.table.sheet.grid.rows[self.table.top]
        if all(
            folded(text_of(row.get(column))) == folded(text_of(first.get(column)))
            for column in self.columns.used
        ):
            self._totals.end_block()
            return "the header again"
        self.refuse(
            "a second table starts here, with other headers. Give it the same headers as the first, "
            "or move it to a sheet of its own.",
            number,
            min(row),
        )
        return None

    def _is_meant_as_length(self, written: object, row: Row) -> bool:
        if not isinstance(written, str):
            return written is not None
        if is_numeric(written):
            return True
        # A note across the table stands alone; with no quantities, any other text here may be a piece.
        each_row_counts = self.stock or not self.columns.quantity
        others = len(row) > 1 and not self.columns.used.isdisjoint(row.keys() - {self.columns.length})
        return each_row_counts and (others or (len(written) < 16 and any(map(str.isdigit, written))))

    def _as_note(self, number: int, row: Row) -> str | None:
        text = next((cell for cell in row.values() if isinstance(cell, str)), None)
        if text and self._heads_a_section(number, row):
            return None
        if all(cell == UNSAVED for cell in row.values()):
            return None
        return "no length or quantity" + (f": {quoted(text)}" if text else "")

    def _heads_a_section(self, number: int, row: Row) -> bool:
        """Refuse a row that names the section of the pieces under it, where no column does."""
        rows, columns = self.table.sheet.grid.rows, self.columns
        if (
            columns.sectioned
            or self.stock
            or len(row) > 1
            or not SECTION.search(text := text_of(row[min(row)]))
        ):
            return False
        below = rows.get(number + 1, {})
        if not is_numeric(below.get(columns.length)) and not is_header(below):
            return False
        self.refuse(
            f"{quoted(text)} looks like the material of the rows under it. Put it in a Profile column on "
            "each row, or say --column material=none (Material column in Settings) if all is one material.",
            number,
            min(row),
        )
        return True

    def _other_unit(self, row: Row, length: object) -> str | None:
        if isinstance(length, NoLengthError):
            return f"{quoted(row[self.columns.length])} is not a length"
        word = text_of(row.get(self.columns.unit or 0))
        unit = unit_named(word) if word else None
        # Where no row is in a unit of length, "pcs" is the unit of the quantity.
        if unit == "other" or (unit == COUNT and self._measured):
            return f"the unit {quoted(word)} is not a length"
        return None

    def _is_other_part(self, row: Row) -> bool:
        """Whether a row with no length is a bolt or the like, in a bill of materials, and not a slip."""
        described = any(isinstance(cell, str) and not is_numeric(cell) for cell in row.values())
        return described and not self.stock and not self.table.is_ours

    def _take(
        self, number: int, row: Row, length: Measure | InputError | None, quantity: int | InputError | None
    ) -> None:
        columns, before = self.columns, len(self.problems)
        if not isinstance(length, Measure):
            self.refuse(
                str(length or "the length is blank. Fill it in, or delete the row."), number, columns.length
            )
        elif length.value <= 0:
            self.refuse(
                f"the length {quoted(row[columns.length])} must be more than zero.", number, columns.length
            )
        if columns.quantity and (isinstance(quantity, InputError) or (quantity is None and not self.stock)):
            self.refuse(
                str(quantity or "the quantity is blank. Fill it in, or write 0 to skip the row."),
                number,
                columns.quantity,
            )
        if columns.unit and (problem := self._unit_problem(row.get(columns.unit))):
            self.refuse(problem, number, columns.unit)
        fields = self.table.sheet.grid.fields
        if self.table.headers and fields and fields[number] > fields[self.table.top] and self._overflows(row):
            self.refuse(
                f"the row has {fields[number]} fields, "
                f"and the header has {fields[self.table.top]}. If a number "
                "or a label holds the separator, put it in quotes, or save the file with semicolons.",
                number,
                columns.length,
            )
        if (
            len(self.problems) == before
            and isinstance(length, Measure)
            and not isinstance(quantity, InputError)
        ):
            self.lines.append(Line(number, row, length, quantity))
            self._totals.add(row, length.value, quantity or 1)

    def _unit_problem(self, cell: object) -> str | None:
        word = text_of(cell)
        if word and not unit_named(word):
            return (
                f"the unit {quoted(word)} is not known. Write mm, cm, m, in or ft, or say --column unit=none."
            )
        if self.header_unit and length_unit(word) not in (None, self.header_unit):
            return (
                f"the unit is {quoted(word)}, but the header of the lengths says {self.header_unit}. If this "
                "column is not about the lengths, say --column unit=none (Unit column in Settings)."
            )
        return None

    def _overflows(self, row: Row) -> bool:
        """Whether extra fields are more than a separator at the end of the line."""
        if max(row) > self.table.sheet.grid.fields[self.table.top]:
            return True
        after = max(self.columns.length, self.columns.quantity or 0) + 1
        spilled = (
            bool(re.fullmatch(r"[0-9]+", text_of(row.get(after))))
            and "commas" in self.table.sheet.grid.remark
        )
        return spilled and len(set(self.table.sheet.grid.fields.values())) > 2 - (after == self.columns.label)
