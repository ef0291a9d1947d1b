"""Finding a plan for the day when none keeps every rule, by holding orders back or relaxing rules."""

from typing import NamedTuple

from msgspec.structs import replace

from core.evaluate import checked_result
from core.evaluate.settled import Settled
from core.language import marked, tr
from core.model import InputError, Project, ShopProblem, ShopSchedule
from core.model.sequences import sequences, with_sequences
from core.replan.dead_ends import orders_behind_bans
from core.replan.lapse_words import lapse_lines
from core.replan.lapses import with_lapses
from core.replan.leftovers import full_machine_lines
from core.replan.retiring import retire
from core.replan.why_no_plan.feasibility import any_plan
from core.replan.why_no_plan.other_orders import with_enough_material
from core.solvers.bounds.shortfalls import shortfalls
from core.solvers.settings import Stop

SHORT_OF_MATERIAL = marked(
    "Order '{order}' is on hold until there is material for it. It is tried again each morning."
)
BEHIND_A_BAN = marked(
    "Order '{order}' is on hold, because it may never follow the other work on '{machine}'. Add an order that"
    " may come between, such as a wash. It is tried again each morning."
)
UNLOCKED = marked("The queue of '{machine}' can no longer be kept, so it is no longer locked.")


class Rescue(NamedTuple):
    project: Project  # With a first plan that keeps the rules that are left.
    remarks: list[str]


def rescue(project: Project, time_limit: float = 10, stop: Stop | None = None) -> Rescue | None:
    """Orders whose material never suffices go on hold, and rules lapse. None if that gives no plan either.

    A forbidden changeover never lapses, since it may guard against an allergen. Its orders go on hold.
    """
    problem, history, remarks = project.problem, project.history, []
    if not isinstance(problem, ShopProblem) or problem.progress is None:
        return None
    if short := shortfalls(problem):
        try:
            _, orders = with_enough_material(problem)
        except InputError:
            return None
        remarks = [*map(str, short), *(tr(SHORT_OF_MATERIAL, order=order) for order in orders)]
        problem, history = retire(
            problem, history, dict.fromkeys(orders, "short_of_material"), problem.job_by_id
        )
    found = _planned_somehow(problem, time_limit, stop, has_changed=bool(short))
    if found is None and (stuck := orders_behind_bans(problem)):
        remarks += [tr(BEHIND_A_BAN, order=order, machine=machine) for order, machine in stuck.items()]
        remarks += full_machine_lines(problem, Settled(problem), stuck).values()
        problem, history = retire(
            problem, history, dict.fromkeys(stuck, "forbidden_changeover"), problem.job_by_id
        )
        found = _planned_somehow(problem, time_limit, stop, has_changed=True) if problem.jobs else None
    if found is None:
        return None
    unlocked = (name for name in sequences(problem) if name not in sequences(found[0]))
    remarks += [tr(UNLOCKED, machine=machine) for machine in unlocked]
    problem, plan = found
    project = replace(project, problem=problem, history=history, result=checked_result(problem, plan))
    return Rescue(project, [*remarks, *lapse_lines(problem)])


def _planned_somehow(
    problem: ShopProblem, time_limit: float, stop: Stop | None, has_changed: bool
) -> tuple[ShopProblem, ShopSchedule] | None:
    """Tries ever larger concessions. The caller has tried the problem as it is, unless it `has_changed`."""
    if has_changed and (plan := any_plan(problem, time_limit, stop).operations):
        return problem, plan
    return (
        with_lapses(problem, time_limit, stop)
        or _with_queues_unlocked(problem, time_limit, stop)
        or _with_work_moved(problem, time_limit, stop)
    )


def _with_work_moved(
    problem: ShopProblem, time_limit: float, stop: Stop | None
) -> tuple[ShopProblem, ShopSchedule] | None:
    found = with_lapses(problem, time_limit, stop, moves_work=True)
    if found is None and sequences(problem):
        unlocked = with_sequences(problem, dict.fromkeys(sequences(problem), ()))
        return with_lapses(unlocked, time_limit, stop, moves_work=True)
    return found


def _with_queues_unlocked(
    problem: ShopProblem, time_limit: float, stop: Stop | None
) -> tuple[ShopProblem, ShopSchedule] | None:
    """Unlocks one machine's queue if that gives a plan. Otherwise it unlocks all, and lets rules lapse."""
    machines = list(sequences(problem))
    for names in [*([name] for name in machines), *([machines] if machines[1:] else [])]:
        unlocked = with_sequences(problem, dict.fromkeys(names, ()))
        if plan := any_plan(unlocked, time_limit / len(machines), stop).operations:
            return unlocked, plan
    return with_lapses(unlocked, time_limit, stop) if machines else None
