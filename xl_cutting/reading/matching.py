"""Naming materials alike in a list and in its stock, where the two are laid out differently."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace

from xl_cutting.model import Piece, Stock, material_key
from xl_cutting.reading.cells.grid import text_of
from xl_cutting.reading.cells.vocabulary import header_kind

_MAY_NAME = (None, "code", "stock", "description", "colour", "maybe label", "label", "number")


def with_the_lists_materials(stock: Sequence[Stock], materials: Collection[str]) -> Sequence[Stock]:
    """A column such as an article or a colour is part of the stock's material if the list's names show it."""
    wanted = set(map(material_key, materials)) - {""}

    def matches(rows: Sequence[Stock]) -> int:
        return len(wanted.intersection(material_key(row.material) for row in rows))

    if not wanted or matches(stock):
        return stock
    headers = dict.fromkeys(
        header for row in stock for header, _ in row.extra if header_kind(header) in _MAY_NAME
    )
    named = [[_with(row, header, first) for row in stock] for header in headers for first in (True, False)]
    best = max(named, key=matches, default=stock)
    return best if 2 * matches(best) >= len(wanted) else stock


def _with(row: Stock, header: str, first: bool) -> Stock:
    part = text_of(dict(row.extra).get(header))
    return replace(row, material=" ".join([part, row.material] if first else [row.material, part]).strip())


def as_the_stock_names_them(
    pieces: Sequence[Piece], uncoloured: Mapping[str, str], stock: Sequence[Stock]
) -> tuple[Piece, ...]:
    """Where the stock knows no colours, a material ordered in one colour only goes by its plain name."""
    stocked = {material_key(row.material) for row in stock} - {""}
    keys = {material_key(name): material_key(plain) for name, plain in uncoloured.items()}
    plain = list(keys.values())
    renamed = {
        name: uncoloured[name]
        for name in uncoloured
        if (key := material_key(name)) not in stocked and keys[key] in stocked and plain.count(keys[key]) == 1
    }
    return tuple(replace(p, material=renamed[p.material]) if p.material in renamed else p for p in pieces)
