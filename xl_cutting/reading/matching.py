"""Naming materials alike in a list and in its stock, where the two are laid out differently."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace

from xl_cutting.model import Piece, Stock, material_key
from xl_cutting.reading.cells.grid import text_of
from xl_cutting.reading.cells.vocabulary import header_kind

_COLOURS = ("colour", "finish")
_MAY_NAME = (None, "code", "stock", "description", "type", "part number", "maybe label", "label", *_COLOURS)


def with_the_lists_materials(
    stock: Sequence[Stock], materials: Collection[str], coloured: bool
) -> Sequence[Stock]:
    """A column such as an article is part of the stock's material if the list's names show it.

    So is a colour, if the list has colours too.
    """
    wanted = set(map(material_key, materials)) - {""}

    def matches(rows: Sequence[Stock]) -> int:
        return len(wanted.intersection(material_key(row.material) for row in rows))

    colours = _headers(stock, _COLOURS)[:1] if coloured else []
    plain = [_with(row, colours[0], first=False) for row in stock] if colours else stock
    if not wanted or matches(plain):
        return plain
    named = [
        [_with(row, header, first) for row in plain]
        for header in _headers(stock, _MAY_NAME)
        for first in (True, False)
    ]
    best = max(named, key=matches, default=plain)
    return best if 2 * matches(best) >= len(wanted) else plain


def _headers(stock: Sequence[Stock], kinds: Collection[str | None]) -> list[str]:
    filled = (header for row in stock for header, cell in row.extra if cell is not None)
    return [header for header in dict.fromkeys(filled) if header_kind(header) in kinds]


def _with(row: Stock, header: str, first: bool) -> Stock:
    part = text_of(dict(row.extra).get(header))
    if material_key(row.material).endswith(material_key(part)):  # as on an earlier plan's Next stock
        return row
    return replace(row, material=" ".join([part, row.material] if first else [row.material, part]).strip())


def colourless(uncoloured: Mapping[str, str], stock: Sequence[Stock]) -> dict[str, str]:
    """The materials that the stock has only under their plain names, with those names.

    A stock that knows no colours shows that the pieces get theirs once they are cut.
    """
    stocked = {material_key(row.material) for row in stock if row.material or row.count}
    coloured = {
        material_key(plain)
        for name, plain in uncoloured.items()
        if name != plain and material_key(name) in stocked
    }
    return {
        name: plain
        for name, plain in uncoloured.items()
        if name != plain and material_key(plain) in stocked - coloured
    }


def renamed(pieces: tuple[Piece, ...], names: Mapping[str, str]) -> tuple[Piece, ...]:
    return tuple(replace(p, material=names.get(p.material, p.material)) for p in pieces) if names else pieces
