"""What is left of an order that has begun, as an order with a routing of its own."""

from msgspec.structs import replace

from core.evaluate.settled import Settled
from core.model import Job, Machine, Operation, Pin, ShopProblem, Step, StepKey
from core.model.routing import is_chain
from core.model.start_work import starts_when_needed
from core.solvers.remaining.stand_ins import MARK, StandIns


def open_name(key: StepKey) -> str:
    """A step's operation id in the remaining problem, where each lot's step is a separate operation."""
    _, operation, lot = key
    return operation if lot is None else f"{operation}{MARK}{lot}"


def live_pin(pin: Pin, now: int) -> Pin:
    """The pin, without its start if that has passed."""
    return Pin(pin.machine) if pin.start is not None and pin.start < now else pin


def line_name(machine: Machine) -> str:
    """A line name for any machine, even one without a line, so that a stand-in can share it."""
    return MARK.join(machine.line_key)


class OpenRoute:
    def __init__(self, whole: ShopProblem, settled: Settled, stand_ins: StandIns, job: Job) -> None:
        """The caller has raised the job's release to the ends of the finished orders that it follows."""
        self._whole, self._settled, self._stand_ins, self._job = whole, settled, stand_ins, job
        self._steps = settled.open_steps(job)
        self._names = {open_name(step.key) for step in self._steps}
        self._skippable = {
            name for step in self._steps for option in step.operation.options for name in option.skips
        }
        self._operations: list[Operation] = []
        self._pins: dict[str, Pin] = {}
        self._ready: dict[str, int] = {}
        self._stand_in_ids: dict[StepKey, str] = {}

    def job(self) -> Job:
        whole, job = self._whole, self._job
        leaders = self._settled.leaders(job)
        for step in self._steps:
            self._add(step, leaders[step.key])
        route = self._settled.route(job)
        last_end = max((placed.end for _, placed in route), default=0)
        is_one_line = all(step.lot is None for step in whole.steps[job.id]) and is_chain(
            whole.operations_of(job)
        )
        # Settled work may be the last of this order to end.
        if last_end > self._settled.now and not is_one_line:
            self._add_stand_in(*self._stand_ins.operation(job.id, 0, last_end))
        elif route and starts_when_needed(whole):
            # The order has already started, so starting the rest later must not look like a gain.
            self._add_stand_in(*self._stand_ins.operation(job.id, 0, max(self._settled.now, 1)))
        has_stand_ins = len(self._operations) > len(self._steps)
        release = (
            0 if has_stand_ins else min(self._ready[each.id] for each in self._operations if not each.after)
        )
        product = whole.product_by_id.get(job.product or "")
        return replace(
            job,
            operations=tuple(self._operations),
            product=None,
            family=whole.family_of(job),
            attributes=product.attributes | job.attributes if product else job.attributes,
            release=release,
            # A late stand-in must not make this infeasible. The whole plan is checked in any case.
            deadline=None if has_stand_ins and last_end > (job.deadline or 0) else job.deadline,
            after=() if route else job.after,
            pins=self._pins,
            lot_pins=(),
            splits=(),
            lot_size=None,
            not_before={name: ready for name, ready in self._ready.items() if ready > release},
        )

    def _add(self, step: Step, leaders: list[Step]) -> None:
        name, settled = open_name(step.key), self._settled
        after = [open_name(each.key) for each in leaders if each.key not in settled.placed]
        ready = max(0, step.not_before, 0 if leaders else self._job.release)
        for leader in (each for each in leaders if each.key in settled.placed):
            if stand_in := self._stand_in_for_leader(leader, step):
                after.append(stand_in)
            else:
                ready = max(ready, settled.visit(leader.key).handover + leader.operation.wait_after)
        if self._whole.rules.fifo and leaders and not after and ready > 0:
            # With no leader, it could jump the queue.
            after, ready = [self._add_stand_in(*self._stand_ins.operation(self._job.id, 0, ready))], 0
        operation = replace(self._on_its_line(step, leaders), id=name, after=tuple(after))
        options = tuple(replace(each, skips=self._open_skips(step, each.skips)) for each in operation.options)
        holds = None if ("hold", step.key) in self._whole.lapsed else operation.holds_machine
        self._operations.append(replace(operation, options=options, holds_machine=holds))
        self._ready[name] = ready
        if step.pin is not None:
            has_lapsed = ("pin", step.key) in self._whole.lapsed
            self._pins[name] = Pin(step.pin.machine) if has_lapsed else live_pin(step.pin, settled.now)

    def _on_its_line(self, step: Step, leaders: list[Step]) -> Operation:
        """The step's operation, limited to its settled leaders' line and still tied to its open leaders."""
        operation, settled, machines = step.operation, self._settled, self._whole.machine_by_id
        if not operation.same_line:
            return operation
        line = settled.line_for(step)
        options = tuple(each for each in operation.options if line in (None, machines[each.machine].line_key))
        stand_ins = {self._stand_in_ids[each.key]: each for each in leaders if each.key in self._stand_in_ids}
        is_tied = any(each.key not in settled.placed for each in leaders) and bool(line or not stand_ins)
        if is_tied:
            for name, leader in stand_ins.items():
                self._stand_ins.lines[name] = line_name(machines[settled.placed[leader.key].machine])
        return replace(operation, options=options, same_line=is_tied)

    def _stand_in_for_leader(self, leader: Step, follower: Step) -> str | None:
        """The id of a stand-in for a settled leader, or None if an earliest start says all that is needed.

        A stand-in is needed for a maximum wait, for an overlap, and for a follower that may be skipped.
        """
        visit, now = self._settled.visit(leader.key), self._settled.now
        end, most = visit.placed.end, leader.operation.max_wait_after
        latest = end + most if most is not None and end + most >= now else None
        latest = None if ("max_wait", leader.key) in self._whole.lapsed else latest
        is_still_sending = leader.overlaps and end + leader.operation.wait_after > now
        may_be_passed_on = follower.operation.id in self._skippable
        if latest is None and not is_still_sending and not may_be_passed_on:
            return None
        if leader.key not in self._stand_in_ids:
            self._stand_in_ids[leader.key] = self._add_stand_in(*self._stand_ins.leader(visit, latest))
        return self._stand_in_ids[leader.key]

    def _add_stand_in(self, operation: Operation, pin: Pin) -> str:
        self._operations.append(operation)
        self._pins[operation.id] = pin
        return operation.id

    def _open_skips(self, step: Step, skips: tuple[str, ...]) -> tuple[str, ...]:
        names = (open_name((step.job.id, name, step.lot)) for name in skips)
        return tuple(name for name in names if name in self._names)
