"""Moving one operation of a plan."""

from collections.abc import Iterable

from msgspec.structs import replace

from core.evaluate import check, checked_result
from core.evaluate.settled import Key, Settled
from core.model import Pin, Placement, Result, ShopProblem, ShopSchedule
from core.model.time import moment_text
from core.solvers.adjust.outcome import Adjusted, Refused
from core.solvers.adjust.pins import with_pins
from core.solvers.adjust.retimer import Retimer
from core.solvers.flatten import flatten
from core.solvers.instance import Instance
from core.solvers.remaining.problem import Remaining

_SETTLED_REASONS = {
    "done": "It is already done.",
    "running": "It is already running.",
    "frozen": "It lies in the frozen part of the plan.",
}


class Adjuster:
    """The changes that can be made to one checked plan. Each gives a checked plan or raises `Refused`."""

    def __init__(self, problem: ShopProblem, result: Result, earlier: "Adjuster | None" = None) -> None:
        """What an `earlier` one has prepared for the same problem is used again."""
        self.problem, self.result = problem, result
        self._instance: Instance | None = (
            earlier._instance if earlier and earlier.problem is problem else None
        )
        self._retimers: dict[Key | None, Retimer] = {}
        self._last_move: tuple[tuple[Key, str, int], Adjusted] | None = None
        self._settled = Settled(problem)
        self._remaining = Remaining(problem, self._settled) if problem.progress else None
        self._placed = {(placed.job, placed.operation): placed for placed in result.operations}

    def require_movable(self, key: Key) -> None:
        if key in self._settled.state:
            raise Refused(_SETTLED_REASONS[self._settled.state[key]])
        if key not in self._placed or not self.allowed_machines(key):
            raise Refused("It is no longer among the orders.")

    def allowed_machines(self, key: Key) -> list[str]:
        job = self.problem.job_by_id.get(key[0])
        operations = self.problem.operations_of(job) if job else ()
        return [option.machine for each in operations if each.id == key[1] for option in each.options]

    def earliest_start(self, key: Key) -> tuple[int, str]:
        """The soonest that the operation can start, whatever the machine, and what holds it until then."""
        job, progress = self.problem.job_by_id[key[0]], self.problem.progress
        limits = [(0, "the plan begins"), (job.release, "the order is released")]
        if progress is not None:
            limits.append((progress.now, "the present"))
        for earlier in job.after:
            limits += [(placed.end, f"order '{earlier}' is complete") for placed in self._route(earlier)]
        for operation in self.problem.operations_of(job):
            if operation.id == key[1]:
                break
            if placed := self._placed.get((job.id, operation.id)):
                cause = "and its waiting time are over" if operation.wait_after else "ends"
                limits.append((placed.end + operation.wait_after, f"operation '{operation.id}' {cause}"))
        return max(limits, key=lambda limit: limit[0])

    def require_possible(self, key: Key, machine: str, start: int) -> None:
        """The quick part of `move`, for asking while the operation is being dragged."""
        self.require_movable(key)
        allowed = self.allowed_machines(key)
        if machine not in allowed:
            names = ", ".join(f"'{name}'" for name in allowed[:6]) + (" and others" if allowed[6:] else "")
            raise Refused(f"Operation '{key[1]}' cannot run on '{machine}', only on {names}.")
        free = (self._settled.free[machine], f"the begun or frozen work on '{machine}' ends")
        earliest, cause = max(self.earliest_start(key), free, key=lambda limit: limit[0])
        if start < earliest:
            when = moment_text(earliest, self.problem.time_unit, self.problem.start)
            raise Refused(f"It cannot start before {cause} ({when}).")

    def move(self, key: Key, machine: str, start: int) -> Adjusted:
        """Start the operation there, or as soon after as it can. What is in its way moves later.

        Dropped on the first half of another operation it goes before that one, else after it.
        """
        self.require_possible(key, machine, start)
        wish = (key, machine, start)
        if self._last_move is None or self._last_move[0] != wish:  # A drop repeats the move of its preview.
            self._last_move = wish, self._first_valid(self._retimer(key).after_move(*wish), key)
        return self._last_move[1]

    def close_gaps(self) -> Adjusted:
        """Start everything as early as it can, on the same machines and in the same order."""
        if self._remaining and self._remaining.is_empty:
            raise Refused("All the work has begun, or is frozen.")
        return self._first_valid(self._retimer(None).without_gaps(), None)

    def prepare(self, key: Key) -> None:
        """Do now the work that every move of this operation shares, so that the drop itself is quick."""
        self._retimer(key)

    def _pin(self, key: Key | None) -> Pin | None:
        return None if key is None else self.problem.job_by_id[key[0]].pins.get(key[1])

    def _retimer(self, moving: Key | None) -> Retimer:
        """A pin does not hold the operation that is being moved."""
        freed = moving if self._pin(moving) else None
        if freed not in self._retimers:
            rest, plan = self._remaining, self.result.operations
            problem, plan = (rest.problem, rest.part_of(plan)) if rest else (self.problem, plan)
            if freed is None:
                instance = self._instance = self._instance or flatten(problem)
            else:
                instance = flatten(with_pins(problem, {freed: None}))
            self._retimers[freed] = Retimer(instance, plan)
        return self._retimers[freed]

    def _route(self, job_id: str) -> list[Placement]:
        operations = self.problem.operations_of(self.problem.job_by_id[job_id])
        return [self._placed[job_id, each.id] for each in operations if (job_id, each.id) in self._placed]

    def _first_valid(self, schedules: Iterable[ShopSchedule], key: Key | None) -> Adjusted:
        reasons, pin = [], self._pin(key)
        for schedule in map(self._remaining.whole_plan, schedules) if self._remaining else schedules:
            problem = self.problem
            if key is not None and pin is not None:
                placed = next(each for each in schedule if (each.job, each.operation) == key)
                moved_pin = Pin(pin.machine and placed.machine, None if pin.start is None else placed.start)
                problem = with_pins(problem, {key: moved_pin})
            result = checked_result(problem, schedule)
            reason = self._new_fault(problem, result)
            if reason is None:
                bound = self.result.bound if problem is self.problem else None
                return Adjusted(problem, replace(result, bound=bound), self._count_moved(schedule, key))
            reasons.append(reason)
        raise Refused(f"That would break a rule. {reasons[0]}")

    def _new_fault(self, problem: ShopProblem, result: Result) -> str | None:
        """A plan that already breaks rules may be mended step by step, but not made worse."""
        if not result.broken_rules or not self.result.broken_rules:
            return next(iter(result.broken_rules), None)
        known = {(v.rule, v.job, v.operation) for v in check(self.problem, self.result.operations).violations}
        found = check(problem, result.operations).violations
        return next((str(v) for v in found if (v.rule, v.job, v.operation) not in known), None)

    def _count_moved(self, schedule: ShopSchedule, but: Key | None) -> int:
        count = 0
        for new in schedule:
            key = (new.job, new.operation)
            old = self._placed.get(key)
            count += key != but and (old is None or old.start != new.start or old.machine != new.machine)
        return count
