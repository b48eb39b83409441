"""Which column of a table plays which role."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from xl_cutting.model import Reading
from xl_cutting.reading.cells.addresses import letters
from xl_cutting.reading.cells.grid import text_of
from xl_cutting.reading.cells.vocabulary import folded, mentions
from xl_cutting.reading.tables.picker import NONE, Picker
from xl_cutting.reading.tables.sections import material_columns
from xl_cutting.reading.tables.table import LENGTH_KINDS, Table

ROLES = ("length", "quantity", "label", "material", "unit")


@dataclass(frozen=True)
class Columns:
    length: int
    quantity: int | None = None
    label: int | None = None
    material: Sequence[int] = ()
    unit: int | None = None
    cost: int | None = None
    offcut: int | None = None
    sectioned: bool = False  # whether the material names a section, and not only a grade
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


def _ask(role: str) -> str:
    return f"Choose one with --column {role}=HEADER, or its letter ({role.capitalize()} column in Settings)."


def demand_columns(table: Table, chosen: Mapping[str, str], in_order: bool = False) -> Columns:
    """With `in_order`, columns that no header names are the length, quantity, label and material."""
    picker = Picker(table, chosen)
    unit = picker.take("unit", picker.units())
    length, quantity = _length_and_quantity(picker, in_order)
    material, sides, sectioned = material_columns(picker, length)
    texts = [
        c
        for c in picker.of_kind("maybe quantity", *[None] * (not table.headers))
        if not table.holds_numbers(c)
    ]
    material = material or ([] if table.headers or "material" in chosen else texts[1:2])
    ranks = [
        picker.of_kind("label", "maybe label"),
        texts,
        picker.of_kind("description"),
        picker.of_kind("number"),
    ]
    label = picker.take("label", *ranks)
    return Columns(
        length, quantity, label, material, unit, sectioned=sectioned, sides=sides, chosen=frozenset(chosen)
    )


def _length_and_quantity(picker: Picker, in_order: bool) -> tuple[int, int | None]:
    table = picker.table
    unnamed = picker.numbers(None) if in_order or not table.headers else []
    if len(unnamed) > 1 and not in_order:  # only fractions tell lengths from quantities
        fractional = [column for column in unnamed if column not in picker.whole(None)]
        unnamed = fractional if (len(unnamed), len(fractional)) == (2, 1) else []
    weaker = LENGTH_KINDS[1:-1]
    ranks = [picker.of_kind("length"), picker.numbers(*weaker), unnamed[:1], picker.of_kind(*weaker)]
    if (length := picker.take("length", *ranks, way_out=_ask("length"))) is None:
        raise table.sheet.error(
            'no column is headed as the length. Head it "Length", or name it with --column length=HEADER, or '
            "its letter (Length column in Settings). With no headers, name the quantity's column too.",
            table.top,
            table.columns[0],
        )
    following = picker.numbers(None)[:1] if unnamed else []
    counts = picker.of_kind("quantity"), picker.numbers("maybe quantity"), following
    quantity = picker.take("quantity", *counts, way_out=_ask("quantity"))
    if "quantity" in picker.given:
        return length, quantity
    if quantity is None:
        _refuse_unplaced(
            picker,
            "name it with --column quantity={} (Quantity column in Settings). "
            f"If each row is one piece, say --column quantity={NONE}.",
        )
    if unnamed and (more := picker.numbers(None)):
        message = f"column {table.name(more[0])} holds numbers too, and no header says what they are."
        raise table.sheet.error(f'{message} Head the columns "Length" and "Quantity".', table.top, more[0])
    return length, quantity


def stock_columns(table: Table) -> Columns:
    """With no headers, the columns are the length, the count and the cost."""
    picker = Picker(table, {})
    unnamed = [] if table.headers else table.columns

    def take(role: str, position: int, *ranks: list[int]) -> int | None:
        # Our own header wins over any column that the user added beside it.
        ours = [c for c in sorted(set().union(*ranks)) if folded(table.headers[c]).split()[0] == role]
        way_out = f'Head the right one "{role.capitalize()}", and rename the other.'
        return picker.take(role, ours, *ranks, unnamed[position : position + 1], way_out=way_out)

    unit = picker.take("unit", picker.units())
    length = take(
        "length", 0, picker.of_kind("length", "stock length", "bar length"), picker.of_kind(*LENGTH_KINDS)
    )
    if length is None:
        message = 'no column is headed as the length of the stock. Head it "Length".'
        raise table.sheet.error(message, table.top, table.columns[0])
    count = take("count", 1, picker.of_kind("quantity", "in stock"), picker.of_kind("maybe quantity"))
    cost = take("cost", 2, picker.of_kind("cost"))
    if count is None:
        _refuse_unplaced(picker, 'head it "Count". If not, add an empty column headed "Count".')
    typed = [
        column
        for column in picker.of_kind(None, "description")
        if not table.is_ours and any(mentions("offcut", text_of(cell)) for cell in table.sample(column))
    ]
    offcut = picker.take("offcut", picker.of_kind("offcut"), typed)
    material, sides, sectioned = material_columns(picker, length, ask=False)
    return Columns(length, count, None, material, unit, cost, offcut, sectioned, sides)


def _refuse_unplaced(picker: Picker, way_out: str) -> None:
    table = picker.table
    if unplaced := picker.whole(None, "maybe label", "unit", "in stock"):
        raise table.sheet.error(
            f"no column is headed as the quantity, but column {table.name(unplaced[0])} holds whole numbers. "
            f"If that is the quantity, {way_out.format(letters(unplaced[0]))}",
            table.top,
            unplaced[0],
        )
