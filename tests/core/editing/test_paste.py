import pytest

from core.editing.changeover_tables import add_table
from core.editing.paste import block_text, read_block
from tests.support.cases import job, shop
from tests.support.editing import Desk

HOUR = 3600


@pytest.fixture
def desk():
    return Desk(shop([job(name, {"M": 1}) for name in "AB"], start="2027-03-01T00:00"))


def test_blocks_survive_the_clipboard():
    block = [["a\tb", 'say "x"'], ["", ""], ["two\nlines", "=1+1"]]
    assert read_block(block_text(block)) == block
    assert read_block('"3 pipe\t1\r\nb\r\n') == [['"3 pipe', "1"], ["b", ""]]


def test_a_block_overwrites_from_the_selection_and_adds_rows(desk):
    desk.paste("jobs", "B\t\t5\nC\t\t6\n\n", row=1)
    assert [(order.id, order.quantity) for order in desk.problem.jobs] == [("A", 1), ("B", 5), ("C", 6)]


def test_a_block_is_repeated_to_fill_the_selection(desk):
    desk.paste("jobs", "7\t2027-03-05", row=0, column=2, height=2, width=2)
    assert desk.column("jobs", "Quantity") == ["7", "7"]


def test_columns_that_do_not_fit_are_reported(desk):
    assert "1 column did not fit" in desk.paste("resources", "Crew\t2\tspare\t")


def test_headings_place_the_columns_and_names_find_their_rows(desk):
    remark = desk.paste("jobs", "Qty\tCustomer\tOrder no.\n5\tAcme\tC\n6\tZed\tB", row=0, column=4)
    assert [(o.id, o.quantity, o.extra) for o in desk.problem.jobs] == [
        ("A", 1, {}),
        ("B", 6, {"Customer": "Zed"}),
        ("C", 5, {"Customer": "Acme"}),
    ]
    assert "Customer" in remark


def test_a_headings_unit_counts(desk):
    desk.paste("routings", "Product\tOperation\tMachine\tTime (min)\tWait after [d]\nP\tCut\tM\t30\t1")
    (operation,) = desk.problem.products[0].operations
    assert (operation.options[0].duration, operation.wait_after) == (HOUR / 2, 24 * HOUR)


def test_a_routing_with_headings_overwrites_only_what_it_names(desk):
    desk.paste("routings", "P\tCut\tM\t1")
    desk.paste("routings", "Product\tOperation\tStep\tMachine\nQ\tDry\t20\tM\nQ\tCut\t10\tM", row=0)
    desk.paste("routings", "Machine\tProduct\tOperation\tTime\nM\tq\tDry\t4")
    assert desk.column("routings", "Time per order") == ["1", "", "4"]
    assert [[step.id for step in p.operations] for p in desk.problem.products] == [["Cut"], ["Cut", "Dry"]]


def test_one_date_settles_the_order_of_day_and_month(desk):
    desk.paste("jobs", "3/4/2027\n3/26/2027", row=0, column=3)
    assert desk.column("jobs", "Due") == ["2027-03-04", "2027-03-26"]


def test_a_second_order_of_one_name_is_marked(desk):
    desk.paste("jobs", "C\t\t1\nC\t\t2")
    assert desk.column("jobs", "Quantity")[2:] == ["1", "2"]
    assert ("jobs", 3, "id") in desk.marked()


@pytest.mark.parametrize(
    "block",
    [
        "\tC\tB\nC\t0\t2\nB\t3\t0",
        "From/to\tB\tC\nC\t2\t\nB\t\t3",
        "C\t0\t2\nB\t3\t0",
    ],
)
def test_a_matrix_is_placed_by_its_families(desk, block):
    desk.snapshot, _ = add_table(desk.snapshot)
    desk.paste("changeovers/0", block, row=0)
    (table,) = desk.problem.changeovers
    assert table.families == ("A", "B", "C")
    assert table.matrix == ((0, 0, 0), (0, 0, 3 * HOUR), (0, 2 * HOUR, 0))


@pytest.mark.parametrize("column", [0, 1])
def test_a_bare_matrix_is_only_times(desk, column):
    desk.snapshot, _ = add_table(desk.snapshot)
    desk.paste("changeovers/0", "0\t1\n1\t0", row=0, column=column)
    (table,) = desk.problem.changeovers
    assert (table.families, table.matrix) == (("A", "B"), ((0, HOUR), (HOUR, 0)))


def test_headings_in_the_importers_words_count_too(desk):
    desk.paste(
        "jobs", "Auftragsnummer\tMaterial\tMenge\tLiefertermin\nB\tS235\t1.200,5\tFr 26. Mrz 27", row=0
    )
    assert (desk.problem.jobs[1].quantity, desk.problem.jobs[1].extra) == (1200.5, {"Material": "S235"})
    assert desk.column("jobs", "Due") == ["", "2027-03-26"]


def test_a_first_row_of_data_is_not_taken_for_headings(desk):
    desk.paste("own_routings", "Job\tProcess\tLine\t2\nJob\tDry\tLine\t3")
    assert desk.column("own_routings", "Operation")[2:] == ["Process", "Dry"]
