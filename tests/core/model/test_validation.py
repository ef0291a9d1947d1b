import pytest

from core.model import find_issues
from tests.support.cases import job, shop, step
from tests.support.strategies import CALENDARS

SHIFTS = {
    "start": "2027-01-04T06:00",
    "calendars": [
        CALENDARS[0],
        {"id": "sundays", "shifts": [{"days": ["sun"], "from": "06:00", "to": "14:00"}]},
    ],
}
ON_SUNDAYS = [{"id": "welder", "staffing": [{"calendar": "sundays"}]}]
DAYS = {"id": "M", "calendar": "days"}
PLAIN = [job("A", {"M": 1})]
NONSENSE = {
    "a set-up that outlasts the calendar": (
        shop([job("A", {"options": [{"machine": "M", "duration": 1, "setup": 1e6}]})], [DAYS], **SHIFTS),
        "Order 'A': It takes over",
    ),
    "a change of colour that outlasts the calendar": (
        shop(PLAIN, [DAYS], attribute_changeovers=[{"attribute": "colour", "time": 1e6}], **SHIFTS),
        "Changeover by 'colour': It takes over",
    ),
    "a lot larger than its oven": (
        shop([job("A", step("M", 1, load=2), quantity=90, lot_size=30)], [{"id": "M", "batch_capacity": 50}]),
        "Order 'A': Operation 'op1' is a load of 60, but 'M' holds 50. Give the order a lot size of 25",
    ),
    "a skill that nobody has": (
        shop([job("A", step("M", 1, one_of=["welder"]))], resources=[{"id": "welder", "capacity": 0}]),
        "Order 'A': Operation 'op1' needs 'welder', but there are never enough on duty",
    ),
    "an unknown person": (
        shop(PLAIN, [{"id": "M", "one_of": ["weldor"]}], resources=[{"id": "welder"}]),
        "Machine 'M': There is no resource 'weldor'. Did you mean 'welder'?",
    ),
    "a crew on other shifts than its machine": (
        shop(PLAIN, [DAYS | {"needs": {"welder": 1}}], resources=ON_SUNDAYS, **SHIFTS),
        "needs 'welder', but there are never enough on duty while its machine works",
    ),
    "setters on other shifts": (
        shop(PLAIN, [DAYS | {"changeover_needs": {"welder": 1}}], resources=ON_SUNDAYS, **SHIFTS),
        "Machine 'M': Its changeovers need 'welder'",
    ),
    "unbroken work that outlasts its crew's shift": (
        shop([job("A", step("M", 9, pausable=False, needs={"welder": 1}))], resources=ON_SUNDAYS, **SHIFTS),
        "takes 9 h and may not pause, so it fits no shift",
    ),
    "a cycle": (
        shop([job("A", step("M", 1, after=["op2"]), step("M", 1, after=["op1"]))]),
        "Order 'A', operation 'op1': It follows 'op2', which is not listed before it",
    ),
    "a million lots": (
        shop([job("A", {"M": 1}, quantity=1e6, lot_size=1)]),
        "Order 'A': It has 1,000,000 lots",
    ),
    "lots too many to count": (
        shop([job("A", {"M": 1}, quantity=1e9, lot_size=1e-300)]),
        "Enter a larger lot size.",
    ),
    "a lot of nothing": (shop([job("A", {"M": 1}, lot_size=0)]), "Order 'A': Its lot_size is 0."),
    "a share above one": (
        shop([job("A", step("M", 1, send_ahead_share=1.5))]),
        "Its send_ahead_share is too large.",
    ),
    "a longest wait below the least": (
        shop([job("A", step("M", 1, wait_after=3, max_wait_after=1), {"M": 1})]),
        "operation 'op1': Its longest wait is shorter than its least wait.",
    ),
    "an unknown material": (
        shop([job("A", step("M", 1, consumes={"bar": 1}))]),
        "There is no material 'bar'.",
    ),
    "an earliest start for no operation": (
        shop([job("A", {"M": 1}, not_before={"op9": 1})]),
        "no operation 'op9'",
    ),
    "an oven without limit": (
        shop(PLAIN, [{"id": "M", "unlimited": True, "batch_capacity": 3}]),
        "Machine 'M': It does any number of operations at once, so it cannot have a batch capacity.",
    ),
    "a text that should rise or fall": (
        shop(
            [job("A", {"M": 1}, attributes={"width": "wide"})],
            attribute_changeovers=[{"attribute": "width", "up": 1}],
        ),
        "Order 'A': Its width is 'wide'",
    ),
    "an attribute rule with no time": (
        shop(PLAIN, attribute_changeovers=[{"attribute": "colour"}]),
        "Changeover by 'colour': It has no time.",
    ),
    "absences without staffing": (
        shop(PLAIN, resources=[{"id": "jig", "absences": [{"from": 0, "to": 1}]}]),
        "Resource 'jig': It has absences, but no staffing.",
    ),
    "progress on no particular lot": (
        shop(
            [job("A", {"M": 1}, quantity=4, lot_size=2)],
            progress={"now": 1, "facts": [{"job": "A", "operation": "op1", "machine": "M", "start": 0}]},
        ),
        "It names no lot, and the order has 2 lots.",
    ),
}


@pytest.mark.parametrize("name", NONSENSE)
def test_nonsense_gets_one_issue_that_names_its_place(name):
    problem, words = NONSENSE[name]
    (issue,) = find_issues(problem)
    assert words in str(issue)
    assert issue.path and issue.remedy


def test_a_lot_need_only_fit_one_of_its_ovens():
    ovens = [{"id": "small", "batch_capacity": 5}, {"id": "large", "batch_capacity": 50}]
    assert find_issues(shop([job("A", {"small": 1, "large": 1}, quantity=30)], ovens)) == []
