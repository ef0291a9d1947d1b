"""Every measure, in ticks, as weighted variables that are never negative.

A variable may exceed its true value in a passing plan, but never falls below it.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator

import numpy as np
from ortools.sat.python.cp_model import IntVar, LinearExpr

from core.solvers.exact.variables import Choice, Step, Variables
from core.solvers.instance import NEVER, NONE

Terms = Iterator[tuple[float, IntVar]]


def _with_due_date(variables: Variables, steps: list[Step]) -> Iterator[tuple[Step, float, int]]:
    jobs = variables.instance.jobs
    for step in steps:
        if jobs.due[step.job] != NEVER:
            yield step, float(jobs.weight[step.job]), int(jobs.due[step.job])


def _makespan(variables: Variables) -> Terms:
    makespan = variables.integer(0, variables.horizon)
    variables.model.add_max_equality(makespan, [step.end for step in variables.last_steps])
    for load in variables.loads:
        variables.model.add(makespan >= load)
    yield 1, makespan


def _tardiness(variables: Variables) -> Terms:
    for step, weight, due in _with_due_date(variables, variables.last_steps):
        tardiness = variables.integer(0, max(0, step.latest - due))
        variables.model.add_max_equality(tardiness, [0, step.end - due])
        yield weight, tardiness


def _earliness(variables: Variables) -> Terms:
    for step, weight, due in _with_due_date(variables, variables.last_steps):
        earliness = variables.integer(0, max(0, due))
        variables.model.add_max_equality(earliness, [0, due - step.end])
        yield weight, earliness


def _max_tardiness(variables: Variables) -> Terms:
    dated = list(_with_due_date(variables, variables.last_steps))
    worst = variables.integer(0, max([0, *(step.latest - due for step, _, due in dated)]))
    variables.model.add_max_equality(worst, [0, *(step.end - due for step, _, due in dated)])
    yield 1, worst


def _late_jobs(variables: Variables) -> Terms:
    for step, weight, due in _with_due_date(variables, variables.last_steps):
        is_late = variables.flag()
        variables.model.add(step.end <= due).only_enforce_if(~is_late)
        variables.model.add(step.end > due).only_enforce_if(is_late)
        yield weight, is_late


def _late_work(variables: Variables) -> Terms:
    model = variables.model
    early_work: dict[int, dict[int, list[IntVar]]] = defaultdict(lambda: defaultdict(list))
    for step, weight, due in _with_due_date(variables, variables.steps):
        choices = variables.choices_of(step)
        late = variables.integer(0, max(choice.duration for choice in choices))
        parts = []
        for choice in choices:
            worked_by_due = max(0, variables.calendars.clock(choice.option).worked_by(due))
            parts.append(_early_part(variables, choice, worked_by_due))
            early_work[choice.machine][worked_by_due].append(parts[-1])
        model.add(late == step.duration - LinearExpr.sum(parts))
        yield weight, late
    # Implied, but it gives the bound: a machine can do no more work by a date than it has time for.
    for by_due in early_work.values():
        done = 0
        for worked_by_due in sorted(by_due):
            done, before = variables.integer(0, worked_by_due), done
            model.add(done == before + LinearExpr.sum(by_due[worked_by_due]))


def _early_part(variables: Variables, choice: Choice, worked_by_due: int) -> IntVar:
    model = variables.model
    early, begins_early = variables.integer(0, choice.duration), variables.flag()
    model.add_implication(begins_early, choice.is_chosen)
    model.add(early <= choice.duration * begins_early)
    model.add(early >= begins_early)
    model.add(choice.step.worked + early <= worked_by_due).only_enforce_if(begins_early)
    return early


def _flow_time(variables: Variables) -> Terms:
    jobs = variables.instance.jobs
    for step in variables.last_steps:
        release = int(jobs.release[step.job])
        flow_time = variables.integer(0, step.latest - release)
        variables.model.add(flow_time == step.end - release)
        yield float(jobs.weight[step.job]), flow_time


def _package_spread(variables: Variables) -> Terms:
    instance, model = variables.instance, variables.model
    for package, weight in enumerate(instance.package_weight.tolist()):
        steps = [variables.last_steps[job] for job in np.flatnonzero(instance.jobs.package == package)]
        first, last, spread = (variables.integer(0, variables.horizon) for _ in range(3))
        model.add_min_equality(first, [step.end for step in steps])
        model.add_max_equality(last, [step.end for step in steps])
        model.add(spread == last - first)
        _spread_covers_work(variables, steps, spread)
        yield weight, spread


def _spread_covers_work(variables: Variables, steps: list[Step], spread: IntVar) -> None:
    """Implied: on each machine, all but one of a package's last operations run within its spread."""
    by_machine = defaultdict(list)
    for step in steps:
        for choice in variables.choices_of(step):
            by_machine[choice.machine].append(choice)
    for choices in (choices for choices in by_machine.values() if len(choices) > 1):
        durations = [choice.duration for choice in choices]
        longest = variables.integer(0, max(durations))
        variables.model.add_max_equality(longest, [each.duration * each.is_chosen for each in choices])
        variables.model.add(spread >= variables.weighted(choices, durations) - longest)


def _changeover_time(variables: Variables) -> Terms:
    for changeover in variables.changeover.values():
        yield 1, changeover


def _operating_cost(variables: Variables) -> Terms:
    for choice, rate in zip(variables.choices, variables.instance.options.cost_rate.tolist(), strict=True):
        processing = variables.integer(0, choice.duration)
        variables.model.add(processing == choice.duration * choice.is_chosen)
        yield rate, processing
        if choice.option in variables.changeover:
            yield rate, variables.changeover[choice.option]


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
}
