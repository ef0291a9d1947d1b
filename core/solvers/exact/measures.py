"""Every measure, in ticks, as weighted variables that are never negative.

A variable may exceed its true value in a passing plan, but never falls below it.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator

import numpy as np
from ortools.sat.python.cp_model import IntVar, LinearExpr, LinearExprT

from core.solvers.exact.variables import Choice, Variables
from core.solvers.instance import NEVER, NONE

Terms = Iterator[tuple[float, IntVar]]


def _with_due_date(variables: Variables) -> Iterator[tuple[int, float, int]]:
    """Each job that has one, with its weight and the date."""
    jobs = variables.instance.jobs
    for job in np.flatnonzero(jobs.due != NEVER).tolist():
        yield job, float(jobs.weight[job]), int(jobs.due[job])


def _makespan(variables: Variables) -> Terms:
    makespan = variables.largest(variables.completions, variables.horizon)
    for load in variables.loads:
        variables.model.add(makespan >= load)
    yield 1, makespan


def _tardiness(variables: Variables) -> Terms:
    for job, weight, due in _with_due_date(variables):
        yield (
            weight,
            variables.largest([0, variables.completions[job] - due], max(0, variables.latest[job] - due)),
        )


def _earliness(variables: Variables) -> Terms:
    for job, weight, due in _with_due_date(variables):
        yield weight, variables.largest([0, due - variables.completions[job]], max(0, due))


def _max_tardiness(variables: Variables) -> Terms:
    dated = list(_with_due_date(variables))
    most = max([0, *(variables.latest[job] - due for job, _, due in dated)])
    yield 1, variables.largest([0, *(variables.completions[job] - due for job, _, due in dated)], most)


def _late_jobs(variables: Variables) -> Terms:
    for job, weight, due in _with_due_date(variables):
        is_late = variables.flag()
        variables.model.add(variables.completions[job] <= due).only_enforce_if(~is_late)
        variables.model.add(variables.completions[job] > due).only_enforce_if(is_late)
        yield weight, is_late


def _late_work(variables: Variables) -> Terms:
    instance, clock = variables.instance, variables.calendars.clock
    early_work: dict[int, dict[int, list[IntVar]]] = defaultdict(lambda: defaultdict(list))
    for job, weight, due in _with_due_date(variables):
        for step in (variables.steps[each] for each in instance.operations_of(job)):
            parts = []
            for choice in variables.choices_of(step):
                option_clock = clock(variables.calendars.of_option[choice.option])
                parts.append(_early_part(variables, choice, max(0, option_clock.worked_by(due))))
                if _is_alone(variables, choice):
                    by_due = clock(instance.machines.calendar[choice.machine]).worked_by(due)
                    early_work[choice.machine][max(0, by_due)].append(parts[-1])
            late = variables.integer(0, step.duration.domain.max())
            variables.model.add(late == step.duration - LinearExpr.sum(parts))
            yield weight, late
    # Implied, but it gives the bound: a machine can do no more work by a date than it has time for.
    for by_date in early_work.values():
        done: LinearExprT = 0
        for worked_by_due in sorted(by_date):
            done, before = variables.integer(0, worked_by_due), done
            variables.model.add(done == before + LinearExpr.sum(by_date[worked_by_due]))


def _early_part(variables: Variables, choice: Choice, worked_by_due: int) -> IntVar:
    model = variables.model
    most = choice.step.duration.domain.max() if variables.is_batched(choice) else choice.duration
    early, begins_early = variables.integer(0, most), variables.flag()
    model.add_implication(begins_early, choice.is_chosen)
    model.add(early <= most * begins_early)
    model.add(early >= begins_early)
    model.add(choice.step.worked + early <= worked_by_due).only_enforce_if(begins_early)
    return early


def _is_alone(variables: Variables, choice: Choice) -> bool:
    """Whether its machine does one operation at a time."""
    return choice.machine in variables.stays and not variables.is_batched(choice)


def _flow_time(variables: Variables) -> Terms:
    jobs = variables.instance.jobs
    for job, (release, weight) in enumerate(zip(jobs.release.tolist(), jobs.weight.tolist(), strict=True)):
        flow_time = variables.integer(0, variables.latest[job] - release)
        variables.model.add(flow_time == variables.completions[job] - release)
        yield weight, flow_time


def _time_in_shop(variables: Variables) -> Terms:
    instance, model = variables.instance, variables.model
    for job, (due, weight) in enumerate(
        zip(instance.jobs.due.tolist(), instance.jobs.weight.tolist(), strict=True)
    ):
        dates = [] if due == NEVER else [due]
        most = max([0, variables.latest[job], *dates])
        leaves, time_in_shop = (
            variables.largest([variables.completions[job], *dates], most),
            variables.integer(0, most),
        )
        for step in (variables.steps[each] for each in instance.operations_of(job)):
            model.add(time_in_shop >= leaves - step.start).only_enforce_if(step.is_performed)
            model.add(time_in_shop >= step.duration)  # Implied, but it gives a bound.
        yield weight, time_in_shop


def _package_spread(variables: Variables) -> Terms:
    instance, model = variables.instance, variables.model
    for package, weight in enumerate(instance.package_weight.tolist()):
        jobs = np.flatnonzero(instance.jobs.package == package).tolist()
        completions = [variables.completions[job] for job in jobs]
        first, spread = (variables.integer(0, variables.horizon) for _ in range(2))
        model.add_min_equality(first, completions)
        model.add(spread == variables.largest(completions, variables.horizon) - first)
        _spread_covers_work(variables, jobs, spread)
        yield weight, spread


def _spread_covers_work(variables: Variables, jobs: list[int], spread: IntVar) -> None:
    """Implied: on each machine, all but one of a package's last operations run within its spread."""
    by_machine = defaultdict(list)
    for last in (steps[0] for steps in map(variables.last_steps, jobs) if len(steps) == 1):
        for choice in (each for each in variables.choices_of(last) if _is_alone(variables, each)):
            by_machine[choice.machine].append(choice)
    for choices in (choices for choices in by_machine.values() if len(choices) > 1):
        durations = [choice.duration for choice in choices]
        longest = variables.largest([each.duration * each.is_chosen for each in choices], max(durations))
        variables.model.add(spread >= variables.weighted(choices, durations) - longest)


def _changeover_time(variables: Variables) -> Terms:
    for changeover in variables.changeover.values():
        yield 1, changeover


def _operating_cost(variables: Variables) -> Terms:
    for choice, rate in zip(variables.choices, variables.instance.options.cost_rate.tolist(), strict=True):
        if variables.is_batched(choice):
            yield from _cost_of_batch(variables, choice, rate)
            continue
        processing = variables.integer(0, choice.duration)
        variables.model.add(processing == choice.duration * choice.is_chosen)
        yield rate, processing
        if choice.option in variables.changeover:
            yield rate, variables.changeover[choice.option]


def _cost_of_batch(variables: Variables, choice: Choice, own_rate: float) -> Terms:
    """A batch costs its members' highest rate: its time is shared among rates, none below a member's."""
    rates, mates = variables.instance.options.cost_rate, variables.batch_mates[choice.option]
    step, changeover = choice.step, variables.changeover.get(choice.option)
    most = step.duration.domain.max() + (0 if changeover is None else changeover.domain.max())
    possible = {own_rate, *(float(rates[mate]) for mate in mates if rates[mate] > own_rate)}
    time_at = {rate: variables.integer(0, most) for rate in possible}
    busy = variables.or_zero(step.duration, variables.leads_batch[choice.option], most)
    variables.model.add(sum(time_at.values()) == busy + (0 if changeover is None else changeover))
    for rate, time in time_at.items():
        for together in (flag for mate, flag in mates.items() if rates[mate] > rate):
            variables.model.add(time == 0).only_enforce_if(together)
        yield rate, time


def _plan_change(variables: Variables) -> Terms:
    operations, model = variables.instance.operations, variables.model
    for operation in np.flatnonzero(operations.previous_machine != NONE):
        step, has_moved = variables.steps[operation], variables.flag()
        machine, start = operations.previous_machine[operation], int(operations.previous_start[operation])
        for choice in variables.choices_of(step):
            if choice.machine == machine:
                model.add(step.start == start).only_enforce_if(choice.is_chosen, ~has_moved)
            else:
                model.add_implication(choice.is_chosen, has_moved)
        yield 1, has_moved


TERMS_OF: dict[str, Callable[[Variables], Terms]] = {
    "makespan": _makespan,
    "weighted_tardiness": _tardiness,
    "weighted_earliness": _earliness,
    "max_tardiness": _max_tardiness,
    "weighted_late_jobs": _late_jobs,
    "weighted_late_work": _late_work,
    "weighted_flow_time": _flow_time,
    "package_spread": _package_spread,
    "changeover_time": _changeover_time,
    "operating_cost": _operating_cost,
    "plan_change": _plan_change,
    "weighted_time_in_shop": _time_in_shop,
}
