"""What can go wrong, and where."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Place:
    """A file, a sheet and a cell such as "B7". Any of them may be empty."""

    source: str = ""
    sheet: str = ""
    cell: str = ""

    @property
    def address(self) -> str:
        return "!".join(filter(None, (self.sheet, self.cell)))

    def __str__(self) -> str:
        return ", ".join(filter(None, (self.source, self.address)))


@dataclass(frozen=True)
class Problem:
    """One thing for the user to put right."""

    message: str
    place: Place | None = None

    def __str__(self) -> str:
        return f"{self.place}: {self.message}" if self.place and str(self.place) else self.message


class InputError(ValueError):
    """Bad input. Holds all of the problems that were found, and prints one a line."""

    def __init__(self, *problems: Problem | str) -> None:
        self.problems = tuple(Problem(p) if isinstance(p, str) else p for p in problems)
        super().__init__(*self.problems)

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


class PlanError(RuntimeError):
    """A plan failed its check. This is a fault of the program, and the plan is never shown."""
