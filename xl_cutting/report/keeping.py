"""Never writing over someone's work: a plan is sealed, and any file that is not a sealed plan is kept."""

import zipfile
from datetime import date
from io import BytesIO
from itertools import count
from pathlib import Path

from openpyxl import Workbook

from xl_cutting.model.digest import digest
from xl_cutting.model.history import History, Start, includes, lists_since
from xl_cutting.model.names import PLAN_SUFFIX
from xl_cutting.report.saving import move, write_atomically
from xl_cutting.report.streaming import Archive

_PROPERTIES = "docProps/core.xml"
_BLANK = "seal-to-come"


def _seal(archive: zipfile.ZipFile) -> bytes:
    """Changes with any part of the workbook but its properties, which hold it."""
    parts = sorted(
        (part.filename, part.CRC, part.file_size)
        for part in archive.infolist()
        if part.filename != _PROPERTIES
    )
    return digest(parts, 32).encode()


class _SealingArchive(Archive):
    """Holds the properties back until all else is written."""

    _properties: bytes | None = None

    def writestr(self, name, data, *more, **named) -> None:  # type: ignore[no-untyped-def, override]
        if name == _PROPERTIES:
            self._properties = data
        else:
            super().writestr(name, data, *more, **named)

    def close(self) -> None:
        if self._properties:
            sealed, self._properties = self._properties.replace(_BLANK.encode(), _seal(self)), None
            super().writestr(_PROPERTIES, sealed)
        super().close()


def is_untouched(path: Path) -> bool:
    try:
        with zipfile.ZipFile(path) as archive:
            return _seal(archive) in archive.read(_PROPERTIES)
    except Exception:  # whatever it is, it is no plan of ours
        return False


def other_name(path: Path, why: str) -> Path:
    """A free one: "order (kept).plan.xlsx". A plan keeps its ending, so that it is not taken for a list."""
    ending = len(PLAN_SUFFIX if path.name.lower().endswith(PLAN_SUFFIX) else path.suffix)
    stem, suffix = path.name[: len(path.name) - ending], path.name[len(path.name) - ending :]
    names = (path.with_name(f"{stem} ({why}{f' {n}' * (n > 1)}){suffix}") for n in count(1))
    return next(name for name in names if not name.exists())


def what_to_keep(path: Path, old: History, new: History, start: Start) -> tuple[Path | None, str]:
    """Where the file at `path` must go before a plan takes its place, and what to tell the user.

    `old` is that file's history, and `new` the plan's.
    """
    if not path.is_file():
        return None, ""
    kept = other_name(path, "kept")
    if includes(start.history, old):
        return kept, f"{path.name} is an earlier plan that the stock includes. It is kept as {kept.name}."
    if lists_since(old, start.history) - lists_since(new, start.history) and not _is_a_draft(path, start):
        return kept, (
            f"a later plan, {path.name}, was already made from this stock, for other pieces. "
            f"It is kept as {kept.name}. If it was cut, this stock is out of date: "
            "plan again with the last plan or overview that was cut as --stock."
        )
    if is_untouched(path):
        return None, ""
    return kept, f"{path.name} was already there, and may hold work of yours. It is kept as {kept.name}."


def _is_a_draft(path: Path, start: Start) -> bool:
    """A list that changes on the day of its plan is being corrected, unless its name serves every order."""
    return not start.has_an_outputs_name and date.fromtimestamp(path.stat().st_mtime) == date.today()


def save_plan(book: Workbook, path: Path, kept: Path | None) -> None:
    book.properties.identifier, data = _BLANK, BytesIO()
    _SealingArchive(data, book).save()
    if kept:
        move(path, kept)
    try:
        write_atomically(data.getvalue(), path)
    except BaseException:
        if kept:
            move(kept, path)
        raise
