"""The part of any plan that progress has fixed: done and running work, and frozen work that can stay."""

from typing import Literal, NamedTuple

from core.evaluate.changeovers import Changeovers
from core.evaluate.working_time import WorkingTime
from core.model import Fact, Job, Machine, Operation, Placement, Progress, ShopProblem
from core.model.limits import MAX_SECONDS
from core.model.time import WEEK, whole_seconds

Key = tuple[str, str]  # An order, and one of its operations.
State = Literal["done", "running", "frozen"]


class Settled:
    """On each machine and in each route, settled work comes before all other work."""

    def __init__(self, problem: ShopProblem) -> None:
        self.now = problem.progress.now if problem.progress else 0
        self.placed: dict[Key, Placement] = {}
        self.state: dict[Key, State] = {}
        self.left_out: set[Key] = set()  # Skipped, or unreported though a later operation has begun.
        self.last_on: dict[str, Placement] = {}  # The one that starts last.
        self.free: dict[str, int] = {machine.id: self.now for machine in problem.machines}
        self._problem = problem
        if problem.progress is not None:
            self._take_facts(problem.progress)
            self._freeze(problem.progress)

    def open_operations(self, job: Job) -> list[Operation]:
        keyed = (((job.id, operation.id), operation) for operation in self._problem.operations_of(job))
        return [operation for key, operation in keyed if key not in self.placed and key not in self.left_out]

    def route(self, job: Job) -> list[tuple[Operation, Placement]]:
        keyed = ((operation, (job.id, operation.id)) for operation in self._problem.operations_of(job))
        return [(operation, self.placed[key]) for operation, key in keyed if key in self.placed]

    def completion(self, job: Job) -> int | None:
        """None while it has open operations."""
        return None if self.open_operations(job) else self.route(job)[-1][1].end

    def idle_rule(self, machine: Machine) -> str:
        """For the open work. A run that is under way must go on; one that has stopped may start anew."""
        last = self.last_on.get(machine.id)
        if machine.idle != "not_between" or last is None:
            return machine.idle
        has_stopped = WorkingTime(self._problem, machine, self.now).between(last.end, self.now) > 0
        return "not_between" if has_stopped else "never"

    def add(self, placed: Placement, state: State) -> None:
        key = placed.job, placed.operation
        self.placed[key], self.state[key] = placed, state
        self.left_out.discard(key)
        self.free[placed.machine] = max(self.free[placed.machine], placed.end)
        last = self.last_on.get(placed.machine)
        if last is None or (last.start, last.end) <= (placed.start, placed.end):
            self.last_on[placed.machine] = placed
        option = self._operation(key).option_on(placed.machine)
        skipped = ((placed.job, name) for name in (option.skips if option else ()))
        self.left_out.update(key for key in skipped if key not in self.placed)

    def _operation(self, key: Key) -> Operation:
        operations = self._problem.operations_of(self._problem.job_by_id[key[0]])
        return next(operation for operation in operations if operation.id == key[1])

    def _take_facts(self, progress: Progress) -> None:
        for fact in progress.facts:
            end = self._expected_end(fact) if fact.end is None else fact.end
            setup_start = fact.start if fact.setup_start is None else fact.setup_start
            placed = Placement(fact.job, fact.operation, fact.machine, setup_start, fact.start, end)
            self.add(placed, "running" if fact.end is None else "done")
        for job_id in {fact.job for fact in progress.facts}:
            keys = [
                (job_id, each.id) for each in self._problem.operations_of(self._problem.job_by_id[job_id])
            ]
            latest = max(index for index, key in enumerate(keys) if key in self.placed)
            self.left_out.update(key for key in keys[:latest] if key not in self.placed)

    def _expected_end(self, fact: Fact) -> int:
        """Running work pauses for breaks and breakdowns. Once overdue, it is expected at any moment."""
        job, machine = self._problem.job_by_id[fact.job], self._problem.machine_by_id[fact.machine]
        operation = self._operation((fact.job, fact.operation))
        quickest = min(operation.options, key=lambda option: option.seconds_for(job.quantity))
        option = operation.option_on(fact.machine) or quickest
        until = max(self.now, WEEK)
        working = WorkingTime(self._problem, machine, until)
        if fact.remaining_quantity is None:
            left = option.seconds_for(job.quantity) - working.between(fact.start, self.now)
        else:
            left = whole_seconds(
                fact.remaining_quantity * (option.per_unit or option.duration / (job.quantity or 1))
            )
        if left <= 0:
            return self.now
        while (end := working.end_of(self.now, left)) is None and until < MAX_SECONDS:
            until *= 4
            working = WorkingTime(self._problem, machine, until)
        return end or MAX_SECONDS

    def _freeze(self, progress: Progress) -> None:
        """A changeover under way is frozen too. If one operation cannot stay, its machine's next go too."""
        problem, until = self._problem, progress.frozen_until or 0
        wanted = [p for p in problem.previous if p.start < until or p.setup_start < self.now <= p.start]
        horizon = max((placed.end for placed in wanted), default=0)
        shop = _Surroundings(
            Changeovers(problem),
            {machine.id: WorkingTime(problem, machine, horizon) for machine in problem.machines},
            [key for key, placed in self.placed.items() if placed.end > self.now],
        )
        thawed: set[str] = set()
        for placed in sorted(wanted, key=lambda placed: placed.start):
            key = placed.job, placed.operation
            if key in self.placed or key in self.left_out or not self._is_known(placed):
                continue
            if placed.machine in thawed or not self._can_stay(placed, shop):
                thawed.add(placed.machine)
            else:
                self.add(placed, "frozen")
                shop.at_work.append(key)

    def _is_known(self, placed: Placement) -> bool:
        job = self._problem.job_by_id.get(placed.job)
        operations = self._problem.operations_of(job) if job else ()
        return placed.machine in self.free and any(each.id == placed.operation for each in operations)

    def _can_stay(self, placed: Placement, shop: "_Surroundings") -> bool:
        job = self._problem.job_by_id[placed.job]
        operation, *later = self.open_operations(job)
        option, pin = operation.option_on(placed.machine), job.pins.get(operation.id)
        ready = self._ready(job)
        if operation.id != placed.operation or option is None or ready is None or placed.start < ready:
            return False
        machine = self._problem.machine_by_id[placed.machine]
        limits = (job.deadline, self._problem.rules.max_makespan)
        return (
            (pin is None or (pin.machine in (None, placed.machine) and pin.start in (None, placed.start)))
            and not any(each.id in job.pins and each.id in option.skips for each in later)
            and all(limit is None or placed.end <= limit for limit in limits)
            and not (machine.changeover_needs_job and placed.setup_start < ready)
            and self._fits_machine(placed, operation, option.seconds_for(job.quantity), shop)
            and self._has_resources(placed, operation, shop)
        )

    def _ready(self, job: Job) -> int | None:
        if route := self.route(job):
            return route[-1][1].end + route[-1][0].wait_after
        awaited = [self.completion(self._problem.job_by_id[earlier]) for earlier in job.after]
        return None if None in awaited else max([job.release, *filter(None, awaited)])

    def _fits_machine(
        self, placed: Placement, operation: Operation, seconds: int, shop: "_Surroundings"
    ) -> bool:
        problem, working, last = self._problem, shop.working[placed.machine], self.last_on.get(placed.machine)
        before = None if last is None else problem.family_of(problem.job_by_id[last.job])
        after = problem.family_of(problem.job_by_id[placed.job])
        changeover = shop.changeovers.seconds(problem.machine_by_id[placed.machine], before, after)
        free = self.free[placed.machine]
        return (
            placed.start >= free
            and placed.setup_start >= (free if free > self.now else last.end if last else 0)
            and working.between(placed.setup_start, placed.start) == changeover
            and working.between(placed.start, placed.end) == seconds
            and working.works_at(placed.start)
            and working.works_at(placed.end - 1)
            and (operation.pausable or placed.end - placed.start == seconds)
        )

    def _has_resources(self, placed: Placement, operation: Operation, shop: "_Surroundings") -> bool:
        if not operation.needs:
            return True
        shop.at_work[:] = [key for key in shop.at_work if self.placed[key].end > placed.start]
        users = [operation, *map(self._operation, shop.at_work)]
        needed = (each for each in self._problem.resources if operation.needs.get(each.id))
        return all(sum(user.needs.get(each.id, 0) for user in users) <= each.capacity for each in needed)


class _Surroundings(NamedTuple):
    changeovers: Changeovers
    working: dict[str, WorkingTime]
    at_work: list[Key]
