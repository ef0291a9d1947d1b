"""Efficiency, yield, cycles and parts, worked out from what the planner wrote and not from the rewriting."""

import math
from collections import defaultdict
from collections.abc import Iterator

from core.evaluate.report import Violation, step_violation
from core.language import marked
from core.model import Job, Machine, Option, ShopProblem, Step
from core.model.quantities import counted_orders
from core.model.rewriting.rates import PacedOption
from core.model.routing import leader_positions, lots_of
from core.model.time import number_text, whole_seconds

_DUST = 1e-9


def work_seconds(step: Step, machine: Machine, good_units: float) -> int:
    """The working time in which that many good units come out. 0 on a machine that cannot do the step."""
    option = (step.written or step.operation).option_on(machine.id)
    if option is None:
        return 0
    if not (step.loss or option.per_cycle) and machine.efficiency == 1:  # As nearly always.
        return option.seconds_for(good_units)
    units = _started_for(step, good_units)
    effort = option.duration + option.per_unit * units
    if option.per_cycle:
        cycles = units / option.cycle_size
        effort += option.per_cycle * (round(cycles) if _is_same(cycles, round(cycles)) else math.ceil(cycles))
    return (whole_seconds(effort / _efficiency(option, machine)) or 1) if effort > 0 else 0


def tail_seconds(leader: Step, follower: Step, machine: Machine) -> int:
    """How long the follower still works once the last of the leader's units have arrived."""
    option = follower.as_written.option_on(machine.id)
    if option is None:
        return 0
    units = _started_for(follower, leader.units_sent_ahead)
    return whole_seconds(option.per_unit * units / _efficiency(option, machine))


def room_taken(step: Step) -> float:
    """How much of a batch's capacity the step takes."""
    return step.as_written.load * step.starts_with


def wrong_quantities(problem: ShopProblem) -> list[Violation]:
    """Where the rows of an operation do not add up to what its yield and its parts ask for.

    A row's quantity is not in the plan, so this can only find a fault of the program.
    """
    remembered, name = vars(problem), "wrong_quantities"  # As `cached_property` does: it suits every plan.
    if name not in remembered or remembered[name]:  # Faults are found again, in the language now in force.
        recounted = counted_orders(problem.progress)
        jobs = (job for job in problem.jobs if job.id not in recounted and _is_counted(problem, job))
        remembered[name] = [fault for job in jobs for fault in _faults_of(problem, job)]
    return remembered[name]


def _is_counted(problem: ShopProblem, job: Job) -> bool:
    return bool(job.splits) or any(each.yield_ < 1 or each.parts > 1 for each in problem.operations_of(job))


def _faults_of(problem: ShopProblem, job: Job) -> Iterator[Violation]:
    routing, steps = problem.operations_of(job), problem.steps[job.id]
    leaders, chosen = leader_positions(routing), {split.operation for split in job.splits}
    rows: dict[tuple[str, int | None], list[Step]] = defaultdict(list)
    for step in steps:
        rows[step.key[1], step.lot_number].append(step)
    for lot, quantity in lots_of(problem, job):
        is_whole = quantity % 1 == 0 and job.quantity % 1 == 0
        needed = [quantity] * len(routing)
        for position, operation in reversed(list(enumerate(routing))):
            own, good = rows[operation.id, lot], needed[position]
            started = sum(step.starts_with for step in own)
            if not _is_right_start(started, good, operation.yield_, is_whole):
                # Translators: the units that go in, and the good ones that must come out.
                sentence = marked("{step} starts with {started} for {good}.")
                yield step_violation(
                    "yield", own[0].key, sentence, started=number_text(started), good=number_text(good)
                )
            awaited = {each.key for at in leaders[position] for each in rows[routing[at].id, lot]}
            if (
                not _is_same(sum(step.quantity for step in own), good)
                or not (operation.id in chosen or _are_equal_parts(own, operation.parts, good))
                or any({steps[at].key for at in step.leaders} != awaited for step in own)
            ):
                yield step_violation("parts", own[0].key, marked("{step} is not split as its routing says."))
            for leader in leaders[position]:
                needed[leader] = max(needed[leader], round(started) if is_whole else started)


def _is_right_start(started: float, good: float, share: float, is_whole: bool) -> bool:
    if not is_whole:
        return _is_same(started * share, good)
    return started * share >= good * (1 - _DUST) and (round(started) - 1) * share < good


def _are_equal_parts(rows: list[Step], parts: int, good: float) -> bool:
    sizes = [step.quantity for step in rows]
    if good % 1:
        return len(rows) == parts and _is_same(min(sizes), max(sizes))
    return len(rows) == max(1, min(parts, good)) and max(sizes) - min(sizes) <= 1


def _started_for(step: Step, good_units: float) -> float:
    return good_units + step.loss * (good_units / step.quantity) if step.loss else good_units


def _efficiency(option: Option, machine: Machine) -> float:
    """1 for the open work of a replan, whose times already allow for the machine's efficiency."""
    return 1 if isinstance(option, PacedOption) else machine.efficiency


def _is_same(one: float, other: float) -> bool:
    return math.isclose(one, other, rel_tol=1e-12)
