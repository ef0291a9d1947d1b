import pytest

from core.evaluate import check
from core.io.lateness_words import verdict
from core.model import Fact, InputError, Placement
from core.replan.progress import report_progress, set_now
from core.replan.why_late.explanation import why_late
from core.solvers.settings import Settings
from core.solvers.solve import solve
from tests.support.cases import REAL_CASES, SHOP_CASES, case, job, shop, work
from tests.support.days import plan_of
from tests.support.format_3_rules import FORMAT_3_RULES
from tests.support.random_plans import valid_plans
from tests.support.strategies import CALENDARS, random_shop
from tests.support.under_way import under_way

H = 3600
IN_LIST_ORDER = Settings(method="list")


def explained(problem, order):
    explanation = why_late(problem, solve(problem, IN_LIST_ORDER).operations, order)
    return explanation, {part.cause: part.seconds / H for part in explanation.parts}


def test_each_kind_of_wait_is_named():
    # M works 06-12 and 13-22. A takes 0-4, the changeover 4-5, B 5-6 and 7-8; it cools, then waits for N.
    machines = [{"id": "M", "calendar": "days"}, {"id": "N", "downtime": [[9, 11]]}]
    cooling = {"options": [{"machine": "M", "duration": 2}], "wait_after": 1}
    problem = shop(
        [job("A", {"M": 4}), job("B", cooling, {"N": 1}, release=1, due=10)],
        machines,
        start="2027-01-04T06:00",
        calendars=CALENDARS,
        changeovers=[{"machines": ["M"], "families": ["A", "B"], "matrix": [[0, 1], [1, 0]]}],
    )
    explanation, parts = explained(problem, "B")
    assert parts == dict(release=1, machine=3, changeover=1, shift=1, work=3, wait_after=1, downtime=2)  # noqa: C408
    assert next(part.orders for part in explanation.parts if part.cause == "machine") == (("A", 3 * H),)
    assert set(explanation.chain) == {("A", "op1"), ("B", "op1"), ("B", "op2")}
    assert explanation.in_empty_shop == 5 * H


def test_waiting_for_an_operator_and_for_an_earlier_order():
    def needing(machine):
        return {"options": [{"machine": machine, "duration": 2}], "needs": {"crew": 1}}

    jobs = [job("A", needing("M")), job("B", needing("N")), job("C", {"M": 1}, after=["B"])]
    problem = shop(jobs, ("M", "N"), resources=[{"id": "crew"}])
    assert explained(problem, "B")[1] == {"resource": 2, "work": 2}
    assert explained(problem, "C")[1] == {"earlier_orders": 4, "work": 1}


def test_an_order_that_could_never_be_on_time_is_told_apart():
    problem = shop([job("A", {"M": 4}, due=3), job("B", {"M": 1}, due=3)])
    assert "even in an empty shop" in " ".join(verdict(problem, explained(problem, "A")[0]))
    assert "could finish at 1 h" in " ".join(verdict(problem, explained(problem, "B")[0]))


def test_parts_add_up_even_when_reported_work_overlaps():
    problem = shop([job("A", {"M": 2}, {"N": 2}, {"M": 1}, release=3)], ("M", "N"))
    problem = report_progress(problem, [Fact("A", "op1", "M", 0, 4 * H), Fact("A", "op2", "N", H, 2 * H)])
    explanation, parts = explained(problem, "A")
    assert sum(parts.values()) == explanation.completion / H == 5


def test_an_unknown_order_is_refused():
    with pytest.raises(InputError, match="not in the plan"):
        explained(shop([job("A", {"M": 1})]), "Z")


def details(problem, order, plan=None):
    """By cause: its hours, then the names and the orders that it gives."""
    plan = plan or solve(problem, IN_LIST_ORDER).operations
    assert check(problem, plan).is_valid
    parts = why_late(problem, plan, order).parts
    return {p.cause: (p.seconds / H, *(name for name, _ in (*p.names, *p.orders))) for p in parts}


def test_a_missing_material_is_blamed_and_not_the_machine_that_does_other_work_meanwhile():
    jobs = [job("A", {"M": 4}), job("B", work("M", 1, consumes={"bar": 2}))]
    problem = shop(jobs, materials=[{"id": "bar", "stock": 1, "receipts": [{"at": 3, "quantity": 1}]}])
    assert details(problem, "B") == {"material": (3, "bar"), "machine": (1, "M", "A"), "work": (1,)}


def test_a_part_names_the_order_that_makes_it_and_a_purchase_its_lead_time():
    taking = work("N", 1, consumes={"hub": 1, "bolt": 1})
    jobs = [job("A", work("M", 2, produces={"hub": 1})), job("B", taking)]
    problem = shop(jobs, ("M", "N"), materials=[{"id": "hub"}, {"id": "bolt", "lead_time": 5}])
    assert details(problem, "B") == {"material": (5, "bolt"), "work": (1,)}
    problem = shop(jobs, ("M", "N"), materials=[{"id": "hub"}, {"id": "bolt", "lead_time": 1}])
    assert details(problem, "B") == {"material": (2, "hub", "A"), "work": (1,)}


def bar_at(hour):
    return [{"id": "bar", "receipts": [{"at": hour, "quantity": 1}]}]


@pytest.mark.parametrize("goes_first", [{"pins": {"op1": {"start": 0}}}, {"weight": 20}, {"due": 1}])
def test_material_is_not_blamed_while_the_machine_is_taken_for_longer_anyway(goes_first):
    jobs = [job("A", {"M": 10}, **goes_first), job("B", work("M", 1, consumes={"bar": 1}), due=2)]
    assert details(shop(jobs, materials=bar_at(9)), "B") == {"machine": (10, "M", "A"), "work": (1,)}
    assert details(shop(jobs, materials=bar_at(12)), "B") == {"material": (12, "bar"), "work": (1,)}


def test_material_is_not_blamed_while_the_machine_is_down_for_longer():
    jobs = [job("B", work("M", 1, consumes={"bar": 1}))]
    problem = shop(jobs, [{"id": "M", "downtime": [[2, 10]]}], materials=bar_at(9))
    assert details(problem, "B") == {"downtime": (8, "M"), "material": (2, "bar"), "work": (1,)}


def test_a_machine_is_not_blamed_while_the_tool_is_away_for_longer():
    with_die = {"needs": {"die": 1}}
    jobs = [job("A", work("N", 8, **with_die)), job("B", {"M": 5}), job("C", work("M", 1, **with_die))]
    problem = shop(jobs, ("M", "N"), resources=[{"id": "die"}])
    assert details(problem, "C") == {"resource": (8, "die", "A"), "work": (1,)}


def test_a_person_who_is_away_is_told_from_one_who_is_busy():
    ann = {"id": "Ann", "staffing": [{}], "absences": [{"from": 0, "to": 3}]}
    jobs = [job("A", work("M", 2, one_of=["Ann"])), job("B", work("N", 1, one_of=["Ann"]))]
    problem = shop(jobs, ("M", "N"), resources=[ann])
    assert details(problem, "B") == {"off_duty": (3, "Ann"), "resource": (2, "Ann", "A"), "work": (1,)}


def test_a_setter_at_another_machine_is_named():
    machines = [{"id": name, "changeover_needs": {"Sam": 1}} for name in "MN"]
    jobs = [job(name, {"options": [{"machine": on, "duration": 1, "setup": 2}]}) for name, on in ("AM", "BN")]
    problem = shop(jobs, machines, resources=[{"id": "Sam"}])
    assert details(problem, "B") == {"setter": (2, "Sam", "A"), "changeover": (2,), "work": (1,)}


def test_a_batch_waits_for_its_last_member_and_lasts_as_its_longest():
    jobs = [job("A", {"Oven": 1}, family="F"), job("B", {"Oven": 3}, family="F", release=4)]
    plan = tuple(Placement(name, "op1", "Oven", 4 * H, 4 * H, 7 * H) for name in "AB")
    problem = shop(jobs, [{"id": "Oven", "batch_capacity": 2}])
    assert details(problem, "A", plan) == {"batch": (4 + 2, "Oven", "B"), "work": (1,)}


def test_a_supplier_s_closed_days_count_as_its_time():
    machines = [{"id": "Plater", "unlimited": True, "downtime": [[1, 3]]}]
    assert details(shop([job("A", {"Plater": 9}), job("B", {"Plater": 2})], machines), "B") == {
        "outside": (4, "Plater")
    }


def test_it_follows_the_branch_that_the_assembly_waits_for():
    short, long, assembly = work("M", 1), work("N", 2, after=[]), work("M", 1, after=["op1", "op2"])
    problem = shop([job("A", {"N": 3}), job("B", short, long, assembly, not_before={"op3": 4})], ("M", "N"))
    assert details(problem, "B") == {"machine": (3, "N", "A"), "work": (3,)}
    explanation = explained(problem, "B")[0]
    assert explanation.chain == (("A", "op1"), ("B", "op2"), ("B", "op3"))
    assert "These operations decide when it finishes: op2 → op3." in verdict(problem, explanation)


def test_it_follows_the_last_lot():
    problem = shop([job("A", {"M": 2}, {"N": 1}, quantity=3, lot_size=1)], ("M", "N"))
    explanation, parts = explained(problem, "A")
    assert (parts, explanation.in_empty_shop) == ({"own_work": 4, "work": 3}, 7 * H)
    assert explanation.critical == (("A", "op1", 3), ("A", "op2", 3))
    assert "Lot 3 of 3 finishes last." in verdict(problem, explanation)


def test_under_overlap_a_quick_follower_waits_for_its_units():
    def each_unit(machine, hours, **keys):
        return {"options": [{"machine": machine, "per_unit": hours}]} | keys

    problem = shop([job("A", each_unit("M", 2, send_ahead=1), each_unit("N", 1), quantity=3)], ("M", "N"))
    assert details(problem, "A") == {"work": (2 + 3,), "overlap": (2,)}


def test_a_maximum_wait_holds_its_leader_back():
    problem = shop(
        [job("A", work("M", 1, max_wait_after=1), {"N": 1})], ["M", {"id": "N", "downtime": [[0, 5]]}]
    )
    assert details(problem, "A") == {"max_wait": (3,), "work": (2,), "downtime": (1, "N")}


def test_an_empty_shop_counts_an_operation_that_may_be_skipped_where_that_is_quicker():
    first = {"options": [{"machine": "M", "duration": 1}, {"machine": "N", "duration": 9, "skips": ["op2"]}]}
    assert explained(shop([job("A", first, {"M": 3})], ("M", "N")), "A")[0].in_empty_shop == 4 * H


@pytest.mark.parametrize("has_begun", [False, True])
def test_work_that_was_past_is_not_blamed_for_an_order_added_later(has_begun):
    problem = shop([job("Monday", {"M": 8}), job("Today", {"M": 4}), job("New", {"M": 2})])
    facts = [
        Fact("Monday", "op1", "M", 0, 8 * H),
        Fact("Today", "op1", "M", 70 * H, 74 * H if has_begun else None),
    ]
    facts += [Fact("New", "op1", "M", 74 * H)] if has_begun else []
    problem = set_now(report_progress(problem, facts), (75 if has_begun else 72) * H)
    waits = {"not_begun": (74,)} if has_begun else {"not_begun": (72,), "machine": (2, "M", "Today")}
    assert details(problem, "New") == waits | {"work": (2,)}


def main_cause(problem, order, plan=None):
    return verdict(problem, why_late(problem, plan or solve(problem, IN_LIST_ORDER).operations, order))[1]


def test_a_mould_on_another_press_is_named_and_so_is_mounting_it_again():
    def moulding(press):
        return {"options": [{"machine": press, "duration": 2, "setup": 1}], "needs": {"Mould": 1}}

    jobs = [job(n, moulding(f"Press {p}"), family="Cap", due=1) for n, p in zip("ABC", "121", strict=True)]
    problem = shop(jobs, ("Press 1", "Press 2"), resources=[{"id": "Mould", "mounted": True}])
    turns = ("A", "Press 1", 0), ("B", "Press 2", 3), ("C", "Press 1", 6)
    plan = tuple(
        Placement(name, "op1", press, at * H, (at + 1) * H, (at + 3) * H) for name, press, at in turns
    )
    waits = {"changeover": (1,), "machine": (2, "Press 1", "A"), "tool": (3, "Mould", "B")}
    assert details(problem, "C", plan) == waits | {"mounting": (1, "Mould"), "work": (2,)}
    assert main_cause(problem, "C", plan) == "It waits longest because Mould is on Press 2, for 3 h."


def test_a_full_tank_is_named_with_the_order_in_it():
    brewing = work("Tank", 1, holds_machine="until_end")
    problem = shop([job(name, brewing, {"Filler": 4}, due=1) for name in "AB"], ("Tank", "Filler"))
    assert details(problem, "B") == {"machine": (1, "Tank", "A"), "occupied": (4, "Tank", "A"), "work": (5,)}
    assert main_cause(problem, "B") == "It waits longest because Tank is still full of order A, for 4 h."


def test_a_brew_that_may_not_wait_is_held_up_by_its_tank_and_not_by_the_brewhouse():
    steps = work("Brewhouse", 1, max_wait_after=0), work("Tank", 5, holds_machine="until_end"), {"Filler": 3}
    problem = shop([job(name, *steps, due=1) for name in "AB"], ("Brewhouse", "Tank", "Filler"))
    assert details(problem, "B") == {"machine": (5, "Tank", "A"), "occupied": (3, "Tank", "A"), "work": (9,)}


@pytest.mark.parametrize(("stock", "cause"), [(1, "material"), (2, "occupied")])
def test_stock_that_other_orders_take_first_is_not_counted_as_its_own(stock, cause):
    filling = work("Tank", 1, holds_machine="until_end"), {"Filler": 7}
    jobs = [job("A", *filling, due=1), job("B", work("N", 1, consumes={"bar": 1}), due=1)]
    jobs.append(job("C", work("Tank", 1, consumes={"bar": 1}), due=2))
    problem = shop(jobs, ("Tank", "Filler", "N"), materials=[bar_at(9)[0] | {"stock": stock}])
    rows = ("A", "op1", "Tank", 0, 1), ("A", "op2", "Filler", 1, 8), ("B", "op1", "N", 8, 9)
    plan = plan_of(*rows, ("C", "op1", "Tank", 9, 10))
    assert why_late(problem, plan, "C").parts[0].cause == cause
    assert ("material bar" in main_cause(problem, "C", plan)) == (cause == "material")


@pytest.mark.parametrize(("hour", "waits"), [(9, {"material": (8, "bar")}), (3, {"machine": (6, "M", "A")})])
def test_a_queue_is_not_blamed_if_a_later_operation_waits_for_material_anyway(hour, waits):
    jobs = [job("A", {"M": 6}), job("B", {"M": 1}, work("N", 1, consumes={"bar": 1}))]
    assert details(shop(jobs, ("M", "N"), materials=bar_at(hour)), "B") == waits | {"work": (2,)}


def test_a_queue_is_not_blamed_if_a_later_operation_waits_for_its_earliest_start_anyway():
    jobs = [job("A", {"M": 6}), job("B", {"M": 1}, {"N": 1}, not_before={"op2": 9})]
    assert details(shop(jobs, ("M", "N")), "B") == {"not_before": (8,), "work": (2,)}


def test_cleaning_is_told_from_other_changeovers():
    problem = shop(
        [job(name, {"M": 1}) for name in "AB"], [{"id": "M", "cleaning": {"time": 3, "after_operations": 1}}]
    )
    assert details(problem, "B") == {"machine": (1, "M", "A"), "cleaning": (3, "M"), "work": (1,)}


@pytest.mark.parametrize(("time", "cause"), [(None, "forbidden"), (0, "machine")])
def test_work_that_must_come_between_is_blamed_on_the_ban(time, cause):
    table = {"families": ["Black", "White"], "matrix": [[0, time], [0, 0]]}
    machine = {"id": "M", "initial_family": "Black"}
    problem = shop([job("Grey", {"M": 2}), job("White", {"M": 1})], [machine], changeovers=[table])
    assert details(problem, "White") == {cause: (2, "M", "Grey"), "work": (1,)}


@pytest.mark.parametrize(("hours", "cause"), [(1, "same_line"), (9, "machine")])
def test_its_line_is_blamed_only_if_another_would_be_quicker(hours, cause):
    packing = {
        "options": [{"machine": "N", "duration": 1}, {"machine": "O", "duration": hours}],
        "same_line": True,
    }
    machines = [{"id": "M", "line": "1"}, {"id": "N", "line": "1"}, {"id": "O", "line": "2"}]
    problem = shop([job("A", {"N": 5}), job("B", {"M": 1}, packing)], machines)
    assert details(problem, "B") == {cause: (4, "N", "A"), "work": (2,)}


def test_parts_are_not_taken_for_lots():
    problem = shop([job("A", {"options": [{"machine": "M", "per_unit": 1}], "parts": 2}, quantity=4)])
    assert verdict(problem, explained(problem, "A")[0]) == ["It finishes at 4 h."]


def assert_adds_up(problem, plan):
    for each in problem.jobs:
        explanation = why_late(problem, plan, each.id)
        assert all(part.seconds > 0 for part in explanation.parts)
        assert sum(part.seconds for part in explanation.parts) == max(p.end for p in plan if p.job == each.id)
        assert 0 < explanation.in_empty_shop <= explanation.completion
        assert all(len(pair) == 2 for pair in explanation.chain)
        steps = [problem.step_by_key[key] for key in explanation.critical]
        if problem.progress is None and not any(step.overlaps for step in steps):
            machines = {placed.key: problem.machine_by_id[placed.machine] for placed in plan}
            inside = (step for step in steps if not machines[step.key].unlimited)
            own = sum(s.operation.option_on(machines[s.key].id).seconds_for(s.quantity) for s in inside)
            assert sum(part.seconds for part in explanation.parts if part.cause == "work") == own


@pytest.mark.parametrize("name", [name for name in (*SHOP_CASES, *REAL_CASES) if case(name)[1].has_plan])
def test_parts_add_up_in_the_proven_cases(name):
    problem, expected = case(name)
    assert_adds_up(problem, expected.operations)


@pytest.mark.parametrize("seed", range(30))
def test_parts_add_up_in_random_shops_with_and_without_progress(seed):
    problem = random_shop(seed, hard_limits=False, real=True, format_3=FORMAT_3_RULES if seed >= 20 else ())
    plan = solve(problem, IN_LIST_ORDER).operations
    for each in (plan, *(result.operations for result in valid_plans(problem, 2))):
        assert_adds_up(problem, each)
    later = under_way(problem, plan, seed, as_planned=seed % 2)
    assert_adds_up(later, solve(later, IN_LIST_ORDER).operations)
