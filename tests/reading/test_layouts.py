"""However an order is laid out, it is never misread without a question or a warning."""

from collections import Counter

from tests.reading.layouts import grouped, written
from xl_cutting.model import InputError
from xl_cutting.reading import Options, Sheet, read_order


def fate(seed):
    rows, expected = written(seed)
    try:
        order = read_order([Sheet.of("list.xlsx", "List", rows)], Options({"kerf": "3"}, bars=("6000",)))
    except InputError as error:
        return "asked" if error.questions else "refused"
    right = grouped((piece.material, piece.length, piece.quantity) for piece in order.pieces) == expected
    return {(True, False): "right", (True, True): "right, warned", (False, True): "wrong, warned"}.get(
        (right, bool(order.warnings)), "misread"
    )


def test_no_layout_is_misread_and_most_pass_without_a_word():
    fates = {seed: fate(seed) for seed in range(1000)}
    assert [seed for seed, found in fates.items() if found in ("misread", "refused")] == []
    tally = Counter(fates.values())
    assert tally["right"] > 600
    assert tally["wrong, warned"] < 60
