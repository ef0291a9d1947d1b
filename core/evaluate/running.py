"""How far work that is under way has come, and when it will end."""

from core.evaluate.working_time import WorkingTime
from core.model import Fact, Option, Placement, ShopProblem, Step
from core.model.limits import MAX_SECONDS
from core.model.staffing import crew_of, needs_on
from core.model.time import WEEK, whole_seconds


def placement_of(fact: Fact, end: int) -> Placement:
    setup_start = fact.start if fact.setup_start is None else fact.setup_start
    times = setup_start, fact.start, end
    return Placement(fact.job, fact.operation, fact.machine, *times, fact.lot, fact.with_, fact.setup_end)


def fact_ends(
    problem: ShopProblem, facts: tuple[Fact, ...], now: int, may_be_past: bool = False
) -> list[int]:
    """When each fact ends. Overdue work ends now, unless `may_be_past`. A batch ends together."""
    ends = [finish_of(problem, fact, now) if fact.end is None else fact.end for fact in facts]
    batches: dict[tuple[str, int], list[int]] = {}
    for index, fact in enumerate(facts):
        if fact.end is None and problem.machine_by_id[fact.machine].batch_capacity is not None:
            batches.setdefault((fact.machine, fact.start), []).append(index)
    for members in batches.values():
        last = max(ends[index] for index in members)
        for index in members:
            ends[index] = last
    if may_be_past:
        return ends
    return [max(now, end) if fact.end is None else end for fact, end in zip(facts, ends, strict=True)]


def option_of(step: Step, machine: str) -> Option:
    """The step's option on that machine, or its quickest if it was reported on one that cannot do it."""
    quickest = min(step.operation.options, key=lambda option: option.seconds_for(step.quantity))
    return step.operation.option_on(machine) or quickest


def finish_of(problem: ShopProblem, fact: Fact, now: int) -> int:
    """When running work ends at its usual pace, which may be before now. It pauses for every break."""
    if fact.expected_end is not None:
        return fact.expected_end
    since, work = _work_since(problem, fact, now)
    seconds, until = whole_seconds(work), max(now, WEEK)
    while seconds > 0 and until < 4 * MAX_SECONDS:
        if (end := clock_of(problem, fact, until).end_of(since, seconds)) is not None:
            return end
        until *= 4
    return MAX_SECONDS if seconds > 0 else since


def quantity_left(problem: ShopProblem, fact: Fact, now: int, at: int) -> float:
    """What running work still has to make at that moment, at its usual pace."""
    step = problem.step_by_key[fact.key]
    since, seconds = _work_since(problem, fact, now)
    seconds -= clock_of(problem, fact, now).between(since, max(since, at))
    return min(step.quantity, max(0, seconds) / _pace_of(step, option_of(step, fact.machine)))


def clock_of(problem: ShopProblem, fact: Fact, until: int) -> WorkingTime:
    step, machine = problem.step_by_key[fact.key], problem.machine_by_id[fact.machine]
    crew = crew_of(problem, needs_on(step.operation, machine, fact.with_)[0])
    return WorkingTime(problem, machine, until, crew)


def _work_since(problem: ShopProblem, fact: Fact, now: int) -> tuple[int, float]:
    """A moment, and the seconds of work that were left then."""
    step = problem.step_by_key[fact.key]
    option = option_of(step, fact.machine)
    if fact.remaining_quantity is None:
        return fact.start, option.seconds_for(step.quantity + step.scrap_beyond_loss(fact.scrapped))
    since = now if fact.reported_at is None else min(fact.reported_at, now)
    added = 0 if fact.quantity is None else step.quantity - fact.quantity  # The order has changed since.
    return since, max(0, fact.remaining_quantity + added) * _pace_of(step, option)


def _pace_of(step: Step, option: Option) -> float:
    """The seconds that each unit left will take."""
    if option.per_cycle and step.quantity:
        return max(1, option.seconds_for(step.quantity) - option.duration) / step.quantity
    return option.per_unit or option.duration / (step.quantity or 1)
