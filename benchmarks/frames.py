"""Mitred orders, nested and not."""

import random
import statistics
from functools import partial
from typing import Any

from benchmarks.common import print_table, timed
from xl_cutting import Piece, solve

_BAR = 6000
_LATE = 11  # seconds: one past the time limit
_ENDS: dict[
    str, tuple[list[tuple[float, float]], bool]
] = {  # the angles of a trade's pieces, and whether its sections may be turned
    "gates": ([(45, 45), (45, 45), (45, 0), (0, 0)], True),
    "windows": ([(45, 45), (45, 45), (45, 0), (45, -45), (0, 0)], False),
    "trusses": ([(45, 45), (22.5, 45), (35, -35), (30, 0), (30, 30), (0, 0)], True),
    "railings": ([(35, -35), (35, -35), (35, 0), (0, -35), (45, 45), (0, 0)], False),
}


def frame_order(seed: int, lengths: int) -> tuple[list[Piece], dict[str, Any]]:
    """The trades take turns."""
    chance, (ends, turn) = random.Random(seed), [*_ENDS.values()][seed % len(_ENDS)]
    pieces = [
        Piece(length, chance.choice([1, 2, 2, 4, 4, 6, 8, 12]), angles=chance.choice(ends))
        for length in chance.sample(range(400, 2800, 5), lengths)
    ]
    return pieces, {
        "kerf": chance.choice([2, 3, 4.5]),
        "depth": chance.choice([40, 60, 80, 100]),
        "turn": turn,
    }


def frames(orders: int = 20, lengths: str = "10,30,60,100") -> None:
    """Seeded frame orders, each planned with its depth and with none."""
    solve([(330, 9), (360, 5), (385, 11)], 1900)
    print_table(
        [
            *(
                "lengths",
                "orders",
                "bars, not nested",
                "bars saved",
                "worse",
                "cost proven",
                "residue proven",
            ),
            *("median s", "longest s", "late", "median s, not nested"),
        ],
        (_row(orders, int(number)) for number in lengths.split(",")),
    )


def _row(orders: int, lengths: int) -> list[object]:
    jobs = [frame_order(seed, lengths) for seed in range(orders)]
    nested = [timed(partial(solve, pieces, _BAR, **saw)) for pieces, saw in jobs]
    apart = [timed(partial(solve, pieces, _BAR, kerf=saw["kerf"], turn=saw["turn"])) for pieces, saw in jobs]
    saved = [plain.bars - plan.bars for (plan, _), (plain, _) in zip(nested, apart, strict=True)]
    seconds = [took for _, took in nested]
    return [
        lengths,
        orders,
        sum(plan.bars for plan, _ in apart),
        sum(saved),
        sum(bars < 0 for bars in saved),
        sum(plan.cost_proven for plan, _ in nested),
        sum(plan.residue_proven for plan, _ in nested),
        statistics.median(seconds),
        max(seconds),
        sum(took > _LATE for _, took in (*nested, *apart)),
        statistics.median(took for _, took in apart),
    ]
