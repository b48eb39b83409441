"""What the question comes back with."""

from dataclasses import dataclass

from xl_cutting.solver.core import Solution


@dataclass(frozen=True)
class Answer:
    """To "can it be done?": a solution, a proof that there is none, or neither."""

    solution: Solution | None = None
    impossible: bool = False

    @property
    def verdict(self) -> bool | None:
        return True if self.solution is not None else False if self.impossible else None


UNKNOWN = Answer()
IMPOSSIBLE = Answer(impossible=True)
