"""Every plan of a tiny job, straight from the rules. Shares no code with the package's solver."""

import random
from collections import Counter
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from itertools import product

from xl_cutting import Stock


@dataclass(frozen=True)
class Facts:
    length: Fraction
    cost: Fraction
    offcuts: tuple  # the lengths taken, longest first
    residues: tuple  # longest first
    patterns: int

    @property
    def longest(self):
        return max(self.residues, default=0)


def price(row):
    return row.cost if row.cost is not None else 0 if row.offcut else row.length


def all_plans(pieces, stock, kerf=0, trim_start=0, trim_end=0, max_pieces=None, **_):
    demand = Counter()
    for length, quantity in pieces:
        demand[length] += quantity
    lengths = sorted(demand)
    may_skip = not any(
        row.count is None and row.length - trim_start - trim_end >= lengths[-1] for row in stock
    )

    def total(counts):
        return sum(n * length for n, length in zip(counts, lengths, strict=True))

    def free(row, counts):
        return stock[row].length - trim_start - trim_end - total(counts) - (sum(counts) - 1) * kerf

    def has_spare(row, plan):
        return stock[row].count is None or sum(r == row for r, _ in plan) < stock[row].count

    @cache
    def plans(left):
        if not any(left):
            return {()}
        first = next(i for i, n in enumerate(left) if n)
        found = set(plans((*left[:first], left[first] - 1, *left[first + 1 :]))) if may_skip else set()
        for counts, row in product(
            product(*(range(i == first, n + 1) for i, n in enumerate(left))), range(len(stock))
        ):
            rest = tuple(n - m for n, m in zip(left, counts, strict=True))
            if free(row, counts) >= 0 and sum(counts) <= (max_pieces or sum(counts)):
                found.update(
                    tuple(sorted([*plan, (row, counts)])) for plan in plans(rest) if has_spare(row, plan)
                )
        return found

    return {
        Facts(
            sum(total(counts) for _, counts in plan),
            sum(price(stock[row]) for row, _ in plan),
            tuple(sorted((stock[row].length for row, _ in plan if stock[row].offcut), reverse=True)),
            tuple(sorted((max(0, free(row, counts) - kerf) for row, counts in plan), reverse=True)),
            len({(stock[row].length, stock[row].offcut, counts) for row, counts in plan}),
        )
        for plan in plans(tuple(demand[length] for length in lengths))
    }


def cheapest(plans):
    """The plans that cut the most length at the least cost."""
    best = min((-plan.length, plan.cost) for plan in plans)
    return [plan for plan in plans if (-plan.length, plan.cost) == best]


def one_length_job(seed):
    chance = random.Random(seed)
    unit = chance.choice([1, 1, Fraction(1, 10), Fraction(1, 16)])
    bar = chance.randint(30, 100)
    pieces = [
        (chance.randint(4, bar * 2 // 3) * unit, chance.randint(1, 3)) for _ in range(chance.randint(1, 4))
    ]
    options = {name: chance.choice([0, 0, 1, 3]) * unit for name in ("kerf", "trim_start", "trim_end")}
    return pieces, [Stock(bar * unit)], options


def real_stock_job(seed):
    """Several lengths, with or without counts, prices, offcuts and a limit on the pieces of a bar."""
    chance = random.Random(seed)
    grain = chance.choice([1, 5, 10])

    def length(least, most):
        return max(1, chance.randint(least, most) // grain) * grain

    pieces = [(length(8, 60), chance.randint(1, 2)) for _ in range(chance.randint(1, 4))]
    priced, counted = chance.random() < 0.5, chance.random() < 0.5
    stock = [
        Stock(
            length(40, 120),
            chance.randint(0, 2) if counted else None,
            Fraction(chance.randint(4, 30), 2) if priced else None,
        )
        for _ in range(chance.randint(1, 3))
    ]
    stock += [
        Stock(length(10, 90), chance.randint(1, 2), offcut=True) for _ in range(chance.choice([0, 0, 1, 3]))
    ]
    options = {
        "kerf": chance.choice([0, 0, 2]),
        "trim_start": chance.choice([0, 0, 0, 3]),
        "max_pieces": chance.choice([None, None, 1, 2, 3]),
    }
    return pieces, stock, options
