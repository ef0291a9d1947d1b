"""The work that a move by hand does not concern, and that its repair must therefore leave alone."""

from collections.abc import Collection

from msgspec.structs import replace

from core.evaluate.settled import Settled, settled_under
from core.model import Progress, ShopProblem, ShopSchedule, StepKey
from core.solvers.adjust.outcome import Adjusted
from core.solvers.remaining.problem import Remaining


def open_to_repair(old: ShopSchedule, pushed: Adjusted) -> Remaining | None:
    """The work that a repair may change: all from the move's first effect on. None for the whole problem.

    Earlier work is frozen. Pins would not do: the search cannot always meet hundreds of them exactly.
    """
    problem, plan = pushed.problem, pushed.result.operations
    touched, orders = _touched(old, plan, pushed.moved), {key[0] for key in pushed.moved}
    places = (*plan, *(each for each in old if each.job not in orders))
    until = min((each.start for each in places if each.key in touched), default=0)
    progress = problem.progress or Progress(0)
    if until > max(progress.now, progress.frozen_until or 0):
        frozen = replace(problem, previous=plan, progress=replace(progress, frozen_until=until))
        settled = Settled(frozen)
        if settled.placed and touched.isdisjoint(settled.placed):
            return Remaining(frozen, settled)
    return Remaining(problem, settled_under(problem, plan)) if problem.progress else None


def bystanders(
    problem: ShopProblem, old: ShopSchedule, pushed: ShopSchedule, moved: Collection[StepKey], dropped_at: int
) -> set[StepKey]:
    """The steps that were not pushed, and either start before the drop or cannot make room for pushed work.

    An order can make room if it uses a machine on which moved or pushed work could run.
    """
    steps = problem.step_by_key
    known = tuple(each for each in pushed if each.key in steps)
    touched = _touched(old, known, moved)
    machines = {option.machine for key in touched for option in steps[key].operation.options}
    concerned = {each.job for each in known if each.machine in machines}
    return {
        each.key
        for each in known
        if each.key not in touched and (each.start < dropped_at or each.job not in concerned)
    }


def _touched(old: ShopSchedule, pushed: ShopSchedule, moved: Collection[StepKey]) -> set[StepKey]:
    places = {each.key: (each.machine, each.start) for each in old}
    return {*moved, *(each.key for each in pushed if places.get(each.key) != (each.machine, each.start))}
