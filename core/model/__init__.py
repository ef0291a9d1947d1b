"""Frozen data: problems, schedules and results. Every time is in seconds since the problem's start."""

from core.model.history import History, PastOrder, Spent
from core.model.issues import InputError, Issue
from core.model.mix import Budget, Line, LineOption, LinePlan, MixProblem, MixProduct, MixSchedule, ProductRun
from core.model.option import Option
from core.model.progress import Fact, Lapse, Mount, Progress, SetUp, WriteOff
from core.model.project import Project, Published, Scenario, UnreadCell
from core.model.result import Problem, Result, Schedule, Status
from core.model.routing import Step, StepKey
from core.model.shop import (
    MEASURES,
    Absence,
    AttributeChangeover,
    Calendar,
    ChangeoverTable,
    Cleaning,
    Job,
    LotPin,
    Machine,
    Material,
    Operation,
    Package,
    Pin,
    Placement,
    Product,
    Receipt,
    Resource,
    Rules,
    Shift,
    ShopProblem,
    ShopSchedule,
    Split,
    Staffing,
)
from core.model.validation import find_issues, validate

__all__ = [
    "MEASURES", "Absence", "AttributeChangeover", "Budget", "Calendar", "ChangeoverTable", "Cleaning", "Fact",
    "History", "InputError", "Issue", "Job", "Lapse", "Line", "LineOption", "LinePlan", "LotPin", "Machine",
    "Material", "MixProblem", "MixProduct", "MixSchedule", "Mount", "Operation", "Option", "Package",
    "PastOrder", "Pin", "Placement", "Problem", "Product", "ProductRun", "Progress", "Project", "Published",
    "Receipt", "Resource", "Result", "Rules", "Scenario", "Schedule", "SetUp", "Shift", "ShopProblem",
    "ShopSchedule", "Spent", "Split", "Staffing", "Status", "Step", "StepKey", "UnreadCell", "WriteOff",
    "find_issues", "validate",
]  # fmt: skip
