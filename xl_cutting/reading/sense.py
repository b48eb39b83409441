"""Whether the pieces, the stock and the saw make sense together."""

from collections.abc import Iterator, Mapping

from xl_cutting.model import (
    Exact,
    InputError,
    InputWarning,
    Order,
    Place,
    Problem,
    convert,
    material_key,
    show,
)
from xl_cutting.model.history import lists_in
from xl_cutting.reading.stock import StockList

_LONGEST_BARE = 100  # metres
_TINY = 300  # the longest piece goes so many times into a bar


def refuse_slip_of_units(order: Order, place: Place) -> None:
    """`place` is that of the kerf."""
    kerf, longest = order.settings.kerf, max(row.length for row in order.stock)
    if kerf * 10 > longest:
        message = (
            f"the kerf {show(kerf, order.unit)} is over a tenth of the longest stock, "
            f"{show(longest, order.unit)}, "
            "so one of them is probably in the wrong unit. Write each with its unit, such as 3mm."
        )
        raise InputError(Problem(message, place if place.sheet else Place(f"{order.source}, {place.source}")))


def warnings_about(order: Order, stock: StockList, lengths: Place) -> Iterator[InputWarning]:
    """`lengths` is the place of the list's header for them."""
    unit, cut, bars = (
        order.unit,
        {piece.length for piece in order.pieces},
        {row.length for row in order.stock},
    )
    bare = max((row.length for row, stated in stock.rows if not stated), default=0)
    if unit and convert(bare, unit, "m") > _LONGEST_BARE:
        # A bare 6000 beside a list in metres is in metres by the rules, and hardly what was meant.
        yield InputWarning(
            "stock", f"the bar length {show(bare)} was read as {show(bare, unit)}. If not, write its unit."
        )
    elif max(cut) * _TINY < min(bars):
        message = (
            f"the longest piece is only {show(max(cut), unit)}, on bars of {show(min(bars), unit)}. "
            "Check that this is the column of lengths, and that the list and the stock are in the same unit."
        )
        yield InputWarning("list", message, lengths)
    yield from _of_booking_twice(order)
    yield from _of_other_names(order)
    yield from _of_the_saw(order, max(bars))
    if cut <= bars and len(order.pieces) > 1:
        message = (
            "every piece is as long as a bar. If this column is the stock's length, "
            "name the pieces' with --column length=LETTER."
        )
        yield InputWarning("list", message, lengths)


def _of_booking_twice(order: Order) -> Iterator[InputWarning]:
    if order.list_mark in lists_in(order.history):
        message = (
            f'the stock already includes this very list, "{order.job}", so its pieces are cut a second time. '
            "Unless it was ordered again, leave it out, or plan it from the stock as it was before."
        )
        yield InputWarning("stock", message)


def _of_the_saw(order: Order, longest: Exact) -> Iterator[InputWarning]:
    saw = order.settings
    if "kerf" in order.unstated:
        message = (
            "no kerf is given, so the cuts take no room. "
            "Give the width of the saw's cut with --kerf (Kerf in Settings), or 0 if it has none."
        )
        yield InputWarning("settings", message)
    if saw.min_leftover and saw.min_leftover >= longest - saw.trim_start - saw.trim_end:
        message = (
            f"Min leftover is {show(saw.min_leftover, order.unit)}, "
            f"which no residue of a {show(longest, order.unit)} bar can reach, "
            "so every residue is scrap. Check its unit."
        )
        yield InputWarning("settings", message)


def _of_other_names(order: Order) -> Iterator[InputWarning]:
    stocked = {material_key(row.material): row.material for row in order.stock}
    missing = [name for name in order.tallies if material_key(name) not in stocked]
    if "" not in stocked and len(missing) == len(order.tallies):
        message = (
            "the stock has none of the list's materials: "
            f'it has "{next(iter(stocked.values()))}" where the list has "{missing[0]}". '
            "Name them alike, or choose their columns with --column material and --stock-column material."
        )
        yield InputWarning("stock", message)


def warnings_of_colours(plain: Mapping[str, str]) -> Iterator[InputWarning]:
    """`plain` has the materials that go without their colour."""
    first: dict[str, str] = {}
    for name, without in plain.items():
        if material_key(other := first.setdefault(material_key(without), name)) != material_key(name):
            message = (
                f'"{other}" and "{name}" may share a bar, as the stock has no colours. If they must not, '
                "give it theirs."
            )
            yield InputWarning("list", message)
            return
