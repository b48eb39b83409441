"""A worksheet with our looks: safe text, tables, fitted columns and the print set-up."""

import datetime
import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, Literal

from openpyxl import Workbook
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.cell_range import CellRange
from openpyxl.worksheet.properties import PageSetupProperties
from openpyxl.worksheet.worksheet import Worksheet

from xl_cutting.model import plain
from xl_cutting.model.names import RESULT_MARK

LINE_HEIGHT = 15  # points
_WIDEST = 60  # characters, of a fitted column
_MOST_TEXT = 32_767


@dataclass(frozen=True)
class Style:
    bold: bool = False
    size: float = 11
    colour: str = "000000"
    fill: str | None = None
    hatch: Literal["solid", "lightUp"] = "solid"
    align: str | None = None
    wrap: bool = False
    rotated: bool = False
    number: str = "General"
    edges: str = ""  # of t, b, l and r: black lines; "-" is a faint line underneath

    def but(self, **changes: Any) -> "Style":
        return replace(self, **changes)


PLAIN = Style()
TITLE = Style(bold=True, size=16, colour="1F3864")
HEADING = Style(bold=True, size=12, colour="1F3864")
ALERT = Style(bold=True, size=12, colour="C00000")
NOTE = Style(colour="595959", wrap=True)
HEADER = Style(bold=True, colour="FFFFFF", fill="1F3864", wrap=True, align="center")
TEXT = Style(edges="-", align="left", wrap=True)
WHOLE = Style(edges="-", number="#,##0", align="right")
MONEY = WHOLE.but(number="#,##0.00")
PERCENT = WHOLE.but(number="0.0%")


class Formula(str):
    """Text that is meant to be calculated. No other text ever is."""


def new_workbook() -> Workbook:
    book = Workbook()
    book.remove(book.worksheets[0])
    book.properties.creator = "xl-cutting"
    book.security = None
    return book


def define(sheet: Worksheet, name: str, value: str) -> None:
    """A hidden name that belongs to this sheet, and goes with it when it is copied."""
    sheet.defined_names[name] = DefinedName(name, attr_text=value, hidden=True)


def note(sheet: Worksheet, name: str, text: str) -> None:
    define(sheet, name, '"' + text.replace('"', '""') + '"')


class Page:
    """Writes downwards from `row`. Call `finish` last."""

    def __init__(self, book: Workbook, name: str, mark: str | None = None, landscape: bool = False) -> None:
        self.sheet: Worksheet = book.create_sheet(name)
        self.row = 1
        self._styles: dict[tuple[Style, bool], Any] = {}
        self._widths: dict[int, float] = {}
        self._wrapped: list[tuple[int, int, int, str, float]] = []  # row, first and last column, text, size
        sheet = self.sheet
        sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
        sheet.page_setup.fitToWidth, sheet.page_setup.fitToHeight = 1, 0
        sheet.page_setup.orientation = "landscape" if landscape else "portrait"
        sheet.page_margins.left = sheet.page_margins.right = 0.4
        sheet.page_margins.top, sheet.page_margins.bottom, sheet.page_margins.footer = 0.5, 0.65, 0.3
        footer: Any = sheet.oddFooter
        footer.left.text, footer.right.text = "&F, &A", "&P / &N"
        if mark:
            sheet.sheet_view.showGridLines = False
            note(sheet, RESULT_MARK, mark)

    def put(self, row: int, column: int, value: object, style: Style = PLAIN, span: int = 1) -> None:
        cell: Any = self.sheet.cell(row, column)
        cell._style = None  # it may be shared, and a date would change it
        guarded = False
        if isinstance(value, str) and not isinstance(value, Formula):
            cell.value = value = ILLEGAL_CHARACTERS_RE.sub(" ", _encodable(value))[:_MOST_TEXT] or None
            cell.data_type = "s" if value else "n"
            guarded = bool(value) and str(value)[0] in "=+-@"  # it stays text even when the cell is edited
        elif isinstance(value, datetime.date | datetime.time | datetime.timedelta):
            cell.value = value
            style = style.but(number="yyyy-mm-dd" if isinstance(value, datetime.date) else "[h]:mm")
        else:
            cell.value = plain(value) if isinstance(value, Fraction) else value
        self._dress(cell, style, guarded)
        if span > 1:
            # Worksheet.merge_cells compares each new range with all the others, which takes minutes.
            self.sheet.merged_cells.ranges.add(CellRange(None, column, row, column + span - 1, row))
            for other in range(column + 1, column + span) if style.edges else ():
                self._dress(self.sheet.cell(row, other), style, False)

    def _dress(self, cell: Any, style: Style, guarded: bool) -> None:
        # openpyxl hashes each font, fill and border anew for each cell; a known style is shared instead.
        if known := self._styles.get((style, guarded)):
            cell._style = known
            return
        cell.font = Font(name="Calibri", size=style.size, bold=style.bold, color="FF" + style.colour)
        if style.fill:
            cell.fill = PatternFill(style.hatch, fgColor="FF" + style.fill, bgColor="FFFFFFFF")
        line, faint = Side("thin", color="FF000000"), Side("thin", color="FFD0D0D0")
        sides = {
            name: line if name[0] in style.edges else Side() for name in ("left", "right", "top", "bottom")
        }
        cell.border = Border(**sides | ({"bottom": faint} if "-" in style.edges else {}))  # type: ignore[arg-type]
        indent = int(style.align == "left")
        cell.alignment = Alignment(style.align, "center", 90 * style.rotated, style.wrap, indent=indent)
        cell.number_format, cell.quotePrefix = style.number, guarded
        self._styles[style, guarded] = cell._style

    def line(self, text: str, style: Style = PLAIN, span: int = 1, column: int = 1) -> None:
        """A row of text, which sets no column's width."""
        self.put(self.row, column, text, style, span)
        if style.wrap:
            self._wrapped.append((self.row, column, column + span - 1, text, style.size))
        elif style.size > 11:
            self.sheet.row_dimensions[self.row].height = style.size * 1.6
        self.row += 1

    def cells(self, values: Sequence[object], styles: Sequence[Style]) -> None:
        """A row of a table."""
        for column, (value, style) in enumerate(zip(values, styles, strict=True), start=1):
            self.put(self.row, column, value, style)
            self._fit(column, value, style)
        self.row += 1

    def table(
        self,
        columns: Sequence[tuple[str, Style]],
        rows: Iterable[Sequence[object]],
        total: Sequence[object] = (),
    ) -> None:
        styles = [style for _, style in columns]
        self.cells([name for name, _ in columns], [HEADER.but(align=style.align) for style in styles])
        for row in rows:
            self.cells(row, styles)
        if total:
            self.cells(total, [style.but(bold=True, edges="t") for style in styles])

    def _fit(self, column: int, value: object, style: Style) -> None:
        if value is None:
            return
        if isinstance(value, str) and not isinstance(value, Formula):
            width = (
                max(map(len, value.split() or [""])) * 1.1 if style.fill and len(value) > 12 else len(value)
            )
            if len(value) > 10:
                self._wrapped.append(
                    (self.row, column, column, value, style.size * (1.08 if style.bold else 1))
                )
        elif isinstance(value, int | float | Fraction):
            decimals = len(style.number.partition(".")[2]) + 6 * ("/" in style.number)
            general = len(f"{float(value):.10g}") if style.number == "General" else 0
            width = max(general, len(f"{int(value):,}") + decimals) - 1
        else:
            width = 9
        self._widths[column] = max(self._widths.get(column, 0), min(_WIDEST, width + 4))

    def widen(self, column: int, width: float) -> None:
        self._widths[column] = max(self._widths.get(column, 0), width)

    def freeze(self, row: int, column: int = 1) -> None:
        """Keep the rows above this one in view, and repeat the last of them on each printed page."""
        self.sheet.freeze_panes = f"{get_column_letter(column)}{row}"
        self.sheet.print_title_rows = f"{row - 1}:{row - 1}"

    def finish(self) -> None:
        for column, width in self._widths.items():
            self.sheet.column_dimensions[get_column_letter(column)].width = round(width, 1)
        # Excel does not fit the height of a row to merged cells.
        for row, first, last, text, size in self._wrapped:
            room = sum(self._widths.get(column, 8.4) for column in range(first, last + 1)) - 3
            if (lines := lines_needed(text, room * 11 / size)) > 1:
                dimension = self.sheet.row_dimensions[row]
                dimension.height = min(400, max(dimension.height or 0, lines * LINE_HEIGHT + 2))


def lines_needed(text: str, characters: float) -> int:
    lines = 0
    for paragraph in text.split("\n"):
        used, lines = -1.0, lines + 1
        for word in paragraph.split():
            if used > 0 and used + 1 + len(word) > characters:
                used, lines = -1, lines + 1
            used += 1 + len(word)
            lines += math.ceil(used / characters) - 1
            used = used % characters or characters
    return lines


def _encodable(text: str) -> str:
    """XML cannot hold half of a surrogate pair, as in a file name that is not valid Unicode."""
    return (
        text
        if text.isascii()
        else text.encode("utf-8", "replace").decode().replace("\ufffe", "").replace("\uffff", "")
    )
