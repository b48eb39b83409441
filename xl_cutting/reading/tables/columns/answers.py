"""The columns that the user named: by header, by letter, as a product or as a sum."""

import re
from collections.abc import Callable, Mapping, Sequence

from xl_cutting.model import Choice, InputError
from xl_cutting.reading.cells.addresses import column_number
from xl_cutting.reading.cells.vocabulary import folded
from xl_cutting.reading.tables.columns.looks import Column
from xl_cutting.reading.tables.columns.roles import ANY_ORDER, HEADINGS, NONE, Quantity

_LETTER = re.compile(r"\$?([A-Za-z]{1,3})(:\$?\1)?", re.IGNORECASE)
_MOST_CHOICES = 26

Merit = Callable[[str, Column], float]  # how much a column looks like a role


def described(column: Column) -> str:
    return f'"{column.header}": {column.examples}' if column.header else column.examples


class Answers:
    """Raises InputError, with a question, for an answer that names no column or could name two."""

    def __init__(
        self, columns: Sequence[Column], answers: Mapping[str, str], merit: Merit, prefix: str
    ) -> None:
        self._columns, self._merit, self._prefix = columns, merit, prefix
        self._table = columns[0].table
        self.quantity: Quantity | None = None
        self.in_any_order = self.by_headings = False  # of the material
        self.named: dict[str, list[Column]] = {}
        for role, text in answers.items():
            if role in ("quantity", "count"):
                factors, spread = self._expression(role, text)
                self.quantity = Quantity(*(tuple(c.number for c in part) for part in (factors, spread)))
                self.named[role] = factors + spread
            elif role == "material":
                self.named[role] = self._material(text)
            else:
                self.named[role] = self._several(
                    role, text, (ANY_ORDER if ANY_ORDER in text else "+") * (role in ("angle", "label"))
                )
        self._refuse_double_use()

    def one(self, role: str) -> Column | None:
        return next(iter(self.named.get(role, ())), None)

    @property
    def taken(self) -> set[Column]:
        """A label may have another role too."""
        return {column for role, columns in self.named.items() if role != "label" for column in columns}

    def _refuse_double_use(self) -> None:
        figures = [column for role in ("length", "quantity", "count") for column in self.named.get(role, ())]
        if twice := next((column for column in figures if figures.count(column) > 1), None):
            both = "both the length and the quantity" if twice == self.one("length") else "counted twice"
            raise self._table.sheet.error(
                f"column {twice.name} cannot be {both}.", self._table.top, twice.number
            )

    def _expression(self, role: str, text: str) -> tuple[list[Column], list[Column]]:
        if self._headed(text) or role == "count":
            return self._several(role, text, ""), []
        if bracketed := re.fullmatch(r"(.+)\*\s*\((.+\+.+)\)", text):
            return self._several(role, bracketed[1], "*"), self._several(role, bracketed[2], "+")
        return ([], self._several(role, text, "+")) if "+" in text else (self._several(role, text, "*"), [])

    def _material(self, text: str) -> list[Column]:
        if self._headed(text) or folded(text) == NONE:
            return self._several("material", text, "")
        self.in_any_order = bool(re.fullmatch(rf"(?:{HEADINGS}|[A-Z]+:[A-Z]+|{ANY_ORDER})+", text))
        names = [name.strip() for name in text.split(ANY_ORDER if self.in_any_order else "+")]
        self.by_headings = HEADINGS in names
        return [self._one("material", name) for name in names if name != HEADINGS]

    def _several(self, role: str, text: str, sign: str) -> list[Column]:
        if folded(text) == NONE and role != "length":
            return []
        if sign and sign in text and not any(c.header.casefold() == text.casefold() for c in self._columns):
            return [self._one(role, name.strip()) for name in text.split(sign)]
        return [self._one(role, text)]

    def _headed(self, name: str) -> list[Column]:
        return [column for column in self._columns if column.header.casefold() == name.casefold()]

    def _one(self, role: str, name: str) -> Column:
        letter = _LETTER.fullmatch(name)
        lettered = [c for c in self._columns if letter and c.number == column_number(letter[1])]
        if letter and letter[2] and lettered:
            return lettered[0]
        words = folded(name)
        headed = (
            self._headed(name)
            or [c for c in self._columns if words and folded(c.header) == words]
            or [c for c in self._columns if len(name) > 2 and folded(c.header).startswith(words + " ")]
        )
        if (
            len(headed) == 1
            and lettered
            and self._merit(role, lettered[0]) > max(3, self._merit(role, headed[0]) + 1)
        ):
            message = (
                f'"{name}" could be column {lettered[0].name}, or column {headed[0].name} by its header.'
            )
            raise self._question(message, role, [*lettered, *headed])
        if len(found := headed or lettered) == 1:
            return found[0]
        message = (
            f'{"several columns are" if found else "no column is"} named "{name}", as asked for the {role}.'
        )
        raise self._question(
            message, role, sorted(found or self._columns, key=lambda c: -self._merit(role, c))
        )

    def _question(self, message: str, role: str, columns: Sequence[Column]) -> InputError:
        table = self._table
        choices = [
            Choice(table.reference(column.number), described(column)) for column in columns[:_MOST_CHOICES]
        ]
        setting = f"{self._prefix}{role}_column"
        return InputError(table.question(message, setting, choices, table.top, columns[0].number))
