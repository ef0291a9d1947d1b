"""The headline, and each page and tab of results."""

import pytest
from PySide6.QtWidgets import QApplication

from core.advice.told import with_told
from core.model import Project
from gui import results
from gui.charts.facts.describe import plot_tooltip
from gui.document import Document
from gui.window.panels import PANELS
from tests.gui.languages.chart_plans import PAGE_SIZE, PLANS, SIDE_SIZE, TAB_SIZE, shown
from tests.support.heat_shop import heat_shop
from tests.support.plans import HOUR, workshop

SIZES = {"page": PAGE_SIZE, "bottom": TAB_SIZE, "side": SIDE_SIZE}


@pytest.fixture
def look_at(qtbot, look):
    def looked_at(name, project, *keys):
        """Returns the panels by their keys."""
        look.own(project.problem)
        document = Document(project)
        if project.result is not None and project.result.operations:
            document.select(*project.result.operations[-1].key)
        panels = {p.key: shown(qtbot, p.make(document), SIZES[p.place]) for p in PANELS if p.key in keys}
        assert set(panels) == set(keys)
        headline = shown(qtbot, results.Headline(document), (PAGE_SIZE[0], 48))
        for key, widget in (*panels.items(), ("headline", headline)):
            look.at(f"{key}-{name}", widget)
        look.at_texts(f"headline-{name}-tooltips", [figure.note for figure in headline.figures])
        return panels

    return looked_at


def test_a_shop_with_people_and_materials(look_at, look):
    plots = "staffing_plots", "stock_plots"
    panels = look_at(
        "steered", Project(*PLANS["steered"]()), *plots, "schedule", "load_map", "purchases", "selected"
    )
    for key in plots:
        gantt = panels[key].chart.gantt
        tips = (plot_tooltip(gantt.data, "", gantt.rows.plots[0], hour * HOUR) for hour in range(4))
        look.at_texts(f"{key}-tooltips", tips)
    look_at("short", Project(*heat_shop(lead_time=9)), "purchases", "stock_plots")


def test_a_process_plant(look_at, look):
    keys = "schedule", "load_map", "late", "load", "releases", "selected"
    load = look_at("process", Project(*PLANS["process"]()), *keys)["load_map"]
    for index in (1, 2):
        load.length.setCurrentIndex(index)
        QApplication.processEvents()  # The page is filled, and only then laid out anew.
        look.at(f"load_map-{index}", load)


def test_work_under_way_and_customers_who_were_told(look_at, look):
    project = with_told(Project(*PLANS["under-way"]()), {"WO-102": 50 * HOUR})
    schedule = look_at("under-way", project, "late", "selected", "schedule")["schedule"]
    schedule.with_done.setChecked(True)
    schedule.filter.setText("Mill")
    look.at("schedule-filtered", schedule)


def test_a_product_mix(look_at):
    look_at("mix", Project(*PLANS["mix"]()), "schedule", "budget_use", "quantities")


def test_without_a_plan(look_at):
    look_at("unplanned", Project(workshop()[0]), "schedule", "load_map", "selected")
