"""`solve`: one material, from numbers."""

import warnings
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any, TypeAlias

from xl_cutting.api.arguments import is_frame, is_headed, pieces_from, sheet_of, stock_from
from xl_cutting.model import InputError, Job, Number, Order, Piece, Plan, Settings, Stock, split_by_material
from xl_cutting.model.settings import Square

if TYPE_CHECKING:
    import pandas as pd

Pieces: TypeAlias = "Iterable[Piece | tuple[Number, Number]] | pd.DataFrame"


def solve(
    pieces: Pieces,
    stock: Number | Stock | Iterable[Number | Stock] | Mapping[Number, Number | None],
    *,
    kerf: Number = 0,
    trim_start: Number = 0,
    trim_end: Number = 0,
    min_leftover: Number | None = None,
    max_pieces: int | None = None,
    prefer: str = "leftover",
    method: str = "auto",
    time_limit: float = 10,
    depth: Number | None = None,
    turn: bool = False,
    clamp: Number = 0,
    lap: Number | None = None,
    min_part: Number | None = None,
) -> Plan:
    """Plan one material. Raises InputError for bad input.

    `pieces` is (length, quantity) pairs, Piece objects or a DataFrame. `stock` is a length, a Stock,
    several of either, or {length: count}.
    `prefer` is "leftover", "setups" or "speed"; `method` is "auto" or "paper".
    Mitred pieces nest where the section's `depth` is given, and may be turned over or round with `turn`.
    With a `lap`, a piece that is longer than any stock is made from parts of at least `min_part`.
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
        depth=depth,
        turn=turn,
        clamp=clamp,
        lap=lap,
        min_part=min_part,
    )
    listed, square = _from_frame(pieces) if is_frame(pieces) else (pieces_from(pieces), settings.square)
    order = Order("", listed, stock_from(stock), replace(settings, square=square))
    jobs = split_by_material(order) or (Job((), order.stock, settings),)
    if len(jobs) > 1:
        names = ", ".join(f'"{job.material}"' for job in jobs)
        raise InputError(
            f"solve plans one material, and these pieces are of {names}. Call solve_list for them all."
        )
    return plan_materials(jobs, settings.time_limit)[0]


def _from_frame(frame: Any) -> tuple[tuple[Piece, ...], Square]:
    """By the same reader as a file. Columns with no names are the length and the quantity."""
    from xl_cutting.reading import Choices, Options
    from xl_cutting.reading.demand import read_demand
    from xl_cutting.reading.tables.rows.lines import ZERO_QUANTITY

    if frame.empty:
        return (), "0"
    demand = read_demand(sheet_of(frame), Choices(Options()), in_order=not is_headed(frame))
    if demand.doubts.problems:
        raise InputError(*demand.doubts.problems)
    for warning in demand.doubts.warnings:
        warnings.warn(str(warning), stacklevel=3)
    units = {length.unit for length, *_ in demand.rows}
    if len(units) > 1 and units != {"ft", "in"}:
        raise InputError(
            "the DataFrame's lengths are in several units. Give them all in the unit of the stock."
        )
    for row in demand.skipped:
        if row.reason != ZERO_QUANTITY:
            warnings.warn(f"{row.place} was skipped: {row.reason}", stacklevel=3)
    return demand.into("in" if len(units) > 1 else None), demand.mitres.square
