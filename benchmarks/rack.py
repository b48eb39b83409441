"""Real stock: many materials at once, and a year of orders through one rack."""

import random
from collections import Counter
from collections.abc import Callable
from functools import partial
from itertools import chain, repeat

from benchmarks.common import first_fit_decreasing, order, print_table, timed
from xl_cutting import Piece, Stock, solve
from xl_cutting.model import Order, Settings
from xl_cutting.workflow import plan_order

_BAR, _KERF, _KEEP = 6000, 3, 500

Week = list[tuple[int, int]]
# For each bar: its length, whether it is an offcut, its residue, and whether that is kept.
Cut = list[tuple[int, bool, int, bool]]


def materials() -> None:
    """Three stock lengths for each material and 300 offcuts in all, under the default time limit."""
    header = [
        "materials",
        "lengths each",
        "s",
        "pieces uncut",
        "cost proven",
        "residue proven",
        "cost over its bound",
        "offcuts cut",
    ]
    print_table(header, [_materials(60, 20), _materials(1, 20)])


def _materials(count: int, lengths: int) -> list[object]:
    chance, pieces, stock = random.Random(0), [], []
    for name in (f"Profile {number}" for number in range(count)):
        wanted = order(chance, lengths, 200, 3500, 12 if count > 1 else 60)
        pieces += [Piece(length, quantity, material=name) for length, quantity in wanted]
        stock += [
            Stock(n, cost=round(n * chance.uniform(0.0095, 0.0105), 2), material=name)
            for n in (6000, 7500, 12_000)
        ]
        stock += [Stock(n, material=name, offcut=True) for n in chance.sample(range(500, 4000), 300 // count)]
    outcome, seconds = timed(lambda: plan_order(Order("", tuple(pieces), tuple(stock), Settings(kerf=_KERF))))
    plans = outcome.plans
    gap = sum(plan.cost for plan in plans) / sum(plan.cost_bound for plan in plans) - 1
    uncut = sum(plan.pieces_uncut for plan in plans)
    proven = [sum(plan.cost_proven for plan in plans), sum(plan.residue_proven for plan in plans)]
    return [
        count,
        lengths,
        seconds,
        uncut,
        *proven,
        f"{float(gap):.2%}",
        sum(plan.offcuts_cut for plan in plans),
    ]


def year(years: int = 5) -> None:
    """52 weekly orders, each planned from the rack that the last one left. Totals over seeded years."""
    ways: dict[str, Callable[[Week, Counter[int]], Cut]] = {
        "Max R (prefer leftover)": partial(_ours, "leftover", _KEEP),
        "fewest bars (prefer speed)": partial(_ours, "speed", _KEEP),
        "first-fit decreasing": _first_fit,
        "Max R, with the default Min leftover": partial(_ours, "leftover", None),
    }
    rows = []
    for name, way in ways.items():
        bought, scrap, racked, offcuts = (
            sum(column) for column in zip(*(_year(way, seed) for seed in range(years)), strict=True)
        )
        rows.append([name, bought, scrap / 1000, racked / 1000, offcuts])
    print_table(
        ["planned by", "bars bought", "scrap (m)", "on the rack at the end (m)", "offcuts at the end"], rows
    )


def _year(way: Callable[[Week, Counter[int]], Cut], seed: int) -> tuple[int, int, int, int]:
    chance, rack, bought, scrap = random.Random(seed), Counter[int](), 0, 0
    for _ in range(52):
        for length, is_offcut, residue, kept in way(
            order(chance, chance.randint(4, 10), 300, 3200, 6), +rack
        ):
            rack[length] -= is_offcut
            bought += not is_offcut
            rack[residue] += kept
            scrap += residue * (not kept)
    return bought, scrap, sum(rack.elements()), rack.total()


def _ours(prefer: str, keep: int | None, week: Week, rack: Counter[int]) -> Cut:
    stock = [Stock(_BAR), *(Stock(length, count, offcut=True) for length, count in rack.items())]
    plan = solve(week, stock, kerf=_KERF, min_leftover=keep, prefer=prefer)
    return [
        (int(p.stock), p.offcut, int(p.residue), p.reusable) for p in plan.patterns for _ in range(p.count)
    ]


def _first_fit(week: Week, rack: Counter[int]) -> Cut:
    """The offcuts first, shortest first, and then new bars."""
    capacities = (length + _KERF for length in chain(sorted(rack.elements()), repeat(_BAR)))
    bars = first_fit_decreasing([(length + _KERF, quantity) for length, quantity in week], capacities)
    left = [(room - _KERF, max(0, room - _KERF - sum(held))) for room, held in bars]
    return [(length, length != _BAR, residue, residue >= _KEEP) for length, residue in left]
