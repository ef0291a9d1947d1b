"""The work that remains, as a problem without progress and on the same time axis.

Settled work becomes downtime, initial families and releases. Where it still bears on a rule or a measure,
a stand-in takes its place: a pinned operation on a machine of its own. The two problems' objectives then
differ by a constant.
"""

from collections import defaultdict

from msgspec.structs import replace

from core.evaluate.settled import Settled
from core.model import Job, Machine, Operation, Option, Pin, Placement, ShopProblem, ShopSchedule

MARK = "\0"  # Begins the id of every stand-in and its machine.


class Remaining:
    def __init__(self, whole: ShopProblem, settled: Settled) -> None:
        self._whole, self._settled = whole, settled
        self._stand_ins: list[Placement] = []
        completions = ((job.id, settled.completion(job)) for job in whole.jobs)
        self._finished = {job_id: end for job_id, end in completions if end is not None}
        jobs = [self._rest_of(job) for job in whole.jobs if job.id not in self._finished]
        self.is_empty = not jobs
        jobs += [*self._resource_holders(), *self._record_holders(jobs)]
        self.problem = replace(
            whole,
            machines=(*map(self._machine, whole.machines), *(Machine(p.machine) for p in self._stand_ins)),
            jobs=tuple(jobs),
            rules=replace(whole.rules, max_makespan=None),
            previous=self._open_part(whole.previous),
            progress=None,
        )

    def part_of(self, schedule: ShopSchedule) -> ShopSchedule:
        """A plan for the whole problem, as one for this."""
        return (*self._open_part(schedule), *self._stand_ins)

    def whole_plan(self, schedule: ShopSchedule) -> ShopSchedule:
        placed = {(each.job, each.operation): each for each in schedule} | self._settled.placed
        keys = ((job.id, each.id) for job in self._whole.jobs for each in self._whole.operations_of(job))
        return tuple(placed[key] for key in keys if key in placed)

    def _open_part(self, schedule: ShopSchedule) -> ShopSchedule:
        return tuple(each for each in schedule if (each.job, each.operation) not in self._settled.placed)

    def _machine(self, machine: Machine) -> Machine:
        whole, settled = self._whole, self._settled
        last = settled.last_on.get(machine.id)
        return replace(
            machine,
            downtime=((0, settled.free[machine.id]), *machine.downtime),
            idle=settled.idle_rule(machine),
            initial_family=whole.family_of(whole.job_by_id[last.job]) if last else machine.initial_family,
        )

    def _rest_of(self, job: Job) -> Job:
        settled = self._settled
        operations, route = settled.open_operations(job), settled.route(job)
        names = {operation.id for operation in operations}
        pins = {name: self._pin(pin) for name, pin in job.pins.items() if name in names}
        limits = [limit for limit in (job.deadline, self._whole.rules.max_makespan) if limit is not None]
        job = replace(job, deadline=min(limits, default=None), pins=pins)
        if not route:
            ends = (self._finished[earlier] for earlier in job.after if earlier in self._finished)
            awaited = tuple(earlier for earlier in job.after if earlier not in self._finished)
            return replace(job, release=max([job.release, *ends]), after=awaited)
        ready = route[-1][1].end + route[-1][0].wait_after
        operations = [_skipping_only(operation, names) for operation in operations]
        if self._whole.rules.fifo and ready > 0:  # A first operation would be free to jump the queue.
            arrival, pin = self._stand_in(job.id, 0, ready)
            operations, pins, ready = [arrival, *operations], pins | pin, 0
        family = self._whole.family_of(job)
        return replace(
            job, operations=tuple(operations), family=family, release=max(0, ready), after=(), pins=pins
        )

    def _pin(self, pin: Pin) -> Pin:
        """A pinned start that has passed no longer holds."""
        return Pin(pin.machine) if pin.start is not None and pin.start < self._settled.now else pin

    def _resource_holders(self) -> list[Job]:
        """One for each spell in which settled work holds the same units, up to what there is."""
        whole, now = self._whole, self._settled.now
        holders = []
        at_work = [step for job in whole.jobs for step in self._settled.route(job) if step[1].end > now]
        for resource in whole.resources:
            changes: dict[int, int] = defaultdict(int)
            for operation, placed in at_work:
                changes[max(now, placed.start)] += operation.needs.get(resource.id, 0)
                changes[placed.end] -= operation.needs.get(resource.id, 0)
            held = since = 0
            for moment in sorted(moment for moment, change in changes.items() if change):
                if held and resource.capacity:
                    holders.append(self._holder(since, moment, {resource.id: min(held, resource.capacity)}))
                held, since = held + changes[moment], moment
        return holders

    def _record_holders(self, open_jobs: list[Job]) -> list[Job]:
        """For measures that are no sums: the last and the latest finished order, and a package's ends."""
        used = {measure for level in self._whole.objective for measure in level}
        done = [(end, self._whole.job_by_id[job_id]) for job_id, end in self._finished.items() if end > 0]
        late = [(end - job.due, end) for end, job in done if job.due is not None]
        holders = []
        if "makespan" in used and done:
            holders.append(self._holder(0, max(end for end, _ in done)))
        if "max_tardiness" in used and late:
            lateness, end = max(late)
            holders.append(replace(self._holder(0, end), due=end - lateness))
        ends = defaultdict(list)
        for end, job in done if "package_spread" in used else ():
            ends[job.package].append(end)
        for package in dict.fromkeys(job.package for job in open_jobs if job.package and job.package in ends):
            extremes = sorted({min(ends[package]), max(ends[package])})
            holders += [replace(self._holder(0, end), package=package) for end in extremes]
        return holders

    def _holder(self, start: int, end: int, needs: dict[str, int] | None = None) -> Job:
        name = f"{MARK}{len(self._stand_ins)}"
        operation, pins = self._stand_in(name, start, end)
        return Job(name, (replace(operation, needs=needs or {}),), weight=0, pins=pins)

    def _stand_in(self, job: str, start: int, end: int) -> tuple[Operation, dict[str, Pin]]:
        machine = f"{MARK}{len(self._stand_ins)}"
        self._stand_ins.append(Placement(job, MARK, machine, start, start, end))
        return Operation(MARK, (Option(machine, end - start),)), {MARK: Pin(machine, start)}


def _skipping_only(operation: Operation, names: set[str]) -> Operation:
    options = (replace(o, skips=tuple(name for name in o.skips if name in names)) for o in operation.options)
    return replace(operation, options=tuple(options))
