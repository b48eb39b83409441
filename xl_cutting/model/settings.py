"""How the saw cuts, and what to aim for."""

from dataclasses import dataclass
from typing import Literal, TypeAlias, get_args

from xl_cutting.model.fields import above_zero, not_negative, one_of, optional, set_field, truth, whole
from xl_cutting.model.lengths import Exact, Number, exact

Prefer: TypeAlias = Literal["leftover", "setups", "speed"]
Method: TypeAlias = Literal["auto", "paper"]
Square: TypeAlias = Literal["0", "90", "either"]
PREFERENCES: tuple[Prefer, ...] = get_args(Prefer)
METHODS: tuple[Method, ...] = get_args(Method)


@dataclass(frozen=True, init=False)
class Settings:
    kerf: Exact
    trim_start: Exact
    trim_end: Exact
    min_leftover: Exact | None
    max_pieces: int | None
    prefer: Prefer
    method: Method
    time_limit: float
    clamp: Exact
    depth: Exact | None
    turn: bool
    lap: Exact | None
    min_part: Exact | None
    square: Square  # what the list calls a square cut. A piece's angles always count from square.

    def __init__(
        self,
        *,
        kerf: Number = 0,
        trim_start: Number = 0,
        trim_end: Number = 0,
        min_leftover: Number | None = None,
        max_pieces: Number | None = None,
        prefer: str = "leftover",
        method: str = "auto",
        time_limit: Number = 10,
        clamp: Number = 0,
        depth: Number | None = None,
        turn: bool = False,
        lap: Number | None = None,
        min_part: Number | None = None,
        square: str = "0",
    ) -> None:
        most = "number of pieces on a bar"
        values = {
            "kerf": not_negative(kerf, "kerf"),
            "trim_start": not_negative(trim_start, "start trim"),
            "trim_end": not_negative(trim_end, "end trim"),
            "min_leftover": optional(min_leftover, "shortest leftover"),
            "max_pieces": None if max_pieces is None else above_zero(whole(max_pieces, most), most),
            "prefer": one_of(prefer, PREFERENCES, "prefer"),
            "method": one_of(method, METHODS, "method"),
            "time_limit": float(above_zero(exact(time_limit, "time limit"), "time limit")),
            "clamp": optional(clamp, "clamp") or 0,
            "depth": optional(depth, "depth") or None,
            "turn": truth(turn, "turn"),
            "lap": optional(lap, "lap"),
            "min_part": optional(min_part, "shortest part"),
            "square": one_of(square, get_args(Square), "square"),
        }
        for name, value in values.items():
            set_field(self, name, value)
