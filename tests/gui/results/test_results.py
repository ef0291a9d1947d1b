import pytest
from msgspec.structs import replace
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from core import Settings, solve
from core.evaluate import checked_result
from core.evaluate.mix import lay_out_mix
from core.model import Budget, Line, LineOption, LinePlan, MixProblem, MixProduct, ProductRun, Project, Result
from core.solvers.adjust import Adjuster
from gui.document import Document
from gui.results import (
    Headline,
    LateOrders,
    MachineLoad,
    MixBudgets,
    MixQuantities,
    ScheduleTable,
    SelectedOrder,
)
from gui.results.budgets import binding_budgets
from gui.results.key_figures import KeyFigures
from tests.support.cases import job, shop
from tests.support.plans import HOUR, long_weekend, plan, workshop

LEFT = Qt.MouseButton.LeftButton


@pytest.fixture
def document():
    return Document(Project(*workshop()))


def rows(table):
    QApplication.processEvents()
    return [table.row_texts(row) for row in range(len(table.items))]


def figures(headline):
    QApplication.processEvents()
    return {figure.name: (figure.value, figure.change, figure.is_better) for figure in headline.figures}


def with_c_at(document, hour):
    return Adjuster(document.problem, workshop()[1]).move(("C", "op2", None), "Drill", hour * HOUR).result


def test_the_headline_shows_each_change_and_whether_it_is_for_the_better(show, document):
    headline = show(Headline, document)
    assert figures(headline)["Late orders"] == ("1 of 3", "", None)
    document.set_plan("Move", with_c_at(document, 11))
    assert figures(headline) == {
        "Late orders": ("2 of 3", "+1", False),
        "Total lateness": ("3 h", "+2 h", False),
        "Finish": ("14 h", "+4 h", False),
    }
    document.undo_stack.undo()
    assert figures(headline)["Finish"] == ("10 h", "−4 h", True)


@pytest.mark.parametrize(("has_plan", "change"), [(True, "+1 h"), (False, "")])
def test_a_whole_solve_is_one_change(show, document, has_plan, change):
    document = document if has_plan else Document(Project(document.problem))
    headline = show(Headline, document)
    document.begin_solve()
    for hour in (15, 12, 9):
        document.show_live(with_c_at(document, hour), document.problem)
    document.end_solve(with_c_at(document, 8), document.problem)
    assert figures(headline)["Finish"][:2] == ("11 h", change)


def test_the_headline_does_not_praise_a_stale_plan(show):
    problem, result = workshop()
    document = Document(Project(problem, replace(result, status="optimal")))
    headline = show(Headline, document)
    assert headline.verdict == "proven the best possible"
    document.edit("Rename", replace(problem, name="Other"))
    QApplication.processEvents()
    assert headline.verdict == "out of date"


def test_late_orders_come_worst_first_and_a_click_selects_one(show, document):
    table = show(LateOrders, document).table
    assert rows(table) == [["B", "1 h", "6 h", "7 h"]]
    document.set_plan("Move", with_c_at(document, 11))
    assert [row[:2] for row in rows(table)] == [["C", "2 h"], ["B", "1 h"]]
    QTest.mouseClick(table.viewport(), LEFT, pos=table.visualRect(table.model().index(1, 0)).center())
    assert document.selected == ("B", None)


def test_machine_load_counts_working_time_only(show):
    machines = [{"id": "Saw 1", "downtime": [[6, 10]]}, "Saw 2", "Drill"]
    table = show(MachineLoad, Document(Project(*workshop(machines=machines)))).table
    assert rows(table)[0] == ["Saw 1", "83 %", "5 h", "0 h", "1 h", "2", "5 h"]
    assert [row[1] for row in rows(table)[1:]] == ["40 %", "70 %"]


def test_the_schedule_follows_the_selection_through_sorting_and_new_plans(show, document):
    table = show(ScheduleTable, document).table

    def selected():
        return [rows(table)[index.row()][:2] for index in table.selectionModel().selectedRows()]

    document.select("B", "op2")
    header = table.horizontalHeader()
    for _ in range(2):
        QTest.mouseClick(header.viewport(), LEFT, pos=QPoint(header.sectionViewportPosition(4) + 15, 8))
    document.set_plan("Move", with_c_at(document, 11))
    assert [row[4] for row in rows(table)] == ["14 h", "7 h", "5 h", "4 h", "4 h", "2 h"]
    assert selected() == [["B", "op2"]]
    QTest.keyClick(table, Qt.Key.Key_Up)
    assert document.selected == ("C", "op2")
    document.select(None)
    assert not selected()


def test_names_sort_as_people_count_and_are_copied_as_text(show):
    names = ["SO-10", "=1+1", "SO-9"]
    problem = shop([job(name, {"M": 1}) for name in names])
    result = plan(problem, *((name, "op1", "M", n, n + 1) for n, name in enumerate(names)))
    view = show(ScheduleTable, Document(Project(problem, result)))
    view.table.sortByColumn(0, Qt.SortOrder.AscendingOrder)
    view.table.selectAll()
    QTest.keyClick(view.table, Qt.Key.Key_C, Qt.KeyboardModifier.ControlModifier)
    copied = [line.split("\t")[0] for line in QApplication.clipboard().text().splitlines()]
    assert copied == ["Order", "'=1+1", "SO-9", "SO-10"]
    QTest.keyClicks(view.filter, "so-1")
    assert [row[0] for row in rows(view.table)] == ["SO-10"] and view.count.text() == "1 of 3 operations"


def test_the_selected_order_shows_its_route_with_names_as_text(show):
    problem = shop([job("<b>x</b>", {"<i>M": 2}, due=1)], machines=["<i>M"])
    document = Document(Project(problem, plan(problem, ("<b>x</b>", "op1", "<i>M", 0, 2))))
    panel = show(SelectedOrder, document)
    document.select("<b>x</b>")
    QApplication.processEvents()
    for part in ("<b>x</b>", "1 h late", "op1 on <i>M, 2 h", "0 h to 2 h"):
        assert part in panel.text.toPlainText()


def mix(most=None, **budget):
    """Makes 4 pumps and 2 valves, with 14 h, 14 of material and 50 of capital."""
    products = (
        MixProduct("Pump", 30, (LineOption("L1", 3, 10),), material=1, max_quantity=most),
        MixProduct("Valve", 8, (LineOption("L2", 1, 5),), material=5, max_quantity=most and 2),
    )
    problem = MixProblem(lines=(Line("L1"), Line("L2")), products=products, budget=Budget(**budget))
    return problem, (LinePlan("L1", (ProductRun("Pump", 4),)), LinePlan("L2", (ProductRun("Valve", 2),)))


@pytest.mark.parametrize(
    ("keys", "binding"),
    [
        ({"capital": 54, "labour": 16}, ["capital"]),
        ({"capital": 55, "labour": 16}, []),
        ({"labour": 16, "material": 18}, ["labour", "material"]),  # Labour stops pumps, and material valves.
        ({"capital": 50, "most": 4}, []),
    ],
)
def test_a_budget_binds_when_it_leaves_no_room_for_another_unit(keys, binding):
    problem, schedule = mix(**keys)
    assert binding_budgets(problem, lay_out_mix(problem, schedule)[0]) == binding


def test_the_mix_summary_has_quantities_and_budgets_by_line(show):
    problem, schedule = mix(capital=54)
    document = Document(Project(problem, checked_result(problem, schedule)))
    quantities, budgets = show(MixQuantities, document), show(MixBudgets, document)
    assert rows(quantities.table) == [
        ["Pump", "L1", "4", "", "80.0", "40.0"],
        ["Valve", "L2", "2", "", "6.0", "20.0"],
    ]
    assert rows(budgets.table)[2] == ["Capital", "92.6 %", "50.0", "54.0", "40.0", "10.0"]
    assert budgets.verdict.text().startswith("This budget leaves no room for another unit: Capital")
    assert figures(show(Headline, document))["Profit"][0] == "86"
    assert len(rows(show(ScheduleTable, document).table)) == len(rows(show(MachineLoad, document).table)) == 2


def test_find_stays_in_the_schedule(window):
    window.open_project(Project(*workshop()))
    window.commands["schedule"].trigger()
    QTest.keyClick(window, Qt.Key.Key_F, Qt.KeyboardModifier.ControlModifier)
    assert window.focusWidget() is window.workspace.panel(ScheduleTable).filter


def test_columns_are_as_wide_again_after_a_time_with_no_plan(show):
    document = Document(Project(*long_weekend()))
    table = show(LateOrders, document).table
    widths, result = [table.columnWidth(at) for at in range(5)], document.result
    for plan_shown in (Result(status="infeasible"), result):
        document.set_plan("Plan", plan_shown)
        rows(table)
        table.grab()
    assert [table.columnWidth(at) for at in range(5)] == widths


def test_figures_that_stand_in_one_column_have_one_unit():
    def figures(minutes):
        problem = shop(
            [job("A", {"M": minutes}, due=0)],
            time_unit="min",
            start="2027-03-01T06:00",
            objective=[{"weighted_tardiness": 1}],
        )
        return KeyFigures(problem, solve(problem, Settings(method="list")))

    both = figures(90), figures(900)
    assert [each.figures(None, both)[1].value for each in both] == ["1.5 h", "15.0 h"]
    assert both[0].figures(None)[1].value == "90 min"
