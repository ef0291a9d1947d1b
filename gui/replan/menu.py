"""The Replan menu, and its entries in the chart's own menu. Each dialog is loaded when first wanted."""

import pkgutil
from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, Any

from PySide6.QtWidgets import QMenu

from core.language import marked, tr
from core.model import ShopProblem
from gui.window import conditions as when
from gui.window.action import SEPARATOR, Action, Actions, Menu
from gui.window.project_window import ProjectWindow

if TYPE_CHECKING:
    from gui.charts import Target


def _call(name: str, window: ProjectWindow, *arguments: Any) -> None:
    pkgutil.resolve_name(f"gui.{name}")(window, *arguments)


def _has_operation(window: ProjectWindow) -> bool:
    return when.is_idle_shop(window) and bool((window.document.selected or (None, None))[1])


def _has_progress(window: ProjectWindow) -> bool:
    problem = window.document.problem if when.is_idle(window) else None
    return isinstance(problem, ShopProblem) and bool(problem.progress or problem.previous)


def _has(items: str) -> Callable[[ProjectWindow], bool]:
    return lambda window: when.is_idle_shop(window) and bool(getattr(window.document.problem, items))


def _has_shop_plan(window: ProjectWindow) -> bool:
    return when.is_idle_shop(window) and when.has_plan(window)


def _lacks_valid_plan(window: ProjectWindow) -> bool:
    is_planned = when.has_plan(window) and not (window.document.is_stale or when.breaks_rules(window))
    return when.is_idle_shop(window) and not is_planned


def _show_why_late(window: ProjectWindow) -> None:
    window.workspace.show_page("chart")
    window.workspace.show_panel("why_late")


# fmt: off
REPLAN = Menu(marked("&Replan"), (
    Action("start_day", marked("Start the d&ay…"), partial(_call, "day.commands:start_the_day"),
           when.is_idle_shop, keys="F6", icon="weather-sunset-up", label=marked("Start the day"),
           tip=marked("Say what has happened, read today's orders, and replan")),
    # Translators: to give the plan to the shop floor, as work lists and other papers.
    Action("hand_out", marked("&Hand out"), partial(_call, "day.hand_out:hand_out"), _has_shop_plan,
           keys="F7", icon="clipboard-text-outline", label=marked("Hand out"),
           tip=marked("Write the papers for the shop floor, and remember that it has this plan")),
    Action("choose_hand_out", marked("Choose what is handed o&ut…"),
           partial(_call, "day.hand_out:choose_and_hand_out"), _has_shop_plan),
    SEPARATOR,
    # Translators: to set the time that the plan takes as "now". It does not mean "set at once".
    Action("set_now", marked("Set &now…"), partial(_call, "replan.progress:set_now"), when.is_idle_shop,
           keys="Ctrl+T", tip=marked("Say what time it is, and assume that the work before it is done")),
    Action("type_progress", marked("&Type or paste progress…"),
           partial(_call, "day.commands:report_progress"), when.is_idle_shop),
    Action("report", marked("&Report on the selected operation…"),
           partial(_call, "replan.progress:report_selected"), _has_operation, keys="Ctrl+Shift+T",
           tip=marked("Say how much of the operation is done, enter scrap, or move the rest")),
    Action("read_progress", marked("Read &progress from a sheet…"),
           partial(_call, "day.commands:read_progress"), when.is_idle_shop,
           tip=marked("Read a list of your own, or the ticked work lists")),
    Action("hold", marked("Orders on hold…"), partial(_call, "replan.progress:hold_orders"),
           when.is_idle_shop, tip=marked("Take orders out of the plan for a while, or plan them again")),
    Action("forget_progress", marked("&Forget all progress"), partial(_call, "replan.progress:clear"),
           _has_progress),
    SEPARATOR,
    Action("machine_down", marked("Machine &down…"), partial(_call, "replan.events:machine_down"),
           when.is_idle_shop),
    Action("rush_order", marked("Rush ord&er…"), partial(_call, "replan.events:rush_order"),
           when.is_idle_shop),
    Action("overtime", marked("&Overtime…"), partial(_call, "replan.events:overtime"), when.is_idle_shop),
    Action("absence", marked("Someone &is absent…"), partial(_call, "replan.supplies:absence"),
           _has("resources")),
    Action("late_receipt", marked("&Material comes late…"), partial(_call, "replan.supplies:late_receipt"),
           _has("materials")),
    Action("stock_count", marked("Stoc&k count…"), partial(_call, "replan.supplies:stock_count"),
           _has("materials")),
    Action("make_missing", marked("Make what is missin&g…"),
           partial(_call, "advice.missing_dialog:make_what_is_missing"), _has("materials"),
           tip=marked("Add the orders that make the materials which are short")),
    SEPARATOR,
    Action("why_late", marked("Why is this order &late?"), _show_why_late, _has_shop_plan, keys="Ctrl+L"),
    Action("advise", marked("What can I do a&bout the late orders?…"),
           partial(_call, "advice.advice_dialog:advise_on_late_orders"), _has_shop_plan,
           tip=marked("Find the overtime, people, material or dates that would bring late orders on time")),
    Action("why_no_plan", marked("&Why is there no plan?"), partial(_call, "replan.no_plan:explain_no_plan"),
           _lacks_valid_plan),
    # Translators: "this" is a new order, whose delivery date a customer asks for.
    Action("promise", marked("When &can I promise this?…"), partial(_call, "replan.questions:promise_date"),
           _has_shop_plan),
    SEPARATOR,
    Action("scenarios", marked("&Scenarios"), lambda w: w.workspace.show_page("scenarios"), when.has_project,
           keys="Ctrl+4"),
    Action("history", marked("Histor&y"), lambda w: w.workspace.show_page("history"), when.has_shop,
           keys="Ctrl+5"),
))
# fmt: on


def fill_chart_menu(window: ProjectWindow, commands: Actions, menu: QMenu, target: "Target") -> None:
    if not when.is_idle_shop(window):
        return
    if target.job is not None:
        menu.addAction(commands["why_late"])
    if target.operation is not None:
        menu.addAction(
            tr("Report progress or scrap…"), partial(_call, "replan.progress:report_selected", window)
        )
    if target.moment is not None:
        moment = max(0, target.moment // 60 * 60)
        # Translators: makes the clicked time the one that the plan takes as "now".
        menu.addAction(tr("Set now to this time…"), lambda: _call("replan.progress:set_now", window, moment))
        if target.machine is not None:
            menu.addAction(
                tr("This machine is down…"),
                lambda: _call("replan.events:machine_down", window, target.machine, moment),
            )
