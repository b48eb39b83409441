"""Lengths, pieces, stock and plans, with the rules that bind them."""

from xl_cutting.model.check import checked
from xl_cutting.model.errors import Choice, InputError, InputWarning, Place, PlanError, Problem, Question
from xl_cutting.model.job import Job, Piece, Stock
from xl_cutting.model.lengths import Exact, Number, convert, exact, plain, show, tidy
from xl_cutting.model.materials import material_key
from xl_cutting.model.mitres import SQUARE, Shape
from xl_cutting.model.order import Order, Reading, Roles, Skipped
from xl_cutting.model.outcome import Outcome
from xl_cutting.model.plan import PaperRule, Pattern, Plan, Saving, Shortfall, Uncut, ViabilityTest
from xl_cutting.model.settings import Settings
from xl_cutting.model.splitting import split_by_material

__all__ = [
    "SQUARE",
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
    "Saving",
    "Settings",
    "Shape",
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
