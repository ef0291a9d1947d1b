"""A shop sees what it uses, and the window holds still."""

from datetime import datetime

from msgspec.structs import replace
from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QApplication

from core.model.features import PACKAGES
from core.solvers.settings import Settings
from gui.results import LoadMap
from gui.theme import apply_theme
from gui.window.navigation import KEY
from gui.window.start_page import Card
from tests.gui.driving import click, click_page, rename, two_orders, wait_until_planned
from tests.support.cases import job, shop
from tests.support.days import planned


def pages(window):
    listed = window.workspace.navigation
    return [key for row in range(listed.count()) if (key := listed.item(row).data(KEY))]


def titles(window, table):
    return [column.shown_name for column in window.workspace.editors.show_table(table).model.sheet.columns]


def test_the_job_shop_has_few_pages_and_columns_and_is_planned(qtbot, window):
    click(window.start_page.findChild(Card, "Job shop"))
    assert window.document.problem.start > datetime.now() and window.document.problem.start.weekday() == 0
    assert len(pages(window)) <= 10 and not {"packages", "pins", "resources", "history"} & set(pages(window))
    assert titles(window, "jobs") == ["Order", "Product", "Quantity", "Due", "Weight"]
    assert "Skips" not in titles(window, "routings")
    window.workspace.solver.settings = lambda: Settings(method="edd")
    window.commands["plan"].trigger()
    wait_until_planned(qtbot, window)
    assert window.workspace.bottom.currentWidget() is window.workspace.panels["late"]


def test_a_tick_or_a_menu_entry_brings_a_page(window):
    window.open_project(two_orders())
    window.workspace.editors.show_table("topics").boxes[PACKAGES.topic].click()
    window.commands["scenarios"].trigger()
    assert {"packages", "scenarios"} <= set(pages(window))
    assert "Package" in titles(window, "jobs")


def test_neither_a_notice_nor_a_long_message_shifts_the_chart(window):
    window.open_project(two_orders())
    view = window.workspace.plan_view

    def place():
        QApplication.processEvents()
        return view.chart.canvas.mapTo(window, QPoint()), view.chart.canvas.size()

    place()
    before = place()
    rename(window.document, "Another name")
    view.editor.told.emit("This cannot be done. " * 40, True)
    assert window.workspace.banner.isVisible() and place() == before


def test_demand_passes_100_percent_and_empty_cells_stay_dark(qapp, window):
    problem = shop([job(name, {"M": 109}, {"N": 1}, due=336) for name in "AB"], "MN")
    rows = [("A", "op1", "M", 0, 109), ("B", "op1", "M", 109, 218)]
    window.open_project(planned(problem, *rows, ("A", "op2", "N", 110, 111), ("B", "op2", "N", 219, 220)))
    apply_theme(qapp, dark=True)
    click_page(window, "load_map")
    page = window.workspace.panel(LoadMap)
    page.length.setCurrentText("Demand, by week")
    QApplication.processEvents()
    empty, peak = (page.model.index(0, week) for week in (0, 1))
    assert (empty.data(), peak.data()) == ("0 %", "130 %")
    assert empty.data(Qt.ItemDataRole.BackgroundRole) is None
    assert "65 %" in peak.data(Qt.ItemDataRole.ToolTipRole)


def test_the_figures_above_the_chart_share_a_unit(window):
    problem = shop(
        [job("A", {"M": 20}, due=19.5)], objective=[{"weighted_tardiness": 1}, {"weighted_flow_time": 1}]
    )
    in_minutes = planned(
        replace(problem, time_unit="min", start=datetime(2027, 3, 1)), ("A", "op1", "M", 0, 20)
    )
    window.open_project(in_minutes)
    QApplication.processEvents()
    assert [figure.value for figure in window.workspace.headline.figures[1:3]] == ["0.5 h", "20.0 h"]
