"""Which column of a table plays which role."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from xl_cutting.model import Reading
from xl_cutting.reading.cells import column_number, letters, text_of
from xl_cutting.reading.numbers import is_whole
from xl_cutting.reading.table import LENGTH_KINDS, Table
from xl_cutting.reading.vocabulary import folded, header_kind, unit_named

ROLES = ("length", "quantity", "label", "material", "unit")
NONE = "none"

# IPE 200, L50*5, 40x40x3, 2x4, Ø12, #5
SECTION = re.compile(
    r"\d\s*\"?\s*[x×*]\s*\d|[ø⌀#]\s?\d|\b(?:ip[en]|he[abm]?|up[ne]|unp|[rsc]hs|hss|ub|uc|pfc|dn)\s?-?\d",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Columns:
    length: int
    quantity: int | None = None
    label: int | None = None
    material: Sequence[int] = ()
    unit: int | None = None
    cost: int | None = None
    offcut: int | None = None
    sides: Sequence[int] = ()  # those of the material's columns that are a width or a thickness
    chosen: frozenset[str] = field(default_factory=frozenset)  # the roles that the user settled

    @property
    def used(self) -> set[int]:
        single = (self.length, self.quantity, self.label, self.unit, self.cost, self.offcut)
        return {column for column in (*single, *self.material) if column}

    def readings(self, table: Table) -> list[Reading]:
        found: dict[str, Sequence[int | None]] = {
            "Length": [self.length],
            "Quantity": [self.quantity],
            "Label": [self.label],
            "Material": self.material,
            "Unit of each row": [self.unit],
        }
        readings = [
            Reading(
                role, f"column{'s' * (len(columns) > 1)} " + ", ".join(table.name(c) for c in columns if c)
            )
            for role, columns in found.items()
            if any(columns)
        ]
        return (
            readings
            if self.quantity
            else [*readings, Reading("Quantity", "no column: each row is one piece")]
        )


class _Picker:
    """Hands out the columns of a table, each at most once."""

    def __init__(self, table: Table, chosen: Mapping[str, str]) -> None:
        self.table = table
        self.given = {role: self._named(role, names) for role, names in chosen.items()}
        taken = {column for columns in self.given.values() for column in columns}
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
            c: self.table.sample(c) for c in self.of_kind(None, "maybe quantity", "maybe length", "size")
        }
        known = [
            c for c, cells in samples.items() if cells and all(unit_named(text_of(cell)) for cell in cells)
        ]
        return headed or [
            c for c in known if any(len(text_of(cell)) > 1 or cell == "m" for cell in samples[c])
        ]

    def material(self, described: bool) -> tuple[list[int], list[int]]:
        """The columns that make up the material, and those of them that are sides of its section."""
        sides = self.numbers("side")
        if "material" in self.given:
            return self.given["material"], []
        columns = self.of_kind("section", "size")
        if described and not columns and not sides:
            columns = [column for column in self.of_kind("description") if self._names_sections(column)][:1]
        columns = sorted([*columns, *self.of_kind("side", "material")])
        columns = [column for column in columns if not self._only_describes(column, columns)]
        for column in columns:
            del self.kinds[column]
        return columns, sides

    def _names_sections(self, column: int) -> bool:
        cells = self.table.sample(column)
        return bool(cells) and 5 * sum(bool(SECTION.search(text_of(cell))) for cell in cells) >= 4 * len(
            cells
        )

    def _only_describes(self, column: int, columns: list[int]) -> bool:
        """Whether it is the long name of a material that another column already gives."""
        others = [other for other in columns if other != column and self.kinds[other] == "material"]
        if not others or not re.search(
            "name|nome|nom|desc|bezeich", folded(self.table.headers.get(column, ""))
        ):
            return False
        pairs = {(text_of(row.get(others[0])), text_of(row.get(column))) for row in self.table.rows.values()}
        return len(pairs) == len(dict(pairs))


def _ask(role: str) -> str:
    return f"Choose one with --column {role}=HEADER, or its letter ({role.capitalize()} column in Settings)."


def demand_columns(table: Table, chosen: Mapping[str, str], in_order: bool = False) -> Columns:
    """With `in_order`, columns that no header names are the length, quantity, label and material."""
    picker = _Picker(table, chosen)
    unit = picker.take("unit", picker.units())
    unnamed = picker.numbers(None) if in_order or not table.headers else []
    if len(unnamed) > 1 and not in_order:  # only fractions tell lengths from quantities
        unnamed = (
            [column for column in unnamed if column not in picker.whole(None)] if len(unnamed) == 2 else []
        )
        unnamed = unnamed if len(unnamed) == 1 else []
    ranks = [picker.of_kind("length"), *(picker.numbers(kind) for kind in LENGTH_KINDS[1:-1]), unnamed[:1]]
    length = picker.take("length", *ranks, picker.of_kind(*LENGTH_KINDS[1:-1]), way_out=_ask("length"))
    if length is None:
        raise table.sheet.error(
            'no column is headed as the length. Head it "Length", or name it with --column length=HEADER, or '
            "its letter (Length column in Settings). With no headers, name the quantity's column too.",
            table.top,
            table.columns[0],
        )
    following = picker.numbers(None)[:1] if unnamed else []
    counts = picker.of_kind("quantity"), picker.numbers("maybe quantity"), following
    quantity = picker.take("quantity", *counts, way_out=_ask("quantity"))
    if quantity is None and "quantity" not in chosen:
        _refuse_unplaced(
            picker,
            f"name it with --column quantity={{}} (Quantity column in Settings). "
            f"If each row is one piece, say --column quantity={NONE}.",
        )
    if unnamed and (more := picker.numbers(None)) and "quantity" not in chosen:
        message = (
            f"column {table.name(more[0])} holds numbers too, and no header says what they are. "
            'Head the columns "Length" and "Quantity".'
        )
        raise table.sheet.error(message, table.top, more[0])
    material, sides = picker.material(described=True)
    texts = [
        c
        for c in picker.of_kind("maybe quantity", *[None] * (not table.headers))
        if not table.holds_numbers(c)
    ]
    material = material if table.headers or "material" in chosen else texts[1:2]
    label = picker.take(
        "label", picker.of_kind("label"), texts, picker.of_kind("description"), picker.of_kind("number")
    )
    return Columns(length, quantity, label, material, unit, sides=sides, chosen=frozenset(chosen))


def stock_columns(table: Table) -> Columns:
    """With no headers, the columns are the length, the count and the cost."""
    picker = _Picker(table, {})
    unnamed = [] if table.headers else table.columns

    def take(role: str, position: int, *kinds: str) -> int | None:
        # Our own header wins over any column that the user added beside it.
        ours = [c for c in picker.of_kind(*kinds) if folded(table.headers[c]).split()[0] == role]
        way_out = f'Head the right one "{role.capitalize()}", and rename the other.'
        return picker.take(
            role, ours, *map(picker.of_kind, kinds), unnamed[position : position + 1], way_out=way_out
        )

    unit = picker.take("unit", picker.units())
    length = take("length", 0, "stock length", *LENGTH_KINDS[:-1])
    if length is None:
        raise table.sheet.error(
            'no column is headed as the length of the stock. Head it "Length".', table.top, table.columns[0]
        )
    count, cost = take("count", 1, "quantity", "maybe quantity"), take("cost", 2, "cost")
    if count is None:
        _refuse_unplaced(picker, 'head it "Count". If not, add an empty column headed "Count".')
    offcut = picker.take("offcut", picker.of_kind("offcut"))
    material, sides = picker.material(described=False)
    return Columns(length, count, None, material, unit, cost, offcut, sides)


def _refuse_unplaced(picker: _Picker, way_out: str) -> None:
    table = picker.table
    bare = [c for c in picker.whole("label", "unit") if len(folded(table.headers[c]).split()) == 1]
    doubtful = [
        c for c in bare if folded(table.headers[c]) in ("piece", "peca", "pieza") or picker.kinds[c] == "unit"
    ]
    if unplaced := picker.whole(None) + doubtful:
        raise table.sheet.error(
            f"no column is headed as the quantity, but column {table.name(unplaced[0])} holds whole numbers. "
            f"If that is the quantity, {way_out.format(letters(unplaced[0]))}",
            table.top,
            unplaced[0],
        )
