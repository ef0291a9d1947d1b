import pytest
from msgspec.structs import replace
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QAction

from core.editing.tables import tables_of
from core.io.files import read_project, write_project
from core.model import Fact, Progress
from core.model.features import ATTRIBUTES, BATCHES, MATERIALS, STAFFING, TOPICS
from core.solvers.settings import Settings
from core.solvers.solve import solve
from gui.document import issues_of
from tests.gui.driving import two_orders
from tests.support.cases import job, shop
from tests.support.editing import bundled
from tests.support.every_field import every_field_project

Key = Qt.Key


def test_a_small_shop_is_built_from_nothing(planner):
    at = planner(bundled("empty"))
    at.open("settings")
    at.type("\t1 Mar 2027 06:00\n")
    at.open("shifts")
    at.type("Days\tmon-fri\t6\t14\n")
    at.open("routings")
    at.paste("Red\tMix\tMixer\t10\t0.5\nRed\tFill\tFiller\t30\t\nWhite\tMix\tMixer\t20\t\n")
    at.wait_for_issues(5)
    at.click_on(at.editor.add_missing)
    at.open("machines")
    at.click(0, 2)
    at.type("days\n")
    at.control(Key.Key_D)
    at.open("jobs")
    at.paste("Order\tProduct\tQty\tDue date\nSO-1\tRed\t100\t02/03/2027\nSO-2\tWhite\t5\t01/03/2027\n")
    at.open("changeovers")
    at.click_on(at.editor.add)
    at.click(0, 2)
    at.type("1 h\n")
    at.click(1, 1)
    at.type("5\n")
    at.wait_for_issues(0)
    assert [machine.calendar for machine in at.problem.machines] == ["Days", "Days"]
    assert at.problem.changeovers[0].matrix == ((0, 3600), (300, 0))
    # White for 20 minutes, 5 to change over, Red for 60, and 30 to fill it.
    assert solve(at.problem, Settings(method="edd")).measures["makespan"] == 115


def test_half_finished_data_is_saved_and_comes_back(planner, tmp_path):
    at = planner(bundled("small-shop"))
    at.open("periods")
    at.type("Nowhere\t3 h\n")
    write_project(tmp_path / "shop.json", at.document.project)
    at.document.change("Open", read_project(tmp_path / "shop.json"), None)
    at.wait_for_issues(2)
    assert (at.shown(0), at.shown(1)) == (["Nowhere"], ["3 h"])


@pytest.mark.parametrize("example", ["paint-plant", "pump-factory"])
def test_every_table_has_a_page(planner, example):
    at = planner(bundled(example))
    ticked = replace(at.document.project, shown_rules=tuple(topic.key for topic in TOPICS))
    at.document.change("Tick", ticked, None)
    shown = [table for entry in at.pages.entries for table in entry.tables if at.open(table).isVisible()]
    assert set(shown) - {"topics"} == {key.partition("/")[0] for key in tables_of(at.problem)}


def test_the_pages_follow_a_change_of_kind_and_its_undo(planner):
    at = planner(bundled("paint-plant"))
    for table in ("changeovers", "rules", "products"):
        at.open(table)
    at.document.edit("Import", bundled("pump-factory"))
    at.open("products")
    at.click(0, 1)
    at.type("3\t9\n")
    assert (at.problem.products[0].min_quantity, at.problem.products[0].max_quantity) == (3, 9)
    at.document.undo_stack.setIndex(0)
    assert at.pages.entries[0].key == "orders"


def test_the_matrix_is_shaded_by_time(planner):
    at = planner(bundled("paint-plant"))
    at.open("changeovers")
    cells = [at.view.model().index(line, 1) for line in (0, 1, 5)]
    shades = [cell.data(Qt.ItemDataRole.BackgroundRole) for cell in cells]
    assert [cell.data() for cell in cells] == ["0", "50", "90"]
    assert shades[0] is None and shades[1].alpha() < shades[2].alpha()


def test_a_forbidden_changeover_is_typed_shown_and_sorted_as_never(planner):
    at = planner(bundled("paint-plant"))
    at.open("changeovers")
    at.click(1, 1)
    at.type("never\n")
    model = at.view.model()
    model.sort(1, Qt.SortOrder.DescendingOrder)
    never, longest = (model.index(line, 1) for line in (0, 1))
    assert (at.problem.changeovers[0].matrix[1][0], never.data()) == (None, "never")
    assert never.data(Qt.ItemDataRole.BackgroundRole) != longest.data(Qt.ItemDataRole.BackgroundRole)


def test_a_changeover_table_is_added_for_chosen_machines_and_undone(planner):
    at = planner(bundled("paint-plant"))
    before = at.problem
    at.open("changeovers")
    at.click_on(at.editor.add)
    at.click_item(at.picker.list, "Packer 1")
    at.type("\n")
    assert at.problem.changeovers[-1].machines == ("Packer 1",)
    at.document.undo_stack.setIndex(0)
    assert at.problem is before and at.editor.chooser.count() == len(before.changeovers)


def test_a_form_marks_its_field_and_takes_ticks(planner):
    at = planner(bundled("paint-plant"))
    form = at.open("rules")
    at.type("never\t ")
    at.wait_for_issues(1)
    assert at.problem.rules.same_order and at.steps == 2
    assert "is not a date" in form.fields["rules:max_makespan"].note.text()
    at.open("jobs")
    at.click_item(at.issues.list, "never")
    assert form.fields["rules:max_makespan"].input.hasFocus()


def test_turning_the_page_enters_what_was_typed(planner):
    at = planner(bundled("paint-plant"))
    at.open("resources")
    at.type("Crew")
    at.open("routings")
    assert [resource.id for resource in at.problem.resources] == ["Crew"]


def test_a_large_shop_s_issues_are_found_in_the_background(qtbot, window, monkeypatch):
    monkeypatch.setattr("gui.editors.review.MOST_ORDERS_AT_ONCE", 1)
    window.open_project(two_orders())
    document, panel = window.document, window.workspace.panels["issues"]
    first, second = document.problem.jobs
    document.edit("Edit", replace(document.problem, jobs=(first, replace(second, weight=-1))))
    outdated = document.project
    qtbot.waitUntil(lambda: panel.count == 1)
    document.undo_stack.undo()
    assert not document.adopt_issues(outdated, issues_of(outdated))
    qtbot.waitUntil(lambda: panel.count == 0)


@pytest.mark.parametrize("left", [10, 90])
def test_the_first_click_on_a_machines_box_or_name_counts(planner, left):
    at = planner(bundled("paint-plant"))
    at.open("changeovers")
    first, *others = at.problem.changeovers[0].machines
    at.click_on(at.editor.machines)
    boxes = at.picker.list
    (item,) = boxes.findItems(first, Qt.MatchFlag.MatchExactly)
    at.click_on(boxes.viewport(), QPoint(left, boxes.visualItemRect(item).center().y()))
    at.type("\n")
    assert at.problem.changeovers[0].machines == tuple(others)


def test_control_f_stays_with_the_table_wherever_in_it_the_focus_is(planner):
    at = planner(bundled("paint-plant"))
    find, found = QAction(at, shortcut="Ctrl+F"), []
    find.triggered.connect(found.append)
    at.addAction(find)
    at.open("jobs")
    at.press(Key.Key_F2)
    for text in ("Red", "White"):  # From a cell that is being edited, and from the filter itself.
        at.control(Key.Key_F)
        at.type(text)
    assert (at.editor.filter.text(), found, at.steps) == ("White", [], 0)


def test_a_tick_brings_a_topics_columns_and_pages_and_undo_takes_them_away(planner):
    at = planner(bundled("small-shop"))
    for table in ("machines", "resources", "topics"):
        ticks = at.open(table)
    for topic in (BATCHES.topic, MATERIALS.topic, STAFFING.topic):
        at.click_on(ticks.boxes[topic], QPoint(8, ticks.boxes[topic].height() // 2))
    assert "batch_capacity" in at.open("machines").model.sheet.column_by_key
    assert at.open("absences").isVisible()
    at.open("materials")
    at.type("Bar\t40\n")
    assert at.problem.materials[0].stock == 40
    at.document.undo_stack.setIndex(0)
    assert "materials" not in [entry.key for entry in at.pages.entries] and "absences" not in at.pages.editors
    assert "batch_capacity" not in at.open("machines").model.sheet.column_by_key


def test_a_rule_with_values_gets_a_grid_and_products_a_column(planner):
    at = planner(bundled("paint-plant"))
    at.click_on((box := at.open("topics").boxes[ATTRIBUTES.topic]), QPoint(8, box.height() // 2))
    editor = at.open("attribute_changeovers")
    at.type("base\t\t\t\twater, oil\n")
    at.editor = editor.grid
    at.click(1, 1)
    at.type("40\n")
    assert at.problem.attribute_changeovers[0].matrix == ((0, 0), (2400, 0))
    at.open("products")
    assert at.editor.model.sheet.column_by_key["attributes:base"].choices(
        at.editor.model.sheet.context, None
    ) == ["water", "oil"]
    at.document.undo_stack.setIndex(1)
    assert editor.grid is None


def test_raising_a_finished_quantity_asks_and_so_does_a_start_that_loses_the_plan(planner, boxes):
    problem = shop([job("A", {"M": 1}, quantity=10), job("B", {"M": 1})], start="2027-03-01T06:00")
    problem = replace(problem, progress=Progress(3600, (Fact("A", "op1", "M", 0, 3600),)))
    at = planner(problem, solve(problem, Settings(method="edd")))
    boxes.answers += ["Cancel", "Cancel", "Only correct the number", "Add the rest"]
    form = at.open("settings")
    at.type("\t5 Mar 2027\n")
    assert at.steps == 0 and form.fields["start"].input.text() == "Mon 1 Mar 2027 06:00"
    at.open("jobs")
    for quantity in ("11", "12", "15"):
        at.click(0, 2)
        at.type(f"{quantity}\n")
    assert (at.shown(0), at.shown(2)) == (["A", "B", "A (more)"], ["12", "1", "3"])


def test_pickers_keep_amounts_and_can_begin_a_branch(planner):
    at = planner(every_field_project().problem)
    keys = list(at.open("routings").model.sheet.column_by_key)
    for line, key, ticked in ((0, "needs", "Jig"), (2, "after", "(none)")):
        at.click(line, keys.index(key))
        at.click_on(at.view.pick_button)
        at.click_item(at.picker.list, ticked)
        at.type("\n")
    cut, trim, *_ = at.problem.products[0].operations
    assert (cut.needs, trim.after) == ({"crew": 0.5, "Jig": 1}, ())
