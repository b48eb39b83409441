"""Writing a file so that it is either whole or not there, and the earlier one survives any failure."""

import os
import sys
import uuid
from contextlib import suppress
from io import BytesIO
from pathlib import Path
from typing import TYPE_CHECKING

from xl_cutting.model import InputError, Place, Problem

if TYPE_CHECKING:
    from openpyxl import Workbook

_IN_USE = "If it is open in Excel, close it and try again; or choose another place with -o."


def save(book: "Workbook", path: Path) -> None:
    data = BytesIO()
    book.save(data)
    write_atomically(data.getvalue(), path)


def write_atomically(data: bytes, path: Path) -> None:
    draft = path.with_name(f"~xl-cutting-{uuid.uuid4().hex[:8]}.tmp")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with draft.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    except OSError as error:
        raise _refusal(path, f"it cannot be written ({error.strerror}). {_IN_USE}") from error
    finally:
        with suppress(OSError):
            draft.unlink()


def check_writable(path: Path) -> None:
    """Fail before the search, and not after it."""
    try:
        if not path.exists():
            return
        path.open("r+b").close()
    except OSError as error:
        raise _refusal(path, f"it cannot be written ({error.strerror}). {_IN_USE}") from error
    # Only Windows locks an open workbook. Elsewhere the sign is a file that the program keeps beside it.
    for owner in () if sys.platform == "win32" else (f"~${path.name}", f".~lock.{path.name}#"):
        if path.with_name(owner).exists():
            raise _refusal(
                path, f"it is open in Excel or another program. Close it, or if it is closed, delete {owner}."
            )


def _refusal(path: Path, message: str) -> InputError:
    return InputError(Problem(message, Place(str(path))))
