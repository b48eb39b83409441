"""The Saw sheet: each pattern drawn to scale, and under it each cut with its position.

It is made of cells alone, with no shapes, so it prints and copies alike everywhere.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby
from textwrap import wrap

from openpyxl import Workbook
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.pagebreak import Break

from xl_cutting.model import Exact, Outcome, Pattern, Plan, Settings, Stock
from xl_cutting.model.names import ID, LEFT_BY, LEFT_ON, SAW_SHEET
from xl_cutting.model.rack import Lot
from xl_cutting.report.drawing import GRID, Box, boxes
from xl_cutting.report.labels import Labels, labelled
from xl_cutting.report.page import ALERT, NOTE, TITLE, Page, Style, lines_needed
from xl_cutting.report.words import Ruler, counted, in_a_row

_FIRST = 2  # the column at which the grid starts
_COLUMN_WIDTH = 5 / 7  # five pixels
_LETTERS_A_COLUMN = 0.82  # at 9 points
_LETTERS_A_LINE = 100  # at 10 points, in bold
_CUTS_A_LINE = 12
_SPAN = GRID // _CUTS_A_LINE
_MOST_LISTED = 120  # pieces of one bar; with more, equal pieces are listed together
_PAGE_HEIGHT = 490  # points that fit on both A4 and Letter, under the repeated key
_MOST_BREAKS = 1000  # Excel allows 1026
_BAR_HEIGHT, _ROW_HEIGHT, _HEAD_HEIGHT, _GAP_HEIGHT = 38, 13.5, 20, 9

_BOX = Style(size=9, align="center", wrap=True, edges="tblr")
_BOXES = {
    "piece": _BOX,
    "leftover": _BOX.but(fill="C6E0B4", bold=True),
    "scrap": _BOX.but(fill="404040", colour="FFFFFF"),
    "trim": _BOX.but(fill="000000", hatch="lightUp"),
}
_CELL = Style(size=9, align="center", wrap=True)
_CAPTION = Style(size=9, colour="595959")


@dataclass(frozen=True)
class _Cut:
    number: str
    length: Exact
    labels: Labels
    position: Exact


def add_saw_sheet(book: Workbook, outcome: Outcome, ruler: Ruler) -> None:
    sheet = _SawSheet(Page(book, SAW_SHEET, SAW_SHEET, landscape=True), outcome.order.settings, ruler)
    sheet.start(outcome)
    for plan, lots in zip(outcome.plans, outcome.round.lots, strict=True):
        longest = max((pattern.stock for pattern in plan.patterns), default=1)
        patterns = zip(plan.patterns, labelled(plan).patterns, lots, strict=True)
        for number, (pattern, labels, its) in enumerate(patterns, start=1):
            sheet.add_pattern(
                _heading(plan, number, ruler), pattern, labels, longest, list(_errands(plan, its))
            )


def _heading(plan: Plan, number: int, ruler: Ruler) -> str:
    pattern = plan.patterns[number - 1]
    bars = counted(pattern.count, "OFFCUT" if pattern.offcut else "bar").replace("OFFCUTs", "OFFCUTS")
    name = f"{plan.material}, pattern" if plan.material else "Pattern"
    return f"{name} {number} of {len(plan.patterns)}:  cut {bars} of {ruler.text(pattern.stock)}"


def _errands(plan: Plan, lots: Sequence[Lot]) -> Iterator[tuple[str, str]]:
    """Which very bars to fetch, and what to write on their leftovers; each after its caption."""
    first = lots[0].row
    alike = sum((row.length, row.offcut) == (first.length, first.offcut) for row in plan.job.stock)
    if first.offcut or (alike > 1 and any(_own_words(lot.row) for lot in lots)):
        names = [_to_fetch(lot) for lot in lots]
        yield (
            "Fetch",
            "; ".join(
                f"{name} ({_own_words(lot.row)})".removesuffix(" ()")
                for name, lot in zip(names, lots, strict=True)
            ),
        )
    if lots[0].leftovers:
        yield "Write on", "; ".join(_to_write(lot, several=len(lots) > 1) for lot in lots)


def _to_fetch(lot: Lot) -> str:
    if not lot.ids:
        return counted(lot.bars, "bar")
    unmarked = lot.bars - len(lot.marked)
    return " and ".join(
        filter(None, [in_a_row(lot.marked), f"{counted(unmarked, 'offcut')} with no ID" * bool(unmarked)])
    )


def _own_words(row: Stock) -> str:
    """The user's own stock columns, such as a rack position. All that helps to find a bar comes first."""
    own = [
        (header, cell)
        for header, cell in row.extra
        if cell is not None and header not in (ID, LEFT_BY, LEFT_ON)
    ]
    own.sort(key=lambda pair: pair[0] in row.traits)
    most = max(3, sum(header not in row.traits for header, _ in own))
    return ", ".join(f"{header} {cell}".removesuffix(".0") for header, cell in own[:most])


def _to_write(lot: Lot, several: bool) -> str:
    text = f"the leftover{'s' * (lot.bars > 1)}"
    source = in_a_row(lot.marked) if lot.ids and lot.marked == lot.ids else _own_words(lot.row)
    return (
        f"{text}{f' of {source}' * bool(source and (several or (lot.bars > 1 and lot.ids)))}: "
        f"{in_a_row(lot.leftovers)}"
    )


class _SawSheet:
    def __init__(self, page: Page, settings: Settings, ruler: Ruler) -> None:
        self.page, self.settings, self.ruler = page, settings, ruler
        self.used = 0.0  # of the printed page's height

    def start(self, outcome: Outcome) -> None:
        page, settings, text = self.page, self.settings, self.ruler.text
        page.sheet.column_dimensions["A"].width = 12
        grid = page.sheet.column_dimensions[get_column_letter(_FIRST)]
        grid.min, grid.max, grid.width = _FIRST, _FIRST + GRID - 1, _COLUMN_WIDTH
        page.line("Saw sheet", TITLE)
        facts = f"Kerf {text(settings.kerf)}. "
        if settings.trim_start or settings.trim_end:
            facts += f"Trims (hatched) {text(settings.trim_start)} and {text(settings.trim_end)}. "
        facts += "Cut at: from the bar's start, untrimmed, to the piece's far end."
        page.put(page.row, 1, facts, NOTE.but(size=9), GRID - 36)
        for position, kind in enumerate(("piece", "leftover", "scrap")):
            page.put(page.row, _FIRST + GRID - 36 + 12 * position, kind, _BOXES[kind], 12)
        self._next_row(_ROW_HEIGHT * lines_needed(facts, 125))
        page.freeze(page.row)
        if not outcome.all_cut:
            page.line("Some pieces of the list are NOT on this sheet. Summary says which, and why.", ALERT)
        if unmarked := outcome.round.to_be_marked:
            page.line(
                f"Offcuts that stay on the rack and have no ID yet: {unmarked:,}. "
                "Write on each the ID that Next stock gives it.",
                NOTE.but(size=9, wrap=False),  # it runs on over the empty grid
            )
        self.used = 30 + 20 * (not outcome.all_cut) + 20 * bool(unmarked)

    def add_pattern(
        self,
        heading: str,
        pattern: Pattern,
        labels: list[Labels],
        longest: Exact,
        errands: Sequence[tuple[str, str]],
    ) -> None:
        page, cuts = self.page, list(self._cuts(pattern, labels))
        lines = [
            self._rows(cuts[start : start + _CUTS_A_LINE]) for start in range(0, len(cuts), _CUTS_A_LINE)
        ]
        # Long texts go on in further rows, since a row's height has a limit.
        notes = [
            (caption * (not at), part)
            for caption, text in errands
            for at, part in enumerate(wrap(text, _LETTERS_A_LINE))
        ]
        self._keep_together(
            _GAP_HEIGHT
            + _HEAD_HEIGHT
            + _ROW_HEIGHT * len(notes)
            + _BAR_HEIGHT
            + sum(row[3] for line in lines for row in line)
        )
        self._next_row(_GAP_HEIGHT)
        residue = f"{'Leftover' if pattern.reusable else 'Scrap'} {self.ruler.text(pattern.residue)}"
        band = Style(bold=True, size=12, fill="DDE3EE")
        page.put(page.row, 1, heading, band, GRID + 1 - 40)
        page.put(
            page.row,
            _FIRST + GRID - 40,
            residue if pattern.residue else "No residue",
            band.but(size=10, align="right", bold=pattern.reusable),
            40,
        )
        self._next_row(_HEAD_HEIGHT)
        page.put(page.row, 1, pattern.count, Style(bold=True, size=14, align="center", number='#,##0" x"'))
        for box in boxes(pattern, labels, self.settings, longest, self.ruler):
            self._draw(box)
        self._next_row(_BAR_HEIGHT)
        for caption, text in notes:
            page.put(page.row, 1, caption, _CAPTION)
            page.put(page.row, _FIRST, text, Style(size=10, bold=True), GRID)
            self._next_row(_ROW_HEIGHT)
        for line in lines:
            self._keep_together(sum(row[3] for row in line))
            for caption, values, style, height in line:
                page.put(page.row, 1, caption, _CAPTION.but(fill=style.fill))
                for position, value in enumerate(values):
                    if value is not None:
                        page.put(page.row, _FIRST + position * _SPAN, value, style, _SPAN)
                self._next_row(height)

    def _next_row(self, height: float) -> None:
        self.page.sheet.row_dimensions[self.page.row].height = height
        self.page.row += 1
        self.used += height

    def _keep_together(self, height: float) -> None:
        """Start a new page, unless so much still fits this one or would fit none."""
        breaks = self.page.sheet.row_breaks
        overflows = self.used + (height if height <= _PAGE_HEIGHT else _PAGE_HEIGHT / 2) > _PAGE_HEIGHT
        if overflows and len(breaks) < _MOST_BREAKS:
            breaks.brk = [*breaks.brk, Break(id=self.page.row - 1)]
            self.used = 0

    def _draw(self, box: Box) -> None:
        style, letters, text = _BOXES[box.kind], int((box.width - 1) * _LETTERS_A_COLUMN), None
        if box.lines and len(box.lines[0]) <= letters:
            rest = [line if len(line) <= letters else line[: letters - 1] + "…" for line in box.lines[1:]]
            text = "\n".join(
                [box.lines[0], *(rest if letters > 3 and (box.kind == "piece" or rest == [box.kind]) else [])]
            )
        elif box.lines and box.width > 1 and len(box.lines[0]) <= 9:
            text, style = box.lines[0], style.but(rotated=True, wrap=False, size=8 if box.width > 2 else 6)
        self.page.put(self.page.row, _FIRST + box.start, text, style, box.width)

    def _cuts(self, pattern: Pattern, labels: list[Labels]) -> Iterator[_Cut]:
        pieces = list(enumerate(zip(pattern.pieces, labels, strict=True), start=1))
        position = self.settings.trim_start - self.settings.kerf
        together = len(pieces) > _MOST_LISTED
        for _, group in groupby(pieces, key=lambda piece: piece[1][0] if together else piece[0]):
            run = list(group)
            first, last, length = run[0][0], run[-1][0], run[0][1][0]
            position += len(run) * (length + self.settings.kerf)
            quantities: Counter[str] = Counter()
            for _, (_, piece_labels) in run:
                quantities.update(dict(piece_labels))
            yield _Cut(
                f"{first} to {last}" if last > first else str(first),
                length,
                tuple(quantities.items()),
                position,
            )

    def _rows(self, cuts: list[_Cut]) -> list[tuple[str, list[object], Style, float]]:
        """The caption, values, style and height of each row for one line of cuts."""
        header = (lambda name: name) if self.ruler.notation != "decimal" else self.ruler.header
        numbers: list[object] = [int(cut.number) if cut.number.isdigit() else cut.number for cut in cuts]
        figures = _CELL.but(number="General" if self.ruler.decimals < 4 else "0.0###")
        rows = [
            ("Piece", numbers, _CELL.but(size=8, colour="595959", fill="F2F2F2"), 11.0),
            (
                header("Length"),
                [self._value(cut.length) for cut in cuts],
                self._fitting(figures.but(bold=True)),
                _ROW_HEIGHT,
            ),
        ]
        names = [_named(cut.labels) for cut in cuts]
        for depth in range(max(map(len, names))):
            texts = [texts[depth] if depth < len(texts) else None for texts in names]
            lines = max(lines_needed(text, _SPAN - 2) for text in texts if text)
            rows.append(("" if depth else "Label", list(texts), _CELL, min(400, 1.5 + 12 * lines)))
        return [*rows, (header("Cut at"), [self._value(cut.position) for cut in cuts], figures, _ROW_HEIGHT)]

    def _fitting(self, style: Style) -> Style:
        return style.but(size=10) if self.ruler.notation == "decimal" else style

    def _value(self, length: Exact) -> object:
        return self.ruler.figure(length) if self.ruler.is_fraction(length) else length


def _named(labels: Labels) -> list[str]:
    """Where one place in a pattern serves several labels, each has its quantity."""
    if len(labels) == 1:
        return [labels[0][0]] if labels[0][0] else []
    return [f"{quantity} x {label or 'no label'}" for label, quantity in labels]
