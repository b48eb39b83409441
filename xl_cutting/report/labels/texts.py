"""What each label says, from the rows of a Cut list."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from xl_cutting.model import SQUARE, Exact, InputError, exact, show
from xl_cutting.model.language import counted, tr
from xl_cutting.report.cut_list import About
from xl_cutting.report.words import named

MOST_LABELS = 20_000


@dataclass(frozen=True)
class Label:
    title: str
    length: str
    angles: str
    material: str
    place: str  # its bar and cut, and the job
    code: str


def labels_of(headers: Sequence[object], rows: Iterable[Sequence[object]], about: About) -> list[Label]:
    """A bar's leftover follows its pieces. Raises InputError."""
    columns = {key: headers.index(header) for key, header in about.headers.items() if header in headers}
    if missing := [about.headers[key] for key in ("bar", "cut", "length") if key not in columns]:
        raise InputError(f'the Cut list has lost its column "{missing[0]}". Click Solve again.')
    labels: list[Label] = []
    for row in rows:
        labels += _of_a_cut({key: row[at] for key, at in columns.items()}, about)
        if len(labels) > MOST_LABELS or "quantity" in columns:
            raise InputError(
                f"there are more than {counted(MOST_LABELS, 'label')}, which is the limit. Split the list."
            )
    return labels


def _text(cell: object) -> str:
    return (
        show(exact(cell)) if isinstance(cell, float) else " ".join(str("" if cell is None else cell).split())
    )


def _of_a_cut(cells: Mapping[str, object], about: About) -> Iterator[Label]:
    if cells["length"] is None:
        return
    ruler, (bar, cut, label, its_id) = (
        about.ruler,
        (_text(cells.get(key)) for key in ("bar", "cut", "label", "id")),
    )
    material, length = (
        named(_text(cells.get("material")), about.diameters),
        ruler.text(exact(cells["length"], "length")),
    )
    angles = _angle(cells.get("start"), about), _angle(cells.get("end"), about)
    slants = ruler.angles(angles) if angles != SQUARE else ""
    slants = tr("Two planes") if cells.get("planes") else slants
    place = " · ".join(filter(None, [tr("Bar {bar}, cut {cut}", bar=bar, cut=cut), about.job]))
    yield Label(
        label,
        length,
        slants,
        material,
        place,
        "|".join([f"{bar}.{cut}", length, slants, material, about.job, label]),
    )
    if cells.get("leftover") is not None:
        length = ruler.text(exact(cells["leftover"], "leftover"))
        place = " · ".join(filter(None, [tr("Bar {number}", number=bar), about.job]))
        code = "|".join([its_id, length, "", material, about.job, ""])
        yield Label(f"{tr('Leftover').upper()} {its_id}", length, "", material, place, code)


def _angle(cell: object, about: About) -> Exact:
    return (
        0
        if cell is None
        else 90 - exact(cell, "angle")
        if about.ruler.square == "90"
        else exact(cell, "angle")
    )
