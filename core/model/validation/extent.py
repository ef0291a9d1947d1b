"""Refuses a small file that would grow into huge tables once it is planned."""

from core.language import format_number, marked, tr, tr_count
from core.model import limits
from core.model.shop import AttributeChangeover, ChangeoverTable, Job, Product, ShopProblem
from core.model.time import WEEK
from core.model.time_tags import last_event
from core.model.validation.findings import Findings
from core.model.validation.places import WHOLE_PROBLEM, Spot


def check_routing_lengths(found: Findings, problem: ShopProblem) -> None:
    """A routing with skips has a lower limit, because solvers compare each pair of its operations."""
    owners: list[Product | Job] = [*problem.products, *problem.jobs]
    for owner in owners:
        steps = owner.operations
        if len(steps) > limits.MAX_STEPS_WITH_SKIPS and any(o.skips for s in steps for o in s.options):
            message = tr_count(
                "It has {count} operation. With skips, the limit is {most}.",
                "It has {count} operations. With skips, the limit is {most}.",
                len(steps),
                most=format_number(limits.MAX_STEPS_WITH_SKIPS),
            )
            found.add(
                Spot.of(marked("The routing of '{name}'"), ("jobs",), owner.id),
                message,
                tr("Split it into several orders."),
            )


def check_extent(found: Findings, problem: ShopProblem, busiest: float) -> None:
    """`busiest` is about how many seconds the machine with most work needs."""
    _check_changeovers(found, problem)
    _check_shifts(found, problem, busiest)


def _check_changeovers(found: Findings, problem: ShopProblem) -> None:
    spot = Spot.of(WHOLE_PROBLEM, ("changeovers",))
    tables: list[ChangeoverTable | AttributeChangeover] = [
        *problem.changeovers,
        *problem.attribute_changeovers,
    ]
    links = sum(len(problem.machines if table.machines is None else table.machines) for table in tables)
    if links > limits.MAX_CHANGEOVER_LINKS:
        message = tr_count(
            "Its changeover tables apply to a machine {count} time; the limit is {most}.",
            "Its changeover tables apply to a machine {count} times; the limit is {most}.",
            links,
            most=format_number(limits.MAX_CHANGEOVER_LINKS),
        )
        found.add(spot, message, tr("Merge the tables."))


def _check_shifts(found: Findings, problem: ShopProblem, busiest: float) -> None:
    weekly = {c.id: sum(len(shift.days) for shift in c.shifts) for c in problem.calendars}
    weeks = 1 + (last_event(problem) + busiest) / WEEK
    calendars = [machine.calendar for machine in problem.machines]
    for resource in problem.resources:
        calendars += {staffing.calendar for staffing in resource.staffing}
    shifts = round(weeks * sum(weekly.get(calendar or "", 0) for calendar in calendars))
    if shifts > limits.MAX_SHIFTS:
        message = tr_count(
            "Over its {count} week the machines work {shifts} shifts; the limit is {most}.",
            "Over its {count} weeks the machines work {shifts} shifts; the limit is {most}.",
            round(weeks),
            shifts=format_number(shifts),
            most=format_number(limits.MAX_SHIFTS),
        )
        found.add(Spot.of(WHOLE_PROBLEM, ("calendars",)), message, tr("Check for a date far in the future."))
