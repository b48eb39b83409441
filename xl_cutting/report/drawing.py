"""One bar to scale, as boxes on a grid of narrow columns."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import groupby
from typing import Literal

from xl_cutting.model import Exact, Pattern, Settings
from xl_cutting.report.labels import Labels
from xl_cutting.report.words import Ruler

GRID = 180  # columns for the longest bar of a material

_NARROWEST = 2.5  # columns; equal pieces that are narrower share one box


@dataclass(frozen=True)
class Box:
    kind: Literal["piece", "leftover", "scrap", "trim"]
    start: int
    width: int
    lines: tuple[str, ...] = ()  # the most important first


def boxes(
    pattern: Pattern, labels: list[Labels], settings: Settings, longest: Exact, ruler: Ruler
) -> list[Box]:
    """Each edge goes to the nearest column, so errors never add up. What rounds to nothing is left out."""
    scale = Fraction(GRID, longest)
    parts = list(_parts(pattern, labels, settings, scale, ruler))
    total = max(1, round(pattern.stock * scale))
    drawn, start = [], 0
    for position, (box, end) in enumerate(parts):
        edge = total if position == len(parts) - 1 else min(total, round(end * scale))
        if edge > start:
            drawn.append(Box(box.kind, start, edge - start, box.lines))
            start = edge
    return drawn


def _parts(
    pattern: Pattern, labels: list[Labels], settings: Settings, scale: Fraction, ruler: Ruler
) -> Iterator[tuple[Box, Exact]]:
    """Each box, not yet placed, with where on the bar it ends."""
    end = settings.trim_start
    yield Box("trim", 0, 0), end
    for length, run in groupby(zip(pattern.pieces, labels, strict=True), key=lambda piece: piece[0]):
        names = [[label for label, _ in piece_labels if label] for _, piece_labels in run]
        groups = [names] if length * scale < _NARROWEST else [[piece] for piece in names]
        for group in groups:
            end += len(group) * (length + settings.kerf)
            figure = ruler.figure(length) if len(group) == 1 else f"{len(group)} x {ruler.figure(length)}"
            label = ", ".join(dict.fromkeys(name for piece in group for name in piece))
            yield Box("piece", 0, 0, (figure, label) if label else (figure,)), end
    if pattern.residue:
        kind: Literal["leftover", "scrap"] = "leftover" if pattern.reusable else "scrap"
        yield Box(kind, 0, 0, (ruler.figure(pattern.residue), kind)), end + pattern.residue
    if settings.trim_end:
        yield Box("trim", 0, 0), pattern.stock
