"""In the window, what rests on a guess is a question and has no tick. A command goes on as it always did."""

import pytest

from core.io.importing import Choice, ImportOptions, steps
from core.io.importing.applying.work import routings
from core.io.importing.interpret import interpret, saved_recipe
from core.io.importing.overview import needs, rows_left_out
from core.io.importing.sources.files import Files
from tests.support.spreadsheets import MONDAY, changeover, minutes, read, tables

WINDOW = ImportOptions(start=MONDAY, is_attended=True, use_remembered=False)
SPEEDS = {"ops": "Order|Machine|Qty / A|M|100 / B|N|50", "speeds": "Machine|Pcs/h / M|100 / N|25"}
RATES = {"orders": "Order|Product|Qty / A|P|100", "grid": "Product|Line 1|Line 2 / P|50|25 / Q|10|20"}
# Each with the topic of its question, and the need that has no tick meanwhile.
GUESSES = {
    "a time beside quantities": ("basis", "Times", {"s": "Order|Machine|Qty|Hours / A|M|5|2 / B|M|7|3"}),
    "a time beside unknown counts": ("basis", "Times", {"s": "Order|Machine|Kpl|Hours / A|M|5|2 / B|M|9|3"}),
    "a machine known by its values": ("role", "Machines", {"s": "Order|Press|Hours / A|P1|2 / B|P2|3"}),
    "no machine": ("role", "Machines", {"s": "Order|Hours / A|2 / B|3"}),
    "two columns of machines": ("role", "Machines",
        {"s": "Order|Machine|Line|Hours / A|M|X|2 / B|N|X|3 / C|M|Y|1"}),
    "an unknown date": ("role", "Due dates", {"s": "Order|Machine|Hours|Pvm / A|M|2|2027-03-04"}),
    "a join": ("steps", "Times", SPEEDS),
    "machines with like names": ("columns", "Machines",
        {"orders": "Order|Product|Qty / A|P|6", "r": "Product|Machine|Pcs/h / P|Oven 1|6 / P|Oven 2|3"}),
}  # fmt: skip


def answered(path, *answers):
    files = Files([path])
    reading = interpret(files, WINDOW)
    for topic, value in answers:
        question = next(question for question in reading.findings.questions if question.topic == topic)
        reading = interpret(files, WINDOW, recipe=reading.recipe.with_answer(question, value))
    return reading


@pytest.mark.parametrize("name", GUESSES)
def test_a_guess_is_a_question_and_has_no_tick(tmp_path, name):
    topic, need, sheets = GUESSES[name]
    reading = answered(path := tables(tmp_path, sheets), ("working_hours", "always"))
    assert [question.topic for question in reading.findings.questions] == [topic]
    assert need not in [own.title for own in needs(reading) if own.is_met]
    assert read(path).jobs


def test_plain_headers_need_no_question(tmp_path):
    sheets = {"s": "Order|Step|Machine|Hours|Due / A|1|M|2|2027-03-04 / A|2|N|0|2027-03-04"}
    reading = answered(tables(tmp_path, sheets), ("working_hours", "always"))
    assert reading.problem and all(need.is_met for need in needs(reading))
    assert rows_left_out(reading) == "Rows left out: Takes no time (1)."


@pytest.mark.parametrize(("answer", "used"), [("yes", {"speeds"}), ("no", set())])
def test_proposed_steps_can_be_refused(tmp_path, answer, used):
    assert answered(tables(tmp_path, SPEEDS), ("steps", answer)).recipe.table("ops").tables_used == used


def test_a_step_that_is_proposed_among_the_planner_s_own_is_asked_about(tmp_path):
    files = Files([tables(tmp_path, SPEEDS)])
    own = steps.Query("ops", (steps.FromSheet("ops"), steps.Sort(("Qty",))))
    reading = interpret(
        files, WINDOW, recipe=interpret(Files([files.sources[0].path]), WINDOW).recipe.with_query(own)
    )
    question = next(question for question in reading.findings.questions if question.topic == "steps")
    reading = interpret(files, WINDOW, recipe=reading.recipe.with_answer(question, "no"))
    assert reading.recipe.table("ops").query == own


def test_a_grid_may_hold_rates(tmp_path):
    answers = ("kind", "grid"), ("basis", "rate"), ("unit", "h"), ("columns", "alternatives")
    reading = answered(tables(tmp_path, RATES), *answers, ("working_hours", "always"))
    assert minutes(reading.problem) == {"A": [{"Line 1": 120, "Line 2": 240}]}


def test_one_grid_of_changeovers_can_be_given_to_a_machine(tmp_path):
    sheets = {
        "s": "Order|Product|Machine|Hours / A|Red|M, N|1 / B|Blue|M|1 / C|Blue|N|1",
        "changeovers": "Minutes|Red|Blue / Red|0|30 / Blue|20|0",
    }
    problem = answered(tables(tmp_path, sheets), ("machines", "N"), ("working_hours", "always")).problem
    assert [changeover(problem, machine, "A", "B") for machine in "MN"] == [0, 30]


def test_an_answer_does_no_step_again(tmp_path, monkeypatch):
    files = Files([tables(tmp_path, SPEEDS)])
    reading = interpret(files, WINDOW)
    monkeypatch.delattr(steps.LookUp, "apply")
    for question in reading.findings.questions:
        reading = interpret(
            files, WINDOW, recipe=reading.recipe.with_answer(question, next(iter(question.answers)))
        )
    assert minutes(reading.problem) == {"A": [{"M": 60}], "B": [{"N": 120}]}


def test_a_rate_chosen_for_one_column_of_a_grid_leaves_the_others_rates(tmp_path):
    sheets = {"orders": RATES["orders"], "grid": "Product|Line 1|Line 2|Boxes / P|50|25|10 / Q|10|20|5"}
    answers = ("kind", "grid"), ("basis", "rate"), ("unit", "h"), ("columns", "stages")
    reading = answered(path := tables(tmp_path, sheets), *answers, ("working_hours", "always"))
    assert [question.column for question in reading.findings.questions] == ["Boxes"]
    recipe = reading.recipe.with_choice(Choice("meaning", "rate", "grid", "Boxes"))
    problem = interpret(Files([path]), WINDOW, recipe=recipe).problem
    assert minutes(problem) == {"A": [{"Line 1": 120}, {"Line 2": 240}, {"Boxes": 600}]}


@pytest.mark.parametrize(("topic", "second"), [("repeats", "A|P|60"), ("key", "A|P|120")])
def test_rows_with_one_order_number_may_each_be_an_order(tmp_path, topic, second):
    sheets = {"orders": f"Order|Product|Qty / A|P|60 / {second}", "r": "Product|Machine|Pcs/h / P|M|60"}
    problem = answered(tables(tmp_path, sheets), (topic, "row"), ("working_hours", "always")).problem
    assert [*problem.job_by_id] == ["A", "A (2)"]


def test_the_lists_that_were_not_picked_are_not_used(tmp_path):
    sheets = {
        name: f"Product|Qty|Machine|Min/pc / P|{count}|M|1" for name, count in zip("xyz", "567", strict=True)
    }
    problem = answered(tables(tmp_path, sheets), ("sheet", "y"), ("working_hours", "always")).problem
    assert minutes(problem) == {"P": [{"M": 6}]}


@pytest.mark.parametrize(
    "rows",
    [
        "Order|Step|Machine|Qty|Min/pc|Kind / A|1|M|5|1|Own / A|2|XY|5|9|Outsourced / B|1|M|5|1|Own",
        "Order|Step|Machine|Hours|Subcontract|Kind / A|1|M|1|False|Mill / A|2|XY|30|False|Outsourced",
    ],
)
def test_a_work_centre_whose_rows_say_outsourced_is_asked_about(tmp_path, rows):
    reading = answered(tables(tmp_path, {"s": rows}), ("outside", "yes"), ("working_hours", "always"))
    assert reading.problem.machine_by_id["XY"].unlimited


def test_a_list_of_days_may_be_holidays(tmp_path):
    sheets = {
        "s": "Order|Machine|Hours / A|M|1",
        "vapaat": "Pvm|Syy / 2027-03-26|Pääsiäinen / 2027-05-01|Vappu",
    }
    problem = answered(tables(tmp_path, sheets), ("kind", "holidays"), ("working_hours", "always")).problem
    assert len(problem.calendars[0].closed) == 2


def test_the_time_between_two_dates_is_never_preselected(tmp_path):
    rows = "Order|Machine|Kirjattu duration|Luvattu / A|M|2027-03-01 08:00|2027-03-04 10:00"
    reading = answered(tables(tmp_path, {"s": rows}))
    assert [own.has_guess for own in reading.findings.questions if own.column == "duration"] == [False]


def test_the_orders_name_the_rows_of_a_grid_under_an_unknown_header(tmp_path):
    sheets = {"orders": "Order|Osa|Qty / A|P-1|2", "times": "Osa|Saw (min)|Mill (min) / P-1|5|7 / P-2|1|2"}
    problem = read(tables(tmp_path, sheets), columns="stages", basis="piece")
    assert minutes(problem) == {"A": [{"Saw": 10}, {"Mill": 14}]}


def test_numbers_within_the_quantity_may_be_what_has_been_made(tmp_path):
    rows = "Order|Machine|Qty|Min/pc|Toimitettu / A|M|60|1|60 / B|M|90|1|0 / C|M|50|1|20"
    problem = answered(
        tables(tmp_path, {"s": rows}), ("meaning", "quantity_done"), ("working_hours", "always")
    ).problem
    assert minutes(problem) == {"B": [{"M": 90}], "C": [{"M": 30}]}


def test_an_operation_that_comes_again_may_be_another_one(tmp_path):
    path = tables(tmp_path, {"s": "Order|Operation|Machine|Minutes / A|Turn|M|1 / A|Check|N|2 / A|Turn|M|3"})
    reading = answered(path, ("repeated_steps", "name"), ("working_hours", "always"))
    assert minutes(reading.problem) == {"A": [{"M": 1}, {"N": 2}, {"M": 3}]}
    tomorrow = interpret(Files([path]), ImportOptions(), recipe=saved_recipe(reading, reading.problem))
    assert minutes(tomorrow.problem) == minutes(reading.problem)


def test_a_long_table_is_read_in_full_once_nothing_is_open(tmp_path, monkeypatch):
    monkeypatch.setattr(routings, "_MANY_ROWS", 1)
    path = tables(tmp_path, {"s": "Order|Step|Machine|Hours|Tool / A|1|M|1|T / A|2|N|2|T"})
    reading = answered(path, ("working_hours", "always"), ("tools", "one-each"))
    assert minutes(reading.problem) == {"A": [{"M": 60}, {"N": 120}]}
    assert reading.problem.jobs[0].operations[1].needs == {"T": 1}


def test_machines_with_two_dates_may_be_down_between_them(tmp_path):
    sheets = {"s": "Order|Machine|Hours / A|M|1", "huolto": "Machine|Alku|Loppu / M|2027-03-02|2027-03-03"}
    problem = answered(tables(tmp_path, sheets), ("kind", "downtime"), ("working_hours", "always")).problem
    assert problem.machines[0].downtime == ((86_400, 3 * 86_400),)


def test_none_of_several_likely_columns_may_be_the_order(tmp_path):
    rows = "Order|Job|Product|Machine|Hours / X|J1|P|M|1 / X|J2|Q|M|2"
    problem = answered(tables(tmp_path, {"s": rows}), ("role", "(none)"), ("working_hours", "always")).problem
    assert [*problem.job_by_id] == ["P", "Q"]


def test_the_titles_of_blocks_stay_the_machines_once_they_are_chosen(tmp_path):
    rows = "Order|Väri|Hours / Saha|| / A|Red|1 / B|Red|2 / Sorvi|| / C|Blue|3"
    reading = answered(
        tables(tmp_path, {"s": rows}), ("role", "Title"), ("steps", "yes"), ("working_hours", "always")
    )
    assert minutes(reading.problem) == {"A": [{"Saha": 60}], "B": [{"Saha": 120}], "C": [{"Sorvi": 180}]}
