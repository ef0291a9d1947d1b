"""Replanning after an event, with the difference that it makes."""

from collections.abc import Sequence
from typing import TypeVar

from msgspec.structs import replace

from core.evaluate import checked_result
from core.model import Machine, Resource, Result, ShopProblem, ShopSchedule
from core.replan.progress import now_of
from core.what_if.budget import Budget
from core.what_if.comparing import Comparison, Side, compare, exchanged
from core.what_if.new_order.fitting_in import fitted

T = TypeVar("T")


def replan_after(
    baseline: ShopProblem, changed: ShopProblem, plan: ShopSchedule, budget: Budget
) -> Comparison:
    """A rush order alone is fitted into the plan as it stands. Any other change is compared by search."""
    is_one_order = (
        len(changed.jobs) > len(baseline.jobs) and replace(changed, jobs=changed.jobs[:-1]) == baseline
    )
    if is_one_order and plan and not budget.settings.afresh:
        present = checked_result(baseline, plan)
        if not present.broken_rules and (rushed := _rushed(changed, plan, budget)):
            before, after = Side(baseline, present), Side(changed, rushed)
            return Comparison(exchanged([before, after])[0], after)
    return compare(baseline, changed, plan, budget)


def without_events(changed: ShopProblem, before: ShopProblem) -> ShopProblem:
    """With the progress and orders of `changed`, but no downtime, overtime or absence that `before` lacks.

    If now has not moved on, the materials are as before too.
    """

    def machine(new: Machine) -> Machine:
        old = before.machine_by_id.get(new.id, new)
        return replace(
            new, downtime=_among(new.downtime, old.downtime), overtime=_among(new.overtime, old.overtime)
        )

    def resource(new: Resource) -> Resource:
        old = before.resource_by_id.get(new.id, new)
        known = [period for crew in old.staffing for period in crew.overtime]
        crews = tuple(replace(crew, overtime=_among(crew.overtime, known)) for crew in new.staffing)
        return (
            replace(new, staffing=crews, absences=_among(new.absences, old.absences)) if old.staffing else old
        )

    is_same_moment = now_of(changed) == now_of(before) and changed.job_by_id.keys() >= before.job_by_id.keys()
    materials = before.materials if is_same_moment else changed.materials
    progress = changed.progress
    if progress is not None and is_same_moment:
        progress = replace(progress, write_offs=before.progress.write_offs if before.progress else ())
    return replace(
        changed,
        machines=tuple(map(machine, changed.machines)),
        resources=tuple(map(resource, changed.resources)),
        materials=materials,
        progress=progress,
    )


def _among(items: Sequence[T], known: Sequence[T]) -> tuple[T, ...]:
    return tuple(item for item in items if item in known)


def _rushed(problem: ShopProblem, plan: ShopSchedule, budget: Budget) -> Result | None:
    if (fit := fitted(problem, plan, budget, is_rushed=True)) is None:
        return None
    return replace(fit.result, seconds=round(budget.seconds_used, 3))
