"""A schedule laid against its problem: by order and by machine, with ready times and changeovers."""

from msgspec import Struct

from core.evaluate.changeovers import Changeovers
from core.evaluate.report import Violation
from core.evaluate.settled import Settled
from core.evaluate.working_time import WorkingTime
from core.model import Job, Machine, Operation, Option, Placement, ShopProblem, ShopSchedule


class Step(Struct, gc=False):
    """One placed operation, with what the problem says about it."""

    placed: Placement
    job: Job
    operation: Operation
    machine: Machine
    option: Option | None  # None if the operation cannot run on that machine.
    is_first: bool
    is_settled: bool  # By progress: it must stay as it is, and no other rule applies to it.
    ready: int = 0
    changeover: int = 0

    @property
    def name(self) -> str:
        return f"Order '{self.job.id}', operation '{self.operation.id}'"


class Layout:
    """`faults` holds what could not be laid out: unknown, repeated, missing and skipped operations."""

    def __init__(self, problem: ShopProblem, schedule: ShopSchedule) -> None:
        self.problem = problem
        self.settled = Settled(problem)
        self.faults: list[Violation] = []
        self.by_job: dict[str, list[Step]] = {}
        self.by_machine: dict[str, list[Step]] = {machine.id: [] for machine in problem.machines}
        until = max((max(placed.start, placed.end) for placed in schedule), default=0)
        self.working_time = {machine.id: WorkingTime(problem, machine, until) for machine in problem.machines}

        unclaimed = self._index(schedule)
        for job in problem.jobs:
            self.by_job[job.id] = self._route(job, unclaimed)
        for job_id, operation_id in unclaimed:
            self._fault("unknown", job_id, operation_id, "is not in the problem")
        self.completion = {job_id: route[-1].placed.end for job_id, route in self.by_job.items() if route}
        self._set_ready_times()
        self._set_changeovers()

    def _fault(self, rule: str, job: str, operation: str, text: str) -> None:
        self.faults.append(Violation(rule, f"Order '{job}', operation '{operation}' {text}.", job, operation))

    def _index(self, schedule: ShopSchedule) -> dict[tuple[str, str], Placement]:
        index = {}
        for placed in schedule:
            if (placed.job, placed.operation) in index:
                self._fault("repeated", placed.job, placed.operation, "is in the plan twice")
            index[placed.job, placed.operation] = placed
        return index

    def _route(self, job: Job, unclaimed: dict[tuple[str, str], Placement]) -> list[Step]:
        route: list[Step] = []
        skipped: set[str] = set()
        for operation in self.problem.operations_of(job):
            key = job.id, operation.id
            placed, is_settled = unclaimed.pop(key, None), key in self.settled.placed
            if key in self.settled.left_out:
                if placed is not None:
                    self._fault("progress", job.id, operation.id, "is planned, though the order is past it")
                continue
            if placed is None:
                if operation.id not in skipped or is_settled:
                    self._fault("missing", job.id, operation.id, "is missing from the plan")
                elif operation.id in job.pins:
                    self._fault("pin", job.id, operation.id, "is pinned, but the plan skips it")
                continue
            if operation.id in skipped and not is_settled:
                self._fault("skips", job.id, operation.id, "is planned, though an earlier machine covers it")
            machine = self.problem.machine_by_id.get(placed.machine)
            if machine is None:
                self._fault("machine", job.id, operation.id, f"is on '{placed.machine}', which is no machine")
                continue
            option = operation.option_on(machine.id)
            if option is not None and option.skips:
                skipped.update(option.skips)
            route.append(Step(placed, job, operation, machine, option, not route, is_settled))
            self.by_machine[machine.id].append(route[-1])
        return route

    def _set_ready_times(self) -> None:
        for job in self.problem.jobs:
            ready = max(0, job.release, *(self.completion.get(earlier, 0) for earlier in job.after))
            for step in self.by_job[job.id]:
                step.ready = ready
                ready = step.placed.end + step.operation.wait_after

    def _set_changeovers(self) -> None:
        changeovers = Changeovers(self.problem)
        family_of = {job.id: self.problem.family_of(job) for job in self.problem.jobs}
        for steps in self.by_machine.values():
            steps.sort(key=lambda step: (step.placed.start, step.placed.end))
            before = None
            for step in steps:
                step.changeover = changeovers.seconds(step.machine, before, family_of[step.job.id])
                before = family_of[step.job.id]
