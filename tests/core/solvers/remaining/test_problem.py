"""The work that remains after progress, under the rules of real shops."""

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from msgspec.structs import replace

from core import Fact, Settings, check, solve
from core.evaluate.settled import Settled
from core.model import Progress
from core.solvers.remaining.problem import Remaining
from tests.support.cases import job, shop, step
from tests.support.format_3_rules import FORMAT_3_RULES
from tests.support.strategies import shops
from tests.support.under_way import under_way

H = 3600
EDD = Settings(method="edd")
SEEDS = st.integers(0, 1000)


@pytest.fixture(scope="module", autouse=True)
def few_shuffles():
    """A shop with no plan proves nothing here, and need not be searched for long."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("core.solvers.dispatch.rules.MOST_SHUFFLES", 2)
        yield


def replanned(problem, now, *facts):
    """Starts in hours, by order, operation and lot."""
    result = solve(replace(problem, progress=Progress(now * H, facts)), EDD)
    assert result.has_plan, result.message
    return {
        " ".join(str(part) for part in placed.key if part): placed.start / H for placed in result.operations
    }


def mixed_shops(**keys):
    return (
        shops(real=True, **keys)
        | shops(real=True, format_3=FORMAT_3_RULES, **keys)
        | shops(format_3=FORMAT_3_RULES[4:], **keys)
    )


@settings(max_examples=50)
@given(mixed_shops(hard_limits=False), SEEDS, st.booleans())
def test_the_past_never_moves_and_nothing_new_is_planned_in_it(problem, seed, as_planned):
    later = under_way(problem, solve(problem, EDD).operations, seed, as_planned)
    result = solve(later, EDD)
    assume(result.has_plan or not problem.rules.same_order)
    assert result.has_plan, result.message
    placed = {each.key: each for each in result.operations}
    for fact in later.progress.facts:
        now = placed.pop(fact.key)
        assert (now.machine, now.start, now.with_, now.end) == (
            fact.machine,
            fact.start,
            fact.with_,
            fact.end or now.end,
        )
    assert all(each.start >= later.progress.now for each in placed.values())


@settings(max_examples=50)
@given(mixed_shops(), SEEDS)
def test_what_remains_allows_the_same_plans_and_ranks_them_alike(problem, seed):
    plan = solve(problem, EDD).operations
    assume(plan and not problem.rules.same_order)
    later = under_way(problem, plan, seed)
    remaining = Remaining(later, Settled(later))
    assume(check(later, plan).is_valid and not remaining.is_empty)
    other = solve(later, Settings(method="lpt")).operations or plan
    differences = []
    for each in (plan, other):
        whole, part = check(later, each), check(remaining.problem, remaining.part_of(each))
        assert part.violations == ()
        differences.append([one - two for one, two in zip(whole.objective, part.objective, strict=True)])
    assert differences[0] == pytest.approx(differences[1])


def test_a_follower_of_running_work_still_waits_for_its_last_units():
    leader = {"options": [{"machine": "M", "per_unit": 2}], "send_ahead": 1}
    problem = shop([job("A", leader, {"options": [{"machine": "N", "per_unit": 1}]}, quantity=4)], "MN")
    assert replanned(problem, 3, Fact("A", "op1", "M", 0))["A op2"] == 5  # It ends at 8 + 1.


def test_the_next_lot_saves_the_set_up_of_the_one_that_is_done():
    operation = {"options": [{"machine": "M", "per_unit": 1, "setup": 3}]}
    problem = shop([job("A", operation, quantity=5, lot_size=2)])
    starts = replanned(problem, 5, Fact("A", "op1", "M", 3 * H, 5 * H, lot=1))
    assert starts == {"A op1 1": 3, "A op1 2": 5, "A op1 3": 7}


def test_reporting_one_branch_leaves_the_other_to_be_done():
    problem = shop([job("A", {"M": 1}, step("N", 1, after=[]), step("N", 1, after=["op1", "op2"]))], "MN")
    assert replanned(problem, 1, Fact("A", "op2", "N", 0, H)) == {"A op1": 1, "A op2": 0, "A op3": 2}


@pytest.mark.parametrize(("now", "start"), [(2, 2), (4, 9)])
def test_a_maximum_wait_holds_until_it_has_passed(now, start):
    jobs = [job("A", step("M", 1, max_wait_after=2), {"N": 1}, due=99), job("B", {"N": 5}, due=1)]
    assert replanned(shop(jobs, "MN"), now, Fact("A", "op1", "M", 0, H))["A op2"] == start


def test_a_remaining_quantity_counts_down_from_its_report():
    problem = shop([job("A", {"options": [{"machine": "M", "per_unit": 1}]}, quantity=9), job("B", {"M": 1})])
    fact = Fact("A", "op1", "M", 0, remaining_quantity=4, reported_at=2 * H)
    assert [replanned(problem, now, fact)["B op1"] for now in (2, 5)] == [6, 6]
