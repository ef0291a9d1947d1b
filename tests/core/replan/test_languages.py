"""The explanations have no English left in another language, and what is saved does not depend on it."""

from typing import get_args

import pytest
from msgspec.structs import replace

from core.evaluate.settled import Settled
from core.io import advice_words, lateness_words, making_words, risk_words
from core.io.change_words import change_sentences
from core.io.lesson_words import correction_text, lesson_text
from core.language import ENGLISH, in_language
from core.missing.making import Making, NewOrder
from core.model import Fact, History, InputError, Job, Lapse, PastOrder, Progress, Spent
from core.model.history import Reason
from core.replan import events
from core.replan.account.happened import what_happened
from core.replan.account.reports import FloorReport
from core.replan.account.tally import tally_of
from core.replan.bringing_back import past_receipts
from core.replan.expired_events import detail_text, without_expired
from core.replan.history import Record, outcome_text
from core.replan.lapse_words import SENTENCES, lapse_lines
from core.replan.moves import Move, move_text
from core.replan.new_quantities import extra_order
from core.replan.progress import set_now
from core.replan.scenarios import Difference, keep_scenario, rolled_back_by
from core.replan.why_late.causes import Cause
from core.replan.why_late.explanation import Explanation, Part
from core.replan.why_no_plan.words import diagnosis_lines
from core.risk.learning import Pace, Spread, Subject
from core.what_if.comparing import Comparison, Side
from core.what_if.promise import Promise, promise_lines
from tests.support.busy_shops import H
from tests.support.cases import job, shop
from tests.support.explained_shops import (
    FITTERS,
    MILL,
    OWN_WORDS,
    SAW,
    STEEL,
    advice_for,
    diagnosis_for,
    late_project,
    outlook_for,
    without_plan,
)
from tests.support.pseudo_language import plain_words

pytestmark = pytest.mark.usefixtures("pseudo_language")


def assert_no_english(texts):
    texts = list(texts)
    assert texts
    assert not [text for text in texts if plain_words(text, [OWN_WORDS])]


def length(seconds):
    return str(seconds)


@pytest.mark.parametrize("cause", get_args(Cause))
def test_why_late(cause):
    problem = late_project().problem
    several = tuple((f"Ö{number}", H) for number in range(5))
    for orders in ((), several[:1], several):
        part = Part(cause, 5 * H, orders, ((SAW, 5 * H),), ((SAW, MILL),) if cause == "tool" else ())
        for due, alone, since in ((None, H, 0), (9 * H, H, 0), (2 * H, H, H), (2 * H, 3 * H, 0)):
            explanation = Explanation("Ä2", 5 * H, due, (part,), (), alone, since=since)
            rows = lateness_words.part_rows(problem, explanation)
            assert_no_english([*lateness_words.verdict(problem, explanation), *map(" ".join, rows)])


def test_why_no_plan():
    diagnosis = diagnosis_for(late_project(rules={"max_makespan": 30}))
    (conflict,) = diagnosis.conflicts
    smaller = replace(conflict, limits=conflict.limits[:1]), replace(conflict, is_minimal=False)
    no_conflict = replace(diagnosis, conflicts=())
    cases = [
        diagnosis,
        replace(diagnosis, conflicts=smaller, alternatives=diagnosis.alternatives * 2),
        without_plan(diagnosis),
        no_conflict,
        without_plan(no_conflict),
        without_plan(no_conflict, "infeasible"),
    ]
    assert_no_english(line for each in cases for line in diagnosis_lines(each))


def test_advice():
    advice = advice_for(late_project())
    nothing = replace(advice, offers=(), by_planning=None)
    cases = [advice, nothing, replace(nothing, late=()), replace(nothing, overdue=nothing.late)]
    cases += [replace(each, offers=(), has_tried_all=True) for each in (advice, nothing)]
    assert_no_english(line for each in cases for line in advice_words.summary_lines(each))
    assert_no_english(scenario.name for scenario in advice_words.as_scenarios(advice))
    for offer in advice.choices:
        lines = *advice_words.step_lines(offer), *advice_words.outcome_lines(advice, offer)
        assert_no_english([advice_words.saves_text(offer), *lines])


def test_promises_changes_and_moves():
    for variation in (0, 0.2):
        project = late_project(variation=variation)
        problem, result = project.problem, project.result
        earlier = tuple(replace(each, machine=MILL) for each in result.operations)
        assert_no_english(promise_lines(Promise(30 * H, True, replace(problem, previous=earlier), result)))
    relaxed = late_project().problem
    relaxed = replace(relaxed, jobs=tuple(replace(each, due=None) for each in relaxed.jobs))
    sides = Side(problem, result), Side(relaxed, replace(result, measures=dict.fromkeys(result.measures, 0)))
    assert_no_english(
        line for old in sides for new in sides for line in change_sentences(Comparison(old, new))
    )
    placed = result.operations[1]
    others = [replace(placed, machine=name, start=at * H) for name in (SAW, MILL) for at in (3, 4, 5)]
    assert_no_english(move_text(problem, Move(placed, each)) for each in others)
    ends = (None, 1), (1, None), (1, 2), (2, 1), (1, 9), (9, 1)
    assert_no_english(Difference("Ä1", 5, *each).text(length) for each in ends)


def test_the_account_and_the_history():
    project = late_project()
    problem, plan = set_now(project.problem, 27 * H), project.result.operations
    first, second = ("Ä1", "op1", None), ("Ä2", "op1", None)
    for report in (
        FloorReport(first, "unticked"),
        FloorReport(first, "running", start=0, remaining=2),
        FloorReport(first, "done", made=2, scrapped=1),
        FloorReport(first, "done", made=2),
        FloorReport(second, "done", start=2 * H, end=H),
        FloorReport(second, "done", end=30 * H),
    ):
        happened = what_happened(problem, plan, [report], as_planned=True)
        assert_no_english([*happened.held.values(), *happened.remarks.values(), *map(str, happened.refused)])
        assert_no_english([tally_of(happened.problem, first).text])
    today = replace(keep_scenario(project, "Ö"), problem=happened.problem)
    assert_no_english(rolled_back_by(today, "Ö"))
    lapses = tuple(Lapse(rule, *first) for rule in SENTENCES)
    assert_no_english(lapse_lines(replace(problem, progress=Progress(0, lapses=lapses))))
    past = [PastOrder(Job("Ä1"), 0, reason=reason) for reason in get_args(Reason)]
    past += [PastOrder(Job("Ä1", due=due), 0, completion=5) for due in (None, 1, 9)]
    assert_no_english([Record(5, 4, 3, 2, 1, 1).text, *(outcome_text(each, length) for each in past)])


@pytest.mark.parametrize(
    "event",
    [
        lambda problem: events.machine_down(problem, SAW, 2, 1),
        lambda problem: events.machine_down(problem, "Ö", 1, 2),
        lambda problem: events.absence(problem, FITTERS, 1, 2, shift="Ö"),
        lambda problem: events.overtime(problem, 0, H),
        lambda problem: events.late_receipt(problem, STEEL, 0, H),
        lambda problem: events.stock_count(replace(problem, materials=()), STEEL, 1),
        lambda problem: events.new_order(problem, "Ä1", "Ä2"),
        lambda problem: events.new_order(problem, "Ä4", "Ö"),
        lambda problem: set_now(problem, -1),
    ],
)
def test_an_event_that_is_refused(event):
    with pytest.raises(InputError) as refusal:
        event(late_project().problem)
    assert_no_english([str(refusal.value)])


def test_missing_material_risk_and_lessons():
    project = late_project()
    urgent = NewOrder(Job("Ö1", due=0), STEEL, 1, 1, ("Ä3",), 1)
    making = Making(project.problem, (urgent,), (STEEL,), {STEEL: 1}, {STEEL: 2})
    no_orders = replace(making, orders=())
    cases = making, no_orders, replace(no_orders, linked=()), Making(project.problem, (), (), {}, {})
    assert_no_english(line for each in cases for line in making_words.summary_lines(each))
    outlook = outlook_for(project)
    assert_no_english(map(risk_words.expectation_sentence, (outlook, replace(outlook, usual_late=(0, 0)))))
    assert_no_english([risk_words.method_sentence(outlook), *map(risk_words.chance_text, (0, 0.5, 1))])
    subjects = Subject(SAW), Subject(product="Ö"), Subject(product="Ö", operation="op1")
    lessons = [Pace(subject, 20, factor) for subject in subjects for factor in (0.5, 1.5)]
    lessons += [Spread(subject, 20, 0.3, 0.1) for subject in (Subject(), Subject(SAW))]
    assert_no_english(text(lesson) for lesson in lessons for text in (lesson_text, correction_text))


def test_what_is_saved_is_the_same_in_every_language():
    pin = {"operation": "op1", "lot": 2, "machine": SAW, "start": 0}
    problem = shop(
        [job("Ä1", {SAW: 1}, quantity=2, lot_size=1, lot_pins=[pin])],
        [SAW],
        materials=[{"id": STEEL, "receipts": [{"at": 1, "quantity": 1234.5}]}],
        resources=[
            {"id": FITTERS, "staffing": [{"capacity": 2}], "absences": [{"from": 0, "to": 1, "units": 1.5}]}
        ],
    )
    problem = replace(problem, progress=Progress(5 * H, (Fact("Ä1", "op1", SAW, 0, H, lot=1),)))
    _, expired = without_expired(problem, Settled(problem))
    assert [each.detail for each in expired] == [f"op1, lot 2, on {SAW}", "1.5", "1,234.5"]
    assert past_receipts(History(spent=tuple(expired)))[0][1].quantity == 1234.5
    assert extra_order(problem, problem.jobs[0], 1, ()).id == "Ä1 (more)"
    assert_no_english(map(detail_text, expired))
    assert [detail_text(each) for each in expired[1:]] == ["1,5", "1\xa0234,5"]


@pytest.mark.parametrize(
    "detail", ["", "20", "20, lot 2, part 1, on Mill", "Cut, drill, part 3", "a\nb, on c, on d"]
)
def test_a_pins_detail_reads_in_english_as_it_is_stored(detail):
    with in_language(ENGLISH):
        assert detail_text(Spent("pin", "A", detail=detail)) == detail
