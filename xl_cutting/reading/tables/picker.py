"""Handing out the columns of a table, by their headers, their contents and the user's word."""

import re
from collections.abc import Mapping, Sequence

from xl_cutting.reading.cells.addresses import column_number
from xl_cutting.reading.cells.grid import text_of
from xl_cutting.reading.cells.numbers import is_whole
from xl_cutting.reading.cells.vocabulary import folded, header_kind, unit_named
from xl_cutting.reading.tables.table import Table

NONE = "none"


class Picker:
    """Hands out the columns of a table, each at most once."""

    def __init__(self, table: Table, chosen: Mapping[str, str]) -> None:
        self.table = table
        self.given = {role: self._named(role, names) for role, names in chosen.items()}
        taken = {column for columns in self.given.values() for column in columns}
        figures = [*self.given.get("length", ()), *self.given.get("quantity", ())]
        if len(set(figures)) < len(figures):
            message = f"column {table.name(figures[0])} cannot be both the length and the quantity."
            raise table.sheet.error(message, table.top, figures[0])
        self.kinds = {c: header_kind(table.headers.get(c, "")) for c in table.columns if c not in taken}

    def _named(self, role: str, names: str) -> list[int]:
        if folded(names) == NONE and role != "length":
            return []
        headers = self.table.headers
        found = [c for c, header in headers.items() if header.casefold() == names.casefold()]
        found = found or [c for c, header in headers.items() if folded(header) == folded(names)]
        found = found or [
            c
            for c, header in headers.items()
            if folded(header).startswith(folded(names) + " ") and len(names) > 2
        ]
        if len(found) == 1:
            return found
        if not found and re.fullmatch("[A-Za-z]{1,3}", names) and column_number(names) in self.table.columns:
            return [column_number(names)]
        if not found and role == "material" and "+" in names:
            return [column for name in names.split("+") for column in self._named(role, name.strip())]
        listed = ", ".join(self.table.name(column) for column in found or self.table.columns[:20])
        what = "several columns are" if found else "no column is"
        raise self.table.sheet.error(
            f'{what} named "{names}", as asked for the {role}. '
            f"Give the header or the letter of one of: {listed}.",
            self.table.top,
            self.table.columns[0],
        )

    def of_kind(self, *kinds: str | None) -> list[int]:
        return [column for column, kind in self.kinds.items() if kind in kinds]

    def take(self, role: str, *ranks: Sequence[int], way_out: str | None = None) -> int | None:
        """The column that the user chose, or else the one in the first rank that has any."""
        if role in self.given:
            return next(iter(self.given[role]), None)
        rivals = next((rank for rank in ranks if rank), [])
        rivals = [column for column in rivals if self.table.sample(column)] or rivals[:1]
        if way_out and any(not self._same(column, rivals[0]) for column in rivals[1:]):
            names = " and ".join(map(self.table.name, rivals))
            raise self.table.sheet.error(
                f"columns {names} could each be the {role}. {way_out}", self.table.top, rivals[0]
            )
        for column in rivals if way_out else rivals[:1]:
            del self.kinds[column]
        return rivals[0] if rivals else None

    def _same(self, column: int, other: int) -> bool:
        repeated = folded(self.table.headers.get(column, "")) == folded(self.table.headers.get(other, ""))
        return not repeated and all(row.get(column) == row.get(other) for row in self.table.rows.values())

    def numbers(self, *kinds: str | None) -> list[int]:
        return [column for column in self.of_kind(*kinds) if self.table.holds_numbers(column)]

    def whole(self, *kinds: str | None) -> list[int]:
        samples = {column: self.table.sample(column) for column in self.numbers(*kinds)}
        return [
            column for column, cells in samples.items() if 5 * sum(map(is_whole, cells)) >= 4 * len(cells)
        ]

    def units(self) -> list[int]:
        """The columns that are headed as units, or have no known header and hold nothing else."""
        headed = [column for column in self.of_kind("unit") if not self.table.holds_numbers(column)]
        samples = {
            c: self.table.sample(c)
            for c in self.of_kind(None, "length", "maybe quantity", "maybe length", "size")
        }
        known = [
            c for c, cells in samples.items() if cells and all(unit_named(text_of(cell)) for cell in cells)
        ]
        return headed or [
            c for c in known if any(len(text_of(cell)) > 1 or cell == "m" for cell in samples[c])
        ]
