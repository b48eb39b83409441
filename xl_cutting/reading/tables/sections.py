"""Which columns make up the material. Different sections must never share a bar."""

import re

from xl_cutting.model import material_key
from xl_cutting.reading.cells.addresses import letters
from xl_cutting.reading.cells.grid import Row, text_of
from xl_cutting.reading.cells.numbers import is_numeric
from xl_cutting.reading.cells.vocabulary import folded
from xl_cutting.reading.tables.picker import Picker

# IPE 200, 50*5, 40x40x3, 2" x 4", Ø12
SECTION = re.compile(
    r"\d[\d.,/]*(?:\s*\"?\s*[x×*]\s*\d[\d.,/]*)+|[ø⌀]\s?\d[\d.,]*"
    r"|\b(?:ip[en]|he[abm]?|up[ne]|unp|[rsc]hs|hss|ub|uc|pfc|dn)\s?-?\d[\d.,x×*]*",
    re.IGNORECASE,
)
_LONG_NAME = re.compile("name|nome|nom|desc|bezeich")


def material_columns(picker: Picker, length: int, ask: bool = True) -> tuple[list[int], list[int], bool]:
    """The material's columns, those of them that are sides of its section, and whether it has a section.

    Their order is fixed, so that a list and its stock name a material alike.
    """
    if "material" in picker.given:
        return picker.given["material"], [], True
    table = picker.table
    sections = picker.of_kind("section", "size")
    # Beside a section, or beside a column A, single letters are the legs of a bent bar.
    legs = sections or any(folded(header) == "a" for header in table.headers.values())
    sides = [*picker.of_kind("width"), *picker.of_kind("height"), *picker.of_kind("thickness")]
    sides += [] if legs else picker.of_kind("maybe side")
    grades = picker.of_kind("material")
    grades = [column for column in grades if not _only_describes(picker, column, grades)]
    if not sections and not sides and table.headers and not table.is_ours:
        rows = [row for row in table.rows.values() if is_numeric(row.get(length))]
        sections = _sections_elsewhere(picker, rows, grades, ask)
    measured = [column for column in sides if table.holds_numbers(column)]
    for column in (columns := [*sections, *sides, *grades]):
        del picker.kinds[column]
    return columns, measured, bool(sections or sides)


def _only_describes(picker: Picker, column: int, grades: list[int]) -> bool:
    """Whether it is the long name of a material that another column already gives."""
    table = picker.table
    short = [other for other in grades if not _LONG_NAME.search(folded(table.headers[other]))]
    if not short or column in short:
        return False
    return _follows([(text_of(row.get(short[0])), text_of(row.get(column))) for row in table.rows.values()])


def _follows(pairs: list[tuple[str, str]]) -> bool:
    """Whether the second of each pair follows from the first."""
    return len(set(pairs)) == len(dict(pairs))


def _sections_elsewhere(picker: Picker, rows: list[Row], grades: list[int], ask: bool) -> list[int]:
    """A column that holds sections under some other header, such as Description or Article."""
    table, doubtful = picker.table, None
    for column in picker.of_kind("description", None, "number", "maybe label"):
        matches = [(row, match) for row in rows if (match := SECTION.search(text_of(row.get(column))))]
        found = [(material_key(match[0]), material_key(match.string)) for _, match in matches]
        by_grade = [(" ".join(text_of(row.get(c)) for c in grades), match[0]) for row, match in matches]
        if grades and (_follows(by_grade) and any(SECTION.search(grade) for grade, _ in by_grade)):
            continue
        if (
            found
            and 2 * len(found) >= len(rows)
            and _follows(found)
            and picker.kinds[column] != "maybe label"
        ):
            return [column]
        if not _follows(by_grade):
            doubtful = doubtful or column
    if doubtful and ask:
        with_it, without = ("+".join(map(letters, columns)) for columns in ([doubtful, *grades], grades))
        raise table.sheet.error(
            f"column {table.name(doubtful)} seems to name different sections, which must not share a bar. "
            f"If it does, say --column material={with_it} (Material column in Settings); "
            f"if not, --column material={without or 'none'}.",
            table.top,
            doubtful,
        )
    return []
