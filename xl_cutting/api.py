"""`solve`, the way in from Python."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, TypeAlias

from xl_cutting.model import InputError, Job, Number, Order, Piece, Plan, Settings, Stock, split_by_material

if TYPE_CHECKING:
    import pandas as pd

Pieces: TypeAlias = "Iterable[Piece | tuple[Number, Number]] | pd.DataFrame"


def solve(
    pieces: Pieces,
    stock: Number | Stock | Iterable[Number | Stock],
    *,
    kerf: Number = 0,
    trim_start: Number = 0,
    trim_end: Number = 0,
    min_leftover: Number | None = None,
    max_pieces: int | None = None,
    prefer: str = "leftover",
    method: str = "auto",
    time_limit: float = 10,
) -> Plan:
    """Plan one material. Raises InputError for bad input.

    `pieces` is (length, quantity) pairs, Piece objects or a DataFrame. `stock` is a length, a Stock,
    or several of either. `prefer` is "leftover", "setups" or "speed"; `method` is "auto" or "paper".
    """
    from xl_cutting.solver import plan_materials

    settings = Settings(
        kerf=kerf,
        trim_start=trim_start,
        trim_end=trim_end,
        min_leftover=min_leftover,
        max_pieces=max_pieces,
        prefer=prefer,
        method=method,
        time_limit=time_limit,
    )
    order = Order("", _pieces(pieces), _stock(stock), settings)
    jobs = split_by_material(order) or (Job((), order.stock, settings),)
    if len(jobs) > 1:
        names = ", ".join(f'"{job.material}"' for job in jobs)
        raise InputError(f"solve plans one material, and these pieces are of {names}. Call it once for each.")
    return plan_materials(jobs, settings.time_limit)[0]


def _pieces(pieces: Pieces) -> tuple[Piece, ...]:
    return tuple(p if isinstance(p, Piece) else Piece(*p) for p in pieces)


def _stock(stock: Number | Stock | Iterable[Number | Stock]) -> tuple[Stock, ...]:
    rows = stock if isinstance(stock, Iterable) and not isinstance(stock, str | bytes) else [stock]
    return tuple(row if isinstance(row, Stock) else Stock(row) for row in rows)
