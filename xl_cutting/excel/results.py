"""Putting a plan into the live workbook, in place of the one before."""

import re
import uuid
from itertools import chain, count

from xl_cutting.excel.bridge import Book
from xl_cutting.excel.editing import bring_forward, changing, free_name, is_passing_name
from xl_cutting.excel.live import notes_on
from xl_cutting.excel.source import Source
from xl_cutting.model import Outcome
from xl_cutting.model.names import COLUMNS, RESULT_MARK, SUMMARY
from xl_cutting.report.workbooks import result_sheets

PLAN_ID = "xl_cutting_plan"


def current_results(book: Book) -> dict[str, str]:
    """The name of each result sheet, by the name that it has headless.

    A result sheet that the user renamed or copied is one that they want to keep, and is not among them.
    """
    found = {}
    for sheet in book.sheets:
        kind = notes_on(sheet).get(RESULT_MARK)
        if kind and kind != COLUMNS and re.fullmatch(rf"{re.escape(kind)}( \(plan( \d+)?\))?", sheet.name):
            found[kind] = sheet.name
        elif kind and is_passing_name(sheet.name):  # left by a change that was cut off
            found[sheet.name] = sheet.name
    return found


def write_results(book: Book, outcome: Outcome, source: Source) -> None:
    rendered, earlier = result_sheets(outcome), current_results(book)
    with changing(book) as change:
        added = change.add(rendered, source.notes | {PLAN_ID: uuid.uuid4().hex})
        aside = {title: change.set_aside(name) for title, name in earlier.items()}
        names = {}
        for title, passing in added.items():
            choices = chain([title, f"{title} (plan)"], (f"{title} (plan {number})" for number in count(2)))
            names[title] = free_name(choices, book.sheet_names)
            change.rename(passing, names[title])
        change.redirect({passing: names[title] for title, passing in aside.items() if title in names})
        bring_forward(book, names[SUMMARY])
        change.discarded += aside.values()
