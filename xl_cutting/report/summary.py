"""The Summary sheet: what is not cut, what to buy, how good the plan is, and how the input was read."""

from collections.abc import Sequence
from fractions import Fraction
from pathlib import PureWindowsPath

from openpyxl import Workbook

from xl_cutting.model import Exact, Outcome, Plan
from xl_cutting.model.names import COLUMNS, SHOP, SUMMARY
from xl_cutting.report.page import ALERT, HEADING, MONEY, NOTE, PERCENT, TEXT, TITLE, WHOLE, Page, Style
from xl_cutting.report.words import (
    Ruler,
    at_a_glance,
    counted,
    is_priced,
    rule_note,
    saw_line,
    uncut_lines,
    verdict,
)

_COLUMNS = 11
_BORROWED = {COLUMNS: "The columns are {}.", SHOP: "{}."}  # readings that the list itself does not show
_LINES_IN_A_CELL = 10
_FIRST_SECTION = 3  # its row, where all is cut: users' formulas point at the cells under it


def add_summary(book: Workbook, outcome: Outcome, ruler: Ruler) -> None:
    page = Page(book, SUMMARY, SUMMARY, landscape=True)
    page.line(f"Cutting plan: {PureWindowsPath(outcome.order.source).name}".removesuffix(": "), TITLE)
    page.sheet.freeze_panes = "A2"
    _at_the_top(page, outcome)
    if not outcome.all_cut:
        pieces = sum(plan.pieces_uncut for plan in outcome.plans)
        _section(page, f"NOT CUT: {counted(pieces, 'piece')}", ALERT)
        for line in uncut_lines(outcome):
            page.line(line, TEXT.but(fill="FDE9E7"), _COLUMNS)
    _purchase_list(page, outcome.plans, ruler)
    _results(page, outcome.plans, ruler)
    _section(page, "What was read")
    _pairs(
        page,
        [
            *((reading.what, reading.how) for reading in outcome.order.readings),
            ("Saw", saw_line(outcome.order, ruler)),
        ],
    )
    skipped = outcome.order.skipped
    _section(page, f"Rows skipped: {len(skipped) or 'none'}")
    _pairs(page, [(row.place.address, row.reason) for row in skipped])
    page.finish()


def _at_the_top(page: Page, outcome: Outcome) -> None:
    """What was read, and the warnings. They share one cell, so that the cells under them stay in place."""
    order = outcome.order
    lines = [
        at_a_glance(order),
        *(
            _BORROWED[reading.what].format(reading.how)
            for reading in order.readings
            if reading.what in _BORROWED
        ),
        *["The search was stopped early. This is the best plan that it had found."] * outcome.stopped,
        *order.warnings,
    ]
    page.sheet.row_dimensions[page.row].height = 26
    for start in range(0, len(lines), _LINES_IN_A_CELL):
        style = TEXT.but(edges="", fill="FFF2CC" if order.warnings else None)
        page.line("\n".join(lines[start : start + _LINES_IN_A_CELL]), style, _COLUMNS)


def yield_of(plans: Sequence[Plan]) -> float | None:
    """The part of the stock taken that becomes pieces."""
    taken = sum(plan.length_taken for plan in plans)
    return float(Fraction(sum(plan.length_cut for plan in plans), taken)) if taken else None


def total_cost(plans: Sequence[Plan]) -> Exact | None:
    """None where prices would be added to lengths."""
    return (
        sum(plan.cost for plan in plans)
        if len({is_priced(plan) for plan in plans if plan.cost}) < 2
        else None
    )


def _section(page: Page, heading: str, style: Style = HEADING) -> None:
    page.row += page.row > _FIRST_SECTION
    page.line(heading, style)


def _pairs(page: Page, pairs: Sequence[tuple[str, str]]) -> None:
    for name, text in pairs:
        page.put(page.row, 1, name, TEXT)
        page.widen(1, min(40, len(name) + 4))
        page.line(text, TEXT, _COLUMNS - 1, column=2)


def _name(plan: Plan, plans: Sequence[Plan]) -> str:
    return plan.material or ("(no material)" if len(plans) > 1 else "All pieces")


def _purchase_list(page: Page, plans: Sequence[Plan], ruler: Ruler) -> None:
    _section(page, "To buy")
    bought: dict[tuple[str, Exact, Exact | None], int] = {}
    for plan in plans:
        for row, bars in plan.stock_taken:
            if not row.offcut:
                key = _name(plan, plans), row.length, row.cost
                bought[key] = bought.get(key, 0) + bars
    if not bought:
        page.line("Nothing.", NOTE, _COLUMNS)
        return
    length = WHOLE.but(number=ruler.number_format)
    columns = [
        ("Material", TEXT),
        ("Bars", WHOLE),
        (ruler.header("Bar length"), length),
        (ruler.header("Total length"), length),
    ]
    rows = [(name, n, bar, n * bar, price, price and price * n) for (name, bar, price), n in bought.items()]
    total = (
        "Total",
        sum(bought.values()),
        None,
        sum(row[3] for row in rows),
        None,
        sum(row[5] or 0 for row in rows),
    )
    if any(price for _, _, price in bought):
        columns += [("Price of a bar", MONEY), ("Cost", MONEY)]
    page.table(columns, [row[: len(columns)] for row in rows], total[: len(columns)] if len(rows) > 1 else ())


def _results(page: Page, plans: Sequence[Plan], ruler: Ruler) -> None:
    _section(page, "The plan")
    length, priced = WHOLE.but(number=ruler.number_format), any(map(is_priced, plans))
    columns = [
        ("Material", TEXT),
        ("Bars to buy", WHOLE),
        ("Offcuts used", WHOLE),
        ("Cost", MONEY) if priced else (ruler.header("Cost, as length"), length),
        ("Yield", PERCENT),
        (ruler.header("Scrap"), length),
        ("Leftovers", WHOLE),
        (ruler.header("Leftover length"), length),
        (ruler.header("Longest residue"), length),
        ("Setups", WHOLE),
        ("How good it is", TEXT),
    ]
    rows = [
        (
            _name(plan, plans),
            *_figures([plan]),
            " ".join(filter(None, [verdict(plan, ruler), rule_note(plan)])),
        )
        for plan in plans
    ]
    page.table(columns, rows, ("Total", *_figures(plans), None) if len(plans) > 1 else ())
    note = (
        "Yield is the part of the stock taken that becomes pieces. "
        "A leftover is a residue long enough to keep; the rest is scrap."
    )
    unpriced = priced and any(plan.cost and not is_priced(plan) for plan in plans)
    page.line(note + " Stock with no price costs its length." * unpriced, NOTE.but(size=9), _COLUMNS)


def _figures(plans: Sequence[Plan]) -> list[object]:
    return [
        sum(plan.bars_to_buy for plan in plans),
        sum(plan.offcuts_cut for plan in plans),
        total_cost(plans),
        yield_of(plans),
        sum(plan.scrap_length for plan in plans),
        sum(pattern.count for plan in plans for pattern in plan.patterns if pattern.reusable),
        sum(plan.leftover_length for plan in plans),
        max(plan.longest_residue for plan in plans),
        sum(len(plan.patterns) for plan in plans),
    ]
