"""What Python hands in, as the reader and the model take it. Each function raises InputError."""

from collections.abc import Collection, Iterable, Mapping
from typing import TYPE_CHECKING, Any

from xl_cutting.model import InputError, Piece, Stock

if TYPE_CHECKING:
    from xl_cutting.reading import Sheet


def is_frame(value: object) -> bool:
    return hasattr(value, "itertuples")


def is_headed(frame: Any) -> bool:
    return any(isinstance(name, str) for name in frame.columns)


def sheet_of(frame: Any, name: str = "DataFrame") -> "Sheet":
    from xl_cutting.reading import Sheet

    def cells(column: Any) -> list[object]:
        """A float32 has its own shortest digits only as text: as a float it gains noise."""
        narrow = column.dtype.kind == "f" and column.dtype.itemsize < 8
        values = (
            map(float, column.dropna().to_numpy().astype(str)) if narrow else iter(column.dropna().tolist())
        )
        return [next(values) if known else None for known in column.notna().tolist()]

    columns = [cells(frame.iloc[:, at]) for at in range(frame.shape[1])]
    return Sheet.of("", name, [*[[*map(str, frame.columns)]] * is_headed(frame), *zip(*columns, strict=True)])


def pieces_from(pieces: Any) -> tuple[Piece, ...]:
    if isinstance(pieces, str | bytes) or not isinstance(pieces, Iterable):
        raise InputError(
            f"pieces must be (length, quantity) pairs, Piece objects or a DataFrame, not {pieces!r}."
        )
    found, problems = [], []
    for number, piece in enumerate(pieces.items() if isinstance(pieces, Mapping) else pieces, start=1):
        try:
            found.append(piece if isinstance(piece, Piece) else _from_pair(piece))
        except InputError as error:
            problems.append(f"piece {number}: {error}")
    if problems:
        raise InputError(*problems)
    return tuple(found)


def _from_pair(pair: Any) -> Piece:
    if isinstance(pair, str) or not isinstance(pair, Collection) or not 2 <= len(pair) <= 5:
        raise InputError(f"{pair!r} is not a (length, quantity) pair.")
    return Piece(*pair)


def stock_from(stock: Any) -> tuple[Stock, ...]:
    """A length, a Stock, several of either, or {length: count}."""
    if is_frame(stock):
        raise InputError("solve takes no DataFrame as its stock. Give Stock objects, or call solve_list.")
    if isinstance(stock, Mapping):
        return tuple(Stock(length, count) for length, count in stock.items())
    rows: Any = stock if isinstance(stock, Iterable) and not isinstance(stock, str | bytes) else [stock]
    return tuple(row if isinstance(row, Stock) else Stock(row) for row in rows)
