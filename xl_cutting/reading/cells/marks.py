"""Marks that are numbers in their cells, and only look right by their number format: 007, 1.10, P-012."""

import re
from collections.abc import Callable, Iterable, Mapping
from functools import lru_cache
from typing import TypeAlias

Formats: TypeAlias = Callable[[int, list[int]], Mapping[int, str]]  # of these rows of a column, by row

_MARK = re.compile(r'(?P<prefix>(?:"[^"]*"|\\.)*)(?P<whole>0+)(?:\.(?P<decimals>0+))?')


def formats_in(columns: Mapping[int, Mapping[int, str]]) -> Formats:
    return lambda column, _: columns.get(column, {})


@lru_cache(maxsize=1000)
def may_be_a_marks(number_format: str) -> bool:
    return number_format != "0" and bool(_MARK.fullmatch(number_format))


def as_shown(
    formats: Formats, column: int, cells: Iterable[tuple[int, object]], decimals: bool
) -> dict[int, str]:
    """By row, where the format adds to the number. Without `decimals`, only leading zeros make a mark."""
    numbers = {n: cell for n, cell in cells if isinstance(cell, int | float) and not isinstance(cell, bool)}
    found = formats(column, [*numbers]) if numbers else {}
    texts = ((row, _shown(numbers[row], its, decimals)) for row, its in found.items() if row in numbers)
    return {row: text for row, text in texts if text}


def _shown(number: float, number_format: str, decimals: bool) -> str | None:
    if not (match := _MARK.fullmatch(number_format)):
        return None
    whole, places = len(match["whole"]), len(match["decimals"] or "")
    if not decimals and (places or whole < 2):
        return None
    digits = f"{number:0{whole + places + bool(places)}.{places}f}"
    return re.sub(r'"|\\(.)', r"\1", match["prefix"]) + digits if float(digits) == number else None
