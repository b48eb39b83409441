"""A known order, written in one of many layouts. The words here are chosen apart from the reader's."""

import random
from collections import Counter

HEADERS = {
    "length": [
        "Length",
        "Cut length",
        "Longueur",
        "Länge",
        "Lunghezza",
        "Lengte",
        "Длина",
        "長さ",
        "Comprimento",
    ],
    "quantity": ["Quantity", "Qty", "Anzahl", "Cantidad", "Aantal", "Ilość", "Adet", "数量", "Số lượng"],
    "material": [
        "Profile",
        "Material",
        "Perfil",
        "Profiel",
        "Профиль",
        "规格",
        "Diameter",
        "Article",
        "Description",
    ],
    "label": ["Mark", "Label", "Repère", "Part", "Name"],
    "members": ["No. of members", "Assemblies", "Sets", "Nº de conjuntos"],
    "each": ["No. in each", "Qty per assembly", "Number per set", "Qty"],
    "colour": ["Colour", "Finish", "Farbe", "Kolor"],
}
MATERIALS = [
    ["IPE 200", "HEA 140", "UPN 80"],
    ["40x40x3", "50x30x2", "60x60x4"],
    ["DB12", "DB16", "DB20"],
    [10, 12, 16],
    ["K45.0110", "K45.0220", "K50.0310"],
]


def _decoys(chance, rows):
    """Columns that could be taken for a length, a quantity or a material."""
    return {
        "No": [n + 1 for n in range(len(rows))],
        "Pos": [10 * (n + 1) for n in range(len(rows))],
        "Total length": [row["length"] * row["quantity"] for row in rows],
        "Total (m)": [round(row["length"] * row["quantity"] / 1000, 2) for row in rows],
        "Weight": [round(row["length"] * 0.0042, 1) for row in rows],
        "Stock length": [6000] * len(rows),
        "Hook length": [chance.choice([0, 120, 190]) for _ in rows],
        "Length A": [row["length"] - chance.randrange(50, 200) for row in rows],
        "Holes": [chance.randrange(5) for _ in rows],
        "Angle": [chance.choice([45, 90]) for _ in rows],
        "Floor": sorted(chance.randint(1, 3) for _ in rows),
        "Assembly": [chance.choice(["T10", "T12", "G4"]) for _ in rows],
        "Order": [chance.choice([10482, 10485]) for _ in rows],
        "Notes": [chance.choice([None, None, "for the 30x80 door", "urgent"]) for _ in rows],
    }


def _misspelt(chance, header):
    at = chance.randrange(1, len(header) - 1) if len(header) > 4 else None
    slips = (
        [header[:at] + header[at + 1 :], header[:at] + header[at + 1] + header[at] + header[at + 2 :]]
        if at
        else [header]
    )
    return chance.choice(slips)


def _foreign(chance):
    return "".join(chance.choice("kvzgh") + chance.choice("uyo") for _ in range(3)).capitalize()


def written(seed):
    """Returns the rows of a sheet, and the order: a sorted list with each material's {length: quantity}."""
    chance = random.Random(seed)
    materials, multiplied, coloured = (
        chance.choice(MATERIALS)[: chance.randint(1, 3)],
        chance.random() < 0.25,
        chance.random() < 0.2,
    )
    rows = []
    for number in range(chance.randint(5, 20)):
        members, each = chance.randint(1, 6) if multiplied else 1, chance.randint(1, 12)
        rows.append(
            {
                "length": chance.randrange(250, 5000, 5),
                "quantity": members * each,
                "members": members,
                "each": each,
                "material": chance.choice(materials),
                "colour": chance.choice(["white", "RAL 7016"]) if coloured else "",
                "label": f"P{number + 101}",
            }
        )
    roles = ["length", "material", *(["members", "each"] if multiplied else ["quantity"])]
    roles += ["colour"] * coloured + ["label"] * (chance.random() < 0.7)
    columns = [(chance.choice(HEADERS[role]), [row[role] for row in rows]) for role in roles]
    columns += chance.sample(sorted(_decoys(chance, rows).items()), chance.randint(0, 4))
    chance.shuffle(columns)
    style = chance.choices(["known", "misspelt", "one foreign", "foreign"], [6, 2, 1, 1])[0]
    odd = chance.randrange(len(columns))
    headers = [
        _foreign(chance)
        if style == "foreign" or (style == "one foreign" and position == odd)
        else _misspelt(chance, header)
        if style == "misspelt" and chance.random() < 0.4
        else header
        for position, (header, _) in enumerate(columns)
    ]
    title = chance.choice([[], [("Cutting list",)], [("Job", "J-17"), ("Drawn", "A.B."), ()]])
    sheet = [*title, headers, *zip(*(cells for _, cells in columns), strict=True)]
    return sheet, grouped(((row["material"], row["colour"]), row["length"], row["quantity"]) for row in rows)


def grouped(pieces):
    groups = {}
    for material, length, quantity in pieces:
        groups.setdefault(material, Counter())[length] += quantity
    return sorted(sorted(group.items()) for group in groups.values())
