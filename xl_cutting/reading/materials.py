"""The Materials sheet: a row for each material, with what differs from Settings."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from difflib import get_close_matches
from functools import partial
from itertools import islice

from xl_cutting.model import InputError, InputWarning, Order, Problem, material_key
from xl_cutting.model.materials import Material, rows_for
from xl_cutting.model.names import MATERIAL_COLUMNS, MATERIALS
from xl_cutting.model.prices import usual_weight
from xl_cutting.reading.cells.grid import Row, Sheet, quoted, text_of
from xl_cutting.reading.cells.numbers import Measure, is_dash, is_numeric
from xl_cutting.reading.cells.prices import BAR, is_price_header, parse_weight, weight_units
from xl_cutting.reading.cells.vocabulary import folded, header_kind, header_unit, means
from xl_cutting.reading.settings import LENGTHS, Choices, yes_or_no
from xl_cutting.reading.tables.headers import LENGTH_KINDS, QUANTITY_KINDS

_KEYS = {folded(name): key for key, name in MATERIAL_COLUMNS.items()}
_ON_ANY_SHEET = {"material", "depth", "weight"}  # a user's own table of sections may have these
_ALSO_NAMED = ("kerf", "clamp", "lap", "skip")  # in the vocabulary
_FIRST_ROWS = 10


def _bare(header: str) -> str:
    words = folded(header.partition("(")[0]).split()
    return " ".join(words[:-1] if header_unit(header) and "(" not in header else words)


def _key(cell: object) -> str | None:
    if weight_units(header := text_of(cell)):
        return "weight"
    other = (key for key in _ALSO_NAMED if means(f"for_{key}", _bare(header)))
    return _KEYS.get(_bare(header)) or next(other, None)


def _columns(headers: Row) -> dict[str, int]:
    """By key. With no column named Material, one such as Profile is that."""
    sections = (c for c, cell in headers.items() if header_kind(text_of(cell)) == "section")
    return dict(zip(["material"], sections, strict=False)) | {
        key: c for c, cell in headers.items() if (key := _key(cell))
    }


def _top(sheet: Sheet) -> int | None:
    """The row of its headers, if it is our Materials sheet and not one that only shares the name."""
    if sheet.mark or not means("materials_sheet", sheet.name):
        return None
    for number, row in list(sheet.grid.rows.items())[:_FIRST_ROWS]:
        at = _columns(row)
        others = {header_kind(text_of(cell)) for c, cell in row.items() if c not in at.values()}
        if "material" in at and len(row) > 1 and others.isdisjoint({*LENGTH_KINDS, *QUANTITY_KINDS}):
            as_ours = (
                folded(sheet.name) == folded(MATERIALS) and _key(row[at["material"]]) and others <= {"note"}
            )
            return number if at.keys() - _ON_ANY_SHEET or as_ours else None
    return None


def materials_sheet(sheets: Sequence[Sheet]) -> Sheet | None:
    return next((sheet for sheet in sheets if _top(sheet)), None)


def read_materials(sheets: Sequence[Sheet], choices: Choices, unit: str | None = None) -> list[Material]:
    """Their lengths are Measures. Bare ones are in the workbook's own unit, if it has one."""
    if (sheet := materials_sheet(sheets)) is None:
        return []
    top, unit = _top(sheet) or 0, choices.unit or unit
    headers = {c: text_of(cell) for c, cell in sheet.grid.rows[top].items()}
    found, problems = dict[str, Material](), list(_misspelt(sheet, top, headers))
    for number, row in sheet.grid.rows.items():
        try:
            material = _material(sheet, number, row, headers, choices, unit) if number > top else None
            if material and found.setdefault(material_key(material.name), material) is not material:
                problems.append(Problem(f"{quoted(material.name)} stands twice. Delete one.", material.place))
        except InputError as error:
            problems += error.problems
    if problems:
        raise InputError(*problems)
    return [*found.values()]


def _misspelt(sheet: Sheet, top: int, headers: Mapping[int, str]) -> Iterator[Problem]:
    """Any other column is the user's own."""
    for column, header in headers.items():
        if is_price_header(header):
            yield Problem(
                f"prices are not read here. Move {quoted(header)} to the stock.", sheet.place(top, column)
            )
        elif _key(header) in LENGTHS and "(" in header and not header_unit(header):
            message = f"{quoted(header)} names no unit of length. Give each as a length, such as 800 mm."
            yield Problem(message, sheet.place(top, column))
        elif not _key(header) and (
            alike := get_close_matches(folded(header.partition("(")[0]), _KEYS, 1, 0.7)
        ):
            message = (
                f'{quoted(header)} is not known. Write "{MATERIAL_COLUMNS[_KEYS[alike[0]]]}", or rename it.'
            )
            yield Problem(message, sheet.place(top, column))


def _material(
    sheet: Sheet, number: int, row: Row, headers: Mapping[int, str], choices: Choices, unit: str | None
) -> Material | None:
    at = _columns(headers)
    cells = {key: row[c] for key, c in at.items() if c in row and not is_dash(row[c])}
    place = sheet.place(number, at["material"])
    name = " ".join(text_of(cells.pop("material", None)).split())
    if not name:
        if cells:
            raise InputError(Problem("the material is blank. Name it, or write * for all materials.", place))
        return None
    own = Choices.of_cells(
        {key: (cell, sheet.place(number, at[key])) for key, cell in cells.items()},
        {key: header_unit(headers[c]) or unit for key, c in at.items()},
        choices.decimal,
    )
    units = weight_units(headers.get(at.get("weight", 0), "")) or usual_weight(unit)
    weight = own.parsed("weight", partial(parse_weight, mark=choices.decimal, units=units))
    skip = own.parsed("skip", partial(yes_or_no, what="Skip"))
    if weight and weight.per == BAR:
        own.problems.append(
            Problem("give the weight of a metre or a foot, as in 3.3 kg/m.", own.places["weight"])
        )
    if own.problems:
        raise InputError(*own.problems)
    figures = (headers.get(c, "") for c, cell in row.items() if c not in at.values() and is_numeric(cell))
    unread = tuple(header for header in figures if header and header_kind(header) is None)
    return Material(name, own.saw | own.switches, weight, skip, place, unread)


def in_unit(rows: Sequence[Material], unit: str | None) -> tuple[Material, ...]:
    """Of rows with one name, as the list's and the shop's, the first has the say on each value."""
    merged: dict[str, Material] = {}
    for row in rows:
        saw = {
            key: value.into(unit) if isinstance(value, Measure) else value for key, value in row.saw.items()
        }
        first = merged.get(material_key(row.name), replace(row, saw=saw))
        skip = row.skip if first.skip is None else first.skip
        merged[material_key(row.name)] = replace(
            first, saw={**saw, **first.saw}, weight=first.weight or row.weight, skip=skip
        )
    return tuple(merged.values())


def warnings_of_columns(order: Order) -> Iterator[InputWarning]:
    """Figures under a header that says nothing to us may be meant as a setting."""
    rows = (row for name in order.tallies for row in rows_for(name, order.materials) if row.unread)
    for row in islice(rows, 1):
        known = ", ".join([*MATERIAL_COLUMNS.values()][1:])
        message = (
            f"the column {quoted(row.unread[0])} is not read. If it is a setting, head it as one of: {known}."
        )
        yield InputWarning("settings", message, row.place)


def warnings_of_names(order: Order) -> Iterator[InputWarning]:
    """A row that serves no material of the list, and is spelt nearly as one that has no row."""
    unused = {material_key(row.name): row for row in order.materials}
    for name in order.tallies:
        for row in rows_for(name, order.materials):
            unused.pop(material_key(row.name), None)
    named = {material_key(row.name) for row in order.materials}
    for name in order.tallies:
        key = material_key(name)
        same_figures = [
            other for other in unused if [*filter(str.isdigit, other)] == [*filter(str.isdigit, key)]
        ]
        if key not in named and (alike := get_close_matches(key, same_figures, 1, 0.75)):
            row = unused[alike[0]]
            message = (
                f'the list has "{name}", so this row for "{row.name}" is not used. If '
                "they are one, spell them alike."
            )
            yield InputWarning("settings", message, row.place)
