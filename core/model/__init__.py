"""Frozen data: problems, schedules and results. Every time is in seconds since the problem's start."""

from core.model.issues import InputError, Issue
from core.model.mix import Budget, Line, LineOption, LinePlan, MixProblem, MixProduct, MixSchedule, ProductRun
from core.model.project import Project, Scenario, UnreadCell
from core.model.result import Problem, Result, Schedule, Status
from core.model.shop import (
    MEASURES,
    Calendar,
    ChangeoverTable,
    Fact,
    Job,
    Machine,
    Operation,
    Option,
    Package,
    Pin,
    Placement,
    Product,
    Progress,
    Resource,
    Rules,
    Shift,
    ShopProblem,
    ShopSchedule,
)
from core.model.validation import find_issues, validate

__all__ = [
    "MEASURES", "Budget", "Calendar", "ChangeoverTable", "Fact", "InputError", "Issue", "Job", "Line",
    "LineOption", "LinePlan", "Machine", "MixProblem", "MixProduct", "MixSchedule", "Operation", "Option",
    "Package", "Pin", "Placement", "Problem", "Product", "ProductRun", "Progress", "Project", "Resource",
    "Result", "Rules", "Scenario", "Schedule", "Shift", "ShopProblem", "ShopSchedule", "Status",
    "UnreadCell", "find_issues", "validate",
]  # fmt: skip
