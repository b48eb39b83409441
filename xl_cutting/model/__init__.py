"""Lengths, pieces, stock and plans, with the rules that bind them."""

from xl_cutting.model.check import checked
from xl_cutting.model.errors import Choice, InputError, InputWarning, Place, PlanError, Problem, Question
from xl_cutting.model.job import Job, Piece, Settings, Stock
from xl_cutting.model.lengths import Exact, Number, convert, exact, plain, show, tidy
from xl_cutting.model.order import Order, Reading, Roles, Skipped, material_key, split_by_material
from xl_cutting.model.outcome import Outcome
from xl_cutting.model.plan import PaperRule, Pattern, Plan, Shortfall, Uncut, ViabilityTest

__all__ = [
    "Choice",
    "Exact",
    "InputError",
    "InputWarning",
    "Job",
    "Number",
    "Order",
    "Outcome",
    "PaperRule",
    "Pattern",
    "Piece",
    "Place",
    "Plan",
    "PlanError",
    "Problem",
    "Question",
    "Reading",
    "Roles",
    "Settings",
    "Shortfall",
    "Skipped",
    "Stock",
    "Uncut",
    "ViabilityTest",
    "checked",
    "convert",
    "exact",
    "material_key",
    "plain",
    "show",
    "split_by_material",
    "tidy",
]
