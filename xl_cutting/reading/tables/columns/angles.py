"""Which columns give the angles of the cuts."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise

from xl_cutting.model import Choice, InputError, InputWarning, Place
from xl_cutting.reading.cells.angles import has_degrees, hints_at_a_mitre, parse_angles
from xl_cutting.reading.cells.sections import SECTION
from xl_cutting.reading.cells.vocabulary import folded, means, mentions
from xl_cutting.reading.tables.columns.answers import Answers, described
from xl_cutting.reading.tables.columns.looks import USUAL_ANGLES, Column
from xl_cutting.reading.tables.columns.roles import NONE, AngleColumns, Doubts

_MOST = 0.7  # of the filled cells
_TWO_ANGLES, _STARTS_AS_A_MITRE = re.compile(r"/|\d-\d"), re.compile(r"-?45(?!\d)")
_MAY_BE_ANGLES = (None, "other", "maybe length", "maybe side", "type", "note")


def angle_columns(free: Sequence[Column], answers: Answers, doubts: Doubts) -> AngleColumns:
    rotations = [c for c in free if mentions("rotation", c.header) and c.kind in ("angle", None, "note")]
    directions = answers.named.get("direction", [c for c in free if _is_direction(c)])
    others = [c for c in free if c not in (*rotations, *directions) and not mentions("direction", c.header)]
    found = answers.named["angle"] if "angle" in answers.named else _found(others, doubts)
    if not found:
        return AngleColumns()
    second = [c for c in found if mentions("second_plane", c.header)]
    if len(second) in (0, len(found)):
        second = found[2:] * (len(found) == 4)
    first = [c for c in found if c not in second]
    if max(len(first), len(second)) > 2:
        _ask(found, doubts)
    return AngleColumns(
        _by_end(first[:2]),
        _by_end(second[:2]),
        next((c.number for c in directions), None),
        next((c.number for c in rotations if c.share(_is_angle) > _MOST), None),
    )


def _found(columns: Sequence[Column], doubts: Doubts) -> list[Column]:
    """In a bending schedule, an angle is that of a bend unless its header speaks of a cut."""
    bent = bool(columns) and _is_a_bending_schedule([*columns[0].table.headers.values()])
    about_cuts = [
        c
        for c in columns
        if not mentions("other_angle", c.header)
        and (not bent or mentions("cut", c.header) or mentions("mitre", c.header))
    ]
    found = [c for c in about_cuts if _holds_angles(c)]
    ends = [c for run in _runs_of_ends(about_cuts) if _are_angles(run, found) for c in run]
    found = [c for c in about_cuts if c in found or c in ends]
    found = found if any(column.filled for column in found) else []
    if column := next(
        (c for c in about_cuts if c not in found and _may_tell_of_angles(c, alone=not found)), None
    ):
        message = (
            f"column {column.name} may say how the ends are cut, but cannot be read "
            f"as angles ({column.examples}), "
            "so those cuts are planned as square. Write them in degrees, as 45/90, under the header Angles."
        )
        doubts.warnings.append(InputWarning("list", message, _place(column)))
    return found


def _runs_of_ends(columns: Sequence[Column]) -> Iterator[list[Column]]:
    """Neighbours such as "Cut 1" and "Cut 2", whose figures could all be angles."""
    ends = [
        c for c in columns if c.kind in _MAY_BE_ANGLES and mentions("end", c.header) and _may_be_angles(c)
    ]
    for _, run in groupby(enumerate(ends), lambda pair: pair[1].number - pair[0]):
        yield [column for _, column in run]


def _may_be_angles(column: Column) -> bool:
    return (not column.filled or column.share(_is_angle) > _MOST) and all(
        size <= 180 for size in _sizes(column)
    )


def _are_angles(run: Sequence[Column], found: Sequence[Column]) -> bool:
    """They stand or fall together: an odd angle, or none but square, must not lose one end."""
    if len(run) < 2 or not all(map(_names_a_cut, run)):
        return len(run) == 2 and any(column in found for column in run)
    sizes = [size for column in run for size in _sizes(column)]
    usual = sum(size in USUAL_ANGLES for size in sizes)
    return any(column in found for column in run) or (
        2 * usual > len(sizes) and not {0, 45, 90}.isdisjoint(sizes)
    )


def _names_a_cut(column: Column) -> bool:
    return mentions("end", column.header) and (
        mentions("cut", _spaced(column)) or mentions("mitre", column.header)
    )


def _sizes(column: Column) -> list[float]:
    written = (parse_angles(text) for text in column.texts if text and _is_angle(text))
    return [abs(float(angle)) for angles in written for angle in angles if angle is not None]


def _is_a_bending_schedule(headers: Sequence[str]) -> bool:
    words = set(map(folded, headers))
    legs = any(mentions("diameter", header) for header in headers) and (
        {"a", "b"} <= words or "shape" in words
    )
    return legs or any(mentions("bending", header) for header in headers)


def _may_tell_of_angles(column: Column, alone: bool) -> bool:
    if column.kind == "angle" and column.filled:
        return mentions("mitre", column.header) or column.share(SECTION.search) < 0.5
    if column.kind not in _MAY_BE_ANGLES or not column.filled:
        return False
    sided = mentions("near_end", _spaced(column)) or mentions("far_end", _spaced(column))
    if _names_a_cut(column) and (
        column.share(_STARTS_AS_A_MITRE.match) or (sided and _may_be_angles(column))
    ):
        return True
    return alone and column.share(hints_at_a_mitre) > 0


def _holds_angles(column: Column) -> bool:
    sizes = set(_sizes(column))
    in_degrees, slashed = (
        column.share(has_degrees) > _MOST or "°" in column.header,
        column.share(_TWO_ANGLES.search) > _MOST,
    )
    if mentions("mitre", column.header) and not in_degrees and sizes - {0} and sizes <= {0, 1, 2}:
        return False  # how many ends are mitred
    if column.kind == "angle":
        sides = (
            slashed and not in_degrees and sizes.isdisjoint({0, 45, 90}) and not sizes <= USUAL_ANGLES
        )  # 60/40
        return not column.filled or (
            column.share(_is_angle) >= 0.5 and not sides and not mentions("radians", column.header)
        )
    if column.kind not in _MAY_BE_ANGLES or column.share(_is_angle) <= _MOST:
        return False
    if in_degrees:
        return not mentions("temperature", column.header)
    usual = sizes <= USUAL_ANGLES and (bool(sizes & {45, 90}) or mentions("mitre", column.header))
    return usual and (
        mentions("end", column.header) or (slashed and 45 in sizes and column.kind != "maybe side")
    )


def _is_angle(text: str) -> bool:
    """50x50 under "Angle" is a section, and 45x45 there may be too."""
    try:
        sized = bool(re.search(r"\d\d ?[x×]", text.casefold())) and not has_degrees(text)
        return not sized and all(abs(float(angle or 0)) <= 360 for angle in parse_angles(text))
    except InputError:
        return False


def _is_direction(column: Column) -> bool:
    known = column.share(lambda t: means("parallel", t) or means("frame", t) or mentions("two_planes", t))
    if mentions("parallel", column.header) and column.share(lambda t: means("yes", t) or means("no", t)) == 1:
        return (
            mentions("direction", column.header)
            or means("parallel", column.header)
            or mentions("ends", column.header)
        )
    if mentions("direction", column.header):
        return column.kind == "angle" or known >= 0.5
    return (
        means("ends", column.header)
        and column.share(lambda t: means("one_end", t) or means("frame", t)) > _MOST
    )


def _by_end(columns: Sequence[Column]) -> tuple[int | None, ...]:
    """One column for both ends, or one for each. A lone one that names its end leaves the other square.

    Beside no "Start angle", an "End angle" is that of both ends.
    """
    numbers: list[int | None] = [column.number for column in columns]
    sides = [mentions("far_end", _spaced(c)) - mentions("near_end", _spaced(c)) for c in columns]
    if len(columns) == 1 and sides[0] and "end" not in _spaced(columns[0]).split():
        return (*numbers, None)[:: -sides[0]]
    return tuple(numbers[::-1] if sides == [1, -1] else numbers)


def _spaced(column: Column) -> str:
    """ "Angle1" is "angle 1"."""
    words = folded(column.header)
    return f"{words[:-1]} {words[-1:]}" if words[-1:].isdigit() else words


def _place(column: Column) -> Place:
    return column.table.sheet.place(column.table.top, column.number)


def _ask(found: Sequence[Column], doubts: Doubts) -> None:
    table = found[0].table
    pairs = [
        Choice("+".join(table.reference(c.number) for c in pair), "; ".join(map(described, pair)))
        for pair in pairwise(found)
    ]
    message = "it is not clear which columns are the angles of the two ends."
    choices = [*pairs, Choice(NONE, "all cuts are square")]
    doubts.problems.append(table.question(message, "angle_column", choices, table.top, found[0].number))
