"""The Patterns sheet, which is the paper's table, and the Residues sheet."""

from collections import Counter

from openpyxl import Workbook

from xl_cutting.model import Exact, Outcome, Plan
from xl_cutting.model.names import PATTERNS, RESIDUES
from xl_cutting.report.page import HEADER, HEADING, NOTE, TEXT, TITLE, WHOLE, Page
from xl_cutting.report.words import Ruler, in_a_row

_BAND = 15  # lengths that a printed page holds side by side
_LEADING = 4  # columns before the lengths


def add_patterns(book: Workbook, outcome: Outcome, ruler: Ruler) -> None:
    page = Page(book, PATTERNS, PATTERNS, landscape=any(len(plan.job.demand) > 6 for plan in outcome.plans))
    page.line("Patterns", TITLE)
    page.line(ruler.header("Pieces of each length") + " on one bar", NOTE.but(wrap=False))
    blocks = 0
    for plan in outcome.plans:
        lengths = sorted(plan.job.demand)
        counts = [Counter(pattern.pieces) for pattern in plan.patterns]
        for start in range(0, len(lengths), _BAND):
            band = lengths[start : start + _BAND]
            which = (
                f"lengths {ruler.figure(band[0])} to {ruler.text(band[-1])}" if len(lengths) > _BAND else ""
            )
            page.row += 1
            if heading := ", ".join(filter(None, [plan.material, which])):
                page.line(heading, HEADING)
            header_row, blocks = page.row, blocks + 1
            _block(page, plan, counts, band, ruler)
    if blocks == 1:
        page.freeze(header_row + 1, _LEADING + 1)
    else:  # each block has a header of its own
        page.sheet.freeze_panes = "E3"
    page.finish()


def _block(page: Page, plan: Plan, counts: list[Counter[Exact]], band: list[Exact], ruler: Ruler) -> None:
    """The patterns that hold any of these lengths."""
    length = WHOLE.but(number=ruler.number_format)
    names = ["Pattern", ruler.header("Bar"), "Repeats", ruler.header("Residue")]
    figure = HEADER.but(align="right", number=ruler.number_format)
    page.cells(
        [*names, *band], [HEADER.but(align="left"), *[HEADER.but(align="right")] * 3, *[figure] * len(band)]
    )
    styles = [TEXT, length, WHOLE, length, *[WHOLE] * len(band)]
    cut: Counter[Exact] = Counter()
    for number, (pattern, held) in enumerate(zip(plan.patterns, counts, strict=True), start=1):
        if not held.keys().isdisjoint(band):
            name = f"{number} (offcut)" if pattern.offcut else number
            page.cells([name, pattern.stock, pattern.count, pattern.residue, *map(held.get, band)], styles)
            cut.update({piece: held[piece] * pattern.count for piece in band})
    whole = len(band) == len(plan.job.demand)
    totals = [None, plan.bars, plan.leftover_length + plan.scrap_length] if whole else [None] * 3
    page.cells(
        ["Cut", *totals, *(cut[piece] for piece in band)],
        [style.but(bold=True, edges="t") for style in styles],
    )
    ordered = [plan.job.demand[piece] for piece in band]
    page.cells(["Ordered", None, None, None, *ordered], styles)
    if any(missing := [wanted - cut[piece] or None for piece, wanted in zip(band, ordered, strict=True)]):
        page.cells(
            ["Not cut", None, None, None, *missing],
            [style.but(bold=True, colour="C00000") for style in styles],
        )


def add_residues(book: Workbook, outcome: Outcome, ruler: Ruler) -> None:
    page = Page(book, RESIDUES, RESIDUES)
    page.line("Residues", TITLE)
    page.line("Put the leftovers on the rack; the rest is scrap.", NOTE.but(wrap=False))
    page.row += 1
    page.freeze(page.row + 1)
    length = WHOLE.but(number=ruler.number_format)
    skip = 0 if any(plan.material for plan in outcome.plans) else 1
    columns = [
        ("Material", TEXT),
        (ruler.header("Residue"), length),
        ("Count", WHOLE),
        ("Kind", TEXT),
        ("Pattern", WHOLE),
        (ruler.header("From a bar of"), length),
        ("ID", TEXT),
    ][skip:]
    page.table(columns, [])
    looks = {kept: [style.but(bold=kept) for _, style in columns] for kept in (True, False)}
    for plan, lots in zip(outcome.plans, outcome.round.lots, strict=True):
        for number, pattern in sorted(enumerate(plan.patterns, start=1), key=lambda item: -item[1].residue):
            if pattern.residue:
                kind = "leftover" if pattern.reusable else "scrap"
                row: list[object] = [
                    plan.material,
                    pattern.residue,
                    pattern.count,
                    kind,
                    number,
                    pattern.stock,
                ]
                row.append(in_a_row([one for lot in lots[number - 1] for one in lot.leftovers]) or None)
                page.cells(row[skip:], looks[pattern.reusable])
    if not any(plan.longest_residue for plan in outcome.plans):
        page.line("There is no residue.", NOTE.but(wrap=False))
    page.finish()
