"""Checks on the values that pieces, stock and settings are made from. Each raises InputError."""

from xl_cutting.model.errors import InputError
from xl_cutting.model.lengths import Exact, exact, show

# Piece, Stock and Settings take any number and hold an exact one, so each writes its own __init__.
set_field = object.__setattr__  # as a frozen dataclass sets its fields


def above_zero(value: Exact, what: str) -> Exact:
    if value <= 0:
        raise InputError(f"the {what} {show(value)} must be more than zero.")
    return value


def not_negative(value: object, what: str) -> Exact:
    number = exact(value, what)
    if number < 0:
        raise InputError(f"the {what} {show(number)} must be zero or more.")
    return number


def optional(value: object, what: str) -> Exact | None:
    return None if value is None else not_negative(value, what)


def whole(value: object, what: str) -> int:
    number = not_negative(value, what)
    if not isinstance(number, int):
        raise InputError(f"the {what} {show(number)} is not a whole number.")
    return number


def one_of(value: object, choices: tuple[str, ...], what: str) -> object:
    if value not in choices:
        raise InputError(f'{what} cannot be "{value}": choose {", ".join(choices[:-1])} or {choices[-1]}.')
    return value


def truth(value: object, what: str) -> bool:
    if value not in (True, False):
        raise InputError(f"{what} must be True or False, not {value!r}.")
    return bool(value)
