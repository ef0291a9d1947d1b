import threading

import pytest
from msgspec.structs import replace

from core.advice import advising
from core.advice.advising import advise
from core.advice.offers import with_offer
from core.advice.remedies import (
    EarlierMaterial,
    ExtraPeople,
    LaterDate,
    Overtime,
    Parts,
    Split,
    overtime_seconds,
)
from core.evaluate import check
from core.io.advice_words import headline, step_lines, summary_lines
from core.model import InputError, Project, find_issues
from core.model.remedy_terms import RemedyTerms
from core.replan.progress import done_to_plan, from_plan, now_of, set_now
from core.replan.scenarios import completions_of
from core.solvers.settings import Settings
from core.solvers.solve import solve
from tests.support.busy_shops import LATENESS, ONLY_OVERTIME, H, day_shop, sawn_and_milled
from tests.support.cases import job, shop, work
from tests.support.format_3_rules import FORMAT_3_RULES
from tests.support.strategies import random_shop
from tests.support.under_way import under_way

REPEATABLE = Settings(time_limit=10_000, iterations=300, workers=1)
USUAL_SWAPS = advising.MOST_SWAPS_IN_VAIN


def listed(problem):
    return solve(problem, Settings(method="list")).operations


def advised(problem, terms=None, plan=None, **keys):
    advice = advise(problem, plan or listed(problem), terms, REPEATABLE, solve=solve, **keys)
    for offer in advice.choices:
        assert not find_issues(offer.problem)
        assert check(offer.problem, offer.result.operations).is_valid
        ends, now = completions_of(offer.result.operations), now_of(problem)
        dated = (each for each in offer.problem.jobs if each.due is not None)
        late = {each.id for each in dated if ends[each.id] > max(now, each.due)}
        assert late == set(offer.late)
    return advice


def test_overtime_is_put_on_the_right_day_and_is_no_longer_than_needed():
    # Thursday and Friday give 16 of the 19 hours.
    problem = day_shop([job("A", {"M": 19}, due=96), job("B", {"N": 1}, due=96)], ("M", "N"))
    (offer,) = advised(problem, replace(ONLY_OVERTIME, hours_after_shift=0)).offers
    assert offer.remedies == (Overtime("M", 48 * H, 51 * H),)
    assert headline(offer) == "3 h overtime on M on Saturday 6 Mar: saves 1 of 1, and costs 180."


def test_overtime_names_only_the_people_that_it_needs():
    people = [{"id": name, "staffing": [{"calendar": "days"}]} for name in ("Operators", "Setters")]
    machine = {"id": "M", "needs": {"Operators": 1}, "changeover_needs": {"Setters": 1}}
    (offer,) = advised(day_shop([job("A", {"M": 10}, due=18)], [machine], resources=people)).offers
    assert step_lines(offer) == ["M works from Thu 4 Mar 14:00 to 16:00, with Operators."]


@pytest.mark.parametrize("seed", [14, 15, 32])
def test_the_advice_is_within_a_quarter_of_the_cheapest_cure(seed, monkeypatch):
    monkeypatch.setattr(advising, "MOST_SWAPS_IN_VAIN", USUAL_SWAPS)
    problem, fewest_hours = sawn_and_milled(seed)
    cures = [offer for offer in advised(problem, ONLY_OVERTIME).offers if not offer.late]
    assert min(overtime_seconds(offer.remedies) for offer in cures) <= 1.25 * fewest_hours * H


def test_what_planning_alone_saves_is_not_counted_for_a_remedy():
    advice = advised(
        day_shop([job("A", {"M": 8}, due=18 + 24), job("B", {"M": 2}, due=2), job("C", {"M": 7}, due=42)])
    )
    assert set(advice.late) == {"B", "C"}
    assert (advice.by_planning.gain, advice.by_planning.remedies) == (1, ())
    assert "Planning again saves 1 order at no cost." in summary_lines(advice)
    assert (advice.offers[0].gain, overtime_seconds(advice.offers[0].remedies)) == (1, H)


def test_no_remedy_is_offered_where_planning_saves_all():
    advice = advised(day_shop([job("A", {"M": 8}, due=42), job("B", {"M": 2}, due=2)]))
    assert (advice.by_planning.saved, advice.offers) == (("B",), ())


@pytest.mark.parametrize(
    ("material", "is_purchase"),
    [({"receipts": [{"at": 30, "quantity": 5}]}, False), ({"lead_time": 30}, True)],
)
def test_material_is_asked_for_no_earlier_than_needed(material, is_purchase):
    jobs = [job("A", work("M", 2, consumes={"Bar": 5}), due=12)]
    problem = shop(jobs, objective=LATENESS, materials=[{"id": "Bar"} | material])
    (offer,) = advised(problem).offers
    assert offer.remedies == (EarlierMaterial("Bar", 30 * H, 10 * H, 5, is_purchase),)


def test_another_person_lets_two_machines_run():
    machines = [{"id": name, "needs": {"Operators": 1}} for name in "MN"]
    people = [{"id": "Operators", "staffing": [{"calendar": "days"}]}]
    problem = day_shop([job("A", {"M": 6}, due=8), job("B", {"N": 6}, due=8)], machines, resources=people)
    (offer,) = advised(problem, RemedyTerms(days_later=0)).offers
    assert offer.remedies == (ExtraPeople("Operators", "days", 1, 12 * H),)


def test_an_order_is_split_into_no_more_lots_than_needed():
    either = {"options": [{"machine": name, "per_unit": 1} for name in "MNO"]}
    (offer,) = advised(shop([job("A", either, quantity=12, due=7)], "MNO", LATENESS)).offers
    assert offer.remedies == (Split("A", 2),)


def test_one_operation_is_split_into_parts_where_lots_would_not_help():
    # Each lot would pay the oven's 4 hours again.
    either = {"options": [{"machine": name, "per_cycle": 1, "cycle_size": 1} for name in "MNO"]}
    (offer,) = advised(
        shop([job("A", {"Oven": 4}, either, quantity=5, due=7)], ("Oven", *"MNO"), LATENESS)
    ).offers
    assert offer.remedies == (Parts("A", "op2", 2, 5),)
    assert step_lines(offer) == ["Run operation op2 of A in parts of 3, 2."]


def test_one_later_date_saves_the_other_orders_and_counts_as_told():
    jobs = [job("Big", {"M": 8}, due=18, weight=50), job("A", {"M": 4}, due=18), job("B", {"M": 4}, due=18)]
    problem = day_shop(jobs)
    (offer,) = advised(problem, RemedyTerms(hours_after_shift=0)).offers
    assert (offer.remedies, offer.saved) == ((LaterDate("Big", 18 * H, 42 * H),), ("A", "B"))
    assert with_offer(Project(problem), offer).history.told == {"Big": 42 * H}


def test_remedies_that_help_only_together_are_found():
    jobs = [job("A", work("M", 10, consumes={"Bar": 1}), due=18)]
    problem = day_shop(jobs, materials=[{"id": "Bar", "receipts": [{"at": 50, "quantity": 1}]}])
    (offer,) = advised(problem).offers
    assert {type(each) for each in offer.remedies} == {Overtime, EarlierMaterial}


@pytest.mark.parametrize(("hours", "terms"), [(13, RemedyTerms()), (9, RemedyTerms(no_overtime=("M",)))])
def test_it_says_so_when_nothing_that_is_allowed_helps(hours, terms):
    advice = advised(day_shop([job("A", {"M": hours}, due=18)]), terms)
    assert not advice.choices
    assert summary_lines(advice)[-1].startswith("No allowed remedy")


def test_with_progress_nothing_is_asked_of_the_past():
    jobs = [job("Gone", {"N": 12}, due=8), job("A", {"M": 18}, due=42)]
    plan = listed(problem := day_shop(jobs, ("M", "N")))
    problem = done_to_plan(set_now(from_plan(problem, plan), 25 * H), plan)
    advice = advised(problem, plan=plan)
    assert advice.overdue == ("Gone",)
    assert [offer.remedies for offer in advice.offers] == [(Overtime("M", 32 * H, 34 * H),)]


def test_the_plan_of_an_offer_serves_the_planners_own_goals():
    problem = day_shop([job("A", {"M": 9}, due=18)], objective=[{"makespan": 1}])
    (offer,) = advised(problem).offers
    assert (offer.problem.objective, offer.result.objective) == (problem.objective, (9,))


@pytest.mark.parametrize("seed", range(4))
def test_every_offer_has_a_valid_plan_in_random_shops_with_progress(seed):
    problem = random_shop(seed, hard_limits=False, real=True, format_3=FORMAT_3_RULES if seed % 2 else ())
    problem = under_way(problem, listed(problem), seed)
    ends = completions_of(plan := listed(problem))
    jobs = tuple(replace(each, due=ends[each.id] - H) for each in problem.jobs)
    advice = advised(replace(problem, jobs=jobs), plan=plan)
    assert set(advice.late) == {name for name, end in ends.items() if end > problem.progress.now}


def test_stop_keeps_the_advice_so_far():
    stop = threading.Event()
    problem = day_shop([job("A", {"M": 9}, due=18)])
    advice = advised(problem, on_progress=lambda so_far: so_far.offers and stop.set(), stop=stop)
    assert (len(advice.offers), advice.has_tried_all) == (1, False)


def test_a_plan_that_no_longer_fits_is_made_again():
    old, new = (day_shop([job("A", {"M": hours}, due=18)]) for hours in (2, 9))
    assert advised(old).late == ()
    assert advised(new, plan=listed(old)).offers[0].saved == ("A",)


def test_terms_that_make_no_sense_are_refused():
    with pytest.raises(InputError, match=r"overtime_cost.*cannot be -1"):
        advised(day_shop([job("A", {"M": 9}, due=18)]), RemedyTerms(overtime_cost=-1))


def test_data_with_no_plan_is_refused():
    problem = shop([job("A", work("M", 1, consumes={"Bar": 1}))], materials=[{"id": "Bar"}])
    with pytest.raises(InputError, match="why there is no plan"):
        advise(problem, (), None, REPEATABLE, solve=solve)
