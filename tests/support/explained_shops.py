"""Small shops and ready-made answers for the tests of translation.

Their names have no plain letters, other than those of `OWN_WORDS`, so they cannot hide any English.
"""

from msgspec.structs import replace

from core.advice.offers import Advice, Offer
from core.advice.remedies import EarlierMaterial, ExtraPeople, LaterDate, Overtime, Parts, Split
from core.evaluate import checked_result
from core.model import Placement, Project, Result
from core.replan.why_no_plan.conflict import Conflict
from core.replan.why_no_plan.diagnosis import Diagnosis
from core.replan.why_no_plan.hard_limits import limits_of
from core.replan.why_no_plan.limit_words import change_text, reason_text
from core.replan.why_no_plan.nearest_plan import Remedy
from core.risk.outlook import OrderOutlook, Outlook
from tests.support.busy_shops import LATENESS, WEEKDAYS, H
from tests.support.cases import job, shop, work

OWN_WORDS = "op"
SAW, MILL, FITTERS, STEEL, DAYS = "Säge", "Fräse", "Schweißer", "Röhre", "Früh"


def late_project(**keys):
    """From Thursday 06:00, the saw does Ä1, Ä2 and Ä3. The last two are late, and Ä3 waits for steel."""
    jobs = [
        job("Ä1", work(SAW, 4, needs={FITTERS: 1}), due=6, quantity=4),
        job("Ä2", {SAW: 3, MILL: 9}, due=5, quantity=4),
        job("Ä3", work(SAW, 2, consumes={STEEL: 1}), due=20),
    ]
    problem = shop(
        jobs,
        [{"id": name, "calendar": DAYS} for name in (SAW, MILL)],
        LATENESS,
        start="2027-03-04T06:00",
        calendars=[WEEKDAYS | {"id": DAYS}],
        resources=[{"id": FITTERS, "staffing": [{"calendar": DAYS}, {}]}],
        materials=[{"id": STEEL, "receipts": [{"at": 26, "quantity": 5}]}],
        name="Hütte",
        **keys,
    )
    hours = (("Ä1", 0, 4), ("Ä2", 4, 7), ("Ä3", 26, 28))
    plan = tuple(Placement(name, "op1", SAW, start * H, start * H, end * H) for name, start, end in hours)
    result = checked_result(problem, plan)
    assert not result.broken_rules
    return Project(problem, result)


def advice_for(project):
    """An offer for each kind of remedy, and for each way to name overtime. Their plans are not real."""
    today, tomorrow = (8 * H, 9 * H), (32 * H, 33 * H)
    machines = (SAW, MILL, "Ö3")
    remedies = [
        (Overtime(SAW, *today, people=(FITTERS,)),),
        (Overtime(SAW, *today), Overtime(SAW, *tomorrow)),
        tuple(Overtime(name, *today) for name in machines),
        tuple(Overtime(name, *when) for name in machines for when in (today, tomorrow)),
        (ExtraPeople(FITTERS, DAYS, 1, 16 * H), EarlierMaterial(STEEL, 26 * H, 2 * H, 5)),
        (EarlierMaterial(STEEL, 26 * H, 2 * H, 5, is_purchase=True),),
        (Split("Ä2", 2), Parts("Ä1", "op1", 2, 4)),
        (LaterDate("Ä3", 20 * H, 42 * H),),
    ]
    offer = Offer((), 0, project.problem, project.result, ("Ä1", "Ä3"), ("Ä2",), gain=1, out_of=2)
    offers = tuple(replace(offer, remedies=each, cost=1250) for each in remedies)
    return Advice(late=("Ä2", "Ä3"), overdue=("Ä3",), by_planning=offer, offers=offers, is_finished=True)


def diagnosis_for(project):
    """As if all the shop's limits were in conflict, and each could be loosened."""
    problem, limits = project.problem, tuple(limits_of(project.problem))
    conflict = Conflict(limits, tuple(reason_text(problem, each) for each in limits), is_minimal=True)
    first, *others = (change_text(problem, problem, each) for each in limits)
    alternatives = tuple(Remedy((each,), problem, project.result) for each in others)
    return Diagnosis((conflict,), (first,), problem, project.result, alternatives)


def without_plan(diagnosis, status="unknown"):
    return replace(diagnosis, result=Result(status=status), alternatives=())


def outlook_for(project):
    ends = {placed.job: placed.end for placed in project.result.operations}
    orders = {
        order.id: OrderOutlook(order.id, order.due, ends[order.id], ends[order.id] + H, chance)
        for order, chance in zip(project.problem.jobs, (0.99, 0.4, 0.0), strict=True)
    }
    return Outlook(1200, orders, expected_late=1.6, usual_late=(1, 2))
