from collections import Counter

from msgspec.structs import replace
from PySide6.QtCore import QSize, QUrl
from PySide6.QtGui import QAction, QScreen
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QMenu

from gui.theme import is_dark
from gui.window.banner import Notice
from gui.window.help import GuideWindow, manual_folder
from gui.window.main_window import MainWindow
from tests.gui.driving import LEFT, click, click_page, click_tool, press, rename, two_orders, type_text


def enabled(window, *keys):
    return [key for key in keys if window.commands[key].isEnabled()]


def test_actions_follow_the_project(window):
    keys = ("open", "save", "undo", "plan", "stop", "export")
    assert enabled(window, *keys) == ["open"]
    window.open_project(replace(two_orders(), result=None))
    assert enabled(window, *keys) == ["open", "save", "plan"]
    window.document.set_plan("Plan", two_orders().result)
    assert enabled(window, *keys) == ["open", "save", "undo", "plan", "export"]
    assert window.commands["undo"].text() == "&Undo: Plan"


def test_no_shortcut_or_menu_letter_is_used_twice(window):
    window.open_project(two_orders())
    menus = window.menuBar().findChildren(QMenu)
    shortcuts = [
        keys.toString() for action in window.menuBar().findChildren(QAction) for keys in action.shortcuts()
    ]
    letters = [
        (n, a.text().split("&")[1][0].lower())
        for n, m in enumerate(menus)
        for a in m.actions()
        if "&" in a.text()
    ]
    assert {"Ctrl+Y", "Ctrl+Shift+Z", "Ctrl++", "Ctrl+="} <= set(shortcuts)
    assert [used for used, count in Counter(shortcuts + letters).items() if count > 1] == []


def test_a_stale_plan_is_marked_until_the_edit_is_undone(window):
    window.open_project(two_orders())
    rename(window.document, "Edited")
    assert window.workspace.banner.isVisible()
    assert "out of date" in window.workspace.banner.label.text()
    click_tool(window, "undo")
    assert not window.workspace.banner.isVisible()


def test_plan_goes_to_the_first_issue(window, boxes):
    window.open_project(two_orders())
    first, second = window.document.problem.jobs
    window.document.edit("Edit", replace(window.document.problem, jobs=(first, replace(second, weight=-1))))
    click_tool(window, "plan")
    assert "1 issue" in boxes.seen[0]
    assert not window.document.is_solving
    assert window.workspace.navigation.currentItem().text() == "Orders"
    assert window.workspace.editors.editors["jobs"].view.currentIndex().row() == 1


def test_the_edit_menu_copies_from_the_table_in_use(window):
    window.open_project(two_orders())
    click_page(window, "orders")
    window.commands.refresh()
    window.commands["copy"].trigger()
    assert QApplication.clipboard().text().strip() == "A"


def test_the_layout_and_the_theme_are_remembered(window):
    window.open_project(two_orders())
    press(window, "F9")
    window.commands["dark"].trigger()
    window.resize(700, 500)
    window.close()
    again = MainWindow()
    again.open_project(two_orders())
    assert (again.workspace.is_unfolded("columns"), again.workspace.is_unfolded("rows")) == (False, True)
    assert again.height() == 500
    assert again.commands["dark"].isChecked()
    assert is_dark(again.palette())
    again.shut_down()


def test_a_table_gets_the_whole_window_until_it_has_an_issue(qtbot, window):
    window.open_project(two_orders())
    workspace = window.workspace
    click_page(window, "orders")
    assert not (workspace.bottom.isVisible() or workspace.solver.isVisible())
    type_text(window, "B\n")  # There is an order B already.
    qtbot.waitUntil(workspace.panels["issues"].isVisible)
    workspace.remember_layout()
    window.open_project(two_orders())
    assert window.workspace.bottom.isVisible() and window.workspace.solver.isVisible()


def test_typing_goes_to_the_table_even_if_the_issue_counts_change_during_the_click(window):
    window.open_project(replace(two_orders(), shown_rules=("resources",)))
    pages = window.workspace.navigation
    place = pages.visualItemRect(pages.item_of("resources")).center()
    QTest.mousePress(pages.viewport(), LEFT, pos=place)
    window.workspace.editors.entries_changed.emit()
    QTest.mouseRelease(pages.viewport(), LEFT, pos=place)
    type_text(window, "Setter\n")
    assert [resource.id for resource in window.document.problem.resources] == ["Setter"]


def test_the_keys_for_the_data_lead_into_its_table(window):
    window.open_project(two_orders())
    press(window, "Ctrl+3")
    type_text(window, "Rush\n")
    assert window.document.problem.jobs[0].id == "Rush"


def test_a_screen_with_no_room_for_the_title_bar_gets_a_maximised_window(qtbot, monkeypatch):
    monkeypatch.setattr(QScreen, "availableSize", lambda _: QSize(1366, 768))
    qtbot.addWidget(window := MainWindow())
    assert window.isMaximized()


def test_the_guide_opens_offline_and_follows_only_its_own_links(window):
    press(window, "F1")
    guide = window.findChild(GuideWindow)
    assert "Plan" in guide.browser.toPlainText()
    guide.browser.anchorClicked.emit(QUrl("https://example.invalid/page.md"))
    assert guide.browser.source().fileName() == "guide.md"
    guide.browser.anchorClicked.emit(QUrl("chart.md"))
    assert guide.browser.source() == QUrl.fromLocalFile(manual_folder() / "chart.md")
    assert guide.windowTitle() == "The chart – Linewright"
    click(guide.back)
    assert guide.browser.source().fileName() == "guide.md"
    guide.close()


def test_news_of_planning_replace_a_tip_and_what_was_said_of_the_plan_before(window):
    window.open_project(two_orders())
    window.announce("The plan stays as it is.")
    window.status_bar.showMessage("Make a plan")
    window.document.begin_solve()
    assert (window.status_bar.currentMessage(), window.status_bar.announcement.text()) == ("", "")
    window.document.end_solve(None, window.document.problem)


def test_a_long_notice_does_not_move_the_chart(window):
    window.open_project(two_orders())
    QApplication.processEvents()
    height = window.toolbar.height()
    window.workspace.banner.show_notice(Notice("A long notice. " * 40, "Plan again", "plan"))
    QTest.qWait(20)
    assert window.toolbar.height() <= height + 4


def test_an_empty_list_of_late_orders_stays_low_after_a_visit_to_the_data(window):
    project = two_orders()
    jobs = tuple(replace(job, due=100_000) for job in project.problem.jobs)
    window.open_project(replace(project, problem=replace(project.problem, jobs=jobs)))
    tabs, late = window.workspace.bottom, window.workspace.panels["late"]
    click_page(window, "chart")
    late.lazy.flush()
    low = tabs.height()
    for page in ("orders", "chart"):
        click_page(window, page)
    assert late.is_empty and tabs.height() == low
    window.workspace.show_panel("load")
    QApplication.processEvents()
    assert tabs.height() > low


def test_the_first_tab_replaces_a_list_of_moves_that_has_emptied(window):
    project = two_orders()
    plan = project.result.operations
    before = tuple(replace(each, start=each.start + 36_000, end=each.end + 36_000) for each in plan)
    window.open_project(replace(project, problem=replace(project.problem, previous=before)))
    workspace, moved = window.workspace, window.workspace.panels["moved"]
    first = workspace.bottom.currentWidget()
    workspace.show_panel("moved")
    moved.lazy.flush()
    assert not moved.is_empty
    moved.empty()
    assert workspace.bottom.currentWidget() is first
    workspace.show_panel("moved")
    assert workspace.bottom.currentWidget() is moved
