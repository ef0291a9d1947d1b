"""Monday to Thursday in an invented metal shop, by mouse and keyboard, with the clicks counted."""

import os
import shutil
import time
from itertools import count

import openpyxl
import pytest
from PySide6.QtCore import QPoint
from PySide6.QtTest import QTest

from core.io.files import read_project
from core.solvers.settings import Settings
from gui.project.opening import open_path
from tests.gui.driving import LEFT, PATIENCE, click, click_page, wait_until_planned
from tests.support.days import WEEK_FILES, H

TUESDAY, WEDNESDAY, THURSDAY = (25 * H, 49 * H, 73 * H)  # At 07:00.


class Planner:
    """A click on a file and one on Open count as two."""

    def __init__(self, window, file_choices, folder):
        self.window, self.folder, self.clicks = window, folder, 0
        self._file_choices, self._minutes = file_choices, count(1)

    def click(self, widget):
        self.clicks += 1
        click(widget)

    def click_tool(self, key):
        self.click(self.window.toolbar.widgetForAction(self.window.commands[key]))

    def choose(self, field, path):
        self._file_choices.append(path)
        self.clicks += 2
        self.click(field.choose_button)

    def untick(self, changes, change):
        self.clicks += 1
        item = changes.item_of(change)
        changes.scrollToItem(item)
        box = changes.visualItemRect(item)
        QTest.mouseClick(changes.viewport(), LEFT, pos=QPoint(box.left() + 10, box.center().y()))

    def clicks_since(self):
        clicks, self.clicks = self.clicks, 0
        return clicks

    def arrives(self, name):
        return self.saved_later(shutil.copyfile(WEEK_FILES / name, self.folder / name))

    def saved_later(self, path):
        os.utime(path, (later := time.time() + 3600 * next(self._minutes), later))
        return path


@pytest.fixture
def planner(window, file_choices, tmp_path):
    planner = Planner(window, file_choices, tmp_path)
    open_path(window, planner.arrives("monday-planned.json"))
    window.workspace.solver.settings = lambda: Settings(method="edd")  # Any valid plan will do.
    return planner


def subjects(dialog, group):
    return {change.subject for change in dialog.day.changes if change.group == group}


def assert_planned_from(window, now):
    problem, result = window.document.problem, window.document.result
    assert (problem.progress.now, result.broken_rules, window.document.is_stale) == (now, (), False)
    assert all(placed.start >= now for placed in result.operations if placed.key not in problem.fact_by_key)
    assert window.document.project.published.operations == result.operations
    assert (window.workspace.banner.notice, window.document.is_modified) == (None, False)


def tick_off_the_saw(path, plan, until):
    """All that was to be cut by then, but for the last, whose order is returned."""
    book = openpyxl.load_workbook(path)
    sheet = next(sheet for sheet in book if sheet["A1"].value == "Saw")
    titles = [cell.value for cell in sheet[2]]
    due = {placed.job for placed in plan if placed.machine == "Saw" and placed.end <= until}
    *done, left = (row for row in sheet.iter_rows(min_row=3) if row[titles.index("Order")].value in due)
    for row in done:
        row[titles.index("Done")].value = "✓"
    book.save(path)
    return {row[titles.index("Order")].value for row in done}, left[titles.index("Order")].value


def test_the_week(qtbot, window, planner, in_dialog, set_clock, tmp_path):
    document = window.document
    set_clock("2026-12-21 06:00")
    in_dialog(lambda form: planner.click(form.confirm))
    planner.click_tool("hand_out")
    assert (planner.clicks_since(), document.project.published is None) == (2, False)

    def tuesday(dialog):
        planner.choose(dialog.orders_file, planner.arrives("erp-tue.xlsx"))
        planner.choose(dialog.progress_file, planner.arrives("progress-tue.xlsx"))
        assert subjects(dialog, "new") == {f"WO-241{number}" for number in range(46, 50)}
        planner.click(dialog.and_hand_out)

    set_clock("2026-12-22 07:00")
    window.session.look_at_file()
    assert window.workspace.banner.button.text() == "Start the day"
    in_dialog(tuesday)
    planner.click_tool("start_day")
    qtbot.waitUntil(
        lambda: document.project.published.at == TUESDAY and not document.is_modified, timeout=PATIENCE
    )
    assert planner.clicks_since() == 8
    assert_planned_from(window, TUESDAY)
    assert ("WO-24133", "10", None) not in document.problem.fact_by_key
    assert document.problem.fact_by_key["WO-24107", "20", None].remaining_quantity == 18

    lists = tmp_path / "Fenwick Metalwork 2026-12-22 work lists.xlsx"
    ticked, unticked = tick_off_the_saw(lists, document.result.operations, WEDNESDAY)
    planner.saved_later(lists)
    planner.arrives("erp-wed.xlsx")

    def wednesday(dialog):
        assert (dialog.orders_file.paths, dialog.progress_file.paths) == (
            [tmp_path / "erp-wed.xlsx"],
            [lists],
        )
        assert ticked <= subjects(dialog, "confirmed") and unticked in subjects(dialog, "held")
        assert "SPC-77" in str(dialog.day.passed_over[0])
        planner.click(dialog.confirm)

    set_clock("2026-12-23 07:00")
    in_dialog(wednesday)
    planner.click_tool("start_day")
    wait_until_planned(qtbot, window)
    assert window.workspace.banner.button.text() == "Hand out"
    planner.click(window.workspace.banner.button)
    assert planner.clicks_since() == 3
    assert_planned_from(window, WEDNESDAY)

    in_dialog(lambda form: (QTest.keyClicks(form.focusWidget(), "For Harlow"), click(form.confirm)))
    window.commands["rush_order"].trigger()
    wait_until_planned(qtbot, window)
    planner.arrives("erp-thu.xlsx")

    def thursday(dialog):
        assert "For Harlow" not in subjects(dialog, "gone")
        planner.untick(dialog.changes, ("new", "WO-24155"))
        planner.click(dialog.confirm)

    set_clock("2026-12-24 07:00")
    in_dialog(thursday)
    planner.click_tool("start_day")
    wait_until_planned(qtbot, window)
    planner.click_tool("hand_out")
    assert planner.clicks_since() == 4
    assert_planned_from(window, THURSDAY)

    saved = read_project(tmp_path / "monday-planned.json")
    known = {*saved.problem.job_by_id, *(order.job.id for order in saved.history.orders)}
    assert {"For Harlow", "WO-24154", "WO-24116"} <= known and "WO-24155" not in known
    assert len(list(tmp_path.glob("* work lists.pdf"))) == 4
    click_page(window, "history")
    history = window.workspace.panels["history"]
    assert "On time: " in history.record.text() and len(history.orders.items) >= len(saved.history.orders) > 5
