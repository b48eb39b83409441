"""Reading a plan workbook as a planner would, with none of the product's reader."""

from openpyxl import load_workbook


def next_stock(path):
    """Each row of Next stock as a dict, with "Length" for its first header whatever the unit."""
    header, *rows = load_workbook(path)["Next stock"].values
    return [dict(zip(["Length", *header[1:]], row, strict=True)) for row in rows if row[0]]


def offcuts(path):
    return [row for row in next_stock(path) if row["Offcut"]]


def saw_sheet(path):
    return [
        " ".join(str(cell).replace("\n", " ") for cell in row if cell is not None)
        for row in load_workbook(path)["Saw sheet"].values
    ]


def warnings(result):
    return " ".join(warning["message"] for warning in result["warnings"])
