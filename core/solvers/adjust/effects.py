"""What a change by hand does to the rest of the plan."""

from collections.abc import Collection
from typing import NamedTuple

from core.model import Result, ShopProblem, ShopSchedule, StepKey
from core.solvers.adjust.outcome import Adjusted

FEW_OPERATIONS = 8


class OrderChange(NamedTuple):
    """An order's lateness in seconds, which is 0 if it is on time."""

    job: str
    late_before: int
    late_after: int


def count_moved(before: ShopSchedule, after: ShopSchedule, but: Collection[StepKey] = ()) -> int:
    """How many operations have another machine or start. Comparing whole rows first is quicker."""
    if len(before) == len(after):
        pairs = [(old, new) for old, new in zip(before, after, strict=True) if old != new]
        before, after = tuple(old for old, _ in pairs), tuple(new for _, new in pairs)
    places = {placed.key: (placed.machine, placed.start) for placed in before}
    return sum(places.get(new.key) != (new.machine, new.start) for new in after if new.key not in but)


def needs_repair(before: Result, pushed: Adjusted) -> bool:
    """Whether the move costs something or pushes much aside. A plan that breaks rules is never repaired."""
    after = pushed.result
    if after.broken_rules or before.broken_rules or not before.objective:
        return False
    has_more_late = after.measures["weighted_late_jobs"] > before.measures.get("weighted_late_jobs", 0)
    return has_more_late or after.objective[0] > before.objective[0] or pushed.others_moved > FEW_OPERATIONS


def lateness_by_order(problem: ShopProblem, plan: ShopSchedule) -> dict[str, int]:
    """The seconds by which each late order is late."""
    due = {job.id: job.due for job in problem.jobs if job.due is not None}
    late: dict[str, int] = {}
    for placed in plan:
        if placed.end > due.get(placed.job, placed.end):
            late[placed.job] = max(late.get(placed.job, 0), placed.end - due[placed.job])
    return late


def gains_and_losses(
    problem: ShopProblem, before: ShopSchedule, after: ShopSchedule
) -> tuple[list[OrderChange], list[OrderChange]]:
    """The orders that are less late, and those that are later.

    Orders that become on time, or become late, come first. Then comes the largest change.
    """
    old, new = lateness_by_order(problem, before), lateness_by_order(problem, after)
    changes = [OrderChange(job, old.get(job, 0), new.get(job, 0)) for job in old | new]
    changes.sort(
        key=lambda each: (each.job in old and each.job in new, -abs(each.late_after - each.late_before))
    )
    return (
        [each for each in changes if each.late_after < each.late_before],
        [each for each in changes if each.late_after > each.late_before],
    )
