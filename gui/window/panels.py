"""Every page and tab of the workspace, other than the data editors."""

from collections.abc import Callable
from typing import Literal, NamedTuple

from PySide6.QtWidgets import QWidget

from core.language import marked, marked_as
from core.model import MixProblem, Problem, Project, ShopProblem
from core.model.start_work import starts_when_needed
from gui.charts import ConvergenceView, PlanView
from gui.day.history_page import HistoryPage
from gui.document import Document
from gui.editors import IssuesPanel
from gui.project.left_out import LeftOutOrders
from gui.replan.moved import MovedOperations
from gui.replan.scenarios import ScenariosPage
from gui.replan.why_late import WhyLate
from gui.results import (
    LateOrders,
    LoadMap,
    MachineLoad,
    MixBudgets,
    MixQuantities,
    Purchases,
    Releases,
    ScheduleTable,
    SelectedOrder,
    StaffingPlots,
    StockPlots,
)
from gui.risk.at_risk import AtRisk


class Panel(NamedTuple):
    key: str
    title: str  # A marked text.
    place: Literal["page", "bottom", "side"]
    make: Callable[[Document], QWidget]
    only_for: type | None = None  # A kind of problem.
    icon: str = ""  # For pages.
    is_wide: bool = False  # A page that needs the room of the tabs and the side panel.
    is_wanted: Callable[[ShopProblem], bool] | None = None  # A shop sees only what it uses.
    has_content: Callable[[Project], bool] | None = None  # Until then, only its menu entry leads to the page.

    def suits(self, problem: Problem) -> bool:
        return self.is_wanted is None or (isinstance(problem, ShopProblem) and self.is_wanted(problem))


def _has_resources(problem: ShopProblem) -> bool:
    return bool(problem.resources)


def _has_variation(problem: ShopProblem) -> bool:
    return problem.times_vary


def _has_materials(problem: ShopProblem) -> bool:
    return bool(problem.materials)


def _has_scenarios(project: Project) -> bool:
    return bool(project.scenarios)


def _has_a_past(project: Project) -> bool:
    has_progress = isinstance(project.problem, ShopProblem) and project.problem.progress is not None
    return has_progress or bool(project.history.orders or project.history.spent)


PANELS = (
    Panel("chart", marked("Chart"), "page", PlanView, icon="chart-gantt"),
    Panel(
        "schedule",
        marked_as("page that lists the plan's operations", "Schedule"),
        "page",
        ScheduleTable,
        icon="format-list-bulleted",
    ),
    Panel("load_map", marked("Load"), "page", LoadMap, ShopProblem, icon="view-grid-outline"),
    Panel(
        "staffing_plots",
        marked("People and tools"),
        "page",
        StaffingPlots,
        ShopProblem,
        "chart-histogram",
        is_wanted=_has_resources,
    ),
    Panel(
        "stock_plots",
        marked("Stock"),
        "page",
        StockPlots,
        ShopProblem,
        "chart-areaspline",
        is_wanted=_has_materials,
    ),
    Panel(
        "scenarios",
        marked("Scenarios"),
        "page",
        ScenariosPage,
        icon="compare",
        is_wide=True,
        has_content=_has_scenarios,
    ),
    Panel(
        "history",
        marked("History"),
        "page",
        HistoryPage,
        ShopProblem,
        icon="history",
        is_wide=True,
        has_content=_has_a_past,
    ),
    Panel("budget_use", marked("Budgets"), "bottom", MixBudgets, MixProblem),
    Panel("quantities", marked("Quantities"), "bottom", MixQuantities, MixProblem),
    Panel("late", marked("Late orders"), "bottom", LateOrders, ShopProblem),
    Panel("at_risk", marked("At risk"), "bottom", AtRisk, ShopProblem, is_wanted=_has_variation),
    Panel("load", marked("Machine load"), "bottom", MachineLoad, ShopProblem),
    Panel("purchases", marked("To buy"), "bottom", Purchases, ShopProblem, is_wanted=_has_materials),
    Panel(
        "releases",
        marked_as("tab: orders to send to the floor", "To release"),
        "bottom",
        Releases,
        ShopProblem,
        is_wanted=starts_when_needed,
    ),
    Panel(
        "moved", marked_as("tab: operations that were moved", "Moved"), "bottom", MovedOperations, ShopProblem
    ),
    Panel(
        "convergence",
        marked_as("tab: graph of the plan getting better", "Improvement"),
        "bottom",
        ConvergenceView,
    ),
    Panel("left_out", marked("Left out"), "bottom", LeftOutOrders),
    Panel("issues", marked("Issues"), "bottom", IssuesPanel),
    Panel("selected", marked("Selected order"), "side", SelectedOrder, ShopProblem),
    Panel("why_late", marked("Why late"), "side", WhyLate, ShopProblem),
)
