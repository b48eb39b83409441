""".xlsx and .xlsm files, streamed by openpyxl, which parses with defusedxml.

openpyxl's public reader hides what matters here: hidden rows, merged cells, and whether an empty cell is
a formula that was never calculated. It also pads rows to the size that a sheet claims. So its sheet
parser is used directly.
"""

import re
import warnings
from collections.abc import Callable, Iterator
from functools import partial
from io import BytesIO
from typing import IO, Any

from openpyxl.reader.excel import ExcelReader
from openpyxl.worksheet._reader import FORMULA_TAG, VALUE_TAG, WorkSheetParser

from xl_cutting.model import Place
from xl_cutting.model.names import RESULT_MARK
from xl_cutting.reading.cells import (
    MAX_CELLS,
    MAX_SHEET_ROWS,
    UNSAVED,
    Fault,
    Grid,
    Sheet,
    adds_up_its_column,
    collect,
    too_many_cells,
    too_many_rows,
)

_VALUE = re.compile(rb"<(?:\w+:)?(?:v>[^<]|is>)")
_ROW_END = re.compile(rb"</(?:\w+:)?row>")


def read_xlsx(data: bytes, source: str, guarded: Callable[[Callable[[], Grid]], Grid]) -> list[Sheet]:
    with warnings.catch_warnings(action="ignore"):
        reader: Any = ExcelReader(BytesIO(data), read_only=True, data_only=True, keep_links=False)
        for part in reader.valid_files:
            if part.endswith("sharedStrings.xml"):
                _refuse_if_large(reader.archive.open(part), Place(source), re.compile(rb"<(?:\w+:)?si>"))
        reader.read()
    # Programs that cannot calculate write 0 for every formula, and ask Excel to calculate on opening.
    uncalculated = bool(
        re.search(rb'fullCalcOnLoad="(1|true)"', reader.archive.read(reader.parser.workbook_part_name))
    )
    sheets = []
    for sheet in reader.wb.worksheets:
        mark = sheet.defined_names.get(RESULT_MARK)
        load = partial(guarded, partial(_grid, sheet, Place(source, sheet.title), uncalculated))
        sheets.append(
            Sheet(source, sheet.title, load, sheet.sheet_state != "visible", mark and mark.value.strip('="'))
        )
    return sheets


def _refuse_if_large(part: IO[bytes], place: Place, value: re.Pattern[bytes] = _VALUE) -> None:
    """Count the rows and cells in the raw XML, which is far quicker than parsing up to the limit."""
    rows = cells = 0
    with part:
        while chunk := part.read(1 << 22):
            cells += len(value.findall(chunk))
            rows += sum(1 for row in _ROW_END.split(chunk)[:-1] if value.search(row))
            if rows > MAX_SHEET_ROWS:
                raise too_many_rows(place)
            if cells > MAX_CELLS:
                raise too_many_cells(place)


class _Parser(WorkSheetParser):
    uncalculated = False
    sums: set[tuple[int, int]]

    def parse_cell(self, element: Any) -> Any:
        cell: Any = super().parse_cell(element)
        if cell["data_type"] == "e" and cell["value"]:
            cell["value"] = Fault(cell["value"])
        elif (formula := element.find(FORMULA_TAG)) is not None:
            saved = element.findtext(VALUE_TAG)
            if (not saved and element.get("t") not in ("str", "inlineStr")) or (
                saved == "0" and self.uncalculated
            ):
                cell["value"] = UNSAVED
            if adds_up_its_column(formula.text or "", cell["column"]):
                self.sums.add((cell["row"], cell["column"]))
        return cell


def _grid(sheet: Any, place: Place, uncalculated: bool) -> Grid:
    _refuse_if_large(sheet._get_source(), place)
    book, hidden = sheet.parent, set()
    with sheet._get_source() as part, warnings.catch_warnings(action="ignore"):
        parser: Any = _Parser(
            part, sheet._shared_strings, True, book.epoch, book._date_formats, book._timedelta_formats
        )
        parser.uncalculated, parser.sums = uncalculated, set()

        def rows() -> Iterator[tuple[int, list[tuple[int, object]]]]:
            for number, cells in parser.parse():
                if parser.row_dimensions.pop(str(number), {}).get("hidden") in ("1", "true"):
                    hidden.add(number)
                yield number, [(cell["column"], cell["value"]) for cell in cells]

        cells = collect(rows(), place)
    spans = parser.merged_cells.mergeCell if parser.merged_cells else []
    merged = [(span.min_row, span.min_col, span.max_row, span.max_col) for span in spans]
    return Grid(dict(sorted(cells.items())), merged, frozenset(hidden), frozenset(parser.sums))
