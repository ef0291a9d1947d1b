"""Lots, people and materials in the tables, and the pages that only such shops get."""

import pytest
from msgspec.structs import replace

from core.model import Project
from gui.document import Document
from gui.results import MachineLoad, Purchases, ScheduleTable, SelectedOrder
from tests.support.heat_shop import heat_shop
from tests.support.plans import workshop


def records(table):
    titles = [
        table.model().headerData(at, table.horizontalHeader().orientation()).strip()
        for at in range(table.model().columnCount())
    ]
    return [dict(zip(titles, table.row_texts(row), strict=True)) for row in range(len(table.items))]


def test_the_schedule_has_lots_people_and_batches_and_selects_a_lot(show):
    document = Document(Project(*heat_shop()))
    table = show(ScheduleTable, document).table
    wanted = ("Order", "Lot", "Quantity", "With", "Batch")
    found = [tuple(map(record.get, wanted)) for record in records(table)]
    assert found[:2] == [("A", "1", "2", "", ""), ("B", "", "4", "Ann", "")]
    assert [(order, lot, batch) for order, lot, _, _, batch in found if batch] == [
        *(("A", "1", "1"), ("A", "2", "1"), ("D", "", "1"), ("C", "", "2"))
    ]
    table.selectRow(4)
    assert (document.selected, document.selected_lot) == (("A", "cut"), 2)
    assert "Lot 2, quantity 2\ncut on Saw 1" in show(SelectedOrder, document).text.toPlainText()


def test_outside_work_is_never_said_to_be_busy(show):
    plater = records(show(MachineLoad, Document(Project(*heat_shop()))).table)[3]
    assert (plater["Busy"], plater["Idle"], plater["Work"]) == ("", "", "12 h")


@pytest.mark.parametrize(
    ("lead_time", "state", "order_by"),
    [(1.5, None, "0.5 h"), (9, "Shortage: too late to buy", ""), (None, "Shortage: it cannot be bought", "")],
)
def test_the_list_says_what_to_buy_by_when(show, lead_time, state, order_by):
    document = Document(Project(*heat_shop(lead_time)))
    table = show(Purchases, document).table
    (record,) = records(table)
    assert (record["Material"], record["Quantity"], record["Needed"]) == ("Bar", "3", "2 h")
    assert (record.get("State"), record["Order it by"]) == (state, order_by)
    table.selectRow(0)
    assert (document.selected, document.selected_lot) == (("A", "cut"), 2)


def test_pages_for_people_and_stock_come_and_go_with_the_data(window):
    problem, result = workshop()
    window.open_project(Project(problem, result))
    workspace, other = window.workspace, heat_shop()[0]

    def shown():
        tab = workspace.bottom.isTabVisible(workspace.bottom.indexOf(workspace.panel(Purchases)))
        return [
            tab,
            *(workspace.navigation.item_of(key) is not None for key in ("stock_plots", "staffing_plots")),
        ]

    assert shown() == [False, False, False]
    window.document.edit("Add", replace(problem, materials=other.materials, resources=other.resources))
    assert shown() == [True, True, True]
    workspace.show_page("stock_plots")
    window.document.undo_stack.undo()
    assert shown() == [False, False, False] and workspace.plan_view.isVisible()
