"""Telling totals from pieces. To cut a total is bad, and to drop a piece is as bad, so doubt is refused."""

from dataclasses import dataclass, field
from fractions import Fraction

from xl_cutting.model import Exact, InputError
from xl_cutting.reading.cells.grid import Row
from xl_cutting.reading.cells.numbers import is_numeric
from xl_cutting.reading.cells.vocabulary import beside_total, folded

_DOUBT = (
    "this row may be the sum of those above it. If it is a total, write Total beside it, and nothing else; "
    "if it is a piece, give it another label or move it up."
)


@dataclass(frozen=True)
class Figures:
    """What a row's length and quantity say about it."""

    length: Exact | None
    quantity: int | None
    complete: bool  # it has all that a piece needs
    summed: bool  # by a formula, and in a way that no piece is
    length_summed: bool
    last: bool  # no piece follows directly
    readable: bool


@dataclass
class _Sums:
    rows: int = 0
    quantity: int = 0
    length: Exact = 0
    extended: Exact = 0  # each length times its quantity

    def match(self, length: Exact | None, quantity: int | None, percent: int) -> bool:
        if quantity not in (None, self.quantity):
            return False
        totals = (Fraction(self.length), Fraction(self.extended))
        return length is None or any(100 * abs(total - length) <= percent * total for total in totals)


@dataclass
class Totals:
    """Follows the sums of a table, row by row: of all of it, and since the last total."""

    naming: set[int | None]  # the columns of labels and materials
    whole: _Sums = field(default_factory=_Sums)
    block: _Sums = field(default_factory=_Sums)
    names: set[str] = field(default_factory=set)  # the texts of the rows so far
    always_filled: set[int] | None = None

    def add(self, row: Row, length: Exact, quantity: int) -> None:
        for sums in (self.whole, self.block):
            sums.rows += 1
            sums.quantity += quantity
            sums.length += length
            sums.extended += length * quantity
        self.names.update(cell for cell in row.values() if isinstance(cell, str))
        self.always_filled = set(row) if self.always_filled is None else self.always_filled.intersection(row)

    def end_block(self) -> None:
        self.block = _Sums()

    def is_total(self, row: Row, figures: Figures) -> bool:
        """Raises InputError if it cannot be told."""
        if figures.summed or (figures.length_summed and self._adds_up(None, figures.quantity, 1)):
            return True
        texts = {column: cell for column, cell in row.items() if isinstance(cell, str) and not cell.isdigit()}
        if any(
            self._names_a_total(text, column in self.naming or column == min(texts), figures)
            for column, text in texts.items()
        ):
            return True
        return figures.readable and self._is_unnamed(row, figures)

    def _names_a_total(self, text: str, names_the_row: bool, figures: Figures) -> bool:
        length, quantity = figures.length, figures.quantity
        if (rest := beside_total(text)) is None:
            group, colon, _ = text.rpartition(":")  # "W12X26: 3" is how some programs close a group
            return bool(colon) and group in self.names and self._adds_up(length, quantity, 1, percent=1)
        if not figures.complete or self._adds_up(length, quantity, 1, percent=1):
            return True
        if not rest:
            return names_the_row or self._adds_up(None, quantity or -1, 2)
        if any(folded(name) == rest for name in self.names):
            return True
        if self._adds_up(None, quantity or -1, 2):  # it may be a piece, such as "Total rail"
            raise InputError(_DOUBT)
        return False

    def _is_unnamed(self, row: Row, figures: Figures) -> bool:
        length, quantity = figures.length, figures.quantity
        if not figures.last or (length, quantity) == (None, None):
            return False
        bare = not any(isinstance(cell, str) and not is_numeric(cell) for cell in row.values())
        if not figures.complete:
            return bare and self._adds_up(length, quantity, 2)
        if not (self.always_filled or set()).issubset(row):  # it lacks what every piece has, such as a label
            return (
                self._adds_up(length, quantity, 2, percent=1) if quantity else self._adds_up(length, None, 3)
            )
        if bare and self._adds_up(length, quantity, 3 if quantity else 4):
            raise InputError(_DOUBT)
        return False

    def _adds_up(self, length: Exact | None, quantity: int | None, rows: int, percent: int = 0) -> bool:
        return any(
            sums.rows >= rows and sums.match(length, quantity, percent) for sums in (self.block, self.whole)
        )
