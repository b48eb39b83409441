"""Whole workbooks: the template, the result sheets, the plan and the overview of a batch."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from openpyxl import Workbook

from xl_cutting.model import Exact, Order, Outcome
from xl_cutting.model.names import MODEL, PLAN_KEYWORD
from xl_cutting.report.examples import PAPER_1
from xl_cutting.report.inputs import add_demand, add_next_stock, add_settings, add_stock
from xl_cutting.report.model_sheet import add_model
from xl_cutting.report.page import HEADING, MONEY, PERCENT, TEXT, TITLE, WHOLE, Page, Style, new_workbook
from xl_cutting.report.patterns import add_patterns, add_residues
from xl_cutting.report.saw_sheet import add_saw_sheet
from xl_cutting.report.summary import add_summary, total_cost, yield_of
from xl_cutting.report.words import Ruler, at_a_glance, counted, is_priced

HELP = {
    "Make a plan": [
        "1. On Demand, list the pieces: a length and a quantity, and a label and a material if you like.",
        "2. On Stock, list the bars that you can buy, and the offcuts on your rack.",
        "3. On Settings, check the unit, and set the kerf and the trims.",
        "4. Click Solve on the Cutting tab. Or save, and run: xl-cutting solve FILE.xlsx",
    ],
    "Read it": [
        "Summary: what to buy, how good the plan is, and any piece that is not cut or row that was skipped.",
        "Saw sheet: print it for the saw. Patterns and Residues: the same plan as tables.",
    ],
    "Use the leftovers again": [
        "Next stock is your stock after the job. Once the job is cut, "
        "click Keep leftovers on the Cutting tab.",
        "Or plan the next order with: xl-cutting solve NEXT.xlsx --stock FILE.plan.xlsx",
    ],
}


def template(order: Order = PAPER_1) -> Workbook:
    book = new_workbook()
    _add_inputs(book, order, None)
    page = Page(book, "Help")
    page.sheet.sheet_view.showGridLines = False
    page.widen(1, 100)
    page.line("xl-cutting", TITLE)
    for heading, lines in HELP.items():
        page.row += 1
        page.line(heading, HEADING)
        for line in lines:
            page.line(line, Style(wrap=True))
    page.finish()
    return book


def result_sheets(outcome: Outcome) -> Workbook:
    book, ruler = new_workbook(), Ruler.of(outcome.order)
    for add in (add_summary, add_patterns, add_residues, add_saw_sheet):
        add(book, outcome, ruler)
    add_next_stock(book, outcome)
    models = [(plan, plan.paper) for plan in outcome.plans if plan.paper and plan.patterns]
    for number, (plan, rule) in enumerate(models, start=1):
        add_model(book, MODEL if number == 1 else f"{MODEL} {number}", plan, rule, ruler)
    return book


def plan_workbook(outcome: Outcome) -> Workbook:
    """The result sheets, and the input as it was understood."""
    book = result_sheets(outcome)
    _add_inputs(book, outcome.order, outcome.order.unit)
    book.properties.keywords = PLAN_KEYWORD
    return book


def _add_inputs(book: Workbook, order: Order, stated_unit: str | None) -> None:
    add_demand(book, order, stated_unit)
    add_stock(book, order.stock, stated_unit)
    add_settings(book, order)


@dataclass(frozen=True)
class Entry:
    """One file of a batch."""

    source: str
    status: str
    output: str | None = None
    bars: int | None = None
    offcuts: int | None = None
    cost: Exact | None = None
    cost_is: str | None = None
    yield_: float | None = None
    read: str | None = None
    warnings: Sequence[str] = ()

    @classmethod
    def of(cls, outcome: Outcome, output: str) -> "Entry":
        plans = outcome.plans
        if uncut := sum(plan.pieces_uncut for plan in plans):
            status = f"{counted(uncut, 'piece')} NOT CUT"
        else:
            status = "All cut, " + (
                "least cost proven" if all(plan.cost_proven for plan in plans) else "best found"
            )
        if skipped := len(outcome.order.skipped):
            status += f"; {counted(skipped, 'row')} skipped"
        if warnings := outcome.order.warnings:
            status += f"; {counted(len(warnings), 'WARNING').upper()}"
        bars = sum(plan.bars_to_buy for plan in plans)
        cost_is = "price" if any(map(is_priced, plans)) else Ruler.of(outcome.order).header("length")
        offcuts = sum(plan.offcuts_cut for plan in plans)
        return cls(
            outcome.order.source,
            status,
            output,
            bars,
            offcuts,
            total_cost(plans),
            cost_is,
            yield_of(plans),
            at_a_glance(outcome.order),
            warnings,
        )


def overview(entries: Sequence[Entry]) -> Workbook:
    book = new_workbook()
    book.properties.keywords = PLAN_KEYWORD
    page = Page(book, "Overview", "Overview", landscape=True)
    page.line(f"Overview of {counted(len(entries), 'file')}", TITLE)
    page.freeze(page.row + 1)
    columns = [
        ("File", TEXT),
        ("Bars to buy", WHOLE),
        ("Offcuts used", WHOLE),
        ("Cost", MONEY),
        ("Cost is", TEXT),
        ("Yield", PERCENT),
        ("Status", TEXT),
        ("Plan", TEXT),
        ("Read", TEXT),
        ("Warnings", TEXT),
    ]
    page.table(
        columns,
        [
            (
                e.source,
                e.bars,
                e.offcuts,
                e.cost,
                e.cost_is,
                e.yield_,
                e.status,
                e.output and Path(e.output).name,
                e.read,
                "\n".join(e.warnings) or None,
            )
            for e in entries
        ],
    )
    page.finish()
    return book
