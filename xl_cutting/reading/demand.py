"""Which sheet holds the pieces, and what it says."""

from collections.abc import Sequence
from dataclasses import dataclass

from xl_cutting.model import InputError, Piece, Place, Problem, Reading, Skipped
from xl_cutting.model.names import DEMAND, PREVIOUS_STOCK, SETTINGS
from xl_cutting.model.order import Notation
from xl_cutting.reading.cells.addresses import letters
from xl_cutting.reading.cells.grid import UNSAVED, Sheet, text_of
from xl_cutting.reading.cells.numbers import Measure
from xl_cutting.reading.cells.vocabulary import folded, means
from xl_cutting.reading.settings import Choices
from xl_cutting.reading.stock import row_of
from xl_cutting.reading.tables.columns import demand_columns
from xl_cutting.reading.tables.lines import Lines
from xl_cutting.reading.tables.materials import materials
from xl_cutting.reading.tables.picker import NONE
from xl_cutting.reading.tables.table import Table, find_table, headless_table, with_inches_joined


@dataclass(frozen=True)
class DemandList:
    """The pieces as they were written: (length, quantity, label, material)."""

    rows: Sequence[tuple[Measure, int, str, str]]
    place: Place  # of the lengths' header
    header_unit: str | None
    readings: Sequence[Reading]
    skipped: Sequence[Skipped]

    def into(self, unit: str | None) -> tuple[Piece, ...]:
        return tuple(Piece(length.into(unit), *rest) for length, *rest in self.rows)  # type: ignore[arg-type]

    @property
    def notation(self) -> Notation:
        used = {row[0].notation for row in self.rows}
        return "feet" if "feet" in used else "fractions" if "fractions" in used else "decimal"


def named(sheets: Sequence[Sheet], name: str) -> Sheet | None:
    """The user's sheet of that name. Ours never counts, whatever it is called."""
    return next(
        (s for s in sheets if not s.mark and s.name.strip().casefold() == name.strip().casefold()), None
    )


def is_stock_sheet(sheet: Sheet) -> bool:
    return not sheet.mark and means("stock_sheet", sheet.name)


def is_input_sheet(sheet: Sheet) -> bool:
    """Whether it holds stock or settings, and so is no list of pieces."""
    return (
        is_stock_sheet(sheet)
        or sheet.name.startswith(PREVIOUS_STOCK)
        or folded(sheet.name) == folded(SETTINGS)
    )


def demand_sheet(sheets: Sequence[Sheet], choices: Choices) -> Sheet:
    """The one that the user named; else Demand; else the only one with a table of lengths."""
    place, own = Place(sheets[0].source if sheets else ""), [sheet for sheet in sheets if not sheet.mark]
    if choices.sheet and not (len(own) == 1 and not own[0].name):
        if sheet := named(sheets, choices.sheet):
            return sheet
        raise InputError(
            Problem(f'there is no sheet "{choices.sheet}". Choose one of: {_names(own)}.', place)
        )
    if sheet := named(sheets, DEMAND):
        return sheet
    others = [sheet for sheet in own if not is_input_sheet(sheet)]
    for group in ([sheet for sheet in others if not sheet.hidden], others):
        tables = [sheet for sheet in group if (table := find_table(sheet, _headers(choices))) and table.rows]
        if len(tables) > 1:
            message = (
                f"sheets {_names(tables)} could each be the list. "
                "Choose one with --sheet NAME (Sheet in Settings)."
            )
            raise InputError(Problem(message, place))
        if tables:
            return tables[0]
    if len(filled := [sheet for sheet in others if sheet.grid.rows]) == 1:
        return filled[0]
    if not any(sheet.grid.rows for sheet in own):
        raise InputError(Problem("the file is empty.", place))
    message = (
        f'there is no sheet "{DEMAND}", and none of {_names(own)} lists pieces under a header such as '
        '"Length".'
    )
    raise InputError(Problem(f"{message} Add the headers, or use --sheet and --column.", place))


def read_demand(sheet: Sheet, choices: Choices, in_order: bool = False) -> DemandList:
    table = find_table(sheet, _headers(choices)) or headless_table(sheet)
    if table is None:
        raise sheet.error('there are no pieces here. List them under the headers "Length" and "Quantity".')
    table = table if "length" in choices.columns else with_inches_joined(table)
    columns = demand_columns(table, choices.columns, in_order)
    lines = Lines(table, columns, choices.decimal)
    rows = [
        (line.length, line.quantity or 1, _label(line.row.get(columns.label or 0)), material)
        for line, material in zip(lines.lines, materials(lines), strict=True)
    ]
    if lines.problems:
        raise InputError(*sorted(lines.problems, key=row_of))
    if not rows:
        why = (
            f" Its {len(lines.skipped)} rows were skipped; the first: {lines.skipped[0].reason}."
            if lines.skipped
            else ""
        )
        raise sheet.error(
            f"there are no pieces to cut.{why} List them under the header.", table.first, columns.length
        )
    readings = [Reading("Pieces", _extent(table, lines)), *columns.readings(table)]
    if (hidden_rows := sheet.grid.hidden_rows) is None:
        readings.append(Reading("Hidden rows", "any hidden or filtered rows are included"))
    elif hidden := sum(line.number in hidden_rows for line in lines.lines):
        readings.append(Reading("Hidden rows", f"hidden or filtered rows are included: {hidden:,} of them"))
    return DemandList(
        rows, sheet.place(table.top, columns.length), lines.header_unit, readings, lines.skipped
    )


def _label(cell: object) -> str:
    return "" if cell == UNSAVED else " ".join(text_of(cell).split())


def _extent(table: Table, lines: Lines) -> str:
    sheet, first, last = table.sheet, lines.lines[0].number, lines.lines[-1].number
    span = f"{letters(table.columns[0])}{first}:{letters(table.columns[-1])}{last}"
    where = f'sheet "{sheet.name}"' if sheet.name else sheet.grid.remark
    return f"{where}, {len(lines.lines):,} row{'s' * (len(lines.lines) > 1)} in {span}"


def _headers(choices: Choices) -> list[str]:
    return [
        name
        for role, name in choices.columns.items()
        if role in ("length", "quantity") and folded(name) != NONE
    ]


def _names(sheets: Sequence[Sheet]) -> str:
    return ", ".join(f'"{sheet.name}"' for sheet in sheets)
