"""The names in a workbook that the reader and the renderer must agree on."""

DEMAND = "Demand"
STOCK = "Stock"
SETTINGS = "Settings"
INPUT_SHEETS = (DEMAND, STOCK, SETTINGS)
PREVIOUS_STOCK = "Previous stock"  # what Keep leftovers replaced

SUMMARY = "Summary"
PATTERNS = "Patterns"
RESIDUES = "Residues"
SAW_SHEET = "Saw sheet"
NEXT_STOCK = "Next stock"
MODEL = "Model"

# A header of lengths carries the unit where it is known: "Length (mm)".
DEMAND_COLUMNS = ("Length", "Quantity", "Label", "Material")
STOCK_COLUMNS = ("Length", "Count", "Cost", "Material", "Offcut")  # Offcut holds "yes" or nothing
SETTINGS_COLUMNS = ("Setting", "Value", "Help")

# Each option's name in plain words, as the Settings sheet has it. An empty value means the default.
SETTING_NAMES = {
    "unit": "Unit",
    "kerf": "Kerf",
    "trim_start": "Trim start",
    "trim_end": "Trim end",
    "min_leftover": "Min leftover",
    "max_pieces": "Max pieces",
    "prefer": "Prefer",
    "method": "Method",
    "time_limit": "Time limit",
    "decimal": "Decimal",
    "sheet": "Sheet",
    "encoding": "Encoding",
    "length_column": "Length column",
    "quantity_column": "Quantity column",
    "label_column": "Label column",
    "material_column": "Material column",
    "unit_column": "Unit column",
}

# A hidden name scoped to each sheet that we wrote and may replace. Its value is the sheet's kind as
# text, such as ="Summary", so the mark holds when the sheet is renamed or copied to another workbook.
RESULT_MARK = "xl_cutting_result"
INPUT_MARK = "xl_cutting_input"  # likewise on Next stock: the fingerprint of the order that it follows from

PLAN_SUFFIX = ".plan.xlsx"
PLAN_KEYWORD = "xl-cutting plan"  # in a plan workbook's properties, so that it is known under any name
