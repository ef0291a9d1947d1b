import pytest
from msgspec.structs import replace

from core.evaluate import check
from core.model import Pin
from core.replan.why_late.empty_shop import soonest_alone
from core.replan.why_no_plan import feasibility, nearest_plan
from core.replan.why_no_plan.conflict import find_conflict
from core.replan.why_no_plan.diagnosis import why_no_plan
from core.replan.why_no_plan.hard_limits import HardLimit, limits_of, without
from core.replan.why_no_plan.words import diagnosis_lines
from core.solvers.settings import Settings
from core.solvers.solve import solve
from tests.support.cases import SHOP_CASES, case, job, large, shop, work
from tests.support.exact import solve_exactly
from tests.support.format_3_rules import FORMAT_3_RULES
from tests.support.strategies import CALENDARS, random_shop

H = 3600


def status_with(problem, kept):
    others = set(limits_of(problem)) - set(kept)
    return solve_exactly(replace(without(problem, others), objective=feasibility.ANY_PLAN)).status


@pytest.fixture(autouse=True)
def in_process(monkeypatch):
    """A diagnosis takes dozens of solves, and each would start a process."""

    def first_plan(problem, settings, stop):
        dispatched = solve(problem, Settings(method="edd"))
        return dispatched if dispatched.has_plan else solve_exactly(problem)

    monkeypatch.setattr(feasibility, "solve", first_plan)
    monkeypatch.setattr(nearest_plan, "solve", lambda problem, settings, stop: solve_exactly(problem))


def test_two_deadlines_conflict_and_the_smaller_step_is_offered():
    jobs = [job("A", {"M": 3}, deadline=4), job("B", {"M": 2}, deadline=3), job("C", {"M": 1}, deadline=20)]
    diagnosis = why_no_plan(shop(jobs))
    (conflict,) = diagnosis.conflicts
    assert conflict.limits == (HardLimit("deadline", "A"), HardLimit("deadline", "B"))
    assert conflict.is_minimal
    assert diagnosis.changes == ("Move the deadline of order 'A' to 5 h.",)
    assert check(diagnosis.problem, diagnosis.result.operations).is_valid


def test_separate_conflicts_are_each_named_and_mended():
    pin = {"op1": {"start": 1}}
    crowded = {"options": [{"machine": "N", "duration": 1}], "needs": {"crew": 2}}
    jobs = [job("A", {"M": 3}, pins=pin), job("B", {"M": 2}, pins=pin), job("C", crowded)]
    diagnosis = why_no_plan(shop(jobs, ("M", "N"), resources=[{"id": "crew", "capacity": 1}]))
    assert sorted(len(conflict.limits) for conflict in diagnosis.conflicts) == [1, 2]
    assert set(diagnosis.changes) == {"Unpin order 'A', operation 'op1'.", "Raise the number of 'crew' to 2."}
    assert diagnosis.result.has_plan


def test_a_shop_with_a_plan_has_no_conflict():
    diagnosis = why_no_plan(shop([job("A", {"M": 3}, deadline=4)]))
    assert (diagnosis.conflicts, diagnosis.changes, diagnosis.result.status) == ((), (), "optimal")


def test_a_conflict_is_found_in_a_plant():
    plant = large("plant-300")
    plant = replace(plant, jobs=plant.jobs[:20])  # Still too large to be tried at once.
    assert len(plant.step_by_key) > feasibility.MOST_OPERATIONS_AT_ONCE
    first = plant.operations_of(plant.jobs[0])[0]
    pins = {first.id: Pin(first.options[0].machine, 24 * H)}
    twins = (replace(plant.jobs[0], id=name, release=0, pins=pins) for name in ("X", "Y"))
    conflict = find_conflict(replace(plant, jobs=(*plant.jobs, *twins)), time_limit=60)
    assert [limit.subject for limit in conflict.limits] == ["X", "Y"]
    assert conflict.is_minimal


@pytest.mark.parametrize("name", [name for name in SHOP_CASES if case(name)[1].status == "infeasible"])
def test_each_infeasible_case_gets_reasons_and_a_nearest_plan(name):
    diagnosis = why_no_plan(case(name)[0], time_limit=60)
    assert diagnosis.conflicts and all(conflict.is_minimal for conflict in diagnosis.conflicts)
    assert diagnosis.changes and diagnosis.changes[0] in "\n".join(diagnosis_lines(diagnosis))
    assert check(diagnosis.problem, diagnosis.result.operations).is_valid


@pytest.mark.parametrize("seed", [0, 1, 2, 3, 4, 5, 10, 11, 12, 13])
def test_a_named_conflict_is_real_and_has_no_spare_member(seed):
    problem = random_shop(seed, most_jobs=3, real=seed > 2, format_3=FORMAT_3_RULES if seed >= 10 else ())
    jobs = tuple(replace(each, deadline=soonest_alone(problem, each.id)) for each in problem.jobs)
    problem = replace(problem, jobs=jobs)
    conflict = find_conflict(problem, time_limit=60)
    if conflict is None:
        assert status_with(problem, limits_of(problem)) == "optimal"
        return
    assert status_with(problem, conflict.limits) == "infeasible"
    for spared in conflict.limits:
        assert status_with(problem, set(conflict.limits) - {spared}) == "optimal"


def due_by(hours, operations, machines=("M", "N", "O"), **keys):
    """Orders A, B and so on, of one operation each."""
    jobs = [job(name, each) for name, each in zip("ABC", operations, strict=False)]
    return shop(jobs, machines, rules={"max_makespan": hours}, **keys)


WELDING = [work(machine, 2, needs={"welders": 1}) for machine in "MNO"]
ON_DAYS = {"start": "2027-01-04T06:00", "calendars": CALENDARS}
NEW_LIMITS = {
    "batch": (
        due_by(4, [work("M", 2, family="F", load=3)] * 3, [{"id": "M", "batch_capacity": 4}]),
        "A batch on 'M' holds 4 at most.",
        "Let a batch on 'M' hold 6.",
    ),
    "people": (
        due_by(4, WELDING, resources=[{"id": "welders", "staffing": [{"calendar": "days"}]}], **ON_DAYS),
        "Only 1 of 'welders' can be at work on a shift.",
        "Raise the number of 'welders' to 2 on a shift.",
    ),
    "mould": (
        due_by(
            3,
            [work(press, 2, needs={"Mould": 1}) for press in "MN"],
            resources=[{"id": "Mould", "mounted": True}],
        ),
        "There is one 'Mould', and it can be on only one machine at a time.",
        "Raise the number of 'Mould' to 2.",
    ),
    "line": (
        shop(
            [
                job(
                    "A",
                    {"M": 1},
                    {
                        "options": [{"machine": "M", "duration": 5}, {"machine": "N", "duration": 1}],
                        "same_line": True,
                    },
                )
            ],
            ("M", "N"),
            rules={"max_makespan": 3},
        ),
        "The work must stay on its line for operation 'op2' of order 'A'.",
        "Let operation 'op2' of order 'A' run on another line.",
    ),
    "absence": (
        due_by(
            3,
            WELDING[:1],
            resources=[{"id": "welders", "staffing": [{}], "absences": [{"from": 0, "to": 2}]}],
        ),
        "'welders' is absent from 0 h until 2 h.",
        "Find a stand-in for 'welders' from 0 h until 2 h.",
    ),
    "material": (
        due_by(
            4,
            [work("M", 2, consumes={"bar": 3})] * 2,
            materials=[{"id": "bar", "stock": 4, "receipts": [{"at": 9, "quantity": 10}], "lead_time": 20}],
        ),
        "There is 4 of 'bar' in stock, and the next 10 arrives at 9 h. "
        "What is bought cannot arrive before 20 h.",
        "Get 2 more of 'bar' by 2 h.",
    ),
}


@pytest.mark.parametrize("name", NEW_LIMITS)
def test_a_limit_behind_a_date_is_named_and_its_least_change_offered(name):
    problem, reason, change = NEW_LIMITS[name]
    diagnosis = why_no_plan(problem)
    (conflict,), (alternative,) = diagnosis.conflicts, diagnosis.alternatives
    assert (conflict.reasons[1:], alternative.changes) == ((reason,), (change,))
    assert diagnosis.changes[0].startswith("Move the latest finish")
    assert alternative.problem.rules == problem.rules
    assert check(alternative.problem, alternative.result.operations).is_valid
    assert f"• {change}" in diagnosis_lines(diagnosis)


def test_the_bans_that_leave_no_order_of_work_are_named_and_one_is_allowed():
    table = {"families": [*"ABC"], "matrix": [[0, None, 2], [None, 0, 1], [None, None, 0]], "machines": ["M"]}
    diagnosis = why_no_plan(shop([job(name, {"M": 1}) for name in "AB"], changeovers=[table]))
    reasons = "On 'M', 'B' may never directly follow 'A'.", "On 'M', 'A' may never directly follow 'B'."
    assert diagnosis.conflicts[0].reasons == reasons
    assert diagnosis.changes == ("Allow 'B' after 'A', with a changeover of 2 h.",)
    assert check(diagnosis.problem, diagnosis.result.operations).is_valid


def test_a_ban_on_an_attribute_holds_from_what_the_machine_is_set_up_for():
    rule = {"attribute": "colour", "values": ["black", "white"], "matrix": [[0, None], [1, 0]]}
    machine = {"id": "M", "initial_attributes": {"colour": "black"}}
    jobs = [job("A", {"M": 1}, attributes={"colour": "white"})]
    conflict = find_conflict(shop(jobs, [machine], attribute_changeovers=[rule]))
    assert conflict.reasons == ("The colour 'white' may never directly follow 'black'.",)


@pytest.mark.parametrize(
    ("machine", "keys", "reason"),
    [
        ({"cleaning": {"time": 9, "after_operations": 1}}, {}, "Machine 'M' must stop for cleaning."),
        ({}, {"holds_machine": "until_end"}, "the machine stays full until the next operation ends."),
    ],
)
def test_a_tank_or_a_cleaning_behind_a_date_is_named(machine, keys, reason):
    jobs = [job(name, work("M", 1, **keys), {"N": 2}) for name in "AB"]
    conflict = find_conflict(shop(jobs, [{"id": "M"} | machine, "N"], rules={"max_makespan": 5}))
    assert conflict.is_minimal and conflict.reasons[1].endswith(reason)


def test_a_maximum_wait_that_no_shift_allows_is_lengthened_in_its_product():
    # M stops at 22:00, and N begins at 01:00.
    late = {"id": "late", "shifts": [{"from": "01:00", "to": "02:00"}]}
    routing = job("", work("M", 1, max_wait_after=1), work("N", 1))["operations"]
    problem = shop(
        [{"id": "A", "product": "P"}],
        [{"id": "M", "calendar": "days"}, {"id": "N", "calendar": "late"}],
        products=[{"id": "P", "operations": routing}],
        **ON_DAYS | {"calendars": [*CALENDARS, late]},
    )
    diagnosis = why_no_plan(problem)
    assert diagnosis.conflicts[0].reasons == (
        "After operation 'op1' of product 'P', the work may wait 1 h at most.",
    )
    assert diagnosis.changes == ("Let the work wait up to 3 h after operation 'op1' of product 'P'.",)
    assert check(diagnosis.problem, diagnosis.result.operations).is_valid


def test_a_pin_on_one_lot_is_a_limit_of_its_own():
    pins = [{"operation": "op1", "lot": lot, "start": 1} for lot in (1, 2)]
    diagnosis = why_no_plan(shop([job("A", {"M": 2}, quantity=2, lot_size=1, lot_pins=pins)]))
    assert diagnosis.conflicts[0].reasons[1] == "Order 'A', lot 2, operation 'op1' is pinned at 1 h."
    assert diagnosis.changes == ("Unpin order 'A', lot 1, operation 'op1'.",)
