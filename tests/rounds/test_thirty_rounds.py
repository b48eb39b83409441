"""Thirty weeks of orders through one rack, with failed files and repeated runs. The books must balance."""

import random
from collections import Counter
from pathlib import Path

from tests.rounds.books import offcuts
from xl_cutting.batch.command import planned
from xl_cutting.batch.paths import find_paths
from xl_cutting.reading import Options

MATERIALS = ("Tube", "Angle", "Flat")
KERF, TRIM = 3, 10
STOCK = (
    "Length (mm),Cost,Material,Heat\n6000,40,Tube,H1\n7500,48,Tube,H2\n6000,28,Angle,H3\n4000,11,Flat,H4\n"
)


def write_order(chance, path):
    rows = [
        f"{chance.randrange(200, 3000, 10)},{chance.randint(1, 3)},{chance.choice(MATERIALS)}\n"
        for _ in range(chance.randint(1, 4))
    ]
    path.write_text(
        "".join(["Length (mm),Qty,Material\n", *rows, *["500,many,Tube\n"] * (chance.random() < 0.15)])
    )


def run(folder, stock, options):
    paths = find_paths([str(folder)], None, stock)
    return [
        result.json for result in planned(paths, options, stock, 1, as_json=True, asking=False, chain=True)
    ]


def used_up(pattern):
    """Pieces, kerfs, trims and scrap of one bar. The last cut takes only what there is."""
    cuts = len(pattern["pieces"]) - 1
    rest = pattern["stock"] - TRIM - sum(pattern["pieces"]) - cuts * KERF
    assert rest >= 0
    return (
        sum(pattern["pieces"])
        + cuts * KERF
        + min(KERF, rest)
        + TRIM
        + pattern["residue"] * (not pattern["reusable"])
    )


def test_the_books_balance_after_every_round_and_no_id_is_doubled_or_lost(tmp_path):
    chance, rack, ever, seen = random.Random(11), {}, set(), Counter()
    (stock := tmp_path / "stock.csv").write_text(STOCK)
    for week in range(30):
        (folder := tmp_path / f"week {week}").mkdir()
        # Only the first week states the saw.
        options = Options(
            {"prefer": "speed"} | ({} if week else {"kerf": str(KERF), "trim_start": str(TRIM)})
        )
        for _ in range(repeats := chance.choice([1, 1, 2])):
            for name in ("a", "b"):
                write_order(chance, folder / f"{name}.csv")
            results = run(folder, stock, options)
        seen.update(repeated=repeats - 1, failed=sum("error" in result for result in results))
        if all("error" in result for result in results):
            continue
        growth = Counter()
        before, expected = dict(rack), dict(rack)
        for plan in (plan for result in results for plan in result.get("materials", [])):
            for pattern in plan["patterns"]:
                count, material = pattern["count"], plan["material"]
                growth[material] += count * (pattern["stock"] * (not pattern["offcut"]) - used_up(pattern))
                assert [expected.pop(one) for one in pattern["offcut_ids"]] == [
                    (material, pattern["stock"])
                ] * count * pattern["offcut"]
                assert ever.isdisjoint(pattern["leftover_ids"])
                ever.update(pattern["leftover_ids"])
                expected |= dict.fromkeys(pattern["leftover_ids"], (material, pattern["residue"]))
                seen["offcuts cut"] += len(pattern["offcut_ids"])
        rows = offcuts(stock := Path(folder, "Overview.plan.xlsx"))
        rack = {row["ID"]: (row["Material"], row["Length"]) for row in rows}
        assert (rack, len(rack), all(row["Heat"] for row in rows)) == (
            expected,
            sum(row["Count"] for row in rows),
            True,
        )
        for material in MATERIALS:
            now, then = (
                sum(length for name, length in r.values() if name == material) for r in (rack, before)
            )
            assert now - then == growth[material]
    assert len({one[3:] for one in ever}) == len(ever)  # not even a number is used again
    assert min(seen.values()) >= 5
