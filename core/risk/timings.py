"""How long reported work really took, beside what today's routings allow for it."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from msgspec.structs import replace

from core.evaluate.working_time import WorkingTime
from core.model import (
    Absence,
    Fact,
    History,
    Job,
    Machine,
    Progress,
    Resource,
    ShopProblem,
    ShopSchedule,
    Step,
)
from core.model.routing import StepKey, steps_of
from core.model.staffing import Crew, crew_of, needs_on
from core.model.time import Period

MOST_RUNS = 3000  # The latest. A shop changes, and the window should not wait.
SHORTEST_ON_A_CLOCK = 600  # Seconds. Times are written down to some minutes, which would swamp shorter work.


class Timing(NamedTuple):
    order: str
    machine: str
    product: str | None  # None if the order has a routing of its own.
    operation: str
    ratio: float  # Working time taken, divided by the standard time.


class _Run(NamedTuple):
    fact: Fact
    end: int
    step: Step
    standard: int


def reported_timings(problem: ShopProblem, history: History) -> list[Timing]:
    """Oldest first. Only runs count whose start and end were both reported. The data must have no issues."""
    runs = sorted(_reported_runs(problem, history), key=lambda run: run.end)[-MOST_RUNS:]
    if not runs:
        return []
    then, clocks = _as_it_was(problem, history, runs), dict[tuple[str, Crew], WorkingTime]()
    shortest = SHORTEST_ON_A_CLOCK if problem.start and problem.time_unit != "s" else 1
    timings = []
    for fact, end, step, standard in _one_of_each_batch(problem, runs):
        machine = then.machine_by_id[fact.machine]
        crew = crew_of(then, needs_on(step.operation, machine, fact.with_)[0])
        if (machine.id, crew) not in clocks:
            clocks[machine.id, crew] = WorkingTime(then, machine, max(0, runs[-1].end), crew)
        clock = clocks[machine.id, crew]
        # Work that was reported outside the known hours went on for a time that nobody has recorded.
        is_in_hours = clock.works_at(fact.start) and clock.works_at(end - 1)
        if is_in_hours and standard >= shortest and (taken := clock.between(fact.start, end)) > 0:
            product = None if step.job.operations else step.job.product
            timings.append(Timing(fact.job, fact.machine, product, fact.operation, taken / standard))
    return timings


def _reported_runs(problem: ShopProblem, history: History) -> Iterator[_Run]:
    for order in history.orders:
        yield from _runs_of(problem, order.job, order.facts, order.part_runs, order.planned)
    progress, facts = problem.progress or Progress(0), defaultdict(list)
    for fact in progress.facts:
        facts[fact.job].append(fact)
    planned = defaultdict(list)
    for placed in history.planned:
        planned[placed.job].append(placed)
    for name, of_order in facts.items():
        yield from _runs_of(
            problem, problem.job_by_id[name], of_order, progress.part_runs, tuple(planned[name])
        )


def _runs_of(
    problem: ShopProblem, job: Job, facts: Iterable[Fact], part_runs: Iterable[Fact], planned: ShopSchedule
) -> Iterator[_Run]:
    reported = [fact for fact in facts if fact.assumed is None and fact.end is not None]
    if not reported:
        return
    steps = {step.key: step for step in steps_of(problem, job)}
    interrupted: set[StepKey] = {run.key for run in part_runs}
    # Formats 1 and 2 do not say what was assumed. There, work that went exactly to plan was.
    to_plan = {(placed.key, placed.start, placed.end) for placed in planned}
    for fact in reported:
        step = steps.get(fact.key)
        option = (
            step.operation.option_on(fact.machine) if step and fact.machine in problem.machine_by_id else None
        )
        if (
            step
            and option
            and fact.key not in interrupted
            and (fact.key, fact.start, fact.end) not in to_plan
        ):
            made = step.quantity if fact.quantity is None else fact.quantity
            units = made + step.scrap_beyond_loss(fact.scrapped)
            if option.goes_by_quantity or units == step.quantity:
                yield _Run(fact, fact.end or 0, step, option.seconds_for(units))


def _one_of_each_batch(problem: ShopProblem, runs: list[_Run]) -> Iterable[_Run]:
    """A batch takes as long as its longest member."""
    kept: dict[object, _Run] = {}
    for number, run in enumerate(runs):
        is_batched = problem.machine_by_id[run.fact.machine].batch_capacity is not None
        place = (run.fact.machine, run.fact.start) if is_batched else number
        if place not in kept or run.standard > kept[place].standard:
            kept[place] = run
    return kept.values()


def _as_it_was(problem: ShopProblem, history: History, runs: list[_Run]) -> ShopProblem:
    """With the downtime, overtime and absences that are spent, and clocks that reach back to the runs."""
    periods: dict[tuple[str, str], list[Period]] = defaultdict(list)
    for each in history.spent:
        # History does not say how large the crew was, so only a whole crew's absence is known to stop work.
        if each.begin is not None and each.end is not None and not (each.kind == "absence" and each.detail):
            periods[each.kind, each.subject].append((each.begin, each.end))

    def machine(now: Machine) -> Machine:
        downtime, overtime = periods["downtime", now.id], periods["overtime", now.id]
        return replace(now, downtime=(*now.downtime, *downtime), overtime=(*now.overtime, *overtime))

    def resource(now: Resource) -> Resource:
        crews = (
            replace(crew, overtime=(*crew.overtime, *periods["overtime", now.id])) for crew in now.staffing
        )
        away = (Absence(begin=begin, end=end) for begin, end in periods["absence", now.id])
        return replace(now, staffing=tuple(crews), absences=(*now.absences, *away))

    return replace(
        problem,
        machines=tuple(map(machine, problem.machines)),
        resources=tuple(map(resource, problem.resources)),
        previous=(),
        progress=Progress(0, tuple(run.fact for run in runs)),
    )
