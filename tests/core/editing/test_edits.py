import random

import pytest
from msgspec.structs import replace

from core.editing import edits
from core.editing.arranging import matching_rows, sorted_rows
from core.editing.cell_issues import Cell, missing_names
from core.editing.changeover_tables import add_table, delete_table
from core.editing.tables import tables_of
from core.editing.tables.shapes import Form
from core.model import ChangeoverTable, Pin
from tests.support.cases import job, shop
from tests.support.editing import Desk, bundled
from tests.support.strategies import random_shop

HOUR = 3600


@pytest.fixture
def desk():
    return Desk(shop([job("A", {"M": 1, "N": 2}, {"N": 3}, due=5), job("B", {"M": 2})], ["M", "N"]))


def texts_of(sheet):
    return [{c.key: sheet.text(row, c) for c in sheet.columns} for row in range(len(sheet.rows))]


@pytest.mark.parametrize("seed", range(25))
def test_any_shop_can_be_typed_into_an_empty_one(seed):
    source, copy = Desk(random_shop(seed, real=seed % 2 == 1)), Desk(bundled("empty"))
    copy.delete("objective", 0, 1)
    for table in reversed(source.problem.changeovers):
        copy.snapshot = copy.snapshot.with_problem(_with_first_table(copy.problem, table.machines))
    first = ["settings", "resources", "materials", "machines", "calendars", "products", "jobs"]
    for key in dict.fromkeys([*first, *tables_of(source.problem)]):
        typed = dict(enumerate(texts_of(source.sheet(key))))
        for _ in range(2):  # A matrix gets its columns from its rows.
            copy.snapshot = edits.set_cells(copy.sheet(key), typed).snapshot
    assert not copy.issues
    assert _comparable(copy.problem) == _comparable(source.problem)


def _with_first_table(problem, machines):
    return replace(problem, changeovers=(ChangeoverTable((), (), machines), *problem.changeovers))


def _comparable(problem):
    tables = (replace(t, initial=t.initial if any(t.initial) else ()) for t in problem.changeovers)
    return replace(problem, changeovers=tuple(tables))


@pytest.mark.parametrize("seed", range(18))
def test_random_edits_keep_every_row_and_survive_saving(seed):
    rng = random.Random(seed)
    desk = Desk(bundled("product-mix") if seed % 6 == 0 else random_shop(seed, real=seed % 2 == 1))
    words = ["", "x", "y", "0", "2", "-1", "1e12", "3 Mar 2027", "Yes", "J0", "J1", "P", "A", "op0", "S0M0"]
    for _ in range(40):
        sheet = desk.sheet(rng.choice(list(tables_of(desk.problem))))
        count, chance = len(sheet.rows), 1 if isinstance(sheet.table, Form) else rng.random()
        if chance < 0.1:
            change, added = edits.insert_rows(sheet, rng.randint(0, count), 2), 2
        elif chance < 0.2 and count:
            change, added = edits.delete_rows(sheet, {rng.randrange(count)}), -1
        else:
            rows = [rng.randint(0, count - isinstance(sheet.table, Form)) for _ in range(2)]
            typed = {r: {c.key: rng.choice(words) for c in sheet.columns if rng.random() < 0.5} for r in rows}
            change, added = edits.set_cells(sheet, typed), count in rows
        desk.snapshot = change.snapshot
        if sheet.table.key not in tables_of(desk.problem):  # A grid goes with its last value.
            continue
        assert sorted(place for place in change.places if place is not None) == list(range(count + added))
        assert len(desk.sheet(sheet.table.key).rows) == count + added
        assert None not in desk.marked()
    before = {key: texts_of(desk.sheet(key)) for key in tables_of(desk.problem)}
    desk.reopen()
    assert {key: texts_of(desk.sheet(key)) for key in tables_of(desk.problem)} == before


def test_text_that_cannot_be_read_is_kept_marked_and_saved(desk):
    desk.type("jobs", 0, Due="soon", Quantity="3")
    desk.reopen()
    assert desk.column("jobs", "Due") == ["soon", ""]
    assert (desk.problem.jobs[0].due, desk.problem.jobs[0].quantity) == (5 * HOUR, 3)
    assert desk.marked() == [Cell("jobs", 0, "due")]
    assert str(desk.issues[0]).startswith("Orders, 'A', Due: 'soon' is not a length of time. Enter one")
    desk.type("jobs", 0, Due="5")
    assert not desk.snapshot.project.unread_cells


def test_unread_text_follows_its_row(desk):
    desk.type("own_routings", 3, Time_per_order="long")
    desk.type("jobs", 1, Order="Z")
    desk.type("machines", 0, Machine="Mill")
    desk.delete("jobs", 0)
    assert desk.column("own_routings", "Time per order") == ["long"]
    desk.delete("jobs", 0)
    assert not desk.snapshot.project.unread_cells


def test_a_half_typed_row_waits_until_it_is_whole(desk):
    desk.type("periods", 0, From="3")
    desk.reopen()
    assert desk.marked() == [Cell("periods", 0, "owner"), Cell("periods", 0, "end")]
    desk.type("periods", 0, Machine="Oven", To="4")
    assert desk.marked() == [Cell("periods", 0, "owner")]
    desk.type("machines", 2, Machine="Oven")
    assert desk.problem.machines[2].downtime == ((3 * HOUR, 4 * HOUR),)
    assert not desk.snapshot.project.unread_cells


def test_dates_are_read_once_there_is_a_start(desk):
    desk.type("jobs", 1, Due="2 Mar 2027")
    assert "Dates need a start" in str(desk.issues[0])
    desk.type("settings", 0, Plan_starts="1 Mar 2027")
    assert (desk.problem.jobs[1].due, desk.issues) == (48 * HOUR, [])


def test_empty_rows_are_no_issue_and_do_not_change_the_problem(desk):
    problem = desk.problem
    assert desk.insert("jobs", 1, 2) == [0, 3, 1, 2]
    assert desk.column("jobs", "Order") == ["A", "", "", "B"]
    assert desk.problem is problem and not desk.issues


def test_an_operation_typed_into_an_inserted_row_goes_there(desk):
    desk.insert("own_routings", 2)
    desk.type("own_routings", 2, Order="a", Operation="wash", Machine="m", Time_per_order="30 min")
    assert [operation.id for operation in desk.problem.jobs[0].operations] == ["op1", "wash", "op2"]
    assert not desk.issues


def test_a_row_typed_last_joins_its_operation(desk):
    desk.type("own_routings", 0, Wait_after="2")
    places = desk.type("own_routings", 4, Order="A", Operation="op2", Machine="M", Time_per_order="1")
    assert places == [0, 1, 2, 4, 3]
    assert desk.column("own_routings", "Wait after") == ["2", "2", "", "", ""]
    desk.type("own_routings", 1, Wait_after="")
    assert desk.problem.jobs[0].operations[0].wait_after == 0


@pytest.mark.parametrize(("row", "step"), [(0, "2"), (2, "1")])
def test_a_step_number_moves_the_whole_operation(desk, row, step):
    desk.type("own_routings", row, Step=step)
    assert desk.column("own_routings", "Operation") == ["op2", "op1", "op1", "op1"]


def test_a_mistyped_product_leaves_nothing_behind(desk):
    desk.paste("routings", "Red\tMix\tM\t1\nRde\tFill\tN\t1")
    desk.type("routings", 1, Product="Red")
    assert [(p.id, len(p.operations)) for p in desk.problem.products] == [("Red", 2)]


@pytest.mark.parametrize(
    ("table", "row", "typed", "cell"),
    [
        ("jobs", 1, {"Quantity": "-1"}, ("jobs", 1, "quantity")),
        ("jobs", 1, {"After": "C"}, ("jobs", 1, "after")),
        ("jobs", 2, {"Order": "C"}, ("jobs", 2, "product")),
        ("machines", 1, {"Calendar": "Days"}, ("machines", 1, "calendar")),
        ("own_routings", 1, {"Machine": "Oven"}, ("own_routings", 1, "machine")),
        ("own_routings", 2, {"Time_per_order": ""}, ("own_routings", 2, "duration")),
        ("own_routings", 2, {"Skips": "op1"}, ("own_routings", 2, "skips")),
        ("routings", 0, {"Product": "P", "Operation": "Cut"}, ("routings", 0, "machine")),
        ("periods", 0, {"Machine": "N", "From": "5", "To": "4"}, ("periods", 0, "end")),
        ("pins", 0, {"Order": "B", "Operation": "op1", "Machine": "N"}, ("pins", 0, "machine")),
        ("pins", 0, {"Order": "B", "Operation": "op9"}, ("pins", 0, "operation")),
        ("calendars", 0, {"Calendar": "Days"}, ("calendars", 0, "id")),
        ("objective", 0, {"Weight": "-1"}, ("objective", 0, "weight")),
        ("objective", 1, {"Goal": "Least"}, ("objective", 1, "measure")),
        ("rules", 0, {"Finish_everything_by": "x"}, ("rules", 0, "rules:max_makespan")),
    ],
)
def test_each_issue_is_marked_at_its_cell(desk, table, row, typed, cell):
    desk.type(table, row, **typed)
    assert desk.marked() == [Cell(*cell)]


def test_missing_names_are_offered(desk):
    desk.paste("routings", "P\tCut\tSaw\t1\nP\tDry\tOven\t1\nP\tTrim\tSaw\t1")
    assert missing_names(desk.sheet("routings")) == {"machines": ["Saw", "Oven"]}


def test_pins_and_goals_are_rows(desk):
    desk.type("pins", 0, Order="A", Operation="op1", Start="2")
    desk.paste("objective", "Least lateness\t0\nFewest late\t0\t8\nLowest")
    assert desk.problem.jobs[0].pins == {"op1": Pin(start=2 * HOUR)}
    assert desk.column("objective", "Priority") == ["1", "1", "2", "3"]
    assert desk.problem.objective[0] == {"weighted_tardiness": 1, "weighted_late_jobs": 8}


def test_own_columns_are_added_filled_and_removed(desk):
    desk.snapshot = edits.add_own_column(desk.sheet("jobs"), "Ref: PO").snapshot
    desk.type("jobs", 1, **{"Ref:_PO": "007"})
    assert desk.problem.jobs[1].extra == {"Ref: PO": "007"}
    desk.snapshot = edits.remove_own_column(desk.sheet("jobs"), "extra:Ref: PO").snapshot
    assert [order.extra for order in desk.problem.jobs] == [{}, {}]


def test_a_new_changeover_table_is_not_hidden_by_one_for_every_machine(desk):
    desk.snapshot, _ = add_table(desk.snapshot)
    desk.type("changeovers/0", 0, B="bad")
    desk.snapshot, index = add_table(desk.snapshot)
    assert (index, [table.machines for table in desk.problem.changeovers]) == (0, [(), None])
    assert desk.marked() == [Cell("changeovers/1", 0, "to:B")]
    desk.snapshot = delete_table(desk.snapshot, 1)
    assert not desk.snapshot.project.unread_cells


def test_a_mix_has_its_quantities_first():
    desk = Desk(bundled("pump-factory"))
    assert [column.key for column in desk.sheet("products").columns[1:3]] == ["min_quantity", "max_quantity"]
    desk.type("products", 0, At_least="9", At_most="8", Late_penalty="5%")
    desk.type("budgets", 0, Labour_budget="", Weight_on_profit="120")
    assert (desk.problem.products[0].late_penalty, desk.problem.budget.labour) == (0.05, None)
    assert desk.marked() == [Cell("products", 0, "max_quantity"), Cell("budgets", 0, "profit_weight")]


def test_sorting_is_by_value_with_blanks_last_and_filters_find_rows(desk):
    desk.paste("jobs", "J10\t\t\t10\nJ9\t\t\t9")
    sheet = desk.sheet("jobs")
    assert sorted_rows(sheet, [0, 1, 2, 3], sheet.column_by_key["id"], False) == [0, 1, 3, 2]
    assert sorted_rows(sheet, [0, 1, 2, 3], sheet.column_by_key["due"], True) == [2, 3, 0, 1]
    assert matching_rows(sheet, range(4), "j 9") == [3]
    assert matching_rows(sheet, range(4), "Due =") == [1]
