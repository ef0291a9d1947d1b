"""When each operation must start for its order to be on time, if it never waits for other orders."""

from collections.abc import Sequence

from core.evaluate.visit import Floor
from core.model import Job, Option, ShopProblem, Step, StepKey
from core.model.limits import MAX_CALENDAR_SECONDS
from core.model.staffing import needs_on


class NeedDates:
    def __init__(self, problem: ShopProblem, until: int) -> None:
        self._problem, self._until = problem, min(until, MAX_CALENDAR_SECONDS)
        self._floor = Floor(problem, self._until)

    def latest_starts(self, steps: Sequence[Step], end: int) -> dict[StepKey, int]:
        """Back from `end`, in working time. The order's own lots and parts take turns on a machine."""
        handovers: dict[int, int] = {}
        taken_from: dict[str, int] = {}
        starts: dict[StepKey, int] = {}
        for position, step in reversed(list(enumerate(steps))):
            limit = min(end, self._until)
            if position in handovers:
                limit = min(limit, handovers[position] - step.operation.wait_after)
            start, machine = max(
                (self._start(step, each, min(limit, taken_from.get(each.machine, limit))), each.machine)
                for each in step.operation.options
            )
            if step.pin is not None and step.pin.start is not None:
                start = step.pin.start
            if self._problem.machine_by_id[machine].does_one_thing:
                taken_from[machine] = start
            starts[step.key] = start
            for leader in step.leaders:
                handovers[leader] = min(start, handovers.get(leader, start))
        return starts

    def _start(self, step: Step, option: Option, end: int) -> int:
        machine = self._problem.machine_by_id[option.machine]
        working = self._floor.working_time(machine, needs_on(step.operation, machine, None)[0])
        return working.begin_of(max(0, end), option.setup + option.seconds_for(step.quantity))


def date_of(job: Job) -> int | None:
    return min((date for date in (job.due, job.deadline) if date is not None), default=None)
