"""Lengths and verdicts in plain words, for the sheets, the console and Excel's messages."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from xl_cutting.model import Exact, Order, Outcome, Plan, convert, show
from xl_cutting.model.ids import as_run
from xl_cutting.model.order import Notation
from xl_cutting.report.labels import labelled

_FINEST = 64  # of an inch


@dataclass(frozen=True)
class Ruler:
    """Writes lengths as the list did."""

    unit: str | None
    notation: Notation
    decimals: int

    @classmethod
    def of(cls, order: Order) -> "Ruler":
        settings = order.settings
        lengths = [
            settings.kerf,
            settings.trim_start,
            settings.trim_end,
            *(piece.length for piece in order.pieces),
            *(row.length for row in order.stock),
        ]
        denominators = {length.denominator for length in lengths}
        decimals = next((d for d in range(4) if all(10**d % below == 0 for below in denominators)), 4)
        fractions = all(_FINEST % below == 0 for below in denominators)
        return cls(
            order.unit,
            order.notation,
            -1 if fractions and order.notation != "decimal" and decimals else decimals,
        )

    @property
    def number_format(self) -> str:
        return "0 ??/??" if self.decimals < 0 else "0" + "." * bool(self.decimals) + "0" * self.decimals

    def header(self, name: str) -> str:
        return f"{name} ({self.unit})" if self.unit else name

    def is_fraction(self, length: Exact) -> bool:
        return self.notation != "decimal" and _FINEST % length.denominator == 0

    def figure(self, length: Exact) -> str:
        """With no unit but the marks of feet and inches."""
        if not self.is_fraction(length):
            return show(Fraction(round(length * 10**4), 10**4) or length)
        feet, rest = divmod(length, 12) if self.notation == "feet" else (0, length)
        whole, part = divmod(rest, 1)
        inches = " ".join(str(n) for n in (whole, part) if n) or "0"
        return (f"{feet}' " if feet else "") + inches + '"' * (self.unit == "in")

    def text(self, length: Exact) -> str:
        figure = self.figure(length)
        return f"{figure} {self.unit}" if self.unit and not figure.endswith('"') else figure

    def total(self, length: Exact) -> str:
        """A sum of many lengths: in metres or feet, if the unit is known."""
        unit = self.unit and ("ft" if self.unit in ("in", "ft", "yd") else "m")
        figure = f"{float(convert(length, self.unit, unit) if self.unit and unit else length):,.3f}"
        return f"{figure.rstrip('0').removesuffix('.')} {unit or ''}".strip()


def at_a_glance(order: Order) -> str:
    """What a planner can check against the list: its totals, and the columns that they come from."""
    total, columns = order.total, order.roles.columns
    length = Ruler(order.unit, order.notation, 0).total(total.length) + " in length" * (not order.unit)
    sums = f"{counted(total.pieces, 'piece')}, {length}, {counted(len(order.tallies), 'material')}."
    if not columns:
        return sums
    quantity = "one piece a row" if columns["quantity"] == "none" else f"quantity from {columns['quantity']}"
    material = (
        "no material column" if columns["material"] == "none" else f"material from {columns['material']}"
    )
    if columns["material"] == "none" and len(order.tallies) > 1:
        material = "material from their headers"
    return f"{sums} Length from column {columns['length']}, {quantity}, {material}."


def saw_line(order: Order, ruler: Ruler) -> str:
    saw = order.settings
    keep = (
        "as long as the shortest piece or a tenth of the longest bar"
        if saw.min_leftover is None
        else f"of {ruler.text(saw.min_leftover)} or more"
    )
    parts = [
        f"kerf {ruler.text(saw.kerf)}",
        *[f"trims {ruler.text(saw.trim_start)} and {ruler.text(saw.trim_end)}"]
        * bool(saw.trim_start or saw.trim_end),
        f"keeps residues {keep}",
        *([f"at most {counted(saw.max_pieces, 'piece')} on a bar"] if saw.max_pieces else []),
        "method paper" if saw.method == "paper" else f"prefer {saw.prefer}",
    ]
    return "; ".join(parts)


def in_a_row(ids: Sequence[str]) -> str:
    return (len(ids) > 4 and as_run(ids)) or ", ".join(ids)


def skipped_lines(order: Order) -> list[str]:
    return [f"Skipped {row.place.address}: {row.reason}." for row in order.skipped]


def counted(number: int, thing: str) -> str:
    return f"{number:,} {thing}{'s' * (number != 1)}"


def is_priced(plan: Plan) -> bool:
    return any(row.cost for row in plan.job.stock)


def verdict(plan: Plan, ruler: Ruler) -> str:
    """ "Proven best", or how far from the best the plan may be."""
    if not plan.patterns:
        return "Nothing can be cut."
    if plan.length_cut < plan.length_bound:
        return (
            f"Best found. Up to {ruler.text(plan.length_bound - plan.length_cut)} more might be cut "
            "from this stock."
        )
    bought = {row.length for row in plan.job.stock if not row.offcut}
    by_bars = len(bought) == 1 and not is_priced(plan)
    if not plan.cost_proven:
        gap = plan.cost - plan.cost_bound
        if by_bars:
            return (
                f"Best found. It may be up to {counted(gap // min(bought), 'bar')} over the fewest possible."
            )
        return (
            f"Best found. It may cost up to {max(float(Fraction(gap, plan.cost)), 0.0001):.2%} more "
            "than the least possible."
        )
    least = "fewest bars" if by_bars else "least cost"
    if plan.residue_proven:
        return f"Proven best: {least}, longest residue."
    settings = plan.job.settings
    if settings.prefer != "leftover" and settings.method == "auto":
        return f"Proven: {least}. Planned for {settings.prefer}, not for the longest residue."
    return f"Proven: {least}. A residue of up to {ruler.text(plan.residue_bound)} may be possible."


def uncut_lines(outcome: Outcome) -> list[str]:
    """What is not cut and why, and the bars that would cut it."""
    if outcome.all_cut:
        return []
    ruler = Ruler.of(outcome.order)
    return [line for plan in outcome.plans if plan.uncut for line in _uncut_lines(plan, ruler)]


def _uncut_lines(plan: Plan, ruler: Ruler) -> list[str]:
    material, labels = f"{plan.material}: " if plan.material else "", labelled(plan).uncut
    lines = [
        f"{material}{quantity} x {ruler.text(uncut.length)}{f' ({label})' if label else ''} not "
        f"cut: {uncut.reason}."
        for uncut in plan.uncut
        for label, quantity in labels[uncut.length]
    ]
    if plan.shortfall:
        more = " and ".join(f"{counted(s.bars, 'more bar')} of {ruler.text(s.stock)}" for s in plan.shortfall)
        lines.append(f"{material}{more} would make up for the stock that ran out.")
    return lines


def rule_note(plan: Plan) -> str | None:
    """Where the paper's rule for the number of bars differs from the plan."""
    if plan.paper is None or plan.paper.bars == plan.bars:
        return None
    if plan.shortfall:
        return f"The paper's rule gives {counted(plan.paper.bars, 'bar')}; the stock has only {plan.bars:,}."
    fault = (
        "more than are needed"
        if plan.paper.bars > plan.bars
        else "too few"
        if plan.cost_proven
        else "and no plan was found on so few"
    )
    return f"The paper's rule gives {counted(plan.paper.bars, 'bar')}, {fault}; the plan takes {plan.bars:,}."


def plan_line(plan: Plan, ruler: Ruler) -> str:
    bought: dict[Exact, int] = {}
    for row, bars in plan.stock_taken:
        if not row.offcut:
            bought[row.length] = bought.get(row.length, 0) + bars
    taken = [f"{counted(bars, 'bar')} of {ruler.text(length)}" for length, bars in bought.items()]
    if offcuts := plan.offcuts_cut:
        taken.append(counted(offcuts, "offcut"))
    parts = [
        " + ".join(taken),
        *[f"cost {float(plan.cost):,.2f}"] * is_priced(plan),
        counted(len(plan.patterns), "setup"),
    ]
    parts.append(
        f"longest residue {ruler.text(plan.longest_residue)}" if plan.longest_residue else "no residue"
    )
    sentences = [", ".join(parts) + "." if plan.patterns else None, verdict(plan, ruler), rule_note(plan)]
    return (f"{plan.material}: " if plan.material else "") + " ".join(filter(None, sentences))


def outcome_lines(outcome: Outcome, most: int) -> list[str]:
    """A short summary: at most so many lines of each kind, and the rest is left to the Summary sheet."""
    ruler = Ruler.of(outcome.order)
    kinds = [
        [plan_line(plan, ruler) for plan in outcome.plans],
        uncut_lines(outcome),
        skipped_lines(outcome.order),
    ]
    lines = [at_a_glance(outcome.order), *outcome.order.warnings, f"Saw: {saw_line(outcome.order, ruler)}."]
    lines += ["Stopped early: this is the best plan so far."] * outcome.stopped
    for kind in kinds:
        lines += (
            kind
            if len(kind) <= most + 1
            else [*kind[:most], f"... and {len(kind) - most:,} more on the Summary sheet."]
        )
    return lines
