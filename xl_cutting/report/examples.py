"""The orders that the template and the example workbooks hold."""

from xl_cutting.model import Order, Piece, Settings, Stock


def _pieces(*rows: tuple[int, int]) -> tuple[Piece, ...]:
    return tuple(Piece(length, quantity) for length, quantity in rows)


_TRIMS = frozenset({"trim_start", "trim_end"})  # left empty, so that a stock's own can apply
PAPER_1 = Order(
    "", _pieces((330, 9), (360, 5), (385, 11), (415, 12)), (Stock(1900),), unit="mm", unstated=_TRIMS
)
PAPER_1_ANSWER = (8, 1125)  # its bars, and its R
PAPER_2 = Order(
    "", _pieces((50, 7500), (40, 9061), (30, 11250), (20, 11253)), (Stock(130),), unit="cm", unstated=_TRIMS
)

_TUBE, _ANGLE, _FLAT = "SHS 40x40x3", "Angle 50x5", "Flat 40x6"


def _to_buy(length: int, cost: float, material: str, count: int | None = None) -> Stock:
    return Stock(length, count, cost, material, extra=(("Rack", None),))


def _rack(length: int, material: str, position: str) -> Stock:
    return Stock(length, material=material, offcut=True, extra=(("Rack", position),))


WORKSHOP = Order(
    "",
    (
        Piece(2140, 6, "Gate stile", _TUBE),
        Piece(1460, 9, "Gate rail", _TUBE),
        Piece(1460, 3, "Fence rail", _TUBE),
        Piece(985, 8, "Post", _TUBE),
        Piece(620, 6, "Brace", _TUBE),
        Piece(2380, 4, "Frame side", _ANGLE),
        Piece(1175, 6, "Frame end", _ANGLE),
        Piece(450, 10, "Bracket", _ANGLE),
        Piece(1890, 5, "Top strap", _FLAT),
        Piece(760, 12, "Infill", _FLAT),
        Piece(180, 16, "Tab", _FLAT),
    ),
    (
        _to_buy(6000, 38.5, _TUBE),
        _to_buy(7500, 46, _TUBE, count=4),
        _to_buy(6000, 27.9, _ANGLE),
        _to_buy(4000, 11.2, _FLAT),
        _to_buy(6000, 15.9, _FLAT),
        _rack(2350, _TUBE, "A1"),
        _rack(1520, _TUBE, "A2"),
        _rack(4100, _TUBE, "A3"),
        _rack(3300, _ANGLE, "B1"),
        _rack(940, _ANGLE, "B2"),
        _rack(2050, _FLAT, "C1"),
    ),
    Settings(kerf=3, trim_start=10, min_leftover=500),
    unit="mm",
)
