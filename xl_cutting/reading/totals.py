"""Telling totals from pieces. To cut a total is bad, and to drop a piece is as bad, so doubt is refused."""

from dataclasses import dataclass, field

from xl_cutting.model import Exact, InputError
from xl_cutting.reading.cells import Row
from xl_cutting.reading.vocabulary import beside_total, folded


@dataclass
class _Sums:
    rows: int = 0
    quantity: int = 0
    length: Exact = 0
    extended: Exact = 0  # each length times its quantity

    def match(self, length: Exact | None, quantity: int | None) -> bool:
        return quantity in (None, self.quantity) and length in (None, self.length, self.extended)


@dataclass
class Totals:
    """Follows the sums of a table, row by row: of all of it, and since the last total."""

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

    def is_named(self, row: Row, length: Exact | None, quantity: int | None, complete: bool) -> bool:
        """Whether the row says that it is a total. A `complete` one may be a piece: "Total rail"."""
        for cell in row.values():
            if isinstance(cell, str) and (rest := beside_total(cell)) is not None:
                if not rest or not complete or self._adds_up(length, quantity, 1):
                    return True
                if self._adds_up(None, quantity or -1, 2) or any(folded(name) == rest for name in self.names):
                    return True
        return False

    def is_unnamed(
        self, row: Row, length: Exact | None, quantity: int | None, complete: bool, last: bool
    ) -> bool:
        """Whether its figures show that the row is a total. `last` says that no piece follows directly."""
        if not complete:
            return (
                (length, quantity) != (None, None)
                and last
                and self._adds_up(length, quantity, 2)
                and self._is_bare(row, 1)
            )
        if not last or not self._adds_up(length, quantity, 3 if quantity else 4):
            return False
        if not (self.always_filled or set()).issubset(row):
            return True
        if self._is_bare(row, 2):
            raise InputError(
                "this row is the sum of those above it. If it is a total, write Total beside it; "
                "if it is a piece, give it a label or move it up."
            )
        return False

    def _is_bare(self, row: Row, figures: int) -> bool:
        return len(row) <= figures or not any(
            isinstance(c, str) and any(map(str.isalpha, c)) for c in row.values()
        )

    def _adds_up(self, length: Exact | None, quantity: int | None, rows: int) -> bool:
        return any(sums.rows >= rows and sums.match(length, quantity) for sums in (self.block, self.whole))
