"""A recipe is proposed once, edited by answers and steps, and from then on only applied."""

import json

import pytest
from msgspec.structs import replace

from core.cli import run_command
from core.io.files import read_project
from core.io.importing import ImportOptions, import_project
from core.io.importing import steps as s
from core.io.importing.interpret import interpret, saved_recipe
from core.io.importing.options import Choice
from core.io.importing.overview import loads, needs, worked_time
from core.io.importing.proposing import propose
from core.io.importing.recipe_file import to_json, write_recipe
from core.io.importing.refresh import read_refresh
from core.io.importing.remembered import remember
from core.io.importing.sources.files import Files
from core.model import InputError, Project
from tests.support.spreadsheets import (
    MONDAY,
    SAMPLES,
    due_dates,
    flagged,
    minutes,
    read,
    refusal,
    tables,
    working_hours,
)

MOULDING = "Order|Machine|Qty|Cycle time (s)|Nest / A|P1|4800|18|8 / B|P1|600|30|2"
SPEEDS = {"ops": "Job|Op|Machine|Qty / A|1|Saw|30", "speeds": "Machine|Pcs/h / Saw|20 / Mill|40"}


def files(tmp_path, sheets, day="monday"):
    (tmp_path / day).mkdir(exist_ok=True)
    return tables(tmp_path / day, sheets)


def reading_of(path, recipe=None, **options):
    return interpret(Files([path]), ImportOptions(start=MONDAY, **options), recipe=recipe)


def with_steps(path, reading, name, *steps):
    query = reading.recipe.table(name).query
    return reading_of(path, reading.recipe.with_query(s.Query(name, (*query.steps, *steps))))


def project_of(reading):
    return Project(reading.problem, recipe=to_json(saved_recipe(reading, reading.problem)))


def next_day(tmp_path, project, sheets, flags="", day="tuesday"):
    return read_refresh(
        project.problem, project.recipe, [files(tmp_path, sheets, day)], ImportOptions(**flagged(flags))
    )


def by_formula(tmp_path):
    path = files(tmp_path, {"list": MOULDING})
    return with_steps(
        path, reading_of(path), "list", s.Formula("Hours", "[Qty] * [Cycle time (s)] / [Nest] / 3600")
    )


def test_each_part_of_a_proposal_has_its_evidence(tmp_path):
    table = reading_of(files(tmp_path, SPEEDS)).recipe.table("ops")
    look_up = table.query.steps[-1]
    assert (table.kind, look_up.table, look_up.keys) == ("routings", "speeds", (("Machine", "Machine"),))
    assert table.evidence_for(look_up).strength == "likely"
    assert {use.meaning: use.evidence.strength for use in table.columns.values()} == dict.fromkeys(
        ("order", "step", "machine", "quantity", "rate"), "known"
    )


def test_a_weak_guess_is_not_preselected(tmp_path):
    path = files(tmp_path, {"s": "Tilaus|Kone|Kesto / T-1|Saha|4.5 / T-2|Saha|2"})
    assert {question.has_guess for question in reading_of(path).findings.questions} == {False}


def test_the_next_morning_proposes_nothing_whatever_its_files_are_called(tmp_path, monkeypatch):
    project = project_of(reading_of(files(tmp_path, SPEEDS)))
    monkeypatch.delattr(propose, "sort_sheets")
    today = {"x": "Export / Qty|Job|Op|Machine|Routing no / 80|B|1|Mill|R1", "y": SPEEDS["speeds"]}
    assert minutes(next_day(tmp_path, project, today).applied()) == {"B": [{"Mill": 120}]}


def test_a_formula_gives_the_time_today_and_tomorrow(tmp_path):
    reading = by_formula(tmp_path)
    assert minutes(reading.problem) == {"A": [{"P1": 180}], "B": [{"P1": 150}]}
    refresh = next_day(tmp_path, project_of(reading), {"new": MOULDING.replace("|8 /", "|4 /")})
    assert minutes(refresh.applied())["A"] == [{"P1": 360}]


def test_a_formula_s_fault_names_the_cell_in_the_file(tmp_path):
    refresh = next_day(tmp_path, project_of(by_formula(tmp_path)), {"new": MOULDING.replace("|8 /", "|0 /")})
    assert "Sheet 'new', cell E2: '0' is zero" in refresh.passed_over[0]


def test_a_formula_for_numbers_does_not_take_a_cell_with_a_unit(tmp_path):
    refresh = next_day(
        tmp_path, project_of(by_formula(tmp_path)), {"new": MOULDING.replace("|18|", "|18 s|")}
    )
    assert "is made for plain numbers" in refresh.passed_over[0]


def test_a_product_with_changeovers_of_its_own_keeps_them(tmp_path):
    sheets = {
        "orders": "Order|Product|Family|Machine|Hours / A|Snow|White|M|1 / B|Milk|White|M|1 / C|Rose|Red|M|1",
        "changeovers": "From|To|Minutes / Snow|Red|5 / White|Red|20 / Red|White|60",
    }
    assert next_day(tmp_path, project_of(reading_of(files(tmp_path, sheets))), sheets).changes == []


def test_a_column_that_a_step_needs_may_be_renamed_and_come_back(tmp_path):
    project, renamed = project_of(by_formula(tmp_path)), {"list": MOULDING.replace("Nest", "Holes")}
    with pytest.raises(InputError, match=r"'Nest' has gone.*--renamed \"Nest=Holes\""):
        next_day(tmp_path, project, renamed)
    project = replace(project, recipe=next_day(tmp_path, project, renamed, "--renamed Nest=Holes").recipe)
    for day, sheets in (("wednesday", renamed), ("thursday", {"list": MOULDING})):
        refresh = next_day(tmp_path, project, sheets, day=day)
        project = replace(project, recipe=refresh.recipe)
        assert minutes(refresh.applied())["A"] == [{"P1": 180}]


def test_a_renamed_time_keeps_its_own_unit(tmp_path):
    project = project_of(reading_of(files(tmp_path, SPEEDS)))
    today = SPEEDS | {"speeds": "Machine|Pcs/min / Saw|20"}
    assert minutes(next_day(tmp_path, project, today).applied()) == {"A": [{"Saw": 1.5}]}


def test_a_second_sheet_with_the_same_columns_is_asked_about(tmp_path):
    rows = "Order|Machine|Minutes / {}|Saw|5"
    project = project_of(reading_of(files(tmp_path, {"east": rows.format("A")})))
    today = {"east": rows.format("A"), "west": rows.format("B")}
    with pytest.raises(InputError, match="It is new"):
        next_day(tmp_path, project, today)
    assert [*next_day(tmp_path, project, today, "--sheet west=routings").applied().job_by_id] == ["A", "B"]


def test_a_new_column_of_statuses_is_used_with_a_note(tmp_path):
    project = project_of(reading_of(files(tmp_path, {"s": "Order|Machine|Minutes / A|Saw|5"})))
    refresh = next_day(
        tmp_path, project, {"s": "Order|Machine|Minutes|Status / A|Saw|5|Open / B|Saw|5|Closed"}
    )
    assert [*refresh.applied().job_by_id] == ["A"]
    assert "'Status' is new" in refresh.order_list.remarks[0]


@pytest.mark.parametrize("column", ["Released|Y", "Weight|12 kg", "Cycle time (s)|9", "Base quantity|1"])
def test_a_new_column_does_not_change_how_the_others_are_read(tmp_path, column):
    rows = "Order|Machine|Qty|Minutes{} / A|Saw|8|5{}"
    project = project_of(reading_of(files(tmp_path, {"s": rows.format("", "")})))
    job = (
        next_day(tmp_path, project, {"s": rows.format(*(f"|{cell}" for cell in column.split("|")))})
        .applied()
        .jobs[0]
    )
    assert replace(job, extra={}) == project.problem.jobs[0]


def test_a_grid_s_new_column_of_numbers_is_asked_about(tmp_path):
    grid = "Job|Saw (min)|Mill (min){} / A|5|6{} / B|7|8{}"
    project = project_of(reading_of(files(tmp_path, {"s": grid.format("", "", "")}), columns="stages"))
    today = {"s": grid.format("|Paint (min)", "|1", "|2")}
    with pytest.raises(InputError, match=r"'Paint \(min\)' is new"):
        next_day(tmp_path, project, today)
    refresh = next_day(tmp_path, project, today, '--map "Paint (min)=duration"')
    assert minutes(refresh.applied())["B"] == [{"Saw": 7}, {"Mill": 8}, {"Paint": 2}]


def test_tomorrow_s_route_cards_bring_their_own_orders(tmp_path):
    card = "Route card {} / Op|Machine|Minutes / 10|Saw|90 / 20|Mill|45"
    project = project_of(reading_of(files(tmp_path, {"card": card.format("WO-4711")})))
    refresh = next_day(tmp_path, project, {"one": card.format("WO-4712"), "two": card.format("WO-4713")})
    assert [*refresh.applied().job_by_id] == ["WO-4712", "WO-4713"]


def test_a_proposed_step_that_is_removed_stays_away(tmp_path):
    path = files(tmp_path, SPEEDS)
    recipe = reading_of(path).recipe
    plain = s.Query("ops", recipe.table("ops").query.steps[:1])
    assert reading_of(path, recipe.with_query(plain)).recipe.table("ops").query == plain


def test_a_step_that_cannot_be_done_is_an_error_and_the_recipe_is_kept(tmp_path):
    path = files(tmp_path, SPEEDS)
    reading = with_steps(path, reading_of(path), "ops", s.FillDown(("Nothing",)))
    assert "There is no column 'Nothing'" in str(reading.findings.issues[0])
    assert (reading.problem, reading.recipe.table("ops").query.steps[-1]) == (None, s.FillDown(("Nothing",)))


def test_orders_that_a_step_filters_out_may_still_have_operations(tmp_path):
    path = files(
        tmp_path, {"orders": "Order|Qty / A|5 / B|900", "ops": "Order|Machine|Hours / A|M|1 / B|M|2"}
    )
    reading = with_steps(path, reading_of(path), "orders", s.Filter("Qty", "<", ("100",)))
    assert [*reading.problem.job_by_id] == ["A"]


def test_a_typed_table_is_looked_up_and_remembered(tmp_path):
    path = files(tmp_path, {"s": "Order|Product|Qty / A|Lid|60"})
    typed = s.Query("Rates", (s.Typed(("Product", "Pcs/h"), (("Lid", "30"), ("Cap", "60"))),))
    reading = reading_of(path, reading_of(path).recipe.with_query(typed))
    assert minutes(reading.problem) == {"A": [{"Line": 120}]}
    remember(reading)
    assert minutes(read(files(tmp_path, {"t": "Order|Product|Qty / B|Cap|60"}, "friday"))) == {
        "B": [{"Line": 60}]
    }


def test_a_recipe_is_handed_on_as_a_file(tmp_path):
    reading = by_formula(tmp_path)
    write_recipe(recipe := tmp_path / "recipe.json", saved_recipe(reading, reading.problem))
    other, out = files(tmp_path, {"theirs": MOULDING.replace("A|", "C|")}, "other"), tmp_path / "shop.json"
    assert run_command(["convert", str(other), str(out), "--recipe", str(recipe)]) == 0
    assert minutes(read_project(out).problem) == {"C": [{"P1": 180}], "B": [{"P1": 150}]}


@pytest.mark.parametrize(
    "text", ["", "[]", '{"recipe": {"tables": [{"query": {"name": "a", "steps": []}}]}}', "{}"]
)
def test_a_damaged_recipe_file_is_named(tmp_path, text):
    (recipe := tmp_path / "recipe.json").write_text(text, "utf-8")
    assert "recipe.json" in refusal(files(tmp_path, SPEEDS), recipe=recipe)


def test_a_recipe_of_format_2_is_still_followed(tmp_path):
    monday = files(tmp_path, {"monday": "Ref|Machine|Minutes|Due|Hall / A|M|5|14/03/2027|East"})
    recipe = json.loads((SAMPLES / "recipe-format-2.json").read_text("utf-8"))
    project = Project(read(monday, **flagged("--map Ref=order")), recipe=recipe)
    today = {"t": "Hall|Ref|Machine|Duration|Due / East|B|M|7|02/04/2027 / West|Y|M|7|02/04/2027"}
    for day in ("tuesday", "wednesday"):
        refresh = next_day(tmp_path, project, today, day=day)
        project = Project(refresh.applied(), recipe=refresh.recipe)
        assert (minutes(project.problem), due_dates(project.problem)) == (
            {"B": [{"M": 7}]},
            ["2027-04-03 00:00"],
        )


def test_a_list_with_no_times_takes_typed_rates_and_asks_only_for_new_ones(tmp_path):
    path = files(tmp_path, {"s": "Order|Product|Qty / A|Lid|60 / B|Cap|120"})
    assert "--rates-for product" in refusal(path)
    assert '--rate "Cap=120/h"' in refusal(path, **flagged("--rate Lid=30/h"))
    assert "'fast' is not a rate" in refusal(path, **flagged("--rate *=fast"))
    project = import_project([path], ImportOptions(**flagged("--rate Lid=30/h --rate Cap=45s")))
    assert minutes(project.problem) == {"A": [{"Line": 120}], "B": [{"Line": 90}]}
    today = {"t": "Order|Product|Qty / C|Lid|30 / D|Tub|10"}
    with pytest.raises(InputError) as caught:
        next_day(tmp_path, project, today)
    assert ["Tub" in str(issue) for issue in caught.value.issues] == [True]
    assert minutes(next_day(tmp_path, project, today, "--rate Tub=10").applied())["D"] == [{"Line": 60}]


def test_the_window_asks_when_the_shop_works(tmp_path):
    path = files(tmp_path, {"s": "Order|Machine|Hours|Due / A|Saw|30|2027-03-02"})
    reading = reading_of(path, is_attended=True)
    (question,) = reading.findings.questions
    assert [need.title for need in needs(reading) if not need.is_met] == ["Working hours"]
    answered = reading.recipe.with_answer(question, "Mon-Tue 06:00-14:00; Wed 22:00-06:00")
    problem = reading_of(path, answered, is_attended=True).problem
    assert working_hours(problem, "Saw") == [(6, 14), (30, 38), (70, 78)]
    assert loads(problem) == [("Saw", 30, 16)]
    assert "does not give days and hours" in refusal(path, **flagged("--shifts often"))


def test_one_order_s_time_is_worked_out(tmp_path):
    reading = reading_of(
        files(tmp_path, {"s": MOULDING}), choices=(Choice("meaning", "sharing", None, "Nest"),)
    )
    assert worked_time(reading) == "Order A on P1: 4,800 × 18 s ÷ 8 = 3 h"


def test_held_cancelled_and_missing_orders_are_told_apart(tmp_path):
    head = "Order|Step|Machine|Minutes|Status"
    rows = [f"{order}|{step}|Saw|5|Open" for order in "ABCDE" for step in (1, 2)]
    project = project_of(reading_of(files(tmp_path, {"s": " / ".join([head, *rows])})))
    today = "A|1|Saw|5|Open / A|2|Saw|5|On hold / B|1|Saw|5|Closed / B|2|Saw|5|Cancelled / C|1|Saw|5|Closed"
    refresh = next_day(tmp_path, project, {"s": " / ".join([head, today, *rows[-2:]])})
    assert {change.order: change.status for change in refresh.changes} == {
        "A": "on_hold", "B": "cancelled", "C": "finished", "D": "",
    }  # fmt: skip


def test_a_refresh_says_whose_quantity_is_only_what_is_left(tmp_path):
    sheets = {"orders": "Order|Item|Qty|Qty done / A|P|60|20 / B|P|60|0", "r": "Item|Machine|Min/pc / P|M|1"}
    assert next_day(tmp_path, project_of(reading_of(files(tmp_path, sheets))), sheets).partly_done == {"A"}


def test_an_order_that_first_has_two_items_renames_no_other(tmp_path):
    routings = {"r": "Product|Machine|Min/pc / P|M|6 / Q|M|3"}
    project = project_of(reading_of(files(tmp_path, {"o": "Order|Product|Qty / A|P|30"} | routings)))
    for rows, names in (("A|P|3 / A|Q|3 / B|P|3 / B|Q|4", ["A", "A Q", "B P", "B Q"]), ("B|Q|4", ["B Q"])):
        refresh = next_day(tmp_path, project, {"o": f"Order|Product|Qty / {rows}"})
        project = Project(refresh.applied(), recipe=refresh.recipe)
        assert [*project.problem.job_by_id] == names


def test_a_missing_sheet_that_the_recipe_looks_into_is_named(tmp_path):
    project = project_of(reading_of(files(tmp_path, SPEEDS)))
    with pytest.raises(InputError, match="looks its values up in 'speeds'"):
        next_day(tmp_path, project, {"ops": SPEEDS["ops"]})


def test_an_erp_export_that_gains_a_column_is_read_by_its_profile(tmp_path):
    head = "Prod. Order No.|Routing Reference No.|Operation No.|Work Center No.|Run Time|Input Quantity"
    head += "|Run Time Unit of Meas. Code"
    project = project_of(reading_of(files(tmp_path, {"s": f"{head} / 7|1|10|SAW|0.6|100|MINUTES"})))
    refresh = next_day(tmp_path, project, {"s": f"{head}|Lot Size / 7|1|10|SAW|6|100|MINUTES|10"})
    assert minutes(refresh.applied()) == minutes(project.problem) == {"7": [{"SAW": 60}]}


@pytest.mark.parametrize(
    ("expected", "flags", "sheets"),
    [
        (
            {"A": [{"M": 120}, {"N": 50}, {"O": 180}]},
            "",
            {
                "s": "Job|Op|Machine|Qty|Run|Kind / "
                "A|1|M|100|50|Parts/Hr / A|2|N|100|0.5|Min/Part / A|3|O|100|3|Hours"
            },
        ),
        (
            {"A": [{"L1": 5, "L2": 5}], "B": [{"L2": 7}]},
            "--columns alternatives",
            {"s": "Job|Minutes|L1|L2 / A|5|x|x / B|7||x"},
        ),
        (
            {"A": [{"2": 45}, {"1": 90}], "B": [{"1": 5}, {"2": 7}]},
            "--grid-times by-machine",
            {"Machines": "Job|O1|O2 / A|2|1 / B|1|2", "Minutes": "Job|M1|M2 / A|90|45 / B|5|7"},
        ),
        (
            {"A": [{"2": 90}, {"1": 45}], "B": [{"1": 5}, {"2": 7}]},
            "--sheet x=sequence",
            {"x": "Job|O1|O2 / A|2|1 / B|1|2", "Minutes": "Job|O1|O2 / A|90|45 / B|5|7"},
        ),
        (
            {"Row 2": [{"M": 5}], "Row 3": [{"M": 7}]},
            "--no-column order",
            {"s": "Machine|Minutes / M|5 / M|7"},
        ),
        ({"A": [{"Saw": 8}, {"Mill": 20}]}, "", {"s": "Job|Route (min) / A|Saw(8)-Mill(20)"}),
        (
            {"A": [{"M": 5}], "B": [{"N": 7}]},
            "--map Title=machine",
            {"s": "Order|Minutes / M / A|5 / N / B|7"},
        ),
    ],
)
def test_a_proposed_layout_is_applied_alike_from_its_saved_recipe(tmp_path, expected, flags, sheets):
    project = import_project([files(tmp_path, sheets)], ImportOptions(**flagged(flags)))
    assert minutes(project.problem) == expected
    empty = replace(project, problem=replace(project.problem, jobs=()))
    assert minutes(next_day(tmp_path, empty, sheets).applied()) == expected


def test_headers_in_two_rows_are_known_again_in_another_order(tmp_path):
    monday = "Order|Machine|Run|Due / ||Minutes|Date / A|M|5|2027-03-04"
    today = "Export / Due|Run|Order|Machine / Date|Minutes|| / 2027-03-08|7|B|M"
    project = project_of(reading_of(files(tmp_path, {"s": monday})))
    problem = next_day(tmp_path, project, {"s": today}).applied()
    assert (minutes(problem), due_dates(problem)) == ({"B": [{"M": 7}]}, ["2027-03-09 00:00"])


def test_adding_a_step_does_not_answer_the_question_about_a_weak_join(tmp_path):
    sheets = {
        "ops": "Job|Machine|Qty|Hue / A|M|30|Red / B|M|30|Blue",
        "speeds": "Hue|Pcs/h / Red|20 / Blue|10",
    }
    path = files(tmp_path, sheets)
    recipe = reading_of(path).recipe
    recipe = recipe.with_query(s.Query("ops", (*recipe.table("ops").query.steps, s.Sort(("Job",)))))
    reading = reading_of(path, recipe, is_attended=True)
    question = next(question for question in reading.findings.questions if question.topic == "steps")
    denied = reading_of(path, reading.recipe.with_answer(question, "no")).recipe
    assert (question.has_guess, denied.table("ops").tables_used) == (False, set())


def test_an_unknown_column_of_times_may_be_a_rate(tmp_path):
    path = files(tmp_path, {"s": "Order|Machine|Qty|Vauhti|Gang / A|M|600|50|4 / B|M|100|25|2"})
    reading = reading_of(path, is_attended=True, choices=(Choice("meaning", "sharing", None, "Gang"),))
    for topic, value in (("role", "Vauhti"), ("basis", "rate"), ("unit", "h"), ("working_hours", "always")):
        question = next(question for question in reading.findings.questions if question.topic == topic)
        reading = reading_of(path, reading.recipe.with_answer(question, value), is_attended=True)
    assert minutes(reading.problem) == {"A": [{"M": 180}], "B": [{"M": 120}]}
    refresh = next_day(
        tmp_path, project_of(reading), {"s": "Order|Machine|Qty|Vauhti|Gang / C|M|50|50|1 / D|M|5|5|0"}
    )
    assert minutes(refresh.applied()) == {"C": [{"M": 60}]}
    assert "'0' cannot be used to divide the time" in refresh.passed_over[0]


def test_next_week_s_dates_keep_the_answers_and_rates(tmp_path):
    plan = "Laji|Osa|Plan| / ||2027-03-{:02}|2027-03-{:02} / Hose|H-1|60|0 / Hose|H-2|0|30"
    choices = (
        Choice("meaning", "product", "s", "Osa"),
        Choice("rate", "60/h", "s", "*"),
        Choice("no_column", "(none)", "s", "machine"),
    )
    project = project_of(reading_of(files(tmp_path, {"s": plan.format(2, 3)}), choices=choices))
    problem = next_day(tmp_path, project, {"t": plan.format(9, 10)}).applied()
    assert minutes(problem) == {"H-1 2027-03-09": [{"Line": 60}], "H-2 2027-03-10": [{"Line": 30}]}
