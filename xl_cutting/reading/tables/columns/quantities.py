"""Every way in which the quantity could be read, each with its points. See lengths.py for the scale."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations

from xl_cutting.reading.cells.sections import section_in_header
from xl_cutting.reading.tables.columns.arithmetic import added, could_include, is_sum_of, multiplied
from xl_cutting.reading.tables.columns.looks import Column
from xl_cutting.reading.tables.columns.roles import Quantity
from xl_cutting.reading.tables.headers import LENGTH_KINDS

_OF_PIECES = {
    "total quantity": 8,
    "quantity": 7,
    "each": 6,
    "maybe quantity": 4.5,
    "part quantity": 3.5,
    "multiplier": 3,
    "count of": 2,
    "total": 1.5,
    "maybe number": 1.5,
    None: 0.5,
    "maybe label": 0.5,
    "unit": 0.5,
    "in stock": -0.5,
}
_OF_STOCK = _OF_PIECES | {"in stock": 7, "count of": 5, "stock": 3}
_SOMETHING_ELSE = -5
_NAMED = ("total quantity", "quantity", "each")
_NO_COLUMN = 2  # the points for each row being one piece
_MOST_FACTORS = 4  # that are tried beside each column


@dataclass(frozen=True, eq=False)
class Count:
    """One reading of the quantity."""

    points: float
    factors: tuple[Column, ...] = ()
    spread: tuple[Column, ...] = ()

    @cached_property
    def columns(self) -> frozenset[Column]:
        return frozenset((*self.factors, *self.spread))

    @cached_property
    def quantity(self) -> Quantity:
        return Quantity(*(tuple(sorted(c.number for c in part)) for part in (self.factors, self.spread)))

    @cached_property
    def values(self) -> list[float | None]:
        """Empty where each row is one piece."""
        terms = [multiplied(self.factors)] * bool(self.factors) + [added(self.spread)] * bool(self.spread)
        return [
            None if None in row else row[0] * row[-1] ** (len(row) - 1) for row in zip(*terms, strict=True)
        ]

    def gives_the_same_as(self, other: "Count") -> bool:
        if self.spread != other.spread:
            return False
        if self.values and other.values:
            return all(a == b or not (a or b) for a, b in zip(self.values, other.values, strict=True))
        return set(self.values or other.values) <= {1, None} and 1 in (self.values or other.values or [1])


def _has_a_word(text: str) -> bool:
    return bool(re.fullmatch(r"\d+ ?[^\W\d]+\.?|[x×] ?\d+", text))


def count_merit(column: Column, stock: bool = False) -> float:
    points = (_OF_STOCK if stock else _OF_PIECES).get(column.kind, _SOMETHING_ELSE)
    if column.kind not in _NAMED and column.holds_counts and column.share(_has_a_word) > 0.7:
        points = max(points, 4.5)  # "2 pcs", under whatever header
    if column.kind in _NAMED or (stock and column.kind == "in stock"):
        # Even with faults in it, so that they are reported, and never passed over.
        return points + (
            1.5 * column.filled if column.holds_counts else -1 - column.is_uncalculated - 2 * column.has_units
        )
    if not column.holds_counts or column.unit or not any(column.numbers):
        return _SOMETHING_ELSE + min(0, points)
    if column.kind in LENGTH_KINDS:  # a header may be mistaken for one that it resembles
        points = -1
    points += (1.5 if column.typical <= 50 else 0.5 if column.typical <= 120 else -1) - 2 * (
        1 - column.filled
    ) * (not stock)
    if column.kind != "maybe quantity":
        points -= (
            6 * column.is_running
            + 2 * column.numbers_groups
            + 3 * column.holds_angles
            + 1.5 * column.holds_diameters
        )
    if column.kind == "maybe number":
        points += -3 if column.rises else 1
    return points


def counts(columns: Sequence[Column], known: bool, stock: bool = False) -> list[Count]:
    """`known` is whether the headers are in a language that we know: else a quantity is to be expected."""
    sections = [] if stock else _one_for_each_section(columns)
    singles = [Count(count_merit(column, stock), (column,)) for column in columns if column not in sections]
    singles = [count for count in singles if count.factors[0].holds_counts or count.points > 0]
    found = [Count(_NO_COLUMN if known else -1), *singles]
    if stock:
        return found
    plausible = [count for count in singles if count.points > 0 and count.factors[0].holds_counts]
    spreads = list(_spreads(columns, sections))
    groups = [
        column
        for column in columns
        if column.kind == "group" and column.holds_counts and column.typical <= 50
    ]
    found += [
        Count(base.points - 2.5, (*base.factors, group))
        for base in plausible
        for group in groups
        if base.factors[0].kind == "each"
    ]
    return [*found, *spreads, *(more for base in plausible + spreads for more in _multiples(base, plausible))]


def _one_for_each_section(columns: Sequence[Column]) -> list[Column]:
    found = [c for c in columns if section_in_header(c.header) and (c.holds_counts or not c.filled)]
    return found if len(found) > 1 and any(column.filled for column in found) else []


def _spreads(columns: Sequence[Column], sections: list[Column]) -> Iterator[Count]:
    named = [column for column in columns if column.kind in (*_NAMED, "total") and column not in sections]
    if sections and any(is_sum_of(column, sections) for column in named):
        yield Count(13, spread=tuple(sections))
    elif sections:  # beside a quantity, they hold the total length or weight of each section
        yield Count(3 if any(column.kind in _NAMED for column in named) else 8.5, spread=tuple(sections))
    for kinds in (("quantity",), (None, "group", "code", "stock", "material")):
        alike = [
            c for c in columns if c.kind in kinds and c not in sections and c.holds_counts and c.typical <= 50
        ]
        alike = [column for column in alike if not column.is_running]
        if len(alike) > 1 and (kinds[0] or all(column.filled < 1 for column in alike)):
            summed = any(is_sum_of(column, alike) for column in named if column not in alike)
            yield Count(4 if summed or not kinds[0] else 8.2, spread=tuple(alike))


def _multiples(base: Count, singles: Sequence[Count]) -> Iterator[Count]:
    others = [single.factors[0] for single in singles if single.factors[0] not in base.columns]
    gains = {factor: gain for factor in others if (gain := _gain(base, factor)) is not None}
    factors = sorted(gains, key=lambda factor: -gains[factor])[:_MOST_FACTORS]
    for more in (*combinations(factors, 1), *combinations(factors, 2)):
        yield Count(base.points + sum(gains[factor] for factor in more), (*base.factors, *more), base.spread)


def _gain(base: Count, factor: Column) -> float | None:
    """The points for multiplying by the factor, or None if that makes no sense."""
    kind = base.factors[0].kind if base.factors else "quantity"
    if (
        factor.is_running
        or factor.typical > 5000
        or factor.kind in ("in stock", "total", "total quantity", "part quantity")
    ):
        return None
    if kind == "each":
        return {"multiplier": 5, "quantity": 5, "count of": 4.5, "maybe quantity": 4.5, "each": 0}.get(
            factor.kind or "", 2
        )
    if kind == "multiplier" and factor.kind in (None, "count of", "maybe number"):
        return 2
    included = bool(base.factors) and could_include(base.factors[0], factor)
    if factor.kind == "multiplier":
        return -2 - (kind == "total quantity") if included else 2
    if factor.kind == "each":
        return None
    if factor.kind == "quantity":
        return -0.5 - 2.5 * (kind == "total quantity" and included) if kind in _NAMED else None
    if (
        max(factor.numbers) > 50
        or factor.rises
        or factor.numbers_groups
        or factor.holds_diameters
        or 0 in factor.numbers
    ):
        return None
    return -0.5 if kind is None else -2.5 - included - 2 * (1 - factor.filled)
