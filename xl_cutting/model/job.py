"""What is asked for: pieces, stock and settings, and the job of one material."""

import math
from collections import Counter
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Literal, TypeAlias, get_args

from xl_cutting.model.errors import InputError, Place, Problem
from xl_cutting.model.lengths import Exact, Number, exact, show, tidy

Prefer: TypeAlias = Literal["leftover", "setups", "speed"]
Method: TypeAlias = Literal["auto", "paper"]
PREFERENCES: tuple[Prefer, ...] = get_args(Prefer)
METHODS: tuple[Method, ...] = get_args(Method)

MAX_LENGTHS = 5_000  # distinct lengths in one material
MAX_TOTAL_PIECES = 10_000_000
MAX_ON_A_BAR = 20_000

# Piece, Stock and Settings take any number and hold an exact one, so each writes its own __init__.
_set = object.__setattr__  # as a frozen dataclass sets its fields


def _above_zero(value: Exact, what: str) -> Exact:
    if value <= 0:
        raise InputError(f"the {what} {show(value)} must be more than zero.")
    return value


def _not_negative(value: object, what: str) -> Exact:
    number = exact(value, what)
    if number < 0:
        raise InputError(f"the {what} {show(number)} must be zero or more.")
    return number


def _whole(value: object, what: str) -> int:
    number = _not_negative(value, what)
    if not isinstance(number, int):
        raise InputError(f"the {what} {show(number)} is not a whole number.")
    return number


def _one_of(value: object, choices: tuple[str, ...], what: str) -> object:
    if value not in choices:
        raise InputError(f'{what} cannot be "{value}": choose {", ".join(choices[:-1])} or {choices[-1]}.')
    return value


@dataclass(frozen=True, init=False)
class Piece:
    """A length that was ordered."""

    length: Exact
    quantity: int
    label: str
    material: str

    def __init__(self, length: Number, quantity: Number = 1, label: str = "", material: str = "") -> None:
        _set(self, "length", _above_zero(exact(length, "length"), "length"))
        _set(self, "quantity", _whole(quantity, "quantity"))
        _set(self, "label", str(label or ""))
        _set(self, "material", str(material or ""))


@dataclass(frozen=True, init=False)
class Stock:
    """What pieces are cut from. No count means as many as needed, or one for an offcut."""

    length: Exact
    count: int | None
    cost: Exact | None
    material: str
    offcut: bool
    extra: tuple[tuple[str, object], ...]  # the user's own columns, as (header, value)
    place: Place | None = field(compare=False, repr=False)  # where the row was read
    traits: tuple[str, ...] = field(compare=False, repr=False)  # headers of `extra` that leftovers inherit

    def __init__(
        self,
        length: Number,
        count: Number | None = None,
        cost: Number | None = None,
        material: str = "",
        offcut: bool = False,
        extra: tuple[tuple[str, object], ...] = (),
        place: Place | None = None,
        traits: tuple[str, ...] = (),
    ) -> None:
        if offcut not in (True, False):
            raise InputError(f"offcut must be True or False, not {offcut!r}.")
        _set(self, "length", _above_zero(exact(length, "stock length", math.floor), "stock length"))
        _set(self, "count", (1 if offcut else None) if count is None else _whole(count, "count"))
        _set(self, "cost", None if cost is None else _not_negative(cost, "cost"))
        _set(self, "material", str(material or ""))
        _set(self, "offcut", bool(offcut))
        _set(self, "extra", extra)
        _set(self, "place", place)
        _set(self, "traits", traits)
        if self.cost == 0 and not offcut:
            raise InputError(
                f"the cost 0 would make bars of {show(self.length)} free. "
                "Give their price, leave the cost empty, or mark them as offcuts."
            )

    @property
    def bar_cost(self) -> Exact:
        """What one bar adds to the cost of a plan."""
        if self.cost is not None:
            return self.cost
        return 0 if self.offcut else self.length


@dataclass(frozen=True, init=False)
class Settings:
    """How the saw cuts, and what to aim for."""

    kerf: Exact
    trim_start: Exact
    trim_end: Exact
    min_leftover: Exact | None
    max_pieces: int | None
    prefer: Prefer
    method: Method
    time_limit: float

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
    ) -> None:
        most = "number of pieces on a bar"
        _set(self, "kerf", _not_negative(kerf, "kerf"))
        _set(self, "trim_start", _not_negative(trim_start, "start trim"))
        _set(self, "trim_end", _not_negative(trim_end, "end trim"))
        _set(
            self,
            "min_leftover",
            None if min_leftover is None else _not_negative(min_leftover, "shortest leftover"),
        )
        _set(self, "max_pieces", None if max_pieces is None else _above_zero(_whole(max_pieces, most), most))
        _set(self, "prefer", _one_of(prefer, PREFERENCES, "prefer"))
        _set(self, "method", _one_of(method, METHODS, "method"))
        _set(self, "time_limit", float(_above_zero(exact(time_limit, "time limit"), "time limit")))


@dataclass(frozen=True)
class Job:
    """The pieces of one material, and the stock that serves it. `unit` is for messages alone."""

    pieces: tuple[Piece, ...]
    stock: tuple[Stock, ...]
    settings: Settings = field(default_factory=Settings)
    material: str = ""
    unit: str | None = None

    def __post_init__(self) -> None:
        if problems := [*self._size_problems(), *self._unit_problems(), *self._cost_problems()]:
            raise InputError(*problems)

    @cached_property
    def demand(self) -> dict[Exact, int]:
        """The quantity of each length, longest first."""
        quantities: Counter[Exact] = Counter()
        for piece in self.pieces:
            quantities[piece.length] += piece.quantity
        return dict(sorted((+quantities).items(), reverse=True))

    @cached_property
    def min_leftover(self) -> Exact:
        if (given := self.settings.min_leftover) is not None:
            return given
        tenth = tidy(Fraction(max((row.length for row in self.stock), default=0), 10))
        return min([tenth, *self.demand])

    def usable(self, stock_length: Exact) -> Exact:
        return tidy(stock_length - self.settings.trim_start - self.settings.trim_end)

    def residue(self, stock_length: Exact, total: Exact, pieces: int) -> Exact:
        """What remains of a bar once so many pieces, of this total length, are cut from it."""
        return max(0, tidy(self.usable(stock_length) - total - pieces * self.settings.kerf))

    def is_leftover(self, residue: Exact) -> bool:
        return residue > 0 and residue >= self.min_leftover

    @property
    def of_material(self) -> str:
        """Words that name the material in a message, if it has a name."""
        return f' of "{self.material}"' if self.material else ""

    def _size_problems(self) -> list[Problem]:
        sizes = [
            (len(self.demand), MAX_LENGTHS, "distinct lengths"),
            (sum(self.demand.values()), MAX_TOTAL_PIECES, "pieces"),
        ]
        return [
            Problem(f"there are {size:,} {what}{self.of_material}; the limit is {limit:,}. Split the list.")
            for size, limit, what in sizes
            if size > limit
        ]

    def _unit_problems(self) -> list[Problem]:
        room, held = max((row.length for row in self.stock), default=0), 0
        for length, quantity in (
            reversed(self.demand.items()) if sum(self.demand.values()) > MAX_ON_A_BAR else ()
        ):
            pieces = min(quantity, room // (length + self.settings.kerf))
            room, held = room - pieces * (length + self.settings.kerf), held + pieces
        if min(held, self.settings.max_pieces or held) <= MAX_ON_A_BAR:
            return []
        message = f"one bar would hold {held:,} pieces{self.of_material}; the limit is {MAX_ON_A_BAR:,}."
        return [Problem(f"{message} Check that the pieces and the stock are in the same unit.")]

    def _cost_problems(self) -> list[Problem]:
        to_buy = [row for row in self.stock if not row.offcut]
        if all(row.cost is None for row in to_buy):
            return []
        return [
            Problem(
                f"the {show(row.length, self.unit)} bars{self.of_material} have no cost, but other bars "
                "to buy have one. Give a cost on all of these rows, or on none.",
                row.place,
            )
            for row in to_buy
            if row.cost is None
        ]
