"""The material of each row, from the columns that make it up."""

import re
from contextlib import suppress

from xl_cutting.model import InputError, material_key, show
from xl_cutting.reading.cells.grid import Fault, text_of
from xl_cutting.reading.cells.numbers import parse_length
from xl_cutting.reading.cells.vocabulary import means
from xl_cutting.reading.tables.lines import Line, Lines

_WHOLE = re.compile(r"[0-9]+[.,]00?")


def materials(lines: Lines) -> list[str]:
    """One for each line, such as "Oak 150 x 35"."""
    columns = lines.columns
    parts = [_column(lines, column) for column in columns.material]
    joints = [
        " x " if {a, b} <= set(columns.sides) else " "
        for a, b in zip([0, *columns.material], columns.material, strict=False)
    ]
    if len(parts) <= 1:
        return parts[0] if parts else [""] * len(lines.lines)
    # A blank side keeps its place, so that 40 x blank is not blank x 40.
    blanks = [
        "-" if column in columns.sides and len(columns.sides) > 1 else "" for column in columns.material
    ]
    return [
        "".join(
            joint + (part or blank)
            for joint, part, blank in zip(joints, row, blanks, strict=True)
            if part or blank
        ).strip()
        if any(row)
        else ""
        for row in zip(*parts, strict=True)
    ]


def _column(lines: Lines, column: int) -> list[str]:
    texts: list[str] = []
    is_side = column in lines.columns.sides
    figures = _figures({text_of(line.row.get(column)) for line in lines.lines}, is_side)
    for line in lines.lines:
        cell = line.row.get(column)
        if isinstance(cell, Fault):
            lines.refuse(
                f"the material is {cell.text}. Mend the formula, or type the value.", line.number, column
            )
        text = figures.get(text_of(cell)) or " ".join(text_of(cell).split())
        is_ditto = (
            texts and text and len(text) < 7 and (text in ('"', "〃", "''", "”") or means("ditto", text))
        )
        texts.append(texts[-1] if is_ditto else text)
    if (
        not lines.stock
        and column == lines.columns.material[0]
        and (line_left_blank := _left_blank(lines.lines, texts, 2 if lines.table.is_ours else 1))
    ):
        lines.refuse(
            "the material is blank, and seems to be named only on the first row of each group. "
            "Fill it in on every row.",
            line_left_blank.number,
            column,
        )
    return texts


def _figures(texts: set[str], is_side: bool) -> dict[str, str]:
    """One spelling for each size: 45.0 is 45, and in a side 3/4 is 0.75.

    The unit is dropped only where the column has no other, since 2 in is not 2 cm.
    """
    sizes = {}
    for text in texts:
        if is_side or _WHOLE.fullmatch(text):
            with suppress(InputError):
                sizes[text] = parse_length(text, "," if "," in text else ".")
    mixed = len({size.unit for size in sizes.values()} - {None}) > 1
    return {text: show(size.value, size.unit if mixed else None) for text, size in sizes.items()}


def _left_blank(lines: list[Line], texts: list[str], groups: int) -> Line | None:
    """The first blank, if each name stands once and blanks follow so many of them."""
    named = [material_key(text) for text in texts if text]
    gaps = [position for position in range(1, len(texts)) if texts[position - 1] and not texts[position]]
    starts_groups = len(gaps) >= groups and texts[0] and len(set(named)) == len(named)
    return lines[gaps[0]] if starts_groups else None
