"""Mornings that go wrong in shops with tanks, moulds, cleaning, bans, lines, yield and parts."""

from msgspec.structs import replace
from openpyxl import load_workbook

from core.cells.notation import Notation
from core.daily.last_resort import rescue
from core.daily.morning import News, start_day
from core.daily.typed_progress import pasted_reports, with_cell
from core.evaluate import check
from core.io.export.list_sheets import write_list_workbook
from core.io.export.options import ListChoice
from core.io.export.views import view_of as view_of_plan
from core.io.monitor import unmonitored
from core.io.progress.rows import read_progress_list
from core.model import Project
from core.model.pieces import piece_number
from core.model.sequences import sequences, with_sequences
from core.replan.account.reports import FloorReport
from core.replan.account.tally import tally_of
from core.replan.new_quantities import with_new_quantities
from core.solvers.settings import Settings
from core.solvers.solve import solve
from tests.support.cases import job, shop, step
from tests.support.days import H, hours_of, operation

FIRST, SECOND = piece_number(None, 1), piece_number(None, 2)
LINES = [{"id": name, "line": name[1]} for name in ("F1", "F2", "P1", "P2")]
BAN = {"families": ["light", "dark"], "matrix": [[0, 0], [None, 0]]}


def planned(problem):
    result = solve(problem, Settings(method="list"))
    assert result.has_plan, result.message
    return Project(problem, result)


def morning(project, now, *reports, **keys):
    day = start_day(project, News(now * H, as_planned=True, typed=reports, **keys))
    assert day.passed_over == []
    return day


def done(order, name, start, end, machine=None, lot=None, **keys):
    return FloorReport((order, name, lot), "done", machine, start * H, end * H, **keys)


def open_work(day):
    """Hours from the changeover's start to the end, once the day is planned."""
    problem = day.project.problem
    rows = (each for each in planned(problem).result.operations if each.key not in problem.fact_by_key)
    return {tuple(filter(None, each.key)): (each.setup_start / H, each.end / H) for each in rows}


def by_units(*machines, **keys):
    return {"options": [{"machine": name, "per_unit": 1} for name in machines]} | keys


def two_beers():
    jobs = [job(name, step("Tank", 4, holds_machine="until_end"), {"Filler": 2}) for name in "AB"]
    return planned(shop(jobs, ("Tank", "Filler"), format=3))


def split_order(quantity=10):
    steps = by_units("Saw"), by_units("M", "N", parts=2), by_units("Bench")
    return planned(shop([job("A", *steps, quantity=quantity)], ("Saw", "M", "N", "Bench"), format=3))


def test_a_tank_that_was_not_emptied_is_not_assumed_to_be_filled_again():
    day = morning(two_beers(), 11, FloorReport(("A", "op2", None), "not_started"))
    assert [each.text for each in day.changes if each.key == ("B", "op1", None)] == ["A was still in Tank."]
    assert open_work(day) == {("A", "op2"): (11, 13), ("B", "op1"): (13, 17), ("B", "op2"): (17, 19)}


def test_a_tank_that_was_emptied_late_is_assumed_to_be_filled_late():
    assert hours_of(morning(two_beers(), 11, done("A", "op2", 7, 9)).account)["B", "op1"] == (9, None)


def test_a_tank_stays_empty_once_later_work_in_it_has_retired():
    project = two_beers()
    more = replace(project.problem.jobs[0], id="C")
    project = replace(project, problem=replace(project.problem, jobs=(*project.problem.jobs, more)))
    day = morning(
        project,
        12,
        FloorReport(("A", "op2", None), "not_started"),
        done("B", "op1", 6, 10),
        done("B", "op2", 10, 12),
    )
    assert "B" not in day.project.problem.job_by_id and open_work(day)["C", "op1"] == (12, 16)


def test_an_order_that_goes_on_hold_in_its_tank_is_remarked_on():
    day = morning(two_beers(), 4, held=("A",))
    assert any("'A' is still in 'Tank'" in each.text for each in day.changes)


def test_a_swap_is_assumed_to_have_gone_to_plan():
    holders = [step(first, 2, holds_machine="until_start") for first in "MN"]
    project = planned(shop([job("A", holders[0], {"N": 3}), job("B", holders[1], {"M": 3})], "MN", format=3))
    day = morning(project, 3)
    assert day.is_quiet and len(day.account.progress.facts) == 4


def test_tanks_that_wait_for_each_other_get_a_plan_and_a_word():
    holders = [step(first, 2, holds_machine="until_end") for first in "MN"]
    project = planned(shop([job("A", holders[0], {"N": 1}), job("B", holders[1], {"M": 1})], "MN", format=3))
    day = morning(project, 2, done("A", "op1", 0, 2), done("B", "op1", 0, 2))
    found = rescue(day.project, time_limit=20)
    assert [each.rule for each in found.project.problem.progress.lapses] == ["hold"]
    assert len(found.project.result.operations) == 4 and "take it out of its machine" in found.remarks[0]


def test_the_count_towards_a_cleaning_survives_retiring():
    mixer = {"id": "M", "cleaning": {"time": 5, "after_operations": 3}}
    project = planned(shop([job(name, {"M": 1}) for name in "ABCD"], [mixer], format=3))
    day = morning(morning(project, 1).project, 2)
    assert len(day.project.problem.jobs) == 2 and day.is_quiet
    assert open_work(day) == {("C", "op1"): (2, 3), ("D", "op1"): (3, 9)}


def test_a_cleaning_that_the_floor_has_skipped_leaves_a_plan():
    mixer = {"id": "M", "cleaning": {"time": 5, "after_operations": 2}}
    project = planned(shop([job(name, {"M": 1}) for name in "ABCD"], [mixer], format=3))
    assert open_work(morning(project, 3, done("C", "op1", 2, 3))) == {("D", "op1"): (3, 4)}


def test_a_mould_stays_on_the_press_of_an_order_that_has_retired():
    def moulding(name, *presses):
        options = [{"machine": each, "duration": 1, "setup": 2} for each in presses]
        return job(name, {"options": options, "needs": {"mould": 1}}, family="cap")

    jobs = [moulding("A", "M"), moulding("B", "M", "N"), moulding("C", "M")]
    project = planned(shop(jobs, "MN", resources=[{"id": "mould", "mounted": True}], format=3))
    day = morning(project, 6, done("B", "op1", 5, 6, "N"), FloorReport(("C", "op1", None), "not_started"))
    assert [each.id for each in day.project.problem.jobs] == ["C"]
    assert open_work(day) == {("C", "op1"): (6, 9)}


def test_a_forbidden_changeover_that_the_floor_has_made_leaves_a_plan():
    jobs = [
        job(name, {"M": 1}, family=family)
        for name, family in zip("ABC", ("light", "dark", "dark"), strict=True)
    ]
    day = morning(
        planned(shop(jobs, changeovers=[BAN], format=3)), 2, done("B", "op1", 0, 1), done("A", "op1", 1, 2)
    )
    assert open_work(day) == {("C", "op1"): (2, 3)}


def test_work_that_may_never_follow_what_has_run_waits_on_hold_for_a_wash():
    jobs = [
        job(name, {"M": 1}, family=family)
        for name, family in zip("ABC", ("light", "dark", "dark"), strict=True)
    ]
    day = morning(planned(shop(jobs, changeovers=[BAN], format=3)), 1, done("B", "op1", 0, 1))
    found = rescue(day.project, time_limit=20)
    assert [each.job for each in found.project.result.operations] == [
        "C"
    ] and "'A' is on hold" in found.remarks[0]
    problem = found.project.problem
    washed = replace(problem, jobs=(*problem.jobs, replace(problem.jobs[0], id="W", family="wash")))
    assert {key[0] for key in open_work(morning(replace(found.project, problem=washed), 2))} == {"A", "W"}


def on_either_line(kind, **keys):
    return operation({f"{kind}1": 1, f"{kind}2": 1}, **keys)


def test_work_is_not_assumed_to_have_left_the_line_that_its_order_really_took():
    project = planned(
        shop([job("A", on_either_line("F"), on_either_line("P", same_line=True))], LINES, format=3)
    )
    day = morning(project, 2, done("A", "op1", 0, 1, "F2"))
    assert [each.machine for each in planned(day.project.problem).result.operations] == ["F2", "P2"]


def test_branches_that_began_on_two_lines_come_together_on_one():
    branch = on_either_line("F", after=[]), on_either_line("P", same_line=True)
    assembly = on_either_line("P", same_line=True, after=["op2", "op4"])
    project = planned(shop([job("A", *branch, *branch, assembly)], LINES, format=3))
    day = morning(project, 1, done("A", "op1", 0, 1, "F1"), done("A", "op3", 0, 1, "F2"))
    found = rescue(day.project, time_limit=20)
    assert len(found.project.result.operations) == 5
    assert ["another line" in remark for remark in found.remarks] == [True]


def test_a_queue_that_a_full_tank_has_made_impossible_is_unlocked():
    project = two_beers()
    problem = with_sequences(project.problem, {"Filler": [("B", "op2", None), ("A", "op2", None)]})
    found = rescue(morning(planned(problem), 4, done("A", "op1", 0, 4)).project, time_limit=20)
    assert not sequences(found.project.problem) and not found.project.problem.progress.lapses
    assert "no longer locked" in found.remarks[0]


def test_only_scrap_beyond_the_yield_is_made_up():
    project = planned(
        shop([job("A", by_units("M"), by_units("N") | {"yield": 0.8}, {"M": 1}, quantity=8)], "MN", format=3)
    )
    assert list(open_work(morning(project, 20, done("A", "op2", 10, 20, made=8, scrapped=2)))) == [
        ("A", "op3")
    ]
    day = morning(project, 20, done("A", "op2", 10, 20, made=5, scrapped=5))
    assert [tally_of(day.account, ("A", name, None)).left for name in ("op1", "op2")] == [3, 3]


def test_running_work_goes_on_at_its_machine_s_efficiency():
    problem = shop(
        [job("A", by_units("M"), quantity=10), job("B", {"M": 1})], [{"id": "M", "efficiency": 0.5}], format=3
    )
    day = morning(planned(problem), 5, FloorReport(("A", "op1", None), "running", remaining=4))
    assert open_work(day) == {("B", "op1"): (13, 15)}


def test_scrap_in_one_part_reopens_only_that_part():
    day = morning(split_order(), 15, done("A", "op2", 10, 15, lot=FIRST, made=3, scrapped=2))
    for account in (day.account, morning(day.project, 15).account):
        left = {key[1:]: tally_of(account, key).left for key in account.step_by_key}
        assert left == {("op1", None): 2, ("op2", FIRST): 2, ("op2", SECOND): 0, ("op3", None): 10}


def test_a_part_that_is_done_does_not_vouch_for_what_its_leader_must_make_again():
    reports = done("A", "op2", 10, 15, lot=FIRST, made=3, scrapped=2), done("A", "op2", 10, 15, lot=SECOND)
    project = planned(morning(split_order(), 15, *reports).project.problem)
    assert tally_of(start_day(project, News(16 * H)).account, ("A", "op1", None)).left == 2


def test_one_more_unit_on_the_order_is_still_to_be_sawn_the_next_morning():
    before = morning(split_order(), 15, done("A", "op2", 10, 15, lot=SECOND)).project.problem
    after = with_new_quantities(before, replace(before, jobs=(replace(before.jobs[0], quantity=11),)))
    account = start_day(planned(after), News(16 * H)).account
    assert [tally_of(account, key).left for key in account.step_by_key] == [1, 1, 0, 11]


def test_scrap_after_the_parts_loses_none_of_what_they_made():
    day = morning(split_order(), 25, done("A", "op3", 15, 25, made=9, scrapped=1))
    assert [tally_of(day.account, key).left for key in day.account.step_by_key] == [1, 0, 1, 1]


def test_one_part_may_make_what_was_meant_for_the_other():
    reports = done("A", "op2", 10, 17, lot=FIRST, made=7), done("A", "op2", 10, 13, lot=SECOND, made=3)
    assert list(open_work(morning(split_order(), 17, *reports))) == [("A", "op3")]


def test_a_single_unit_that_is_made_stays_made_when_its_order_grows_into_parts():
    before = morning(split_order(1), 2).project.problem
    after = with_new_quantities(before, replace(before, jobs=(replace(before.jobs[0], quantity=4),)))
    assert tally_of(after, ("A", "op2", FIRST))[:2] == (2, 1)
    assert check(after, planned(after).result.operations).is_valid


def test_parts_are_typed_and_pasted_one_by_one():
    project = split_order()
    problem, plan = morning(project, 12).project.problem, project.result.operations
    typed = with_cell(
        problem, plan, FloorReport(("A", "op2", SECOND), "running"), "remaining", "4", Notation()
    )
    block = [
        ["Order", "Operation", "Split part", "Status"],
        ["A", "op2", "2", "done"],
        ["A", "op2", "3", "done"],
    ]
    pasted = pasted_reports(problem, plan, block, Notation())
    assert typed.key == pasted.reports[0].key == ("A", "op2", SECOND)
    assert ["'3' is not a part" in each.message for each in pasted.faults] == [True]


def test_a_work_list_comes_back_with_its_parts(tmp_path):
    steps = by_units("M", parts=2) | {"yield": 0.5, "needs": {"die": 1}}, by_units("M")
    machine = {"id": "M", "cleaning": {"time": 1, "after_operations": 1}}
    project = planned(
        shop([job("A", *steps, quantity=4)], [machine], resources=[{"id": "die", "mounted": True}], format=3)
    )
    lists = view_of_plan(project.problem, project.result, unmonitored).work_lists(ListChoice())
    write_list_workbook(path := tmp_path / "lists.xlsx", lists, "", unmonitored)
    book = load_workbook(path)
    sheet = book.worksheets[0]
    titles = [cell.value for cell in sheet[2]]
    (second,) = (row for row in sheet.iter_rows(min_row=3) if row[titles.index("Split part")].value == 2)
    second[titles.index("Done")].value = "x"
    book.save(path)
    day = morning(project, 9, progress=read_progress_list(path, project.problem, 9 * H))
    assert list(day.account.fact_by_key) == [("A", "op1", SECOND)]
