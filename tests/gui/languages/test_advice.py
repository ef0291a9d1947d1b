"""Advice, whom to ring, missing material, risk and the lessons from History. Searches are ready-made."""

import pytest
from msgspec.structs import replace

from core.advice.told import with_told
from core.model import Project
from gui.advice.advice_search import AdviceSearch
from gui.risk.watch import OutlookWatch
from tests.gui.driving import click_page
from tests.support.busy_shops import H
from tests.support.cases import job, shop, work
from tests.support.explained_shops import OWN_WORDS, SAW, STEEL, advice_for, late_project, outlook_for
from tests.support.timed_history import MACHINES, timed_project


@pytest.fixture(autouse=True)
def own_words(look):
    look.own(OWN_WORDS)


def test_advice_and_its_terms(window, look, monkeypatch):
    window.open_project(project := late_project())
    monkeypatch.setattr(AdviceSearch, "start", lambda search, *_: search.found.emit())

    def find_advice(dialog):
        dialog.search.advice = advice_for(project)
        dialog.search.found.emit()
        dialog.table.selectRow(5)
        assert STEEL in dialog.details.toPlainText()
        look.at("advice", dialog)
        look.at_dialog("advice-terms", dialog.terms.click)
        dialog.search._fail(RuntimeError())
        look.at("advice-cut-short", dialog)

    look.at_dialog("advice-stopped", window.commands["advise"].trigger, find_advice)


def test_whom_to_ring(window, look):
    window.open_project(with_told(late_project(), {"Ä1": 66 * H, "Ä3": 18 * H}))
    window.workspace.show_panel("late")
    tab = window.workspace.panels["late"]
    tab.lazy.flush()
    assert len(tab.table.items) >= 2
    look.at("advice-whom-to-ring", tab)


def test_make_what_is_missing(window, look):
    tube = {"id": STEEL, "operations": job("", work(SAW, 1, consumes={"Öl": 2}))["operations"]}
    jobs = [job("Ä1", work(SAW, 1, consumes={STEEL: 9}), due=1)]
    materials = [{"id": STEEL, "lead_time": 99}, {"id": "Öl"}]
    window.open_project(Project(shop(jobs, [SAW], materials=materials, products=[tube])))

    def lists_an_order(dialog):
        assert len(dialog.table.items) == 1

    look.at_dialog("advice-missing", window.commands["make_missing"].trigger, lists_an_order)


def test_orders_at_risk(window, look, monkeypatch):
    monkeypatch.setattr(OutlookWatch, "_begin", lambda watch: None)
    window.open_project(project := late_project(variation=0.2))
    window.workspace.show_panel("at_risk")
    tab = window.workspace.panels["at_risk"]
    for name, outlook in (("failed", None), ("found", outlook_for(project))):
        OutlookWatch.of(window.document)._end_with(outlook)
        tab.every_order.setChecked(True)
        tab.lazy.flush()
        look.at(f"risk-{name}", tab)
    assert len(tab.table.items) == 3


def test_lessons_from_history(window, look):
    look.own(*MACHINES)
    project = timed_project(lambda machine, _: {"Saw": 1.5, "Bench": 0.7}.get(machine, 1), lambda _: 0.2)
    window.open_project(replace(project, result=None))
    click_page(window, "history")
    strip = window.workspace.panels["history"].lessons
    assert strip.rows[1][0].isVisible()
    look.at("risk-lessons", strip)
