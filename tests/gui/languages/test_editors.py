"""Every data page with every rule, a product mix, and the editors' pickers, menus and questions."""

from datetime import datetime

import pytest
from msgspec.structs import replace
from PySide6.QtCore import QLocale, QPoint
from PySide6.QtGui import QContextMenuEvent
from PySide6.QtWidgets import QApplication

from core.editing.edits import Change
from core.editing.snapshot import Snapshot
from core.model import Project
from core.model.features import TOPICS
from gui.editors import IssuesPanel, issues_panel
from gui.editors.looks import keys_text
from gui.editors.pickers import Picker
from gui.editors.snapshots import as_meant
from gui.editors.table_editor import TableEditor
from gui.language import date_locale
from tests.gui.driving import two_orders
from tests.support.editing import bundled
from tests.support.every_field import every_field_project

EVERY_TOPIC = tuple(topic.key for topic in TOPICS)
SHOP = every_field_project().problem


@pytest.fixture
def editors_of(window, look):
    """Cells are spelled as the computer's region has it, so the tour takes the language's region."""

    def open_editors(project):
        look.own(project.problem, *map(keys_text, ("X", "C", "V", "D", "R", "Del", "Ins", "Down")))
        window.open_project(project)
        window.workspace.show_data()
        return window.workspace.editors

    QLocale.setDefault(date_locale())
    yield open_editors
    QLocale.setDefault(QLocale.system())
    QApplication.clipboard().clear()


def look_at_every_table(look, editors, prefix):
    for entry in editors.entries:
        for table in entry.tables:
            look.at(f"{prefix}-{table}", editors.show_table(table))
        tabs = editors.currentWidget()
        look.at_texts(f"{prefix}-tabs", [tabs.tabText(at) for at in range(len(entry.tables))])


def go_to(editor, key, line=0):
    editor.view.go_to(line, list(editor.model.sheet.column_by_key).index(key))


def type_into(editor, key, text, line=0):
    go_to(editor, key, line)
    editor.model.setData(editor.view.currentIndex(), text)


def test_the_pages_of_a_shop_with_every_rule(window, look, editors_of):
    editors = editors_of(Project(SHOP, shown_rules=EVERY_TOPIC))
    look_at_every_table(look, editors, "data")
    look.at("data-navigation", window.workspace.navigation)
    topics = editors.show_table("topics")
    next(box for box in topics.boxes.values() if box.toolTip()).click()
    look.at("data-topic-in-use", topics)


def test_the_pages_of_a_product_mix(look, editors_of):
    look_at_every_table(look, editors_of(Project(bundled("product-mix"))), "mix")


def test_an_empty_shop(look, editors_of):
    editors = editors_of(Project(bundled("empty"), shown_rules=EVERY_TOPIC))
    for table in ("jobs", "changeovers", "settings"):
        look.at(f"empty-{table}", editors.show_table(table))


def test_the_pickers_and_the_menu(window, look, editors_of):
    editors = editors_of(Project(SHOP, shown_rules=EVERY_TOPIC))
    for table, key in [
        ("jobs", "due"), ("shifts", "days"), ("routings", "one_of"), ("routings", "pausable"),
        ("machines", "idle"), ("objective", "measure"),
    ]:  # fmt: skip
        editor = editors.show_table(table)
        go_to(editor, key)
        editor.view.open_picker()
        (picker,) = (each for each in window.findChildren(Picker) if each.isVisible())
        look.at(f"picker-{key}", picker)
        picker.accept()
    assert window.document.problem == SHOP, "What a picker shows as chosen reads back as the same."
    view = editors.show_table("jobs").view
    click = QContextMenuEvent(QContextMenuEvent.Reason.Mouse, QPoint(), QPoint(300, 300))
    look.at_dialog("table-menu", lambda: view.contextMenuEvent(click))


def test_faults_remarks_and_undo_steps(qtbot, window, look, editors_of, monkeypatch):
    monkeypatch.setattr(issues_panel, "MOST_LISTED", 5)
    editors = editors_of(Project(SHOP))
    orders: TableEditor = editors.show_table("jobs")
    for key, text in {"quantity": "?", "due": "31.2.2027", "weight": "", "product": "9"}.items():
        type_into(orders, key, text, line=2 if key == "product" else 0)
    type_into(orders, "id", "A", line=1)
    type_into(editors.show_table("periods"), "kind", "?", line=2)
    type_into(routings := editors.show_table("routings"), "machine", "9")
    qtbot.waitUntil(routings.add_missing.isVisible, timeout=20_000)
    look.at("table-with-a-missing-machine", routings)
    look.at("issues", window.workspace.panel(IssuesPanel))
    routings.add_missing.click()

    editors.show_table("jobs")
    remarks = []
    orders.gestures.remarked.connect(remarks.append)
    headings = [column.shown_name for column in orders.model.sheet.columns[:3]]
    for clipboard in ("", "\t".join([*headings, "#1"]) + "\n7\tP\t1\t1", "\t".join("1" * 40)):
        QApplication.clipboard().setText(clipboard)
        orders.gestures.paste()
    for key in (
        "delete_column",
        "own_routing",
        "insert_rows",
        "fill_down",
        "fill_right",
        "cut",
        "delete_rows",
    ):
        go_to(orders, "weight", line=3)
        orders.gestures.actions[key].trigger()
    go_to(orders, "quantity")
    orders.gestures.filter_by_value()
    look.at("table-with-faults", orders)
    stack = window.document.undo_stack
    assert len(remarks) > 4 and stack.count() > 8
    look.at_texts("remarks-and-undo-steps", [*remarks, *map(stack.text, range(stack.count()))])


def test_the_questions(window, look, editors_of):
    editors = editors_of(Project(SHOP))
    for table in ("machines", "routings"):
        editor = editors.show_table(table)
        editor.view.selectAll() if table == "routings" else editor.view.go_to(0, 0)
        look.at_dialog(f"delete-{table}", editor.gestures.delete_rows)
    look.at_dialog("add-own-column", editor.gestures.add_own_column)
    look.at_dialog("delete-changeover-table", editors.show_table("changeovers").delete.click)
    raised = Change(Snapshot(Project(SHOP)), [], Snapshot(Project(replace(SHOP, jobs=SHOP.jobs[:1]))))
    look.at_dialog("more-to-make", lambda: as_meant(raised, window))


def test_the_question_about_a_later_start(look, editors_of):
    project = two_orders()
    project = replace(project, problem=replace(project.problem, start=datetime(2027, 3, 1)))
    field = editors_of(project).show_table("settings").fields["start"].input
    look.at_dialog("discard-the-plan", lambda: field.entered.emit("2027-03-03"))
